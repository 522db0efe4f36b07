// How far two answers on one mesh lie apart.
import { dot, extent, product, sum, sumOf } from "../core/arrays.js";

export interface Answer {
  /** For each face of a wall, the net radiative flux and the incident one. */
  readonly wallFlux: Float64Array;
  readonly incidentFlux: Float64Array;
  /** For each cell. */
  readonly incidentRadiation: Float64Array;
  /** For each wall. */
  readonly heatRates: Float64Array;
}

/** Shares of the largest magnitude that the quantity has in the reference. NaN where there is nothing to compare. */
export interface Difference {
  readonly largest: number;
  /** The root mean square, by area or volume. */
  readonly rms: number;
}

export interface Differences {
  readonly wallFlux: Difference;
  readonly incidentRadiation: Difference;
  readonly heatRate: Pick<Difference, "largest">;
}

/** A net flux below this share of the fluxes that cancel in it is the solver's residual, and no scale to measure by. */
const RESIDUAL = 1e-6;

export function differencesBetween(
  answer: Answer,
  reference: Answer,
  areas: Float64Array,
  volumes: Float64Array,
): Differences {
  const leastFlux = RESIDUAL * largestOf(reference.incidentFlux);
  const leastRate = RESIDUAL * dot(areas, reference.incidentFlux);
  const equally = reference.heatRates.map(() => 1);
  return {
    wallFlux: differenceOf(answer.wallFlux, reference.wallFlux, areas, leastFlux),
    incidentRadiation: differenceOf(answer.incidentRadiation, reference.incidentRadiation, volumes),
    heatRate: { largest: differenceOf(answer.heatRates, reference.heatRates, equally, leastRate).largest },
  };
}

const largestOf = (values: Float64Array): number =>
  values.some(Number.isFinite) ? extent(values.map(Math.abs))[1] : NaN;

function differenceOf(
  values: Float64Array,
  reference: Float64Array,
  weights: Float64Array,
  leastScale = 0,
): Difference {
  if (values.length === 0) return { largest: NaN, rms: NaN };
  const gaps = sumOf(values, -1, reference);
  const scale = Math.max(largestOf(reference), leastScale);
  const shareOf = (gap: number): number => (gap === 0 ? 0 : gap / scale);
  return {
    largest: shareOf(largestOf(gaps)),
    rms: shareOf(Math.sqrt(dot(weights, product(gaps, gaps)) / sum(weights))),
  };
}
