// Meshes a plane geometry: a mapped grid on each quadrilateral patch, and triangles on the others.
import { extent, indicesByKey, sum } from "../core/arrays.js";
import type { Steps } from "../core/job.js";
import { SURROUNDINGS, type PlaneGeometry } from "../geometry/geometry.js";
import { boundsOf, distance, subtract } from "../geometry/vector.js";
import { checkCellCount } from "./cell-limit.js";
import { Draft } from "./draft.js";
import { divideEdges, FACES_PER_GAP, type Plan } from "./edge-nodes.js";
import { importedMesh } from "./imported-mesh.js";
import { asQuadrilateral, fillGrid, planGrid, type Quadrilateral } from "./mapped-grid.js";
import type { PlanarMesh, Resolution } from "./mesh.js";
import { divisions } from "./spacing.js";
import { completeMesh } from "./topology.js";
import { fillWithTriangles } from "./triangles.js";

/** Triangles may refine a wall this many times beyond the size asked for, to follow a narrow gap. */
const DEEPEST_REFINEMENT = 32;

/** The transparent space around an open scene only has to carry rays, so its triangles grow to this share of it. */
const OUTSIDE_SIZE = 1 / 30;

export function* meshPlane(geometry: PlaneGeometry, resolution: Resolution): Steps<PlanarMesh> {
  if (geometry.imported && resolution.isImported) return importedMesh(geometry, geometry.imported);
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

function planPatches(geometry: PlaneGeometry, resolution: Resolution): Plan {
  const { cells, size, grading, halvings, finestFace, refinement = 1 } = resolution;
  const { patches, regions, bounds } = geometry;
  const byRegion = indicesByKey(
    patches.map(({ region }) => region),
    regions.length,
  );
  const plans = patches.map((patch, index) => {
    const isOutside = regions[patch.region].name === SURROUNDINGS;
    const siblings = byRegion[patch.region].map((sibling) => patches[sibling]);
    const regionSize = size ?? sizeFromCounts(geometry, isOutside ? undefined : siblings, cells ?? []);
    const wallSize = regionSize / 2 ** (halvings?.[patch.region] ?? 0);
    const outline = asQuadrilateral(geometry, patch);
    const shape = outline && finestFace !== undefined && tapers(outline, wallSize * refinement) ? undefined : outline;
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
  // An open scene may be a single flat plate, and a region a sliver.
  return Math.max(Math.sqrt(width * height), Math.max(width, height) / (patches ? 8 : 1));
}

/** A grid cannot follow a passage that tapers, so a mesh that is left to choose gives that triangles. */
function tapers({ corners }: Quadrilateral, size: number): boolean {
  const sides = corners.map((corner, i) => distance(corner, corners[(i + 1) % 4]));
  return sides.some((side, i) => side < FACES_PER_GAP * size && side < sides[(i + 2) % 4] / 2);
}
