import { numeratorOf, type Rational, rational } from './rational.js';

/** arctan(1/n) in units of 1/unit. The terms shrink to zero, which ends the loop. */
function inverseArctangent(n: bigint, unit: bigint): bigint {
  let total = 0n;
  for (let [power, odd] = [unit / n, 1n]; power !== 0n; [power, odd] = [-power / (n * n), odd + 2n]) {
    total += power / odd;
  }
  return total;
}

const unitFor = (places: number): bigint => 10n ** BigInt(places + 10);
const machin = (unit: bigint): bigint => 16n * inverseArctangent(5n, unit) - 4n * inverseArctangent(239n, unit);

export const pi = (places: number): Rational => rational(machin(unitFor(places)), unitFor(places));

/** sin x or cos x to `places` decimal places, for |x| up to 10⁶. */
export function circular(name: 'sin' | 'cos', x: Rational, places: number): Rational {
  const unit = unitFor(places);
  const angle = ((numeratorOf(x) * unit) / x.d) % (2n * machin(unit));
  let [total, term] = [0n, name === 'sin' ? angle : unit];
  for (let power = name === 'sin' ? 1n : 0n; term !== 0n; power += 2n) {
    total += term;
    term = (-term * angle * angle) / (unit * unit * (power + 1n) * (power + 2n));
  }
  return rational(total, unit);
}
