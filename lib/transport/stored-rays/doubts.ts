// When the answer of stored rays may not be right. docs/stored-rays.md has the measurements behind the limits.
import { sum, sumOf } from "../../core/arrays.js";
import type { Warning } from "../../core/errors.js";
import { counted, formatNumber } from "../../core/words.js";
import type { Mesh } from "../../mesh/mesh.js";
import { isTransparent } from "../optics.js";
import { relativeSpread } from "../spread.js";
import { thickCells, type SolvedState } from "../thick-cells.js";
import type { controlOf } from "./control.js";
import type { StoredRayPlan } from "./plan.js";
import type { Gathered } from "./ray-set.js";

export interface Traced {
  readonly mesh: Mesh;
  readonly plan: StoredRayPlan;
  /** 1 for each face and then each cell that has rays. */
  readonly casts: Uint8Array;
  /** The rays that found no wall. */
  readonly trapped: number;
  readonly control: ReturnType<typeof controlOf> | undefined;
}

export function doubtsOfStoredRays(traced: Traced, solved: SolvedState, gathered: Gathered): Warning[] {
  const thick = thickCells(traced.mesh, solved);
  const doubts = [...tooFewRays(traced, solved, gathered), ...trappedRays(traced)];
  return thick.length + doubts.length > 0 ? [...thick, ...doubts.slice(0, 1)] : leak(traced, solved, gathered);
}

/** Half of the rays miss what arrives by this much when all miss it by about 1.5 %. */
const WIDEST_SPREAD = 0.04;
/** Fewer polar angles miss a flux by over 0.5 %, which half of the azimuths would not show. */
const FEWEST_POLAR = [12, 6, 6];

function tooFewRays(
  { mesh, plan, casts }: Traced,
  { layout, optics, state }: SolvedState,
  { byAll, byHalf }: Gathered,
): Warning[] {
  const { faces, cells, dimension } = mesh;
  const { polar, azimuthal } = plan;
  const change = sumOf(byHalf, -1, byAll);
  const areas = faces.size.map((area, face) =>
    optics.isSymmetry[face] || face >= faces.onWalls ? 0 : area * casts[face],
  );
  const opacities = cells.size.map((volume, cell) => volume * optics.extinction[cell] * casts[layout.faces + cell]);
  const spread = Math.max(
    relativeSpread(areas, byAll, change),
    relativeSpread(opacities, byAll.subarray(layout.faces), change.subarray(layout.faces)),
  );
  const isUneven = (): boolean =>
    byAll.some((own, i) => casts[i] && !optics.isSymmetry[i] && Math.abs(own - state[i]) > 1e-9 * own);
  const matter = dimension === 3 || !isTransparent(optics);
  const hasFewPolar = polar < FEWEST_POLAR[dimension - 1] && matter && isUneven();
  if (!(spread > WIDEST_SPREAD) && !hasFewPolar) return [];
  const finding =
    spread > WIDEST_SPREAD
      ? `the field has streaks: half of them would change what arrives by ${formatNumber(100 * spread, 2)} %`
      : "fluxes may be off by more than 0.5 %";
  const more = {
    polar: Math.max(dimension === 3 ? 2 * polar : polar, 12),
    azimuthal: dimension === 1 ? azimuthal : 2 * azimuthal,
  };
  const message =
    `With ${polar} × ${azimuthal} rays ${finding}. Probes suffer far less than the values of cells and faces. ` +
    `Give .trace() more, such as { polar: ${more.polar}, azimuthal: ${more.azimuthal} }.`;
  return [{ code: "ray-effects", message }];
}

function trappedRays({ trapped, plan }: Traced): Warning[] {
  if (trapped === 0) return [];
  const message =
    `${counted(trapped, "ray")} ran between planes of symmetry without finding a wall. In a thin medium what they bring is wrong. ` +
    `Give .trace() another azimuthal, such as ${plan.azimuthal + 4}.`;
  return [{ code: "ray-effects", message }];
}

/** The share of the heat that is exchanged which may go missing, in a slab, a plane and space. */
const WIDEST_LEAK = [0.005, 0.005, 0.01];

/** The net rates should sum to zero. Polished walls and thick media make much of a small error, and it shows here. */
function leak({ mesh, plan }: Traced, { layout, optics, state }: SolvedState, { byAll }: Gathered): Warning[] {
  if (plan.only) return [];
  const areas = byAll.map((_, element) => {
    const cell = element - layout.faces;
    return cell >= 0
      ? 4 * optics.extinction[cell] * mesh.cells.size[cell]
      : optics.isSymmetry[element]
        ? 0
        : mesh.faces.size[element];
  });
  const rates = areas.map((area, element) => area * (state[element] - byAll[element]));
  const rounding = 1e-9 * sum(areas.map((area, element) => area * Math.abs(state[element])));
  const share = Math.abs(sum(rates)) / (sum(rates.map(Math.abs)) / 2 + rounding);
  if (!(share > WIDEST_LEAK[mesh.dimension - 1])) return [];
  const message =
    `Stored rays sample each cell and face at its centre, and here ${formatNumber(100 * share, 2)} % of the heat that is exchanged ` +
    'is unaccounted for. Use a finer mesh or more rays; or the method "ordinates" or "zonal", which conserve energy.';
  return [{ code: isTransparent(optics) ? "ray-effects" : "thick-cells", message }];
}
