// Pearson's z(ξ), made fit to invert. The polynomial turns back in corners of its range and means nothing beyond it,
// so this is a quadratic B-spline through its running extremes, with straight tails.
import { CROSS_SECTIONS, type PearsonFit } from "./pearson.js";

const INTERVALS = 56;
const START = Math.log(CROSS_SECTIONS[0]);
const STEP = (Math.log(CROSS_SECTIONS[1]) - START) / INTERVALS;

/** The least rise over a step. */
const LEAST_RISE = 0.01 * STEP;

/** The rise over a step in the tails. With it F ∝ C² and 1 − F ∝ C⁻², so they add next to no absorption. */
const TAIL_RISE = STEP;

export class RisingCurve {
  /** z at equal steps of ξ, with one point of each tail at the ends. */
  readonly #points = new Float64Array(INTERVALS + 3);
  /** dz/dξ where the curve was last evaluated. */
  slope = 0;

  /** Works outward from the middle of the range, where the fit is sound. */
  follow(fit: PearsonFit): void {
    const points = this.#points;
    const middle = INTERVALS / 2 + 1;
    for (let i = 1; i <= INTERVALS + 1; i++) points[i] = fit.argument(START + (i - 1) * STEP);
    for (let i = middle + 1; i <= INTERVALS + 1; i++) points[i] = Math.max(points[i], points[i - 1] + LEAST_RISE);
    for (let i = middle - 1; i >= 1; i--) points[i] = Math.min(points[i], points[i + 1] - LEAST_RISE);
    points[0] = points[1] - TAIL_RISE;
    points[INTERVALS + 2] = points[INTERVALS + 1] + TAIL_RISE;
  }

  /** z at ξ. */
  at(logarithm: number): number {
    const points = this.#points;
    const position = (logarithm - START) / STEP + 1;
    const nearest = Math.max(1, Math.min(INTERVALS + 1, Math.floor(position + 0.5)));
    const offset = position - nearest;
    const within = Math.max(-0.5, Math.min(0.5, offset));
    const bend = points[nearest + 1] - 2 * points[nearest] + points[nearest - 1];
    const rise = (points[nearest + 1] - points[nearest - 1]) / 2 + bend * within;
    this.slope = rise / STEP;
    return points[nearest] + rise * offset + bend * (1 / 8 - (within * within) / 2);
  }
}
