// The solution on every face and in every cell.
import { lazy } from "../core/lazy.js";
import { pointOf } from "../mesh/mesh.js";
import { blackBodyTemperature } from "../physics/black-body.js";
import { netFlux } from "../physics/surface-balance.js";
import { Emission } from "../solve/emission.js";
import type { Solution } from "../solve/steady.js";
import { frontOf } from "../solve/walls.js";
import { fluxOfFields } from "../transport/ordinates/flux.js";
import type { Gatherer } from "../transport/transport.js";

/** Means over each face, those that stand for the surroundings included. Fluxes are in W/m². */
export interface FaceFields {
  readonly temperature: Float64Array;
  readonly incidentFlux: Float64Array;
  readonly radiosity: Float64Array;
  readonly emitted: Float64Array;
  readonly absorbed: Float64Array;
  readonly radiativeFlux: Float64Array;
  readonly convectiveFlux: Float64Array;
  readonly heatFlux: Float64Array;
}

export function faceFields({ problem, irradiation, response }: Solution): FaceFields {
  const { mesh, walls, settings } = problem;
  const { emissivity, absorptivity, temperature: given, convectionCoefficient, fluidTemperature } = walls.properties;
  const incidentFlux = irradiation.slice(0, mesh.faces.count);
  const each = (value: (face: number) => number): Float64Array => incidentFlux.map((_, face) => value(face));

  // Convection goes with the mean of T, and radiation with the mean of T⁴. They differ where T varies over a face.
  const meanTemperature = each((face) => given.mean[frontOf(mesh, face)]);
  walls.nodes.forEach(({ faces }, node) =>
    faces.forEach((face) => (meanTemperature[face] = response.nodes[node].temperature)),
  );
  const temperature = each((face) =>
    given.samplesIn(frontOf(mesh, face))
      ? blackBodyTemperature(response.power[face], settings.refractiveIndex)
      : meanTemperature[face],
  );
  const radiativeFlux = each((face) =>
    netFlux(emissivity.mean[face], absorptivity.mean[face], response.power[face], incidentFlux[face]),
  );
  const convectiveFlux = each(
    (face) => convectionCoefficient.mean[face] * (meanTemperature[face] - fluidTemperature.mean[face]),
  );
  return {
    temperature,
    incidentFlux,
    radiosity: each((face) => radiativeFlux[face] + incidentFlux[face]),
    emitted: each((face) => emissivity.mean[face] * response.power[face]),
    absorbed: each((face) => absorptivity.mean[face] * incidentFlux[face]),
    radiativeFlux,
    convectiveFlux,
    heatFlux: each((face) => radiativeFlux[face] + convectiveFlux[face]),
  };
}

/** Means over each cell. Transparent cells take no part in the solve, so their values are gathered when first asked for. */
export interface CellFields {
  readonly temperature: () => Float64Array;
  /** W/m² */
  readonly incidentRadiation: () => Float64Array;
  /** W/m³ */
  readonly emitted: Float64Array;
  readonly absorbed: Float64Array;
  readonly radiativeLoss: Float64Array;
  /** The radiative flux in W/m², as x, y and z for each cell. It takes a sweep. */
  readonly flux: () => Float64Array;
}

export function cellFields(solution: Solution, gatherer: () => Gatherer): CellFields {
  const { problem, operator, irradiation: field, response } = solution;
  const { mesh, medium, settings } = problem;
  const { layout } = operator;
  const each = (value: (cell: number) => number): Float64Array => mesh.cells.size.map((_, cell) => value(cell));
  const meansOf = (whole: Float64Array): Float64Array => whole.subarray(layout.startOf(0), layout.startOf(1));
  const [power, irradiation] = [meansOf(response.power), meansOf(field)];
  const areSolved = layout.terms > 0;

  const incidentRadiation = lazy(() =>
    each(
      (cell) => 4 * (areSolved ? irradiation[cell] : gatherer().inSpace(pointOf(mesh, mesh.cells.centre, cell), true)),
    ),
  );
  const temperatureOf = (cell: number): number => {
    if (settings.media[mesh.cells.region[cell]].temperature !== undefined) return medium.temperature.mean[cell];
    if (medium.hasEmission[cell]) return blackBodyTemperature(medium.emission.mean[cell], settings.refractiveIndex);
    return blackBodyTemperature(areSolved ? power[cell] : incidentRadiation()[cell] / 4, settings.refractiveIndex);
  };
  return {
    temperature: lazy(() => each(temperatureOf)),
    incidentRadiation,
    emitted: each((cell) => (areSolved ? 4 * medium.absorption.mean[cell] * power[cell] : 0)),
    absorbed: each((cell) => (areSolved ? 4 * medium.absorption.mean[cell] * irradiation[cell] : 0)),
    radiativeLoss: each((cell) =>
      areSolved ? 4 * medium.absorption.mean[cell] * (power[cell] - irradiation[cell]) : 0,
    ),
    flux: lazy(() => fluxOf(solution)),
  };
}

function fluxOf({ problem, operator, state, irradiation, response }: Solution): Float64Array {
  if (operator.flux) return operator.flux(state);
  const emission = new Emission(problem, operator.layout).emitted(response.power);
  // What has no rays sends on none of its irradiation.
  return fluxOfFields(
    problem.mesh,
    problem.optics,
    emission,
    irradiation.map((own) => own || 0),
  );
}
