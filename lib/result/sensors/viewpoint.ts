// Where a sensor's rays set out.
import { extent, range } from "../../core/arrays.js";
import { keptFor } from "../../core/lazy.js";
import { lengthOf, times } from "../../geometry/space/polygon.js";
import { add, type Bounds, type Point } from "../../geometry/vector.js";
import { locateCell } from "../../mesh/locate.js";
import { pointOf, type Mesh } from "../../mesh/mesh.js";
import { pointInSpace } from "../../mesh/space/locate.js";
import type { Problem } from "../../solve/problem.js";

export interface Viewpoint {
  /** Relative to the mesh's origin. */
  readonly point: Point;
  /** The cell that holds it, or {@link BEYOND}. It means nothing where rays are cast at faces. */
  readonly cell: number;
}

/** Outside the frame that closes an open scene. */
export const BEYOND = -1;

/** Tolerances by which a point moves to be plainly on one side of a wall. */
const CLEARANCE = 3;

export const castsAtFaces = ({ mesh, isTransparent }: Problem): boolean => mesh.dimension === 3 && isTransparent;

/** Undefined in a solid or outside an enclosure. A point on a thin wall is on the side that it is `facing`. */
export function viewpointAt(problem: Problem, point: Point, facing?: Point): Viewpoint | undefined {
  const { dimension, geometry } = problem.mesh;
  const ahead = facing?.slice(0, dimension) ?? [];
  const length = lengthOf(ahead);
  const moved = length > 0 ? add(point, times(ahead, (CLEARANCE * geometry.tolerance) / length)) : undefined;
  return (moved && locate(problem, moved)) ?? locate(problem, point);
}

export function viewpointOnFace(problem: Problem, face: number): Viewpoint {
  const { mesh } = problem;
  const step = times(pointOf(mesh, mesh.faces.normal, face), castsAtFaces(problem) ? mesh.geometry.tolerance : 0);
  return { point: add(pointOf(mesh, mesh.faces.centre, face), step), cell: Math.max(0, mesh.faces.cell[face]) };
}

function locate(problem: Problem, point: Point): Viewpoint | undefined {
  const { mesh } = problem;
  const isCast = mesh.dimension === 3 && castsAtFaces(problem);
  if (mesh.geometry.isOpen && isBeyondFrame(mesh, point)) return { point, cell: isCast ? 0 : BEYOND };
  if (isCast) {
    const clear = pointInSpace(mesh, point);
    return clear && { point: clear, cell: 0 };
  }
  const found = locateCell(mesh, point);
  return found && { point: found.point, cell: found.element };
}

const frameOf = keptFor(({ points, dimension }: Mesh): Bounds => {
  const extents = range(dimension).map((axis) => extent(points.filter((_, at) => at % dimension === axis)));
  return { lower: extents.map(([least]) => least), upper: extents.map(([, greatest]) => greatest) };
});

function isBeyondFrame(mesh: Mesh, point: Point): boolean {
  const { lower, upper } = frameOf(mesh);
  const margin = mesh.geometry.tolerance;
  return point.some((value, axis) => value < lower[axis] + margin || value > upper[axis] - margin);
}

/** Where a ray from beyond the frame comes into the mesh, if it does, and how far that is. */
export function entryOf(
  mesh: Mesh,
  point: Point,
  direction: ArrayLike<number>,
): (Viewpoint & { distance: number }) | undefined {
  const { lower, upper } = frameOf(mesh);
  let [entry, exit] = [0, Infinity];
  point.forEach((value, axis) => {
    const ends = [lower[axis], upper[axis]].map((end) => (end - value) / direction[axis]);
    [entry, exit] = [Math.max(entry, Math.min(...ends)), Math.min(exit, Math.max(...ends))];
  });
  if (!(entry < exit)) return undefined;
  // A little way in, rounding cannot leave the point outside. The frame lies well clear of all walls.
  const distance = entry + 1e-4 * (exit - entry);
  const within = point.map((value, axis) => value + distance * direction[axis]);
  const cell = locateCell(mesh, within)?.element;
  return cell === undefined ? undefined : { point: within, cell, distance };
}
