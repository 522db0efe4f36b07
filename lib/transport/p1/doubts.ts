// When P-1 may not be right. It takes the intensity to vary with direction as a cosine at most, which holds only deep in
// a thick medium. docs/verification.md has the measurements behind the limits.
import { leastBy, range, sum } from "../../core/arrays.js";
import type { Warning } from "../../core/errors.js";
import { formatNumber } from "../../core/words.js";
import type { Mesh } from "../../mesh/mesh.js";
import { describeCell } from "../../mesh/places.js";
import { forEachEdge, meanChord, spreadOf, coarseForDiffusion, type SolvedField } from "../boundary-layers.js";
import { leastExtinction, transportExtinction } from "../diffusion/equation.js";

/** Diffusion lengths across a cell at a wall, up to which the flux there holds 0.5 %. */
const DEEPEST = 0.4;

export function doubtsOfP1(mesh: Mesh, solved: SolvedField): Warning[] {
  if (spreadOf(solved) === 0) return [];
  const thin = thinMedium(mesh, solved);
  const coarse = coarseForDiffusion(mesh, solved, () => DEEPEST);
  return [...(thin.length > 0 ? thin : absorbingLayers(mesh, solved)), ...coarse];
}

/** Mean free paths along the mean chord from which P-1 holds fluxes to about 1 %. It misses most where heat runs along walls. */
const thickEnough = ({ dimension }: Mesh): number => (dimension === 1 ? 20 : 40);
/** Thin cells matter from this share of the volume. */
const NOTICEABLE = 0.01;

function thinMedium(mesh: Mesh, { optics }: SolvedField): Warning[] {
  const { size, count } = mesh.cells;
  const [extinction, chord] = [transportExtinction(mesh, optics), meanChord(mesh, optics)];
  const thin = range(count).filter((cell) => extinction[cell] * chord < thickEnough(mesh) * (1 - 1e-9));
  if (sum(thin.map((cell) => size[cell])) <= NOTICEABLE * sum(size)) return [];
  const worst = leastBy(thin, (cell) => extinction[cell]);
  const finding =
    extinction[worst] > leastExtinction(mesh)
      ? `the mean path between walls is only ${formatNumber(extinction[worst] * chord, 2)} mean free paths long`
      : `the space is all but clear, and P-1 gives it an extinction of ${formatNumber(extinction[worst], 2)} /m to diffuse in`;
  const message =
    `The medium is too thin for P-1, which needs ${thickEnough(mesh)} mean free paths between walls: in ${describeCell(mesh, worst)}, ` +
    `${finding}. Fluxes may be off by anything from 1 % to tens. Use the method "zonal" or "ordinates".`;
  return [{ code: "thin-medium", message }];
}

/** By this share P-1 overstates what a deep, black gas sends to a wall: it gives 4 / (2 + √3) for 1. */
const OVERSHOOT = 4 / (2 + Math.sqrt(3)) - 1;

/** However thick the medium is, a wall sees only the layer beside it. The less that returns, the less isotropic it is. */
function absorbingLayers(mesh: Mesh, { layout, optics, returned }: SolvedField): Warning[] {
  let worst = { cell: 0, error: 0 };
  forEachEdge(mesh, optics, (cell) => {
    const error = OVERSHOOT * Math.sqrt(Math.max(0, 1 - returned[layout.faces + cell]));
    if (error > worst.error) worst = { cell, error };
  });
  if (worst.error <= 0.005) return [];
  const message =
    `At the edge of a medium of given temperature, as in ${describeCell(mesh, worst.cell)}, P-1 may miss the flux by ` +
    `${formatNumber(100 * worst.error, 2)} % at any optical thickness. Use the method "zonal" or "ordinates".`;
  return [{ code: "out-of-range", message }];
}
