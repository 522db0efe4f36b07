// Makes exchange areas reciprocal, and then makes them conserve energy.
//
// For that, each X_ij is multiplied by s_i s_j, with the s chosen to give every row its right sum. Of all symmetric matrices with
// those sums, that is the nearest in relative entropy (Ireland and Kullback, Biometrika 55, 1968). It keeps each area
// positive, and each zero a zero. The surroundings of an open scene are faces like any other, so what escapes stays.
import { clamp, product, sum, sumOf } from "../../core/arrays.js";
import { conjugateGradients } from "../../core/conjugate-gradients.js";
import { portion, type Steps } from "../../core/job.js";
import { packedIndex, type SymmetricMatrix } from "../../core/symmetric-matrix.js";

/** A row's sum is right to rounding within this share. */
const ROUNDING = 2e-14;
/** In a long row, rounding can stop the iteration as early as this. */
const STALLED = 1e-12;
const MOST_STEPS = 25;

/** A matrix from very few rays can have too many zeros for any scaling. Factors that miss by this much have run wild. */
const HOPELESS = 1e-3;

/** A narrow gap takes about an iteration for each of its faces. Those of one solve may visit this many entries. */
const ENTRIES_PER_SOLVE = 2e9;

/**
 * The factors from i and those from j each give an estimate of S_i F_ij = S_j F_ji. This adds one element's estimates
 * to their means, which are weighted by each element's `merit`. On the diagonal an element's estimate is the only one.
 * Only those toward the elements from `first` up to `end` are added.
 */
export function addEstimates(
  areas: SymmetricMatrix,
  from: number,
  factors: Float64Array,
  stoppingArea: number,
  merits: Float64Array,
  first = 0,
  end = factors.length,
): void {
  const own = merits[from];
  const { entries } = areas;
  for (let to = first; to < end; to++) {
    if (factors[to] === 0) continue;
    entries[packedIndex(from, to)] += stoppingArea * factors[to] * (to === from ? 1 : own / (own + merits[to]));
  }
}

/**
 * Scales `areas` in place, so that row i sums to `sums[i]`. Where scaling cannot quite do that, an element exchanges
 * the remainder with itself. It returns the share of all exchange that went that way, which is as a rule 0.
 */
export function* conserve(areas: SymmetricMatrix, sums: Float64Array): Steps<number> {
  const { factors, worst } = yield* findFactors(areas, sums);
  if (worst < HOPELESS) areas.scale(factors);
  return worst <= STALLED ? 0 : keepRemainders(areas, sums);
}

/** Newton's method for ln s. It gives its best factors, and the largest share by which they miss a row's sum. */
function* findFactors(areas: SymmetricMatrix, sums: Float64Array): Steps<{ factors: Float64Array; worst: number }> {
  const ones = sums.map(() => 1);
  let factors: Float64Array = ones;
  let best = { factors, worst: Infinity };
  const times = (vector: Float64Array): Float64Array => product(factors, areas.times(product(factors, vector)));
  for (let step = 0; step < MOST_STEPS; step++) {
    const found = times(ones);
    const shortfall = sums.map((own, i) => own - found[i]);
    const worst = shortfall.reduce((most, lack, i) => Math.max(most, lack && Math.abs(lack / sums[i])), 0);
    const hasStalled = best.worst <= STALLED && worst > best.worst / 2;
    if (worst < best.worst) best = { factors, worst };
    if (worst <= ROUNDING || hasStalled || found.some((own, i) => own === 0 && sums[i] > 0)) break;
    const solving = scalingFor(times, found, shortfall, clamp(worst, 1e-4, 0.1));
    const change = yield* portion(solving, 1 - 0.7 ** step, 1 - 0.7 ** (step + 1));
    factors = product(
      factors,
      change.map((logarithm) => Math.exp(clamp(logarithm, -1, 1))),
    );
  }
  return best;
}

/** Shrinks the rows that sum to too much, and puts what each then lacks on its diagonal. */
function keepRemainders(areas: SymmetricMatrix, sums: Float64Array): number {
  const ones = sums.map(() => 1);
  areas.scale(areas.times(ones).map((found, i) => (found > sums[i] ? sums[i] / found : 1)));
  const remainders = areas.times(ones).map((found, i) => Math.max(0, sums[i] - found));
  remainders.forEach((remainder, i) => areas.add(i, i, remainder));
  return sum(remainders) / sum(sums);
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
  const maxIterations = clamp(ENTRIES_PER_SOLVE / sums.length ** 2, 100, 100 + 4 * sums.length);
  const multiply = (vector: Float64Array): Float64Array => sumOf(times(vector), 1, product(sums, vector));
  return (yield* conjugateGradients({ multiply, diagonal: sums }, shortfall, { tolerance, maxIterations })).solution;
}
