// When the ordinates' answer may not be right. docs/verification.md has the measurements behind the limits.
import { extent, leastBy, range } from "../../core/arrays.js";
import type { Warning } from "../../core/errors.js";
import { formatNumber } from "../../core/words.js";
import { describeCell } from "../../mesh/places.js";
import { coarseForDiffusion, spreadOf } from "../boundary-layers.js";
import { longestSide } from "../thick-cells.js";
import { rayEffects, type Swept } from "./ray-effects.js";
import { diffusedLike, type OrdinateState } from "./state.js";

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
