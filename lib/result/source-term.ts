// What radiation adds to the energy equation of a flow solver: W/m³ in each cell, positive where the gas is heated.
import { dot, sumOf } from "../core/arrays.js";
import { emissivePower } from "../physics/black-body.js";
import type { Reading } from "./reading.js";

export const SOURCE_FORMS = ["conservative", "semi-analytic", "corrected"] as const;

export type SourceForm = (typeof SOURCE_FORMS)[number];

export function sourceIn(reading: Reading, form: SourceForm): Float64Array {
  switch (form) {
    case "conservative":
      // Each method conserves energy cell by cell, so a cell's loss is the divergence of the flux. 0 − 0 is not −0.
      return reading.inCells().radiativeLoss.map((loss) => 0 - loss);
    case "semi-analytic":
      return semiAnalytic(reading);
    case "corrected":
      return corrected(reading, semiAnalytic(reading));
  }
}

/**
 * −16 κ n² σ T³ in W/(m³ K): the derivative of the source in a cell's temperature, at a fixed incident radiation.
 * An emission that is given does not follow the temperature.
 */
export function sourceDerivative(reading: Reading): Float64Array {
  const { temperature } = reading.inCells();
  const emittedAtOneKelvin = emissivePower(1, reading.solution.problem.settings.refractiveIndex);
  const { hasEmission } = reading.solution.problem.medium;
  return timesAbsorption(reading, (cell) =>
    hasEmission[cell] ? 0 : -16 * emittedAtOneKelvin * temperature()[cell] ** 3,
  );
}

/** κ (G − 4 n² σ T⁴), from the cell's means. Where T varies within a cell, that is not what the cell emits. */
function semiAnalytic(reading: Reading): Float64Array {
  const { temperature, incidentRadiation } = reading.inCells();
  const { refractiveIndex } = reading.solution.problem.settings;
  const { hasEmission, emission } = reading.solution.problem.medium;
  const powerIn = (cell: number): number =>
    hasEmission[cell] ? emission.mean[cell] : emissivePower(temperature()[cell], refractiveIndex);
  return timesAbsorption(reading, (cell) => incidentRadiation()[cell] - 4 * powerIn(cell));
}

/** Transparent cells are not asked, because their values would have to be gathered. */
function timesAbsorption({ solution }: Reading, valueIn: (cell: number) => number): Float64Array {
  return solution.problem.medium.absorption.mean.map((absorption, cell) =>
    absorption > 0 ? absorption * valueIn(cell) : 0,
  );
}

/**
 * Makes the integral equal what the walls and the surroundings lose. Each cell takes a share of the defect by the size
 * of its source. That is a plain factor where all have one sign, and unlike one it stays finite where they cancel.
 */
function corrected({ mesh, onFaces, solution }: Reading, source: Float64Array): Float64Array {
  const volumes = mesh.cells.size;
  const defect = dot(mesh.faces.size, onFaces.radiativeFlux) - dot(volumes, source);
  const shares = source.some((value) => value !== 0) ? source.map(Math.abs) : solution.problem.medium.absorption.mean;
  const whole = dot(volumes, shares);
  return whole > 0 ? sumOf(source, defect / whole, shares) : source;
}
