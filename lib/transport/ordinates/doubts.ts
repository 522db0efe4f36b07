// When the ordinates' answer may not be right. docs/verification.md has the measurements behind the limits.
import { extent, leastBy, range } from "../../core/arrays.js";
import type { Warning } from "../../core/errors.js";
import { counted, formatNumber } from "../../core/words.js";
import { describeCell } from "../../mesh/places.js";
import { coarseForDiffusion, spreadOf } from "../boundary-layers.js";
import { RECORD, recordsOf } from "../linear-cells.js";
import { longestSide } from "../thick-cells.js";
import type { SourceKinds } from "../transport.js";
import { directionsOf, halfRangeFluxes, type Directions } from "./directions.js";
import { directionCount, nameOf } from "./quadrature.js";
import { finerThan, secondOpinion, type OrdinatesPlan } from "./resolution.js";
import { diffusedLike, incidentFluxes, type OrdinateState } from "./state.js";
import type { Radiation } from "./sweeper.js";
import { pairsOf, type Sweep } from "./sweeps.js";

export interface Swept extends SourceKinds {
  readonly bound: OrdinateState;
  readonly plan: OrdinatesPlan;
  readonly state: Float64Array;
  readonly irradiation: Float64Array;
  readonly sweepAgain: (sweep: Sweep) => Promise<Radiation>;
}

/** Diffusion lengths across a cell at a wall, up to which the flux there holds 0.5 %. Only what is returned can be misplaced. */
const deepestFor = (returned: number): number => Math.min(2, 0.42 / (1 - Math.sqrt(Math.max(0, 1 - returned))));

export async function doubtsOfOrdinates(swept: Swept): Promise<Warning[]> {
  const { mesh, layout, optics } = swept.bound;
  const leaving = diffusedLike(swept.bound, swept.state, swept.irradiation);
  const solved = { ...swept, layout, optics, leaving };
  if (spreadOf(solved) === 0) return [];
  const coarse = layout.terms === 1 ? falseDiffusion(swept.bound) : coarseForDiffusion(mesh, solved, deepestFor);
  return [...coarse, ...(await rayEffects(swept, leaving)), ...backwardPeak(swept.bound)];
}

/** A flat cell adds 3τ/4 to the rate of diffusion, so this is where that is 0.5 %. */
const THICKEST_FLAT = 0.005 / 0.75;

function falseDiffusion({ mesh, optics, extinction }: OrdinateState): Warning[] {
  const thicknessOf = (cell: number): number =>
    extinction[cell] && extinction[cell] * longestSide(mesh, cell, optics.isSymmetry);
  const worst = leastBy(range(mesh.cells.count), (cell) => -thicknessOf(cell));
  if (thicknessOf(worst) <= THICKEST_FLAT) return [];
  const message =
    `The upwind scheme is of first order, and its false diffusion may put fluxes off by ${formatNumber(75 * thicknessOf(worst), 2)} %: ` +
    `the optical thickness of ${describeCell(mesh, worst)} is ${formatNumber(thicknessOf(worst), 3)}. Leave out the scheme.`;
  return [{ code: "thick-cells", message }];
}

/** The part of a backward peak that the harmonics may miss. A forward peak's counts as not scattered, and is harmless. */
const MISSED_BACKWARD = 0.3;

function backwardPeak({ optics, scattering: { harmonics } }: OrdinateState): Warning[] {
  const [least] = extent(optics.asymmetry);
  const degree = harmonics.at(-1)?.degree ?? 0;
  if (least >= 0 || (-least) ** (degree + 1) <= MISSED_BACKWARD) return [];
  const message =
    `An asymmetry of ${formatNumber(least, 3)} has a sharper backward peak than harmonics up to degree ${degree} can ` +
    'follow, so fluxes may be off by more than 0.5 %. Check with the method "monte-carlo".';
  return [{ code: "ray-effects", message }];
}

/** A second set of directions may change what arrives by this share, in the root mean square. In a slab it is all but exact. */
const WIDEST_SPREAD = [0.005, 0.015, 0.025];

/** Sweeps the solved sources once more, with other directions. What that changes is the error of the first. */
async function rayEffects(swept: Swept, leaving: Float64Array): Promise<Warning[]> {
  const { bound, plan } = swept;
  const { mesh, optics, layout } = bound;
  // The state's harmonics and beams belong to its own directions, so both sweeps go without them.
  const own = bound.isDirected
    ? await meansFrom(swept, leaving, bound.directions, layout.terms === 1)
    : swept.irradiation;
  const other = await meansFrom(
    swept,
    leaving,
    directionsOf(secondOpinion(plan.quadrature, mesh.dimension), mesh.dimension),
    false,
  );
  const areas = mesh.faces.size.map((area, face) => (optics.isSymmetry[face] || face >= mesh.faces.onWalls ? 0 : area));
  const spread = Math.max(
    relativeSpread(areas, own, other),
    relativeSpread(
      mesh.cells.size.map((volume, cell) => volume * optics.extinction[cell]),
      own.subarray(layout.faces),
      other.subarray(layout.faces),
    ),
  );
  if (!(spread > WIDEST_SPREAD[mesh.dimension - 1])) return [];
  const cause = layout.terms === 1 ? "ray effects or false diffusion" : "ray effects";
  const message =
    `With the ${counted(directionCount(plan.quadrature), "direction")} of ${nameOf(plan.quadrature)} the field has ${cause}: ` +
    `other directions change what arrives by ${formatNumber(100 * spread, 2)} %. Give .trace() more, such as ` +
    `{ quadrature: ${finerThan(plan.quadrature, mesh.dimension)} }, or use the method "zonal" or "monte-carlo".`;
  return [{ code: "ray-effects", message }];
}

/** What arrives at each face and then each cell, on the mean, from a field that leaves diffusely. */
async function meansFrom(
  { bound, sweepAgain }: Swept,
  leaving: Float64Array,
  directions: Directions,
  isFlat: boolean,
): Promise<Float64Array> {
  const { mesh, layout, extinction } = bound;
  const [faces, none] = [leaving.slice(0, layout.faces), new Float64Array(0)];
  const sources = { cells: recordsOf(mesh, layout, leaving), faces, moments: none, beams: none };
  const slots = new Int32Array(layout.faces).fill(-1);
  const tallies = await sweepAgain({
    pairs: pairsOf(directions, []),
    harmonics: 0,
    isFlat,
    extinction,
    slots,
    sources,
  });
  const means = new Float64Array(layout.startOf(1));
  means.set(incidentFluxes(faces, tallies.faces, halfRangeFluxes(mesh, directions)));
  for (let cell = 0; cell < layout.cells; cell++) means[layout.faces + cell] = tallies.cells[RECORD * cell];
  return means;
}

/** A faint element is measured against a share of the mean, since it matters little by how much darkness is missed. */
function relativeSpread(weights: Float64Array, own: Float64Array, other: Float64Array): number {
  let [total, mean, squares] = [0, 0, 0];
  for (let i = 0; i < weights.length; i++) {
    total += weights[i];
    mean += weights[i] * Math.abs(other[i]);
  }
  if (mean === 0) return 0;
  for (let i = 0; i < weights.length; i++)
    squares += weights[i] * ((own[i] - other[i]) / (Math.abs(other[i]) + (0.05 * mean) / total)) ** 2;
  return Math.sqrt(squares / total);
}
