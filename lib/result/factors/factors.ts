// A matrix of factors F_ij, by what can be asked of it. Its rows and columns are those of an exchange: all the faces,
// and then the cells. The factors as traced, as smoothed and in total all answer the same questions.
import { addScaled, dot, norm, range } from "../../core/arrays.js";
import { finish } from "../../core/job.js";
import { lazy } from "../../core/lazy.js";
import type { SymmetricMatrix } from "../../core/symmetric-matrix.js";
import { factorsFrom, type Exchange, type FactorKind, type Samples } from "../../transport/exchange/exchange.js";

export interface Factors {
  /** S_i in m², which turns a factor from i into an exchange area. */
  readonly weights: Float64Array;
  /** Whether S_i F_ij and S_j F_ji are one and the same number. */
  readonly isReciprocal: boolean;
  readonly isSampled: boolean;
  row(element: number): Float64Array;
  /** The standard error of each factor in a row. It is NaN where it is not known. */
  rowErrors(element: number): Float64Array;
  /** Σ_i leaving_i F_ij for each j: where the power that leaves the elements lands. */
  landing(leaving: Float64Array): Float64Array;
  toward(field: Float64Array): Product;
}

export interface Product {
  /** Σ_j F_ij field_j for each i. For a field that is 1 on a wall and 0 elsewhere, these are the factors to that wall. */
  readonly values: Float64Array;
  /** The standard error of Σ_i leaving_i values_i. */
  standardError(leaving: Float64Array): number;
}

/** The factors of an exchange, which obey reciprocity and conserve energy. */
export function smoothedFactors(exchange: Exchange): Factors {
  const { areas, stoppingAreas, onlookers, samples } = exchange;
  const isSampled = (samples ?? exchange.storedErrors) !== undefined;
  const unknown = isSampled ? NaN : 0;
  const overAreas = (values: Float64Array): Float64Array =>
    values.map((value, i) => stoppingAreas[i] && value / stoppingAreas[i]);
  return {
    weights: stoppingAreas,
    isReciprocal: true,
    isSampled,
    row: (element) => factorsFrom(exchange, element),
    rowErrors: (element) => samples?.rowErrors(element, "smoothed") ?? new Float64Array(areas.order).fill(unknown),
    landing(leaving) {
      const landed = sparseProduct(areas, overAreas(leaving));
      for (const [element, factors] of onlookers)
        if (leaving[element] !== 0) addScaled(landed, leaving[element], factors);
      return landed;
    },
    toward(field) {
      // Not taken in differences, as the solver does: that would hide a row's wrong sum, and blur the zeros.
      const values = overAreas(sparseProduct(areas, field));
      for (const [element, factors] of onlookers) values[element] = dot(factors, field);
      return { values, standardError: samples ? noiseOf(samples, field, "smoothed") : () => unknown };
    },
  };
}

/** The factors as they were sampled, each row by its own rays alone. */
export function rawFactors({ stoppingAreas }: Exchange, samples: Samples): Factors {
  return {
    weights: stoppingAreas,
    isReciprocal: false,
    isSampled: true,
    row: (element) => samples.rawRow(element),
    rowErrors: (element) => samples.rowErrors(element, "raw"),
    landing(leaving) {
      const landed = new Float64Array(leaving.length);
      leaving.forEach((power, element) => power !== 0 && addScaled(landed, power, samples.rawRow(element)));
      return landed;
    },
    toward: (field) => ({
      values: stoppingAreas.map((area, element) => area && dot(samples.rawRow(element), field)),
      standardError: noiseOf(samples, field, "raw"),
    }),
  };
}

function noiseOf(samples: Samples, field: Float64Array, kind: FactorKind): Product["standardError"] {
  const errors = lazy(() => finish(samples.productErrors(field, kind)));
  return (leaving) => norm(Float64Array.from(errors(), (error) => dot(leaving, error))) / Math.sqrt(errors().length);
}

/** Reading a row from the packed triangle costs about as much as this many rows of a whole product. */
const ROW_COST = 10;

/** Σ X_ij v_j for each i, at a cost that follows the number of v_j that are not 0. */
export function sparseProduct(matrix: SymmetricMatrix, vector: Float64Array): Float64Array {
  const used = range(vector.length).filter((j) => vector[j] !== 0);
  if (ROW_COST * used.length > vector.length) return matrix.times(vector);
  const product = new Float64Array(vector.length);
  for (const j of used) addScaled(product, vector[j], matrix.row(j));
  return product;
}
