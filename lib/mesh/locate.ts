// Finding the cell or the face at a point.
import { clamp, leastBy, lowerBound, range } from "../core/arrays.js";
import { keptFor } from "../core/lazy.js";
import { between, distance, leftOf, nearestOnSegment, type Point } from "../geometry/vector.js";
import { cornersOfCell, endsOfFace, pointOf, type Mesh } from "./mesh.js";

/** An element, and a point that lies strictly within it. */
export interface Location {
  readonly element: number;
  readonly point: Point;
}

/** A point on an element's rim is moved this share of the way to its centre, so that it is plainly on one side. */
export const NUDGE = 1e-6;

/** The cell that holds a point, or that comes within the geometry's tolerance of it. */
export function locateCell(mesh: Mesh, point: Point): Location | undefined {
  const candidates = mesh.dimension === 1 ? [layerAt(mesh, point[0])] : cellsNear(mesh, point);
  if (candidates.length === 0) return undefined;
  const element = leastBy(candidates, (cell) => nearestInCell(mesh, cell, point).distance);
  const nearest = nearestInCell(mesh, element, point);
  if (nearest.distance > mesh.geometry.tolerance) return undefined;
  return { element, point: between(nearest.point, pointOf(mesh, mesh.cells.centre, element), NUDGE) };
}

/** The nearest of some faces to a point, and how far away it is. */
export function locateFace(mesh: Mesh, faces: readonly number[], point: Point): Location & { distance: number } {
  const element = leastBy(faces, (face) => nearestOnSegment(...endsOfFace(mesh, face), point).distance);
  const ends = endsOfFace(mesh, element);
  const nearest = nearestOnSegment(...ends, point);
  return { element, point: between(...ends, clamp(nearest.fraction, NUDGE, 1 - NUDGE)), distance: nearest.distance };
}

function layerAt({ points, cells }: Mesh, x: number): number {
  return clamp(lowerBound(points, x) - 1, 0, cells.count - 1);
}

function nearestInCell(mesh: Mesh, cell: number, point: Point): { point: Point; distance: number } {
  const corners = cornersOfCell(mesh, cell);
  const sides = corners.map((corner, i): [Point, Point] => [corner, corners[(i + 1) % corners.length]]);
  if (mesh.dimension === 2 && sides.every((side) => leftOf(...side, point) >= 0)) return { point, distance: 0 };
  const onSides = sides.map((side) => between(...side, nearestOnSegment(...side, point).fraction));
  const nearest = leastBy(onSides, (onSide) => distance(onSide, point));
  return { point: nearest, distance: distance(nearest, point) };
}

/** The cells whose boxes hold a point. Boxes around runs of cells rule out most of them at a glance. */
function cellsNear(mesh: Mesh, point: Point): number[] {
  const { tolerance } = mesh.geometry;
  const holds = (box: Float64Array): boolean =>
    point.every((value, axis) => value >= box[axis] - tolerance && value <= box[axis + 2] + tolerance);
  return runsOf(mesh)
    .filter(({ box }) => holds(box))
    .flatMap(({ first, end }) => range(end - first).map((i) => first + i))
    .filter((cell) => holds(boxAround(mesh, cell, cell + 1)));
}

const runsOf = keptFor((mesh: Mesh) => {
  const length = Math.ceil(Math.sqrt(mesh.cells.count) / 4);
  return range(Math.ceil(mesh.cells.count / length)).map((run) => {
    const [first, end] = [run * length, Math.min(mesh.cells.count, (run + 1) * length)];
    return { first, end, box: boxAround(mesh, first, end) };
  });
});

/** The least x and y, then the greatest, over a run of cells. */
function boxAround({ points, cells }: Mesh, first: number, end: number): Float64Array {
  const box = Float64Array.of(Infinity, Infinity, -Infinity, -Infinity);
  for (let corner = cells.start[first]; corner < cells.start[end]; corner++) {
    for (let axis = 0; axis < 2; axis++) {
      const value = points[2 * cells.corners[corner] + axis];
      box[axis] = Math.min(box[axis], value);
      box[axis + 2] = Math.max(box[axis + 2], value);
    }
  }
  return box;
}
