// Exchange between flat elements, as a matrix. The elements are a mesh's faces, and then its cells unless all of them
// are transparent. The factor F_ij is the share of what leaves i diffusely that is stopped at j (see ../optics.ts).
import type { Steps } from "../../core/job.js";
import type { SymmetricMatrix } from "../../core/symmetric-matrix.js";
import { dot } from "../../core/arrays.js";

export interface Exchange {
  /** The exchange areas S_i F_ij in m², for each m of depth or each m² of a slab. Row i sums to S_i. */
  readonly areas: SymmetricMatrix;
  /** S_i: what each element stops of an irradiation of 1 W/m². */
  readonly stoppingAreas: Float64Array;
  /**
   * The factors from elements that stop nothing, such as mirrors and transparent cells. They take no part in the
   * exchange, and these only say what arrives there. An exchange that is not used for solving may leave them out.
   */
  readonly onlookers: ReadonlyMap<number, Float64Array>;
  /** The share of the exchange that smoothing could not place, and left on the diagonal. */
  readonly remainder?: number;
  /** Where factors were integrated and then smoothed: the areas as they were before. */
  readonly unsmoothed?: () => SymmetricMatrix;
  /** Where the factors were sampled. */
  readonly samples?: Samples;
  /** Where sampled factors were read from files: the standard errors that were kept, between walls and regions. */
  readonly storedErrors?: (from: string, to: string) => number | undefined;
}

/** Factors as sampled, before any smoothing, and the noise in both kinds. */
export interface Samples {
  /** The factors from an element, by its own rays alone. They sum to 1. */
  rawRow(element: number): Float64Array;
  /** The standard error of each factor from an element. */
  rowErrors(element: number, kind: FactorKind): Float64Array;
  /** The standard error of the raw factor from an element to several others together. */
  rawSumError(element: number, targets: readonly number[]): number;
  /**
   * Samples of the error in Σ_j F_ij field_j, for every i at once. The root mean square over the samples, of that or of
   * anything linear in it, is its standard error.
   */
  productErrors(field: Float64Array, kind: FactorKind): Steps<Float64Array[]>;
}

export type FactorKind = "raw" | "smoothed";

/** The factors from an element. */
export function factorsFrom({ areas, stoppingAreas, onlookers }: Exchange, element: number): Float64Array {
  const own = stoppingAreas[element];
  if (own > 0) return areas.row(element).map((area) => area / own);
  return onlookers.get(element)?.slice() ?? new Float64Array(areas.order);
}

/** Σ_j F_ij field_j for each i. It is taken in differences, so a uniform field comes back to the last digit. */
export function arrivingFrom({ areas, stoppingAreas, onlookers }: Exchange, field: Float64Array): Float64Array {
  const arriving = areas.timesDifferences(field);
  for (let i = 0; i < arriving.length; i++) arriving[i] = field[i] + (arriving[i] && arriving[i] / stoppingAreas[i]);
  for (const [element, factors] of onlookers) arriving[element] = dot(factors, field);
  return arriving;
}
