// Finding the cell or the face at a point.
import { clamp, leastBy, lowerBound, range } from "../core/arrays.js";
import { keptFor } from "../core/lazy.js";
import { between, distance, leftOf, nearestOnSegment, type Point } from "../geometry/vector.js";
import { cornersOfCell, endsOfFace, NO_TWIN, pointOf, type Mesh, type PlanarMesh } from "./mesh.js";
import { boxAround } from "./polygon-grid.js";
import { cellAt, faceNear } from "./space/locate.js";

/** An element, and a point that lies strictly within it. */
export interface Location {
  readonly element: number;
  readonly point: Point;
}

/** A point on an element's rim is moved this share of the way to its centre, so that it is plainly on one side. */
export const NUDGE = 1e-6;

/** The cell that holds a point, or that comes within the geometry's tolerance of it. */
export function locateCell(mesh: Mesh, point: Point): Location | undefined {
  if (mesh.dimension === 3) return cellAt(mesh, point, NUDGE);
  const candidates = mesh.dimension === 1 ? [layerAt(mesh, point[0])] : cellsNear(mesh, point);
  if (candidates.length === 0) return undefined;
  const approaches = candidates.map((element) => ({ element, ...nearestInCell(mesh, element, point) }));
  // In an open scene there are cells behind a one-sided wall too. A point on the wall belongs to its front.
  const inFront = mesh.geometry.isOpen
    ? approaches.filter(({ element }) => isOnOneSidedWall(mesh, element, point))
    : [];
  const {
    element,
    point: nearest,
    distance: gap,
  } = leastBy(inFront.length > 0 ? inFront : approaches, (approach) => approach.distance);
  if (gap > mesh.geometry.tolerance) return undefined;
  return { element, point: between(nearest, pointOf(mesh, mesh.cells.centre, element), NUDGE) };
}

/** The nearest of some faces to a point, and how far away it is. */
export function locateFace(mesh: Mesh, faces: readonly number[], point: Point): Location & { distance: number } {
  if (mesh.dimension === 3) {
    const { element, point: nearest } = faceNear(mesh, faces, point);
    const within = between(nearest, pointOf(mesh, mesh.faces.centre, element), NUDGE);
    return { element, point: within, distance: distance(nearest, point) };
  }
  const element = leastBy(faces, (face) => nearestOnSegment(...endsOfFace(mesh, face), point).distance);
  const ends = endsOfFace(mesh, element);
  const nearest = nearestOnSegment(...ends, point);
  return { element, point: between(...ends, clamp(nearest.fraction, NUDGE, 1 - NUDGE)), distance: nearest.distance };
}

function isOnOneSidedWall(mesh: PlanarMesh, cell: number, point: Point): boolean {
  const { cells, faces, geometry } = mesh;
  return Array.from(cells.across.subarray(cells.start[cell], cells.start[cell + 1]), (beyond) => ~beyond)
    .filter((face) => face >= 0 && face < faces.onWalls && faces.twin[face] === NO_TWIN)
    .some((face) => nearestOnSegment(...endsOfFace(mesh, face), point).distance <= geometry.tolerance);
}

function layerAt({ points, cells }: PlanarMesh, x: number): number {
  return clamp(lowerBound(points, x) - 1, 0, cells.count - 1);
}

function nearestInCell(mesh: PlanarMesh, cell: number, point: Point): { point: Point; distance: number } {
  const corners = cornersOfCell(mesh, cell);
  const sides = corners.map((corner, i): [Point, Point] => [corner, corners[(i + 1) % corners.length]]);
  if (mesh.dimension === 2 && sides.every((side) => leftOf(...side, point) >= 0)) return { point, distance: 0 };
  const onSides = sides.map((side) => between(...side, nearestOnSegment(...side, point).fraction));
  const nearest = leastBy(onSides, (onSide) => distance(onSide, point));
  return { point: nearest, distance: distance(nearest, point) };
}

/** The cells whose boxes hold a point. Boxes around runs of cells rule out most of them at a glance. */
function cellsNear(mesh: PlanarMesh, [x, y]: Point): number[] {
  const { tolerance } = mesh.geometry;
  const holds = (boxes: Float64Array, i: number): boolean =>
    Math.max(boxes[4 * i] - x, boxes[4 * i + 1] - y, x - boxes[4 * i + 2], y - boxes[4 * i + 3]) <= tolerance;
  const { length, boxes } = runsOf(mesh);
  return range(boxes.length / 4)
    .filter((run) => holds(boxes, run))
    .flatMap((run) => {
      const own = boxesAround(mesh, run * length, Math.min(mesh.cells.count, (run + 1) * length), 1);
      return range(own.length / 4)
        .filter((i) => holds(own, i))
        .map((i) => run * length + i);
    });
}

const runsOf = keptFor((mesh: PlanarMesh) => {
  const length = Math.ceil(Math.sqrt(mesh.cells.count) / 2);
  return { length, boxes: boxesAround(mesh, 0, mesh.cells.count, length) };
});

/** For each run of `length` cells from `first` up to `end`: the least x and y, then the greatest. */
function boxesAround({ points, cells }: PlanarMesh, first: number, end: number, length: number): Float64Array {
  const polygons = { points, start: cells.start, corners: cells.corners };
  const boxes = new Float64Array(4 * Math.ceil((end - first) / length));
  for (let cell = first, box = 0; cell < end; cell += length, box += 4) {
    boxes.set(boxAround(polygons, cell, Math.min(end, cell + length)), box);
  }
  return boxes;
}
