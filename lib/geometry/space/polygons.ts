// Many polygons in space, as flat arrays that can go to another thread.
import type { Point } from "../vector.js";

/** Elements by their corners. Those of element i run from start[i] up to start[i + 1], and are indices of points. */
export interface Corners {
  readonly start: Int32Array;
  readonly corners: Int32Array;
}

export function cornersFrom(lists: readonly ArrayLike<number>[]): Corners {
  const start = new Int32Array(lists.length + 1);
  lists.forEach((list, i) => (start[i + 1] = start[i] + list.length));
  const corners = new Int32Array(start[lists.length]);
  lists.forEach((list, i) => corners.set(list, start[i]));
  return { start, corners };
}

export function cornersOf({ start, corners }: Corners, element: number): number[] {
  const list = new Array<number>(start[element + 1] - start[element]);
  for (let i = 0; i < list.length; i++) list[i] = corners[start[element] + i];
  return list;
}

/** `points` holds x, y and z for each. */
export const pointAt = (points: ArrayLike<number>, index: number): Point => [
  points[3 * index],
  points[3 * index + 1],
  points[3 * index + 2],
];

export const outlineOf = (points: ArrayLike<number>, elements: Corners, element: number): Point[] =>
  cornersOf(elements, element).map((corner) => pointAt(points, corner));
