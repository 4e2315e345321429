/** Thrown when exact work passes its cap. */
export class WorkLimit extends Error {
  override readonly name: string = 'WorkLimit';
}

/** Operations on 64-bit words that one unit of effort buys. */
const WORDS_PER_EFFORT = 3e10;
/** What a BigInt operation costs before it touches a word. */
const OVERHEAD = 40;

/** A cap on exact work. It counts operations rather than time, so a verdict does not depend on the machine. */
export class Budget {
  private left: number;

  constructor(effort = 1) {
    this.left = effort * WORDS_PER_EFFORT;
  }

  /** Pays in advance for `count` sums of integers this long, or products of them with short ones. */
  sums(count: number, bits: number): void {
    this.spend(count * (OVERHEAD + bits / 32));
  }

  /** Pays in advance for `count` products of integers of these lengths. */
  products(count: number, bits: number, otherBits: number = bits): void {
    const [short, long] = [Math.min(bits, otherBits) / 64 + 1, Math.max(bits, otherBits) / 64 + 1];
    this.spend(count * (OVERHEAD + 2 * long * Math.min(short, 4 * Math.sqrt(short))));
  }

  private spend(words: number): void {
    if (!(words <= this.left)) throw new WorkLimit('the exact computation passes its cap on work');
    this.left -= words;
  }
}
