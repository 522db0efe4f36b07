// When cells are too thick for the shape that a method gives the source within them. docs/verification.md has the
// measurements behind the limits.
import { extent } from "../core/arrays.js";
import type { Warning } from "../core/errors.js";
import { counted, formatNumber } from "../core/words.js";
import type { Mesh } from "../mesh/mesh.js";
import { describeCell } from "../mesh/places.js";
import type { FieldLayout } from "./field.js";
import { isDirectional, stoppedShares, type Optics } from "./optics.js";

/**
 * The optical thickness up to which a source holds 0.5 %: beside a wall or a change of medium, and elsewhere.
 * A flat source carries heat across its cell for nothing, which adds about τ²/4 to the rate of diffusion.
 */
export const THICKEST = { linear: { atEdge: 0.8, inside: 3 }, flat: { atEdge: 0.14, inside: 0.14 } };

export interface SolvedState {
  readonly layout: FieldLayout;
  readonly state: Float64Array;
  readonly optics: Optics;
  /** For each face and then each cell, the share of its irradiation that leaves again. */
  readonly returned: Float64Array;
}

export function thickCells(mesh: Mesh, solved: SolvedState): Warning[] {
  const { layout, optics } = solved;
  if (isAtOneTemperature(solved)) return [];
  const { atEdge, inside } = layout.terms > 1 ? THICKEST.linear : THICKEST.flat;

  let [count, worst] = [0, { cell: 0, thickness: 0, excess: 1 }];
  for (let cell = 0; cell < layout.cells; cell++) {
    const thickness = smearedExtinction(optics, cell) * longestSide(mesh, cell);
    if (thickness <= atEdge * (1 + 1e-9) || isExact(mesh, solved, cell)) continue;
    const excess = thickness / (isAtEdge(mesh, cell, optics) ? atEdge : inside);
    if (excess > 1) count++;
    if (excess > worst.excess) worst = { cell, thickness, excess };
  }
  if (count === 0) return [];
  const other =
    layout.terms === 1 && !isDirectional(optics) ? ', or use the method "zonal", which allows thicker ones' : "";
  const message =
    `The mesh is too coarse for the medium in ${counted(count, "cell")}, so fluxes may be off by more than 0.5 %. ` +
    `The optical thickness of ${describeCell(mesh, worst.cell)} is ${formatNumber(worst.thickness, 3)}. ` +
    `Make the cells at least ${formatNumber(Math.ceil(10 * worst.excess) / 10, 3)} times smaller there${other}.`;
  return [{ code: "thick-cells", message }];
}

/** Mirrors have no state, and do not count. */
function isAtOneTemperature({ layout, state, optics }: SolvedState): boolean {
  const stopped = stoppedShares(optics);
  const [least, greatest] = extent(state.subarray(0, layout.startOf(1)).filter((_, element) => stopped[element] > 0));
  return greatest - least <= 1e-12 * greatest;
}

/** Scattering that is followed ray by ray is not smeared over its cell. It only slows the diffusion of what is. */
function smearedExtinction({ extinction, albedo, asymmetry }: Optics, cell: number): number {
  const [scattered, cosine] = [albedo[cell], asymmetry[cell]];
  return extinction[cell] * (cosine === 0 ? 1 : Math.sqrt((1 - scattered) * (1 - scattered * cosine)));
}

/** A cell whose source is given and uniform is exact at any thickness. */
function isExact({ cells }: Mesh, { layout, state, optics, returned }: SolvedState, cell: number): boolean {
  const followed = optics.asymmetry[cell] === 0 ? 0 : optics.albedo[cell];
  if (Math.abs(returned[layout.faces + cell] - followed) > 1e-12) return false;
  if (layout.terms > 1)
    return state[layout.startOf(1) + cell] === 0 && state[layout.startOf(layout.terms - 1) + cell] === 0;
  // A flat cell has lost its slope, which shows in its lying between a brighter and a darker neighbour.
  const own = state[layout.faces + cell];
  const rises = Array.from(cells.across.subarray(cells.start[cell], cells.start[cell + 1]), (other) =>
    other < 0 || cells.region[other] !== cells.region[cell] ? 0 : state[layout.faces + other] - own,
  );
  return rises.every((rise) => rise <= 1e-9 * own) || rises.every((rise) => rise >= -1e-9 * own);
}

export function longestSide({ dimension, points, cells: { size, start, corners } }: Mesh, cell: number): number {
  if (dimension === 1) return size[cell];
  let longest = 0;
  for (let corner = start[cell], previous = start[cell + 1] - 1; corner < start[cell + 1]; previous = corner++) {
    const x = points[2 * corners[corner]] - points[2 * corners[previous]];
    const y = points[2 * corners[corner] + 1] - points[2 * corners[previous] + 1];
    longest = Math.max(longest, x * x + y * y);
  }
  return Math.sqrt(longest);
}

/** Whether a cell may hold a boundary layer, which is about one mean free path deep. */
function isAtEdge({ cells }: Mesh, cell: number, { extinction, isSymmetry }: Optics): boolean {
  return cells.across
    .subarray(cells.start[cell], cells.start[cell + 1])
    .some((other) =>
      other < 0
        ? !isSymmetry[~other]
        : cells.region[other] !== cells.region[cell] || extinction[other] < extinction[cell] / 2,
    );
}
