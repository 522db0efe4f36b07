// One polygon in space. Its front is the side from which its points run anticlockwise.
import { between, distance, dotProduct, nearestOnSegment, subtract, type Point } from "../vector.js";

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
  const apex = outline[0];
  const normal = [0, 0, 0];
  for (let i = 2; i < outline.length; i++)
    for (let axis = 0; axis < 3; axis++) normal[axis] += doubledArea(outline, i, axis);
  const length = Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
  const area = length / 2;
  for (let axis = 0; axis < 3; axis++) normal[axis] *= 1 / length;
  const centre = apex.slice();
  for (let i = 2; i < outline.length; i++) {
    let doubled = 0;
    for (let axis = 0; axis < 3; axis++) doubled += doubledArea(outline, i, axis) * normal[axis];
    for (let axis = 0; axis < 3; axis++)
      centre[axis] += (outline[i - 1][axis] - apex[axis] + (outline[i][axis] - apex[axis])) * (doubled / (6 * area));
  }
  return { area, normal, centre };
}

/** Twice the signed area, seen along an axis, of the fan's triangle that ends at a corner. */
function doubledArea(outline: readonly Point[], corner: number, axis: number): number {
  const u = (axis + 1) % 3;
  const v = (axis + 2) % 3;
  const apex = outline[0];
  const first = outline[corner - 1];
  const second = outline[corner];
  return (first[u] - apex[u]) * (second[v] - apex[v]) - (first[v] - apex[v]) * (second[u] - apex[u]);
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
