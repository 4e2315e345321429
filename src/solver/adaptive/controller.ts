import type { AdaptiveStepper } from './stepper.js';

const SAFETY = 0.9;
const MOST_GROWTH = 8;
const MOST_SHRINKING = 0.2;
/** A step that would change by a factor within these keeps its length, and with it its factorizations. */
const [HOLD_FROM, HOLD_TO] = [0.95, 1.2];
/** After so many rejections in a row the error does not go with a power of h, and the step shrinks as fast as it may. */
const STUBBORN = 10;

/**
 * Chooses the next step from the errors so far. For an implicit method it is Gustafsson's predictive controller, which
 * also follows the trend of the error; for an explicit one, a PI controller.
 */
export class Controller {
  /** Of the last accepted step; h is 0 before the first. */
  private h = 0;
  /** The factor that its error asked for, had that been at least 0.01. */
  private plain = 1;
  private readonly calmest: number;
  /** It is 1 after a setback, and recovers with each success. */
  private growth = MOST_GROWTH;
  private setbacks = 0;

  constructor(private readonly stepper: AdaptiveStepper) {
    this.calmest = 100 ** (1 / stepper.order);
  }

  restart(): void {
    this.h = 0;
    this.growth = MOST_GROWTH;
  }

  accepted(h: number, measured: number): number {
    const { order, isExplicit, strain, keepsFactors } = this.stepper;
    const error = Math.max(measured, 1e-10);
    const plain = error ** (-1 / order);
    let factor = plain;
    if (this.h !== 0)
      factor *= isExplicit ? plain ** -0.15 * this.plain ** -0.2 : Math.min(1, (h * plain) / (this.h * this.plain));
    factor = Math.max(MOST_SHRINKING, Math.min(this.growth, (SAFETY * factor) / (1 + 0.4 * strain)));
    this.h = h;
    this.setbacks = 0;
    this.plain = Math.min(plain, this.calmest);
    this.growth = Math.min(MOST_GROWTH, 2 * this.growth);
    return keepsFactors && factor >= HOLD_FROM && factor <= HOLD_TO ? h : h * factor;
  }

  /** After an error above 1, or a failed iteration, for which it is Infinity. */
  rejected(h: number, error: number): number {
    this.growth = 1;
    if (this.h === 0) return 0.1 * h;
    if (++this.setbacks > STUBBORN) return MOST_SHRINKING * h;
    return h * (error < Infinity ? Math.max(MOST_SHRINKING, SAFETY * error ** (-1 / this.stepper.order)) : 0.4);
  }
}
