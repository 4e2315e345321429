/** Thrown when exact work passes its cap. */
export class WorkLimit extends Error {
  override readonly name: string = 'WorkLimit';
}

/** Operations on 64-bit words that one unit of effort buys. */
const WORDS_PER_EFFORT = 3e10;
/** What a BigInt operation costs before it touches a word. */
const OVERHEAD = 40;
const WORDS_PER_REPORT = 5e7;

/** A cap on exact work. It counts operations rather than time, so a verdict does not depend on the machine. */
export class Budget {
  private spent = 0;
  private reported = 0;

  /** `onProgress` is told from time to time what share of the cap is spent. */
  constructor(
    private readonly effort = 1,
    private readonly onProgress?: (share: number) => void,
  ) {}

  /** Pays in advance for `count` sums of integers this long, or products of them with short ones. */
  sums(count: number, bits: number): void {
    this.spend(count * (OVERHEAD + bits / 32));
  }

  /** Pays in advance for `count` products of integers of these lengths. */
  products(count: number, bits: number, otherBits: number = bits): void {
    const [short, long] = [Math.min(bits, otherBits) / 64 + 1, Math.max(bits, otherBits) / 64 + 1];
    this.spend(count * (OVERHEAD + 2 * long * Math.min(short, 4 * Math.sqrt(short))));
  }

  /** Pays in advance for `count` greatest common divisors of integers this long. */
  divisors(count: number, bits: number): void {
    this.sums(count * (20 + bits / 2), bits);
  }

  /** Makes the payments of `pay`, and gives up at once unless `times` as much would still be left. */
  payWithReserve(times: number, pay: () => void): void {
    const before = this.spent;
    pay();
    this.require(times * (this.spent - before));
  }

  private require(words: number): void {
    if (this.spent + words <= this.cap) return;
    throw new WorkLimit(
      `the proof passes its cap on work, ${this.cap.toExponential(1)} word operations at effort ${this.effort}`,
    );
  }

  private get cap(): number {
    return this.effort * WORDS_PER_EFFORT;
  }

  private spend(words: number): void {
    this.require(words);
    this.spent += words;
    if (this.spent - this.reported < WORDS_PER_REPORT) return;
    this.reported = this.spent;
    this.onProgress?.(this.spent / this.cap);
  }
}
