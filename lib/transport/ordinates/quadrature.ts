// Sets of directions with weights. Each is the same in all eight octants, so only the first is listed.
import { range, sum } from "../../core/arrays.js";
import { choleskySolver } from "../../core/cholesky.js";
import { gaussLegendre } from "../../core/gauss.js";
import { cross, unit } from "../../geometry/space/polygon.js";
import { add, dotProduct, type Point } from "../../geometry/vector.js";

/** "Sn" or "Tn", or a product set with so many angles from pole to pole, and so many around the axis. */
export type Quadrature = string | { readonly polar: number; readonly azimuthal: number };

export interface Ordinate {
  /** A unit vector. */
  readonly vector: Point;
  /** Its share of the octant. */
  readonly weight: number;
}

const named = new Map<string, readonly Ordinate[]>();

/** A product set's axis is x in a slab, and z otherwise. */
export function firstOctant(quadrature: Quadrature, dimension: number): readonly Ordinate[] {
  if (typeof quadrature !== "string") return productSet(quadrature.polar / 2, quadrature.azimuthal / 4, dimension);
  const order = Number(quadrature.slice(1));
  const set = named.get(quadrature) ?? (quadrature.startsWith("S") ? levelSymmetricSet(order) : triangleSet(order));
  named.set(quadrature, set);
  return set;
}

/** On the whole sphere. */
export function directionCount(quadrature: Quadrature): number {
  if (typeof quadrature !== "string") return quadrature.polar * quadrature.azimuthal;
  const order = Number(quadrature.slice(1));
  return quadrature.startsWith("S") ? order * (order + 2) : 8 * order * order;
}

export const nameOf = (quadrature: Quadrature): string =>
  typeof quadrature === "string" ? quadrature : `${quadrature.polar} × ${quadrature.azimuthal}`;

/** Gauss points in the cosine to the axis, on each hemisphere by itself, at even steps around it. */
function productSet(levels: number, turns: number, dimension: number): Ordinate[] {
  const { nodes, weights } = gaussLegendre(levels);
  return range(turns).flatMap((turn) =>
    nodes.map((cosine, level) => {
      const [sine, azimuth] = [Math.sqrt(1 - cosine * cosine), (Math.PI * (turn + 0.5)) / (2 * turns)];
      const around = [sine * Math.cos(azimuth), sine * Math.sin(azimuth)];
      return { vector: dimension === 1 ? [cosine, ...around] : [...around, cosine], weight: weights[level] / turns };
    }),
  );
}

/** The triples of whole numbers that have a given sum. */
const triplesSumming = (total: number): number[][] =>
  range(total + 1).flatMap((i) => range(total + 1 - i).map((j) => [i, j, total - i - j]));

/**
 * Tn (Thurgood, Pollard and Becker, Journal of Heat Transfer 117, 1995). The triangle between the three axes is cut
 * into n² equal ones. Each gives the direction of its centre, and the solid angle that it covers.
 */
function triangleSet(order: number): Ordinate[] {
  const cornersAround = (base: number[], isUpright: boolean): Point[] =>
    range(3).map((corner) => base.map((own, axis) => own + Number((axis === corner) === isUpright)));
  const triangles = [
    ...triplesSumming(order - 1).map((base) => cornersAround(base, true)),
    ...triplesSumming(order - 2).map((base) => cornersAround(base, false)),
  ];
  return triangles.map((corners) => ({
    vector: unit(corners.reduce(add)),
    weight: solidAngle(corners.map(unit)) / (Math.PI / 2),
  }));
}

/** Of a triangle of unit vectors (Van Oosterom and Strackee, 1983). */
const solidAngle = ([a, b, c]: readonly Point[]): number =>
  2 * Math.atan2(Math.abs(dotProduct(a, cross(b, c))), 1 + dotProduct(a, b) + dotProduct(b, c) + dotProduct(c, a));

/**
 * Sn (Lathrop and Carlson, 1965; Fiveland, 1991). All three axes have the same n/2 cosines, which leaves only the least
 * of them free. It and the weights are set so that the mean of μᵏ over a hemisphere is 1 / (k + 1) for k = 0 and 1, which
 * is the half-range flux; from S6 on for k = 3; and from S8 on for k = 4. Symmetry gives k = 2. Further powers would
 * make weights negative, so beyond S8 the freedom that is left keeps the weights as even as they can be.
 */
function levelSymmetricSet(order: number): Ordinate[] {
  const powers = [0, 1, 3, 4].slice(0, order / 2);
  const [last] = powers.splice(-1);
  let [low, high] = [0.01, 0.4];
  const miss = (least: number): number =>
    sum(setFrom(order, least, powers).map(({ vector, weight }) => weight * meanPower(vector, last))) - 1 / (last + 1);
  const signAtLow = Math.sign(miss(low));
  for (let step = 0; step < 52; step++) {
    const middle = (low + high) / 2;
    if (Math.sign(miss(middle)) === signAtLow) low = middle;
    else high = middle;
  }
  return setFrom(order, low, powers);
}

const meanPower = (vector: Point, power: number): number => sum(vector.map((cosine) => cosine ** power)) / 3;

/** The set with a given least cosine, and the weights of least norm that integrate some powers. */
function setFrom(order: number, least: number, powers: readonly number[]): Ordinate[] {
  const step = (2 * (1 - 3 * least * least)) / (order - 2);
  const vectors = triplesSumming(order / 2 - 1).map((levels) => levels.map((i) => Math.sqrt(least * least + i * step)));
  const rows = powers.map((power) => vectors.map((vector) => meanPower(vector, power)));
  const overlaps = rows.flatMap((row) => rows.map((other) => dotProduct(row, other)));
  const amounts = choleskySolver(overlaps, rows.length)(Float64Array.from(powers, (power) => 1 / (power + 1)));
  const weights = vectors.map((_, i) => sum(rows.map((row, k) => amounts[k] * row[i])));
  return vectors.map((vector, i) => ({ vector, weight: weights[i] / sum(weights) }));
}
