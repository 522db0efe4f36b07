// Carries the values of cells to their corners. It is exact for a linear field, up to the walls.
import { clamp, extent } from "../core/arrays.js";
import { DisjointSets } from "../core/disjoint-sets.js";
import type { Cells, PlanarMesh } from "../mesh/mesh.js";

/** A point of the mesh has one node for each side of the walls, and of the jumps in the field, that meet there. */
export interface Nodes {
  /** The node at each entry of `cells.corners`. A node goes by one of its corners. */
  readonly at: Int32Array;
  readonly value: Float64Array;
  /** 1 on the sides across which the field is continuous. */
  readonly isJoined: Uint8Array;
}

/** `gradients` has two numbers for each cell. */
export function nodesOf(mesh: PlanarMesh, values: Float64Array, gradients = gradientsOf(mesh.cells, values)): Nodes {
  const { cells } = mesh;
  const extrapolate = (cell: number, corner: number): number => {
    const point = cells.corners[corner];
    const x = mesh.points[2 * point] - cells.centre[2 * cell];
    const y = mesh.points[2 * point + 1] - cells.centre[2 * cell + 1];
    return values[cell] + gradients[2 * cell] * x + gradients[2 * cell + 1] * y;
  };
  const { at, isJoined } = joinCorners(cells, values, jumpsBetweenRegions(cells, values, extrapolate));

  const [total, weight] = [new Float64Array(at.length), new Float64Array(at.length)];
  const [least, greatest] = [Infinity, -Infinity].map((bound) => new Float64Array(at.length).fill(bound));
  const isOnRim = new Uint8Array(at.length);
  forEachSide(cells, values, (cell, corner) => {
    const node = at[corner];
    total[node] += extrapolate(cell, corner) / Math.sqrt(cells.size[cell]);
    weight[node] += 1 / Math.sqrt(cells.size[cell]);
    least[node] = Math.min(least[node], values[cell]);
    greatest[node] = Math.max(greatest[node], values[cell]);
    if (!isJoined[corner]) isOnRim[node] = 1;
  });
  // Among cells a node stays within their values, or a steep front would grow false contours.
  const value = total.map((sum, node) =>
    isOnRim[node] ? sum / weight[node] : clamp(sum / weight[node], least[node], greatest[node]),
  );
  return { at, value, isJoined };
}

/** Visits the sides of the cells that have a value, with the cell beyond if that has one too. */
function forEachSide(
  cells: Cells,
  values: Float64Array,
  visit: (cell: number, side: number, beyond?: number) => void,
): void {
  for (let cell = 0; cell < cells.count; cell++) {
    if (!Number.isFinite(values[cell])) continue;
    for (let side = cells.start[cell]; side < cells.start[cell + 1]; side++) {
      const beyond = cells.across[side];
      visit(cell, side, beyond >= 0 && Number.isFinite(values[beyond]) ? beyond : undefined);
    }
  }
}

/** The corner of the cell beyond a side that lies at the start of that side. */
function cornerBeyond({ start, corners, across }: Cells, side: number): number {
  return corners.indexOf(corners[side], start[across[side]]);
}

const regionPair = ({ region }: Cells, a: number, b: number): string =>
  region[a] < region[b] ? `${region[a]} ${region[b]}` : `${region[b]} ${region[a]}`;

/**
 * The pairs of regions between which the field jumps, as a temperature does from one medium to another. There, the
 * slopes on the two sides explain less than half of the step between neighbouring cells.
 */
function jumpsBetweenRegions(
  cells: Cells,
  values: Float64Array,
  extrapolate: (cell: number, corner: number) => number,
): Set<string> {
  const [least, greatest] = extent(values.filter(Number.isFinite));
  const excess = new Map<string, number>();
  forEachSide(cells, values, (cell, side, beyond) => {
    if (beyond === undefined || cells.region[cell] === cells.region[beyond]) return;
    const mismatch = Math.abs(extrapolate(cell, side) - extrapolate(beyond, cornerBeyond(cells, side)));
    const allowed = Math.abs(values[cell] - values[beyond]) / 2 + (greatest - least) / 50;
    const pair = regionPair(cells, cell, beyond);
    excess.set(pair, (excess.get(pair) ?? 0) + mismatch - allowed);
  });
  return new Set([...excess].filter(([, amount]) => amount > 0).map(([pair]) => pair));
}

function joinCorners(cells: Cells, values: Float64Array, jumps: Set<string>): Pick<Nodes, "at" | "isJoined"> {
  const groups = new DisjointSets(cells.corners.length);
  const isJoined = new Uint8Array(cells.corners.length);
  forEachSide(cells, values, (cell, side, beyond) => {
    if (beyond === undefined) return;
    if (cells.region[cell] !== cells.region[beyond] && jumps.has(regionPair(cells, cell, beyond))) return;
    isJoined[side] = 1;
    groups.join(side, cornerBeyond(cells, side));
  });
  return { at: cells.corners.map((_, corner) => groups.groupOf(corner)), isJoined };
}

/** Least squares over a cell's neighbours in its region, and over theirs too where it has fewer than three. */
function gradientsOf(cells: Cells, values: Float64Array): Float64Array {
  const neighboursOf = (cell: number): number[] => {
    const neighbours: number[] = [];
    for (let side = cells.start[cell]; side < cells.start[cell + 1]; side++) {
      const other = cells.across[side];
      if (other >= 0 && cells.region[other] === cells.region[cell] && Number.isFinite(values[other]))
        neighbours.push(other);
    }
    return neighbours;
  };
  const gradients = new Float64Array(2 * cells.count);
  for (let cell = 0; cell < cells.count; cell++) {
    const near = neighboursOf(cell);
    const stencil =
      near.length >= 3 ? near : [...near, ...near.flatMap(neighboursOf).filter((other) => other !== cell)];
    gradients.set(fitGradient(cells, values, cell, stencil), 2 * cell);
  }
  return gradients;
}

function fitGradient({ centre }: Cells, values: Float64Array, cell: number, stencil: readonly number[]): number[] {
  let [xx, xy, yy, xRise, yRise] = [0, 0, 0, 0, 0];
  for (const other of stencil) {
    const x = centre[2 * other] - centre[2 * cell];
    const y = centre[2 * other + 1] - centre[2 * cell + 1];
    const weight = 1 / (x * x + y * y);
    xx += weight * x * x;
    xy += weight * x * y;
    yy += weight * y * y;
    xRise += weight * x * (values[other] - values[cell]);
    yRise += weight * y * (values[other] - values[cell]);
  }
  const determinant = xx * yy - xy * xy;
  // Cells in a single row tell the gradient along that row alone.
  if (determinant < 1e-4 * (xx + yy) ** 2 || xx + yy === 0) return [xRise / (xx + yy || 1), yRise / (xx + yy || 1)];
  return [(yy * xRise - xy * yRise) / determinant, (xx * yRise - xy * xRise) / determinant];
}
