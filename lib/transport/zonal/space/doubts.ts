// When the tracks in space are too few for the walls' heat rates or factors. docs/verification.md has the measurements behind the limits.
import { extent, leastBy, range, sum } from "../../../core/arrays.js";
import type { Warning } from "../../../core/errors.js";
import { LIMITS } from "../../../core/limits.js";
import { counted, formatNumber } from "../../../core/words.js";
import type { SpaceMesh } from "../../../mesh/space/space-mesh.js";
import type { FaceFluxes } from "../doubts.js";

/** With fewer, heat rates are often off by 1 %, and the even and the odd directions may still agree by chance. */
export const FEWEST = { directions: 96, tracks: 16_000 };
/** Half of the directions change a heat rate by about as much as all of them miss it by. */
const GREATEST_CHANGE = 0.008;
/** A small rate is measured against this share of all the heat that the walls exchange. */
const SMALL_RATE = 0.1;

export interface Laid {
  readonly directions: number;
  readonly tracks: number;
}

/** A heat rate is a difference of fluxes. Among walls of like temperatures it can be far off while the fluxes are sound. */
export function rateChecker(mesh: SpaceMesh, laid: Laid): (fluxes: FaceFluxes) => Warning[] {
  return (fluxes) => roughRates(mesh, laid, fluxes);
}

function roughRates(mesh: SpaceMesh, laid: Laid, fluxes: FaceFluxes): Warning[] {
  if (areFew(laid) && directionsMatter(mesh, fluxes))
    return [warningOf(laid, "are too few, so heat rates may be off by more than 1 %")];
  const { wall, change } = worstChange(mesh, fluxes);
  if (!(change > GREATEST_CHANGE)) return [];
  const percent = formatNumber(100 * change, 2);
  return [warningOf(laid, `leave heat rates rough: half of them would change that of wall "${wall}" by ${percent} %`)];
}

export function roughFactors(laid: Laid): Warning[] {
  return areFew(laid) ? [warningOf(laid, "are too few, so factors between walls may be off by more than 1 %")] : [];
}

const areFew = ({ directions, tracks }: Laid): boolean => directions < FEWEST.directions || tracks < FEWEST.tracks;

function warningOf({ directions, tracks }: Laid, fault: string): Warning {
  const times = Math.ceil(Math.max(4, FEWEST.directions / directions, (2 * FEWEST.tracks) / tracks));
  const message =
    `About ${counted(Math.round(tracks), "track")} in ${directions} directions ${fault}. ` +
    `Give .trace() more, such as { directions: ${Math.min(times * directions, LIMITS.directions)} }, or a larger tracksPerCell.`;
  return { code: "ray-effects", message };
}

/** They do not where all rays bring the same, as at a uniform temperature. */
function directionsMatter({ faces }: SpaceMesh, { byAll, byHalf, isMirror }: FaceFluxes): boolean {
  const rounding = 1e-9 * extent(byAll)[1];
  return range(faces.count).some((face) => !isMirror[face] && Math.abs(byHalf[face] - byAll[face]) > rounding);
}

/** The greatest share by which half of the directions would change what a wall takes up. */
function worstChange({ faces, geometry }: SpaceMesh, fluxes: FaceFluxes): { wall?: string; change: number } {
  const { leaving, byAll, byHalf, returned, isMirror } = fluxes;
  const gains = faces.size.map((area, face) => (isMirror[face] ? 0 : area * (byAll[face] - leaving[face])));
  const [rates, changes] = range(2).map(() => new Float64Array(geometry.walls.length));
  for (let face = 0; face < faces.onWalls; face++) {
    if (isMirror[face]) continue;
    rates[faces.wall[face]] += gains[face];
    changes[faces.wall[face]] += faces.size[face] * (1 - returned[face]) * (byHalf[face] - byAll[face]);
  }
  const rounding = 1e-9 * extent(byAll)[1] * sum(faces.size);
  const small = Math.max(rounding, (SMALL_RATE * sum(gains.map(Math.abs))) / 2);
  const shares = changes.map((change, wall) => Math.abs(change) / Math.max(Math.abs(rates[wall]), small) || 0);
  const worst = leastBy(range(shares.length), (wall) => -shares[wall]);
  return { wall: geometry.walls[worst]?.name, change: shares[worst] };
}
