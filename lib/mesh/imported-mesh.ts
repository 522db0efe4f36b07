// A plane mesh with the cells that a file gave, in the file's order.
import { range } from "../core/arrays.js";
import { DisjointSets } from "../core/disjoint-sets.js";
import { HohlraumError } from "../core/errors.js";
import { formatPoint } from "../core/words.js";
import type { ImportedShape } from "../geometry/drawing.js";
import { opposite, type PlaneGeometry } from "../geometry/geometry.js";
import { planePoint, STRAIGHT, type Run } from "../geometry/runs.js";
import { listSides, sideFinder } from "../geometry/sides.js";
import { cornersOf } from "../geometry/space/polygons.js";
import { distance, leftOf, subtract } from "../geometry/vector.js";
import { checkCellCount } from "./cell-limit.js";
import { Draft } from "./draft.js";
import type { PlanarMesh } from "./mesh.js";
import { completeMesh } from "./topology.js";

const AFRESH = "Mend the file, or give .mesh({ size }) to mesh its outline afresh.";

export function importedMesh(
  geometry: PlaneGeometry,
  { shape, runs }: NonNullable<PlaneGeometry["imported"]>,
): PlanarMesh {
  checkCellCount(shape.cells.group.length);
  const draft = new Draft(geometry);
  const renumbered = numberingOf(draft, shape, runs);
  runs.forEach(({ chain }, edge) => (draft.chains[edge] = chain.map(renumbered)));
  const tolerance = STRAIGHT * distance(geometry.bounds.lower, geometry.bounds.upper);
  patchesOfCells(geometry, shape, runs).forEach((patch, cell) => {
    const corners = cornersOf(shape.cells, cell);
    checkConvex(shape, cell, corners, tolerance);
    draft.addCell(patch, corners.map(renumbered));
  });
  return completeMesh(draft);
}

/** From a point of the file to that of the draft, which is added when it is first asked for. */
function numberingOf(draft: Draft, shape: ImportedShape, runs: readonly Run[]): (point: number) => number {
  const { halfEdges, vertices, origin, tolerance } = draft.geometry;
  const numbers = new Int32Array(shape.points.length / 2).fill(-1);
  const sources = new Map<number, number>();
  runs.forEach(({ chain, ends }, edge) => {
    [chain[0], chain[chain.length - 1]].forEach((point, end) => {
      const vertex = halfEdges.at(2 * edge + end)?.from;
      if (
        vertex === undefined ||
        distance(vertices[vertex], subtract(ends[end], origin)) > tolerance ||
        (sources.get(vertex) ?? point) !== point
      ) {
        const span = `from ${formatPoint(ends[0])} to ${formatPoint(ends[1])}`;
        const fault = `Cells of the imported mesh touch the edge ${span} without sharing its corners.`;
        throw new HohlraumError("invalid-geometry", `${fault} ${AFRESH}`);
      }
      numbers[point] = vertex;
      sources.set(vertex, point);
    });
  });
  return (point) => {
    if (numbers[point] >= 0) return numbers[point];
    const [x, y] = subtract(planePoint(shape, point), origin);
    return (numbers[point] = draft.addPoint(x, y));
  };
}

/** Cells that no edge divides lie in the same patch, and those along an edge tell which. */
function patchesOfCells(
  { halfEdges }: PlaneGeometry,
  { cells, points }: ImportedShape,
  runs: readonly Run[],
): number[] {
  const { cellOfSide, ends } = listSides(cells.start, cells.corners);
  const findSide = sideFinder(points.length / 2, cells.corners, ends);
  const patchOfSide = new Map<number, number>();
  runs.forEach(({ chain }, edge) =>
    chain.slice(1).forEach((to, link) => {
      patchOfSide.set(findSide(chain[link], to), halfEdges[2 * edge].patch);
      patchOfSide.set(findSide(to, chain[link]), halfEdges[opposite(2 * edge)].patch);
    }),
  );
  patchOfSide.delete(-1);

  const joined = new DisjointSets(cells.group.length);
  ends.forEach((end, side) => {
    if (!patchOfSide.has(side)) joined.join(cellOfSide[side], cellOfSide[findSide(end, cells.corners[side])]);
  });
  const patches = new Int32Array(cells.group.length);
  for (const [side, patch] of patchOfSide) patches[joined.groupOf(cellOfSide[side])] = patch;
  return range(patches.length).map((cell) => patches[joined.groupOf(cell)]);
}

/** A ray must cross a cell at most once. Splitting one that is not convex would spoil the file's numbering. */
function checkConvex(shape: ImportedShape, cell: number, corners: readonly number[], tolerance: number): void {
  const outline = corners.map((corner) => planePoint(shape, corner));
  outline.forEach((point, i) => {
    const [before, after] = [outline[(i + outline.length - 1) % outline.length], outline[(i + 1) % outline.length]];
    if (leftOf(before, point, after) >= -tolerance * distance(before, after)) return;
    const fault = `Cell ${cell} of the imported mesh is not convex: its corner at ${formatPoint(point)} points inward.`;
    throw new HohlraumError("invalid-geometry", `${fault} ${AFRESH}`);
  });
}
