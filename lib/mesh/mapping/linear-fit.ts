// The value at a point, from a plane fitted by least squares to the data around it.
import { clamp } from "../../core/arrays.js";
import type { Point } from "../../geometry/vector.js";
import { squaredDistance } from "./point-tree.js";

/** A point that is this much closer to one site than to the next is that site, but for the rounding in a file. */
export const SAME_PLACE = 1e-4;

/** Of the sites' variance. A direction with less has only the rounding of single precision, and gets no slope. */
const RIDGE = 1e-8;

/** How many standard deviations of the sites a point may lie from their mean, and still be spanned by them. */
const REACH = 5;

/** Data are smooth if the plane misses none by more than this share of their range. */
const SMOOTH = 0.1;

/** The weighted mean of some sites, as an offset from the point, and their covariance: xx, yy, zz, xy, xz, yz. */
interface Spread {
  readonly mean: Point;
  readonly moments: readonly number[];
}

/** Some of the sites that hold data, as seen from one point. */
export class Neighbourhood {
  readonly members: ArrayLike<number>;
  /** The site that the point coincides with, if there is one. */
  readonly same: number | undefined;
  readonly #sites: Float64Array;
  readonly #point: Point;
  readonly #squares: number[] = [];

  /** `sites` has x, y and z for each. */
  constructor(sites: Float64Array, members: ArrayLike<number>, point: Point) {
    this.members = members;
    this.#sites = sites;
    this.#point = point;
    let nearest = 0;
    let next = Infinity;
    for (let i = 0; i < members.length; i++) {
      const squares = this.#squares;
      squares.push(squaredDistance(sites, members[i], point));
      if (i > 0) next = Math.min(next, Math.max(squares[i], squares[nearest]));
      if (squares[i] < squares[nearest]) nearest = i;
    }
    this.same = this.#squares[nearest] <= SAME_PLACE ** 2 * next ? members[nearest] : undefined;
  }

  /** Whether the sites reach far enough in every direction to say what lies at the point. Those on one line may not. */
  get spansPoint(): boolean {
    if (this.same !== undefined) return this.members.length > 1;
    const { mean, moments } = this.#spread(this.#squares.map(() => 1 / this.members.length));
    const [x, y, z] = solve(moments, RIDGE, mean);
    return x * mean[0] + y * mean[1] + z * mean[2] <= REACH ** 2;
  }

  /** Beside a step the value stays within that of the neighbours. Smooth data may be carried a little further. */
  interpolate(values: Float64Array): number {
    if (this.same !== undefined) return values[this.same];
    const { members } = this;
    const weights = this.#weights();
    const { mean, moments } = this.#spread(weights);
    let [level, least, greatest] = [0, Infinity, -Infinity];
    for (let i = 0; i < members.length; i++) {
      level += weights[i] * values[members[i]];
      least = Math.min(least, values[members[i]]);
      greatest = Math.max(greatest, values[members[i]]);
    }
    const rises = [0, 0, 0];
    for (let i = 0; i < members.length; i++) {
      for (let axis = 0; axis < 3; axis++)
        rises[axis] += weights[i] * (values[members[i]] - level) * (this.#offset(i, axis) - mean[axis]);
    }
    const slope = slopeFor(moments, rises);
    const value = level - slope[0] * mean[0] - slope[1] * mean[1] - slope[2] * mean[2];
    if (value >= least && value <= greatest) return value;
    const isSmooth = this.spansPoint && this.#worstMiss(values, value, slope) <= SMOOTH * (greatest - least);
    return isSmooth ? value : clamp(value, least, greatest);
  }

  #offset(member: number, axis: number): number {
    return this.#sites[3 * this.members[member] + axis] - this.#point[axis];
  }

  /** By the inverse fourth power of the distance, which keeps a peak about as well as linear elements do. */
  #weights(): number[] {
    const total = this.#squares.reduce((sum, square) => sum + 1 / (square * square), 0);
    return this.#squares.map((square) => 1 / (square * square * total));
  }

  #spread(weights: readonly number[]): Spread {
    const mean = [0, 0, 0];
    for (let i = 0; i < weights.length; i++)
      for (let axis = 0; axis < 3; axis++) mean[axis] += weights[i] * this.#offset(i, axis);
    const moments = [0, 0, 0, 0, 0, 0];
    for (let i = 0; i < weights.length; i++) {
      const x = this.#offset(i, 0) - mean[0];
      const y = this.#offset(i, 1) - mean[1];
      const z = this.#offset(i, 2) - mean[2];
      moments[0] += weights[i] * x * x;
      moments[1] += weights[i] * y * y;
      moments[2] += weights[i] * z * z;
      moments[3] += weights[i] * x * y;
      moments[4] += weights[i] * x * z;
      moments[5] += weights[i] * y * z;
    }
    return { mean, moments };
  }

  #worstMiss(values: Float64Array, value: number, slope: Point): number {
    let worst = 0;
    for (let i = 0; i < this.members.length; i++) {
      const fitted =
        value + slope[0] * this.#offset(i, 0) + slope[1] * this.#offset(i, 1) + slope[2] * this.#offset(i, 2);
      worst = Math.max(worst, Math.abs(values[this.members[i]] - fitted));
    }
    return worst;
  }
}

/** Iterated Tikhonov regularisation: each turn takes the ridge's bias out of the directions that the sites resolve. */
function slopeFor(moments: readonly number[], rises: Point): Point {
  const ridge = RIDGE * (moments[0] + moments[1] + moments[2]);
  let slope: Point = [0, 0, 0];
  for (let turn = 0; turn < 3; turn++)
    slope = solve(moments, RIDGE, [
      rises[0] + ridge * slope[0],
      rises[1] + ridge * slope[1],
      rises[2] + ridge * slope[2],
    ]);
  return slope;
}

/** Solves with the moments, with a share of their trace added along the diagonal, by Gaussian elimination. */
function solve(moments: readonly number[], share: number, right: Point): Point {
  const ridge = share * (moments[0] + moments[1] + moments[2]) || 1e-200;
  const xx = moments[0] + ridge;
  const yFromX = moments[3] / xx;
  const zFromX = moments[4] / xx;
  const yy = moments[1] + ridge - yFromX * moments[3];
  const zFromY = (moments[5] - yFromX * moments[4]) / yy;
  const zz = moments[2] + ridge - zFromX * moments[4] - zFromY * zFromY * yy;
  const restOfY = right[1] - yFromX * right[0];
  const z = (right[2] - zFromX * right[0] - zFromY * restOfY) / zz;
  const y = restOfY / yy - zFromY * z;
  return [right[0] / xx - yFromX * y - zFromX * z, y, z];
}
