// A quantity on the cells or the faces of a mesh, kept as samples of the function that it came from.
import { clamp, extent, leastBy, range, sum } from "../core/arrays.js";
import { between, distance, dotProduct, subtract, type Point } from "../geometry/vector.js";
import { meanOf, type Stencil } from "./stencil.js";

interface Limits {
  readonly lower: number;
  readonly upper: number;
}

export class SampledField {
  readonly mean: Float64Array;
  readonly #stencilOf: (element: number) => Stencil;
  readonly #limits: Limits;
  /** Only for the elements within which it varies. */
  readonly #samples = new Map<number, readonly number[]>();

  constructor(count: number, stencilOf: (element: number) => Stencil, limits: Limits) {
    this.mean = new Float64Array(count);
    this.#stencilOf = stencilOf;
    this.#limits = limits;
  }

  /** Sets an element from the values at the points of its stencil. */
  setSamples(element: number, mean: number, samples: readonly number[]): void {
    this.mean[element] = mean;
    if (samples.some((sample) => sample !== samples[0])) this.#samples.set(element, samples);
  }

  /** The samples in an element, unless it is uniform there. */
  samplesIn(element: number): readonly number[] | undefined {
    return this.#samples.get(element);
  }

  /** The elements within which it varies. */
  varying(): Iterable<number> {
    return this.#samples.keys();
  }

  /** The value at a point of an element, from a quadratic through its samples; beside a step, from the nearest. */
  at(element: number, point: Point): number {
    const samples = this.#samples.get(element);
    if (!samples) return this.mean[element];
    const stencil = this.#stencilOf(element);
    const fitted = quadraticFit(stencil, samples, point);
    const [least, greatest] = extent(samples);
    const isSmooth = samples.every((sample, i) => Math.abs(sample - fitted[i]) <= (greatest - least) / 10);
    if (isSmooth) return clamp(fitted[samples.length], this.#limits.lower, this.#limits.upper);
    return samples[leastBy(range(samples.length), (i) => distance(stencil.points[i], point))];
  }
}

/**
 * The fit at the stencil's points, and then at `point`. It is least squares by Gram–Schmidt, which drops the monomials
 * that points on a line cannot tell apart.
 */
function quadraticFit({ points, weights, corners }: Stencil, samples: readonly number[], point: Point): number[] {
  // Axes along and across the first side suit a long thin cell at any tilt. The last entry is for the point itself.
  const [alongX, alongY = 0] = subtract(corners[1], corners[0]);
  const local = [...points, point].map((each) => {
    const [x, y = 0] = subtract(each, between(corners[0], corners[1], 0.5));
    return [x * alongX + y * alongY, corners.length > 2 ? y * alongX - x * alongY : 0];
  });
  const product = (a: readonly number[], b: readonly number[]): number => sum(weights.map((w, i) => w * a[i] * b[i]));
  const monomials = local.map(([u, v]) => [1, u, v, u * u, u * v, v * v]);

  const basis: number[][] = [];
  for (let term = 0; term < 6; term++) {
    const monomial = monomials.map((values) => values[term]);
    const rest = basis.reduce((left, done) => {
      const overlap = product(left, done);
      return left.map((value, i) => value - overlap * done[i]);
    }, monomial);
    const length = Math.sqrt(product(rest, rest));
    if (length > 1e-8 * Math.sqrt(product(monomial, monomial))) basis.push(rest.map((value) => value / length));
  }
  const coefficients = basis.map((shape) => product(shape, samples));
  return local.map((_, i) => sum(basis.map((shape, term) => coefficients[term] * shape[i])));
}

/** The least-squares gradient of samples in a cell, per metre, flattened if it would reach below `lowest` there. */
export function gradientOf(stencil: Stencil, centre: Point, samples: readonly number[], lowest: number): number[] {
  const mean = meanOf(stencil, samples);
  let [xx, xy, yy, xValue, yValue] = [0, 0, centre.length > 1 ? 0 : 1, 0, 0];
  stencil.points.forEach((point, i) => {
    const weight = stencil.weights[i];
    const x = point[0] - centre[0];
    const y = centre.length > 1 ? point[1] - centre[1] : 0;
    xx += weight * x * x;
    xy += weight * x * y;
    yy += weight * y * y;
    xValue += weight * x * (samples[i] - mean);
    yValue += weight * y * (samples[i] - mean);
  });
  const determinant = xx * yy - xy * xy;
  const gradient = [(yy * xValue - xy * yValue) / determinant, (xx * yValue - xy * xValue) / determinant].slice(
    0,
    centre.length,
  );
  const deepest = Math.max(...stencil.corners.map((corner) => dotProduct(gradient, subtract(centre, corner))));
  const share = deepest > mean - lowest ? (mean - lowest) / deepest : 1;
  return gradient.map((component) => share * component);
}
