// A method with |R(∞)| = 1, such as Gauss or Lobatto IIIA, keeps every error in a stiff component for ever. Those errors
// add up until they fill the tolerance, and then hold the step down to where the method damps. This file frees the step.

import { infinityNormOf } from '../linear/layout.js';
import type { Linearization } from '../linear/linearization.js';
import { addScaled, assign, vectors } from '../linear/vectors.js';
import { Filter, filterOf } from './filter.js';
import type { StepSetting } from './runge-kutta-step.js';
import type { Measure, Point } from './stepper.js';

/** Components count as stiff where they respond within this share of a step. */
const SHARE = 0.01;
/** A correction is made only if its own error is below this share of it. */
const DOUBT = 0.1;

/** Takes the newest accepted point, followed by earlier ones, before a step of length h. */
export type Smoothing = (points: Point[], h: number) => void;

/** The slope at the first point of the polynomial through all of them. */
function backwardSlope(out: Float64Array, points: Point[]): void {
  const [{ t, y }, ...earlier] = points;
  out.fill(0);
  for (const point of earlier) {
    const weight = earlier.reduce(
      (w, other) => (other === point ? w : (w * (t - other.t)) / (point.t - other.t)),
      1 / (point.t - t),
    );
    for (let j = 0; j < out.length; j++) out[j] += weight * (point.y[j] - y[j]);
  }
}

/**
 * For a first-order equation: moves the stiff components of a point back to the smooth solution. Their distance from
 * it shows in how the equation's slope differs from that of the earlier points. Smooth components are left alone.
 */
export function smoothingOf({ dynamics, tolerance }: StepSetting, source: Linearization): Smoothing {
  let filter: Filter | undefined;
  const [move, doubt, smooth] = vectors(3, dynamics.size);

  function stiffDistance(slope: Float64Array, h: number): void {
    filter ??= new Filter(dynamics.space, source, { re: SHARE, im: 0 });
    assign(slope, slope, SHARE * h);
    filter.apply(h, slope);
    for (let pass = 0; pass < 2; pass++) {
      assign(smooth, slope);
      filter.apply(h, smooth);
      addScaled(slope, -1, smooth);
    }
  }

  return (points, h) => {
    const { layout, J, K } = source;
    const [point] = points;
    if (SHARE * Math.abs(h) * infinityNormOf(layout, J) < 10 * (K ? infinityNormOf(layout, K) : 1)) return;
    if (!point.hasSlope) dynamics.complete(point, h);
    backwardSlope(move, points);
    backwardSlope(doubt, points.slice(0, -1));
    addScaled(doubt, -1, move);
    addScaled(move, -1, point.slope);
    stiffDistance(move, h);
    stiffDistance(doubt, h);
    const size = tolerance.measure(move, point.y, point.y);
    if (!(tolerance.measure(doubt, point.y, point.y) <= DOUBT * size)) return;
    addScaled(point.y, -1, move);
    point.hasSlope = false;
  };
}

/** Errors in y' of this many tolerances, left out of the control, are warned of. */
const LEFT_OUT = 100;

/**
 * For y'' = f: the error of a step, without that in y' of stiff components. There it is an oscillation whose
 * amplitude in y is far smaller.
 */
export function smoothVelocityMeasure(setting: StepSetting): Measure {
  const { dynamics, tolerance, method } = setting;
  const filter = filterOf(setting);
  const velocity = new Float64Array(dynamics.size);
  const warning = `${method.name} does not damp stiff components, so their y' does not meet the tolerance. Radau IIA's does.`;
  return (error, from, h, to) => {
    const whole = tolerance.measure(error, from.state, to.state);
    for (let j = 0; j < velocity.length; j++) velocity[j] = error[velocity.length + j];
    filter.apply(h * h, velocity);
    error.set(velocity, velocity.length);
    const counted = tolerance.measure(error, from.state, to.state);
    if (counted <= 1 && whole > LEFT_OUT) dynamics.space.warn?.(warning);
    return counted;
  };
}
