// A face has one radiosity, and so carries heat from end to end at no cost. Exchange is symmetric, so like a network of
// resistors it takes the state of least dissipation, Σ (net rate × emissive power). The share by which flat faces make
// the heat rates too large is then the variance of the radiosity within them, over that dissipation.
import { leastBy, range, sum } from "../core/arrays.js";
import type { Warning } from "../core/errors.js";
import { formatNumber } from "../core/words.js";
import { faceSlopes } from "../mesh/face-slopes.js";
import { describeFace } from "../mesh/places.js";
import { spaceVariances } from "../mesh/space/face-variances.js";
import type { Solution } from "../solve/steady.js";
import type { FaceFields } from "./fields.js";

/** The error in the heat rates that is worth a warning. */
const COARSEST = 0.005;

export function coarseFaces(solution: Solution, fields: FaceFields): Warning[] {
  const { mesh, walls, optics } = solution.problem;
  if (mesh.dimension === 1) return [];
  // What a given temperature emits is no part of the answer, so only the rest counts.
  const { mean: emissivity } = walls.properties.emissivity;
  const solved = fields.radiosity.map((radiosity, face) => radiosity - emissivity[face] * walls.givenPower[face]);
  const { size } = mesh.faces;
  const within =
    mesh.dimension === 3
      ? spaceVariances(mesh, solved)
      : faceSlopes(mesh, solved).map((slope, face) => (slope * size[face]) ** 2 / 12);
  const shareAt = (face: number): number =>
    optics.isSymmetry[face] ? 0 : (solution.operator.shortCircuitAt?.(face) ?? 1);
  const variances = within.map((variance, face) => variance && size[face] * variance * shareAt(face));
  const rounding = sum(size.map((area, face) => area * (1e-11 * fields.radiosity[face]) ** 2));
  if (sum(variances) <= rounding) return [];

  const error = sum(variances) / dissipation(solution, fields);
  if (!(error > COARSEST)) return [];
  const worst = leastBy(range(size.length), (face) => -variances[face]);
  const message =
    `The faces are too long for how fast the radiation varies along them, most of all on ${describeFace(mesh, worst)}. ` +
    `Heat rates may be off by ${formatNumber(100 * error, 2)} %. ` +
    `Make the mesh at least ${formatNumber(Math.ceil(11 * Math.sqrt(error / COARSEST)) / 10, 3)} times finer there.`;
  return [{ code: "coarse-faces", message }];
}

/** The net rates sum to zero, so any level can be taken from the powers. That keeps the digits of small differences. */
function dissipation(
  { problem: { mesh, medium, walls }, operator, response: { power }, irradiation }: Solution,
  fields: FaceFields,
): number {
  const { faces, cells, terms } = operator.layout;
  const level = fields.radiosity[0];
  const { emissivity, absorptivity } = walls.properties;
  // A face acts as a grey one of the emissive power εE / α. One that absorbs nothing is a source at its radiosity.
  const potentialOf = (face: number): number =>
    absorptivity.mean[face] > 0
      ? (emissivity.mean[face] / absorptivity.mean[face]) * power[face]
      : fields.radiosity[face];
  let total = 0;
  for (let face = 0; face < faces; face++)
    total += mesh.faces.size[face] * fields.radiativeFlux[face] * (potentialOf(face) - level);
  for (let cell = 0, i = faces; terms > 0 && cell < cells; cell++, i++) {
    total +=
      4 * medium.absorption.mean[cell] * mesh.cells.size[cell] * (power[i] - irradiation[i]) * (power[i] - level);
  }
  return total;
}
