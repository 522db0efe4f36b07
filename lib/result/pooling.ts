// What independent Monte Carlo estimates from different numbers of rays say together.
import { leastBy, sum } from "../core/arrays.js";

export interface RaySample {
  readonly rays: number;
  readonly value: number;
  readonly standardError: number;
}

export interface Pooled {
  /** The standard error falls as rays^−order. Undefined where fewer than two samples have any. */
  readonly order: number | undefined;
  readonly mean: number;
  readonly standardError: number;
  /** The scatter of the values over what their standard errors allow, if it is more than chance explains. */
  readonly excess?: number;
}

/** The mean by inverse variance. A standard error up to `rounding` counts as none. */
export function pool(samples: readonly RaySample[], rounding: number): Pooled {
  const noisy = samples.filter(({ standardError }) => standardError > rounding);
  const order =
    noisy.length < 2 ? undefined : -slopeOf(noisy.map((each) => [each.rays, each.standardError].map(Math.log)));

  // The variances come from the fitted line. A sample's own is noisy, and would favour whichever was luckily small.
  const most = leastBy(samples, ({ rays }) => -rays).rays;
  const precisions = samples.map(({ rays }) => (rays / most) ** (2 * Math.max(order ?? 0, 0.5)));
  const weights = precisions.map((precision) => precision / sum(precisions));
  const mean = sum(samples.map(({ value }, i) => weights[i] * value));
  const standardError = Math.hypot(...samples.map((each, i) => weights[i] * each.standardError));

  const chiSquare = sum(noisy.map((each) => ((each.value - mean) / each.standardError) ** 2));
  const freedom = samples.length - 1;
  if (chiSquare <= rareChiSquare(freedom)) return { order, mean, standardError };
  const excess = Math.sqrt(chiSquare / freedom);
  return { order, mean, standardError: excess * standardError, excess };
}

/** Of the straight line that fits some points by least squares. */
function slopeOf(points: readonly number[][]): number {
  const middle = sum(points.map(([x]) => x)) / points.length;
  return sum(points.map(([x, y]) => (x - middle) * y)) / sum(points.map(([x]) => (x - middle) ** 2));
}

/**
 * The χ² that lies 3.5 standard deviations out, by Wilson and Hilferty's cube root. Chance passes it about once in a
 * thousand times, given that the standard errors are estimates themselves.
 */
function rareChiSquare(freedom: number): number {
  const variance = 2 / (9 * freedom);
  return freedom * (1 - variance + 3.5 * Math.sqrt(variance)) ** 3;
}
