// Makes the rows add up, by changing the factors that are in doubt before any that are exact.
import { clamp, sum, sumOf } from "../../../core/arrays.js";
import type { Steps } from "../../../core/job.js";
import { packedIndex, type SymmetricMatrix } from "../../../core/symmetric-matrix.js";
import { scalingFor } from "../../exchange/smoothing.js";

/** A row with less than this share of its exchange in doubt is left to plain scaling. */
const LEAST_DOUBT = 1e-6;

/**
 * A pair with the hidden share h is in doubt in proportion to X h (1 − h), where X is its clear area. It changes by that
 * times λ_i + λ_j, so it stays between 0 and X, and a pair that is wholly clear or wholly hidden stays as it is.
 * The result replaces `clear`.
 */
export function* balanceShadows(
  clear: SymmetricMatrix,
  raw: SymmetricMatrix,
  sums: Float64Array,
  onWalls: number,
): Steps<void> {
  const { entries, order } = clear;
  for (let i = 0; i < entries.length; i++) entries[i] &&= raw.entries[i] * (1 - raw.entries[i] / entries[i]);
  // The surroundings take whatever is sent to them.
  const ofWalls = (values: Float64Array): Float64Array => values.fill(0, onWalls);
  const ones = sums.map(() => 1);
  const doubts = ofWalls(sumOf(clear.times(ones), LEAST_DOUBT, sums));
  const shortfall = ofWalls(sumOf(sums, -1, raw.times(ones)));
  const solved = yield* scalingFor((vector) => ofWalls(clear.times(vector)), doubts, shortfall, 1e-5);
  const changes = solved.map((change) => clamp(change, -0.5, 0.5));
  for (let row = 0, entry = 0; row < order; row++) {
    for (let column = 0; column <= row; column++, entry++)
      entries[entry] = raw.entries[entry] + entries[entry] * (changes[row] + changes[column]);
  }
}

/** What stands for the surroundings has one temperature, so all that it does not send to walls may as well return to it. */
export function closeSurroundings(areas: SymmetricMatrix, sums: Float64Array, onWalls: number): void {
  for (let row = onWalls; row < areas.order; row++) {
    const own = areas.entries.subarray(packedIndex(row, 0), packedIndex(row + 1, 0)).fill(0, onWalls);
    own[row] = Math.max(0, sums[row] - sum(own));
  }
}
