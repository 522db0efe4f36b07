// When the tracks' answer may not be right. docs/verification.md has the measurements behind the limits.
import { extent, sum } from "../../core/arrays.js";
import type { Warning } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import { counted, formatNumber } from "../../core/words.js";
import type { Mesh } from "../../mesh/mesh.js";
import { describeCell } from "../../mesh/places.js";
import type { FieldLayout } from "../field.js";
import type { TrackPlan } from "./resolution.js";
import { realAreas } from "./symmetry.js";

/** The optical thickness up to which a linear source holds 0.5 %: beside a wall or a change of medium, and elsewhere. */
const THICKEST_AT_EDGE = 0.8;
const THICKEST_INSIDE = 3;

export interface SolvedState {
  readonly layout: FieldLayout;
  readonly state: Float64Array;
  readonly extinction: Float64Array;
  /** For each face and then each cell, the share of its irradiation that leaves again. */
  readonly returned: Float64Array;
}

/** A cell whose source is given and uniform is exact at any thickness, and so is an enclosure at one temperature. */
export function thickCells(mesh: Mesh, { layout, state, extinction, returned }: SolvedState): Warning[] {
  const [least, greatest] = extent(state.subarray(0, layout.startOf(1)));
  if (greatest - least <= 1e-12 * greatest) return [];
  const isSloped = (cell: number): boolean =>
    state[layout.startOf(1) + cell] !== 0 || state[layout.startOf(layout.terms - 1) + cell] !== 0;
  const isExact = (cell: number): boolean => returned[layout.faces + cell] === 0 && !isSloped(cell);

  let [count, worst] = [0, { cell: 0, thickness: 0, excess: 1 }];
  for (let cell = 0; cell < layout.cells; cell++) {
    const thickness = extinction[cell] * longestSide(mesh, cell);
    if (thickness <= THICKEST_AT_EDGE * (1 + 1e-9) || isExact(cell)) continue;
    const excess = thickness / (isAtEdge(mesh, cell, extinction) ? THICKEST_AT_EDGE : THICKEST_INSIDE);
    if (excess > 1) count++;
    if (excess > worst.excess) worst = { cell, thickness, excess };
  }
  if (count === 0) return [];
  const message =
    `The mesh is too coarse for the medium in ${counted(count, "cell")}, so fluxes may be off by more than 0.5 %. ` +
    `The optical thickness of ${describeCell(mesh, worst.cell)} is ${formatNumber(worst.thickness, 3)}. ` +
    `Make the cells at least ${formatNumber(Math.ceil(10 * worst.excess) / 10, 3)} times smaller there.`;
  return [{ code: "thick-cells", message }];
}

function longestSide({ dimension, points, cells: { size, start, corners } }: Mesh, cell: number): number {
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
function isAtEdge({ cells }: Mesh, cell: number, extinction: Float64Array): boolean {
  return cells.across
    .subarray(cells.start[cell], cells.start[cell + 1])
    .some(
      (other) => other < 0 || cells.region[other] !== cells.region[cell] || extinction[other] < extinction[cell] / 2,
    );
}

/** Half of the azimuths miss the incident flux by this much when all of them miss it by about 1.5 %. */
const WIDEST_SPREAD = 0.04;

/**
 * Compares the incident flux on the faces from all the azimuths with that from every other one. A faint face is
 * measured against a share of the mean flux, since it matters little by how much darkness is missed.
 */
export function rayEffects(mesh: Mesh, plan: TrackPlan, byAll: Float64Array, byHalf: Float64Array): Warning[] {
  const { azimuths, mirrorFaces } = plan;
  const { onWalls, count } = mesh.faces;
  const areas = realAreas(mesh, mirrorFaces).subarray(0, onWalls > mirrorFaces.length ? onWalls : count);
  const meanOf = (value: (face: number) => number): number =>
    sum(areas.map((area, face) => area && area * value(face))) / sum(areas);
  const faint = 0.05 * meanOf((face) => Math.abs(byAll[face]));
  const spread = Math.sqrt(meanOf((face) => ((byHalf[face] - byAll[face]) / (Math.abs(byAll[face]) + faint)) ** 2));
  if (!(spread > WIDEST_SPREAD)) return [];
  const message =
    `With ${azimuths} azimuths the field has streaks: half of them would change the incident flux by ` +
    `${formatNumber(100 * spread, 2)} %. Probes suffer far less than the values of cells and faces. ` +
    `Give .trace() more, such as { azimuths: ${Math.min(4 * azimuths, LIMITS.azimuths)} }.`;
  return [{ code: "ray-effects", message }];
}

/** Tracks find a small cell through its neighbours, and can miss one that has only far larger ones. A speck may be missed. */
export function missedCells(mesh: Mesh, trackedVolumes: Float64Array): Warning[] {
  const { size, region } = mesh.cells;
  const missed = size.findIndex((volume, cell) => {
    const isSpeck = volume < 1e-6 * mesh.geometry.regions[region[cell]].volume;
    return !isSpeck && (trackedVolumes[cell] < volume / 2 || trackedVolumes[cell] > 2 * volume);
  });
  if (missed < 0) return [];
  const fault = `Too few tracks cross ${describeCell(mesh, missed)}, which is far smaller than its neighbours.`;
  return [{ code: "ray-effects", message: `${fault} Refine those, or give .trace() a larger tracksPerCell.` }];
}
