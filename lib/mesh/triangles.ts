// Well-shaped triangles: a lattice of equilateral ones in the open, refinement toward the edges, then smoothing.
import { indicesByKey, range } from "../core/arrays.js";
import type { Steps } from "../core/job.js";
import { boundsOf, nearestOnSegment, type Point } from "../geometry/vector.js";
import { checkCellCount } from "./cell-limit.js";
import type { Draft } from "./draft.js";
import { circumcircle, refine } from "./refinement.js";
import { nextSide, Triangulation, triangleOf } from "./triangulation.js";

/** Each round can double the size of the smallest triangles, so this is far more than any geometry needs. */
const MOST_ROUNDS = 100;

/** Fills patches with triangles of the given sizes. Their edges must have been divided already. */
export function* fillWithTriangles(
  draft: Draft,
  sizes: ReadonlyMap<number, number>,
  shortestSegment: number,
): Steps<void> {
  for (const [patch, size] of sizes) addLattice(draft, patch, size);
  let mesh = new Triangulation(draft);
  for (let round = 1; round <= MOST_ROUNDS && refine(draft, mesh, sizes, shortestSegment) > 0; round++) {
    checkCellCount(draft.coordinates.length);
    yield round / (round + 4);
    mesh = new Triangulation(draft);
  }
  smooth(draft, mesh);
  mesh.patches.forEach((patch, triangle) => {
    if (sizes.has(patch)) draft.addCell(patch, [...mesh.corners.subarray(3 * triangle, 3 * triangle + 3)]);
  });
}

/** Adds the points of a triangular lattice that lie in a patch and keep clear of its edges. */
function addLattice(draft: Draft, patch: number, size: number): void {
  const segments = draft.geometry.patches[patch].rings.flat().flatMap((halfEdge) => {
    const chain = draft.chainOf(halfEdge).map((point) => draft.point(point));
    return chain.slice(1).map((end, i): [Point, Point] => [chain[i], end]);
  });
  const { lower, upper } = boundsOf(segments.map(([start]) => start));
  const pitch = (size * Math.sqrt(3)) / 2;
  const clearance = 0.7 * size;

  const rows = range(Math.ceil((upper[1] - lower[1]) / pitch) + 2).map((): typeof segments => []);
  for (const segment of segments) {
    const heights = segment.map(([, y]) => y - lower[1]);
    const first = Math.max(0, Math.ceil((Math.min(...heights) - clearance) / pitch));
    for (let row = first; row * pitch < Math.max(...heights) + clearance; row++) rows[row].push(segment);
  }

  rows.forEach((near, row) => {
    const y = lower[1] + row * pitch;
    const offset = lower[0] + ((row % 2) * size) / 2;
    const crowded = new Set<number>();
    const crossings: number[] = [];
    for (const [a, b] of near) {
      if (a[1] > y !== b[1] > y) crossings.push(a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0]));
      const first = Math.ceil((Math.min(a[0], b[0]) - clearance - offset) / size);
      for (let column = first; offset + column * size < Math.max(a[0], b[0]) + clearance; column++) {
        if (nearestOnSegment(a, b, [offset + column * size, y]).distance < clearance) crowded.add(column);
      }
    }
    crossings.sort((a, b) => a - b);
    for (let i = 0; i < crossings.length; i += 2) {
      for (
        let column = Math.ceil((crossings[i] - offset) / size);
        offset + column * size < crossings[i + 1];
        column++
      ) {
        if (!crowded.has(column)) draft.addPoint(offset + column * size, y);
      }
    }
  });
}

/** Moves each free point to the mean of its neighbours, wherever that improves the worst triangle around it. */
function smooth({ coordinates, chains }: Draft, { corners }: Triangulation): void {
  const isFixed = new Set(chains.flat());
  const stars = indicesByKey(corners, coordinates.length / 2 + 4).slice(0, -4);
  const worstAround = (star: readonly number[]): number =>
    star.reduce((worst, side) => Math.max(worst, circumcircle(coordinates, corners, triangleOf(side)).shape), 0);

  for (let pass = 0; pass < 3; pass++) {
    stars.forEach((star, point) => {
      const worst = isFixed.has(point) ? 0 : worstAround(star);
      // The lattice is left alone: its triangles have the best shape there is, 1 / √3.
      if (worst < 0.58) return;
      const [x, y] = [coordinates[2 * point], coordinates[2 * point + 1]];
      for (const axis of [0, 1]) {
        const total = star.reduce((sum, side) => sum + coordinates[2 * corners[nextSide(side)] + axis], 0);
        coordinates[2 * point + axis] = total / star.length;
      }
      if (!(worstAround(star) < worst)) [coordinates[2 * point], coordinates[2 * point + 1]] = [x, y];
    });
  }
}
