// The nodes along the geometry's edges, on which the meshes of neighbouring patches meet.
import { range, sum } from "../core/arrays.js";
import { clearanceBefore } from "../geometry/clearance.js";
import { NO_WALL, opposite, type PlaneGeometry } from "../geometry/geometry.js";
import { between, distance } from "../geometry/vector.js";
import { checkCellCount } from "./cell-limit.js";
import type { Draft } from "./draft.js";
import { nodesOnEdges, type Grid } from "./mapped-grid.js";
import type { Resolution } from "./mesh.js";
import { divisions } from "./spacing.js";

/** Where the mesh is left to choose: the faces on the smallest wall, and in a length of wall equal to the gap before it. */
const FACES_PER_WALL = 12;
export const FACES_PER_GAP = 5;

/** Looking for gaps takes time in the square of the edges, and a drawing with more has short ones anyway. */
const MOST_HALF_EDGES = 8000;

/** How each patch is to be meshed. */
export interface Plan {
  readonly grids: readonly Grid[];
  /** The size of triangles, for each patch that gets them. */
  readonly sizes: ReadonlyMap<number, number>;
  /** The size of faces on the walls of each patch, before grading. */
  readonly wallSizes: readonly number[];
}

/** Puts nodes on every edge: those of the grids beside it, or else evenly spaced ones. */
export function divideEdges(draft: Draft, plan: Plan, resolution: Resolution): void {
  const { geometry } = draft;
  const lengths = draft.chains.map(([from, to]) => distance(draft.point(from), draft.point(to)));
  const gridded = new Map<number, number[]>();
  for (const grid of plan.grids) {
    for (const halfEdge of grid.sides.flat()) if (!gridded.has(halfEdge >> 1)) gridded.set(halfEdge >> 1, []);
    for (const { halfEdge, fraction } of nodesOnEdges(geometry, grid)) {
      gridded.get(halfEdge >> 1)?.push(halfEdge < opposite(halfEdge) ? fraction : 1 - fraction);
    }
  }
  const counts = lengths.map((length, edge) =>
    gridded.has(edge) ? 1 : divisions(length, spacingOn(geometry, edge, plan, resolution)),
  );
  checkCellCount(sum(counts));
  counts.forEach((count, edge) => {
    const fractions = gridded.get(edge) ?? freeNodes(geometry, edge, count, resolution);
    draft.divideEdge(edge, distinctInside(fractions, geometry.tolerance / lengths[edge]));
  });
}

/** The length to aim for along an edge that has only triangles beside it. */
function spacingOn(
  geometry: PlaneGeometry,
  edge: number,
  plan: Plan,
  { grading, finestFace = Infinity, refinement = 1 }: Resolution,
): number {
  const spacings = [2 * edge, opposite(2 * edge)].map((halfEdge) => {
    const { patch, surface } = geometry.halfEdges[halfEdge];
    if (!surface || surface.wall === NO_WALL) return plan.sizes.get(patch) ?? Infinity;
    return Math.min(
      plan.wallSizes[patch] / grading,
      Math.max(finestFace, geometry.walls[surface.wall].area / (FACES_PER_WALL * refinement)),
    );
  });
  return Math.min(...spacings);
}

/** Even steps along an edge. Given a `finestFace`, they are halved down to it wherever the edge faces a narrow gap. */
function freeNodes(geometry: PlaneGeometry, edge: number, count: number, resolution: Resolution): number[] {
  const { finestFace, refinement = 1 } = resolution;
  const facesPerGap = FACES_PER_GAP * refinement;
  const even = range(count).map((node) => node / count);
  const { vertices, halfEdges } = geometry;
  if (finestFace === undefined || halfEdges.length > MOST_HALF_EDGES) return even;

  const [start, end] = [vertices[halfEdges[2 * edge].from], vertices[halfEdges[2 * edge].to]];
  const length = distance(start, end);
  const clearances = [2 * edge, opposite(2 * edge)]
    .filter((halfEdge) => (halfEdges[halfEdge].surface?.wall ?? NO_WALL) !== NO_WALL)
    .map((halfEdge) => clearanceBefore(geometry, halfEdge, (facesPerGap * length) / count));
  const halved = (first: number, share: number): number[] => {
    const points = [0, 0.5, 1].map((along) => between(start, end, first + along * share));
    const gap = Math.min(...clearances.flatMap((clearance) => points.map(clearance)));
    if (share * length <= Math.max(2 * finestFace, gap / facesPerGap)) return [first];
    return [...halved(first, share / 2), ...halved(first + share / 2, share / 2)];
  };
  return even.flatMap((first) => halved(first, 1 / count));
}

/** The fractions in ascending order, less any that repeat another or lie at an end. */
function distinctInside(fractions: readonly number[], tolerance: number): number[] {
  const kept = [0];
  for (const fraction of fractions.toSorted((a, b) => a - b)) {
    if (fraction - kept[kept.length - 1] > tolerance && 1 - fraction > tolerance) kept.push(fraction);
  }
  return kept.slice(1);
}
