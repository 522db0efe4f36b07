// One polygon in space. Its front is the side from which its points run anticlockwise.
import { add, between, distance, dotProduct, nearestOnSegment, subtract, type Point } from "../vector.js";

export const cross = (a: Point, b: Point): Point => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export const times = (vector: Point, factor: number): Point => vector.map((value) => value * factor);

export const lengthOf = (vector: Point): number => Math.sqrt(dotProduct(vector, vector));

export const unit = (vector: Point): Point => times(vector, 1 / lengthOf(vector));

/** Two unit vectors at right angles to a third and to each other, which turn anticlockwise about it. */
export function axesAround(normal: Point): [Point, Point] {
  const helper = Math.abs(normal[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0];
  const second = unit(cross(normal, helper));
  return [cross(second, normal), second];
}

export interface Measures {
  /** m² */
  readonly area: number;
  /** The unit vector out of its front. */
  readonly normal: Point;
  readonly centre: Point;
}

/** From a fan of signed triangles, so it need not be convex. */
export function measure(outline: readonly Point[]): Measures {
  const [apex] = outline;
  const rays = outline.map((point) => subtract(point, apex));
  const doubled = rays.slice(2).map((ray, i) => cross(rays[i + 1], ray));
  const total = doubled.reduce(add, [0, 0, 0]);
  const [area, normal] = [lengthOf(total) / 2, unit(total)];
  const moments = doubled.map((own, i) => times(add(rays[i + 1], rays[i + 2]), dotProduct(own, normal) / (6 * area)));
  return { area, normal, centre: moments.reduce(add, apex) };
}

export const edgesOf = <Corner>(outline: readonly Corner[]): [Corner, Corner][] =>
  outline.map((corner, i) => [corner, outline[(i + 1) % outline.length]]);

/** How far each corner lies above a plane, or 0 if that is within the tolerance. */
export function heightsOf(outline: readonly Point[], origin: Point, direction: Point, tolerance: number): number[] {
  const heights = outline.map((point) => dotProduct(subtract(point, origin), direction));
  return heights.map((height) => (Math.abs(height) <= tolerance ? 0 : height));
}

/** The part of a convex polygon whose corners' `heights` are not negative. Nothing is left unless one is positive. */
export function partAbove(outline: readonly Point[], heights: readonly number[]): Point[] {
  if (!heights.some((height) => height > 0)) return [];
  return outline.flatMap((point, i) => {
    const next = (i + 1) % outline.length;
    const crosses = heights[i] * heights[next] < 0;
    const crossing = crosses ? [between(point, outline[next], heights[i] / (heights[i] - heights[next]))] : [];
    return heights[i] >= 0 ? [point, ...crossing] : crossing;
  });
}

/** The point of a convex polygon that is nearest to another. */
export function nearestOnPolygon(outline: readonly Point[], normal: Point, point: Point): Point {
  const foot = subtract(point, times(normal, dotProduct(subtract(point, outline[0]), normal)));
  let nearest: Point | undefined;
  for (const [a, b] of edgesOf(outline)) {
    if (dotProduct(cross(subtract(b, a), subtract(foot, a)), normal) >= 0) continue;
    const onEdge = between(a, b, nearestOnSegment(a, b, foot).fraction);
    if (!nearest || distance(onEdge, foot) < distance(nearest, foot)) nearest = onEdge;
  }
  return nearest ?? foot;
}
