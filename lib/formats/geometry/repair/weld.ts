// Makes points that coincide into one, and leaves out those that no element uses.
import { counted, formatNumber } from "../../../core/words.js";
import { pointAt } from "../../../geometry/space/polygons.js";
import { Vertices, verticesAround } from "../../../geometry/strokes.js";
import { distance, subtract, type Bounds } from "../../../geometry/vector.js";
import type { Element } from "../raw-mesh.js";

export function boundsOfElements(points: ArrayLike<number>, lists: readonly (readonly Element[])[]): Bounds {
  const [lower, upper] = [Infinity, -Infinity].map((start) => [start, start, start]);
  for (const { corners } of lists.flat()) {
    for (const corner of corners) {
      for (let axis = 0; axis < 3; axis++) {
        lower[axis] = Math.min(lower[axis], points[3 * corner + axis]);
        upper[axis] = Math.max(upper[axis], points[3 * corner + axis]);
      }
    }
  }
  return { lower, upper };
}

export interface Welded {
  /** x, y and z for each. */
  readonly points: Float64Array;
  /** m */
  readonly tolerance: number;
}

/** Renumbers the elements' corners. The tolerance is that of any drawing, but never closes the thin cells of a boundary layer. */
export function weld(
  given: Float64Array,
  cells: readonly Element[],
  faces: readonly Element[],
  bounds: Bounds,
  notes: string[],
): Welded {
  const usual = verticesAround([bounds.lower, bounds.upper]);
  const tolerance = Math.min(usual.tolerance, shortestSpan(given, cells, 1e-4 * usual.tolerance) / 4);
  const vertices = new Vertices(usual.origin, tolerance);
  const renumbered = new Int32Array(given.length / 3).fill(-1);
  const points: number[] = [];
  let [used, farthest] = [0, 0];
  const vertexOf = (corner: number): number => {
    const point = pointAt(given, corner);
    const vertex = vertices.at(subtract(point, usual.origin));
    if (3 * vertex === points.length) points.push(...point);
    else farthest = Math.max(farthest, distance(point, pointAt(points, vertex)));
    used++;
    return (renumbered[corner] = vertex);
  };
  for (const { corners } of [cells, faces].flat()) {
    corners.forEach((corner, i) => (corners[i] = renumbered[corner] < 0 ? vertexOf(corner) : renumbered[corner]));
  }
  if (used > points.length / 3) {
    const moved = farthest > 0 ? `None moved more than ${formatNumber(farthest, 2)} m.` : "None moved.";
    notes.push(`Welded ${counted(used, "point")} into ${counted(points.length / 3, "point")}. ${moved}`);
  }
  return { points: Float64Array.from(points), tolerance };
}

/** The least distance between two corners of a cell, apart from those so short that they are one point. */
function shortestSpan(points: Float64Array, cells: readonly Element[], negligible: number): number {
  let least = Infinity;
  for (const { corners } of cells) {
    for (let i = 1; i < corners.length; i++) {
      for (let j = Math.max(0, i - 7); j < i; j++) {
        let squared = 0;
        for (let axis = 0; axis < 3; axis++)
          squared += (points[3 * corners[i] + axis] - points[3 * corners[j] + axis]) ** 2;
        if (squared > negligible ** 2) least = Math.min(least, squared);
      }
    }
  }
  return Math.sqrt(least);
}
