// Makes exchange areas reciprocal, and then makes them conserve energy.
//
// For that, each X_ij is multiplied by s_i s_j, with the s chosen to give every row its right sum. Of all symmetric matrices with
// those sums, that is the nearest in relative entropy (Ireland and Kullback, Biometrika 55, 1968). It keeps each area
// positive, and each zero a zero. The surroundings of an open scene are faces like any other, so what escapes stays.
import { clamp, sumOf } from "../../core/arrays.js";
import { conjugateGradients } from "../../core/conjugate-gradients.js";
import { portion, type Steps } from "../../core/job.js";
import { packedIndex, type SymmetricMatrix } from "../../core/symmetric-matrix.js";

/** A row's sum is right to rounding within this share. */
const ROUNDING = 2e-14;
const MOST_STEPS = 25;

/**
 * The factors from i and those from j each give an estimate of S_i F_ij = S_j F_ji. This adds one element's estimates
 * to their means, which are weighted by each element's `merit`. On the diagonal an element's estimate is the only one.
 */
export function addEstimates(
  areas: SymmetricMatrix,
  from: number,
  factors: Float64Array,
  sum: number,
  merits: Float64Array,
): void {
  const own = merits[from];
  const { entries } = areas;
  for (let to = 0; to < factors.length; to++) {
    if (factors[to] === 0) continue;
    entries[packedIndex(from, to)] += sum * factors[to] * (to === from ? 1 : own / (own + merits[to]));
  }
}

/** Scales `areas` in place, so that row i sums to `sums[i]`. */
export function* conserve(areas: SymmetricMatrix, sums: Float64Array): Steps<void> {
  const factors = yield* findFactors(areas, sums);
  if (factors) areas.scale(factors);
  else keepRemainders(areas, sums);
}

/** Newton's method for ln s. A matrix from very few rays can have too many zeros for there to be an answer. */
function* findFactors(areas: SymmetricMatrix, sums: Float64Array): Steps<Float64Array | undefined> {
  const factors = new Float64Array(sums.length).fill(1);
  const times = (vector: Float64Array): Float64Array => product(factors, areas.times(product(factors, vector)));
  const ones = factors.slice();
  for (let step = 0; step < MOST_STEPS; step++) {
    const found = times(ones);
    const shortfall = sums.map((sum, i) => sum - found[i]);
    const worst = shortfall.reduce((most, lack, i) => Math.max(most, lack && Math.abs(lack / sums[i])), 0);
    if (worst <= ROUNDING) return factors;
    if (found.some((sum, i) => sum === 0 && sums[i] > 0)) return undefined;
    const change = yield* portion(
      scalingFor(times, found, shortfall, clamp(worst, 1e-4, 0.1)),
      1 - 2 ** -step,
      1 - 2 ** -step / 2,
    );
    change.forEach((logarithm, i) => (factors[i] *= Math.exp(clamp(logarithm, -1, 1))));
  }
  return undefined;
}

/** Shrinks the rows that sum to too much. What a row then lacks, its element exchanges with itself, to no effect. */
function keepRemainders(areas: SymmetricMatrix, sums: Float64Array): void {
  const ones = new Float64Array(sums.length).fill(1);
  areas.scale(areas.times(ones).map((found, i) => (found > sums[i] ? sums[i] / found : 1)));
  areas.times(ones).forEach((found, i) => areas.add(i, i, Math.max(0, sums[i] - found)));
}

/**
 * The small changes λ in ln s that add `shortfall` to the row sums: sums_i λ_i + Σ_j X_ij λ_j = shortfall_i.
 * Between two plates that see only each other, raising the one and lowering the other changes nothing: any answer does.
 */
export function* scalingFor(
  times: (vector: Float64Array) => Float64Array,
  sums: Float64Array,
  shortfall: Float64Array,
  tolerance: number,
): Steps<Float64Array> {
  const multiply = (vector: Float64Array): Float64Array => sumOf(times(vector), 1, product(sums, vector));
  return (yield* conjugateGradients({ multiply, diagonal: sums }, shortfall, { tolerance, maxIterations: 100 }))
    .solution;
}

const product = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, i) => value * b[i]);
