import { clamp, extent, range } from "../core/arrays.js";

/** A position in metres: `[x]` in a slab, `[x, y]` in a plane, `[x, y, z]` in space. */
export type Point = readonly number[];

export const add = (a: Point, b: Point): Point => a.map((value, axis) => value + b[axis]);

export const subtract = (a: Point, b: Point): Point => a.map((value, axis) => value - b[axis]);

/** The point a share `fraction` of the way from a to b. */
export const between = (a: Point, b: Point, fraction: number): Point =>
  a.map((value, axis) => value + fraction * (b[axis] - value));

export const dotProduct = (a: Point, b: Point): number => a.reduce((total, value, axis) => total + value * b[axis], 0);

export function distance(a: Point, b: Point): number {
  const difference = subtract(a, b);
  return Math.sqrt(dotProduct(difference, difference));
}

/** Twice the signed area of a plane triangle: positive where `point` lies to the left of the line from a to b. */
export const leftOf = (a: Point, b: Point, point: Point): number =>
  (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0]);

/** The angle of the direction from a to b, anticlockwise from the x axis. */
export const heading = (a: Point, b: Point): number => Math.atan2(b[1] - a[1], b[0] - a[0]);

/** An angle between −2π and 2π, brought into [0, 2π). */
export const anticlockwise = (angle: number): number => (angle < 0 ? angle + 2 * Math.PI : angle);

/** Where the segment from a to b comes nearest to a point: the share of the way along it, and the distance left. */
export function nearestOnSegment(a: Point, b: Point, point: Point): { fraction: number; distance: number } {
  const along = subtract(b, a);
  const fraction = clamp(dotProduct(subtract(point, a), along) / dotProduct(along, along) || 0, 0, 1);
  return { fraction, distance: distance(between(a, b, fraction), point) };
}

/** A box with sides along the axes. */
export interface Bounds {
  readonly lower: Point;
  readonly upper: Point;
}

export function boundsOf(points: readonly Point[]): Bounds {
  const extents = points[0].map((_, axis) => extent(points.map((point) => point[axis])));
  return { lower: extents.map(([least]) => least), upper: extents.map(([, greatest]) => greatest) };
}

/** The same for points whose coordinates follow one another in one array. */
export function boundsOfPacked(points: Float64Array, dimension: number): Bounds {
  const extents = range(dimension).map((axis) => extent(points.filter((_, at) => at % dimension === axis)));
  return { lower: extents.map(([least]) => least), upper: extents.map(([, greatest]) => greatest) };
}
