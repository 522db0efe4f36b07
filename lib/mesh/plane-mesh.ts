// Meshes a plane geometry: a mapped grid on each quadrilateral patch, and triangles on the others.
import { extent, range, sum } from "../core/arrays.js";
import type { Steps } from "../core/job.js";
import { clearanceOf } from "../geometry/clearance.js";
import { NO_WALL, opposite, SURROUNDINGS, type PlaneGeometry } from "../geometry/geometry.js";
import { boundsOf, distance, subtract } from "../geometry/vector.js";
import { checkCellCount } from "./cell-limit.js";
import { Draft } from "./draft.js";
import { asQuadrilateral, fillGrid, nodesOnEdges, planGrid, type Grid } from "./mapped-grid.js";
import type { Mesh, Resolution } from "./mesh.js";
import { divisions } from "./spacing.js";
import { completeMesh } from "./topology.js";
import { fillWithTriangles } from "./triangles.js";

/** Triangles may refine a wall this many times beyond the size asked for, to follow a narrow gap. */
const DEEPEST_REFINEMENT = 32;

/** The transparent space around an open scene only has to carry rays, so its triangles grow to this share of it. */
const OUTSIDE_SIZE = 1 / 30;

/** Where the mesh is left to choose: the faces on the smallest wall, and in a length of wall equal to the gap before it. */
const FACES_PER_WALL = 12;
const FACES_PER_GAP = 5;

/** Probing for gaps takes time in the square of the edges, and a drawing with more has short ones anyway. */
const MOST_EDGES_TO_PROBE = 5000;

interface Plan {
  readonly grids: readonly Grid[];
  /** The size of triangles, for each patch that gets them. */
  readonly sizes: ReadonlyMap<number, number>;
  /** The size of faces on the walls of each patch, before grading. */
  readonly wallSizes: readonly number[];
}

export function* meshPlane(geometry: PlaneGeometry, resolution: Resolution): Steps<Mesh> {
  const plan = planPatches(geometry, resolution);
  const draft = new Draft(geometry);
  divideEdges(draft, plan, resolution);
  if (plan.sizes.size > 0) {
    const finest = extent(plan.wallSizes)[0] / resolution.grading;
    yield* fillWithTriangles(draft, plan.sizes, finest / DEEPEST_REFINEMENT);
  }
  for (const grid of plan.grids) fillGrid(draft, grid);
  yield 1;
  return completeMesh(draft);
}

function planPatches(geometry: PlaneGeometry, { cells, size, grading }: Resolution): Plan {
  const { patches, regions, bounds } = geometry;
  const plans = patches.map((patch, index) => {
    const isOutside = regions[patch.region].name === SURROUNDINGS;
    const siblings = patches.filter(({ region }) => region === patch.region);
    const wallSize = size ?? sizeFromCounts(geometry, isOutside ? undefined : siblings, cells ?? []);
    const shape = asQuadrilateral(geometry, patch);
    // A quadrilateral that is only a part of its region takes its share of the region's cells.
    const counts = cells && siblings.length === 1 ? cells : shape?.lengths.map((l) => divisions(l, wallSize, grading));
    const innerSize = isOutside ? Math.max(wallSize, OUTSIDE_SIZE * distance(bounds.lower, bounds.upper)) : wallSize;
    const estimate = shape && counts ? counts[0] * counts[1] : patch.volume / ((Math.sqrt(3) / 4) * innerSize ** 2);
    return { index, shape, counts, wallSize, innerSize, estimate };
  });
  checkCellCount(sum(plans.map(({ estimate }) => estimate)));
  return {
    grids: plans.flatMap(({ shape, counts, index }) =>
      shape && counts ? planGrid(shape, index, counts, grading) : [],
    ),
    sizes: new Map(plans.filter(({ shape }) => !shape).map(({ index, innerSize }) => [index, innerSize])),
    wallSizes: plans.map(({ wallSize }) => wallSize),
  };
}

/** The size of the cells of a grid with these counts over the box around some patches, or around the whole drawing. */
function sizeFromCounts(
  geometry: PlaneGeometry,
  patches: PlaneGeometry["patches"] | undefined,
  counts: readonly number[],
): number {
  const outline = patches?.flatMap(({ rings }) => rings[0].map((i) => geometry.vertices[geometry.halfEdges[i].from]));
  const { lower, upper } = outline ? boundsOf(outline) : geometry.bounds;
  const [width, height] = subtract(upper, lower).map((length, axis) => length / counts[axis]);
  // An open scene may be a single flat plate.
  return patches ? Math.sqrt(width * height) : Math.max(width, height);
}

/** Puts nodes on every edge: those of the grids beside it, or else evenly spaced ones. */
function divideEdges(draft: Draft, plan: Plan, resolution: Resolution): void {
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
    const fractions = gridded.get(edge) ?? range(count).map((node) => node / count);
    draft.divideEdge(edge, distinctInside(fractions, geometry.tolerance / lengths[edge]));
  });
}

/** The length to aim for along an edge that has only triangles beside it. */
function spacingOn(geometry: PlaneGeometry, edge: number, plan: Plan, { grading, finestFace }: Resolution): number {
  const spacings = [2 * edge, opposite(2 * edge)].map((halfEdge) => {
    const { patch, surface } = geometry.halfEdges[halfEdge];
    if (!surface || surface.wall === NO_WALL) return plan.sizes.get(patch) ?? Infinity;
    const spacing = plan.wallSizes[patch] / grading;
    if (finestFace === undefined) return spacing;
    const forGap =
      geometry.halfEdges.length > MOST_EDGES_TO_PROBE ? Infinity : clearanceOf(geometry, halfEdge) / FACES_PER_GAP;
    return Math.min(spacing, geometry.walls[surface.wall].area / FACES_PER_WALL, Math.max(finestFace, forGap));
  });
  return Math.min(...spacings);
}

/** The fractions in ascending order, less any that repeat another or lie at an end. */
function distinctInside(fractions: readonly number[], tolerance: number): number[] {
  const kept = [0];
  for (const fraction of fractions.toSorted((a, b) => a - b)) {
    if (fraction - kept[kept.length - 1] > tolerance && 1 - fraction > tolerance) kept.push(fraction);
  }
  return kept.slice(1);
}
