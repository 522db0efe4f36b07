// Makes the rows add up, by changing the factors that are in doubt before any that are exact.
import { clamp, extent, sumOf } from "../../../core/arrays.js";
import type { Steps } from "../../../core/job.js";
import type { SymmetricMatrix } from "../../../core/symmetric-matrix.js";
import { conserve, scalingFor } from "../../exchange/smoothing.js";
import { closeSurroundings } from "./escape.js";
import { rowErrors } from "./shadows.js";

/** A row with less than this share of its exchange in doubt is left to plain scaling. */
const LEAST_DOUBT = 1e-6;

/** Rows that miss by less than this are mended, to within its square, by the first step of {@link conserve}. */
const SLIGHT = 1e-7;

/** Smooths areas whose rows sum to `found`, in place. It gives a way back to them, which as a rule needs no copy until then. */
export function* smoothClear(
  areas: SymmetricMatrix,
  found: Float64Array,
  sums: Float64Array,
): Steps<() => SymmetricMatrix> {
  const worst = extent(rowErrors(found, sums, sums.length))[1];
  if (worst > SLIGHT) {
    const raw = areas.copy();
    yield* conserve(areas, sums);
    return () => raw;
  }
  const changes = yield* scalingFor((vector) => areas.times(vector), found, sumOf(sums, -1, found), 1e-13 / worst);
  areas.scale(changes.map((change) => 1 + change));
  return () => {
    const raw = areas.copy();
    raw.scale(changes.map((change) => 1 / (1 + change)));
    return raw;
  };
}

/** Replaces the `clear` areas by the smoothed form of the `raw` ones, which have the shadows. */
export function* smoothShaded(
  clear: SymmetricMatrix,
  raw: SymmetricMatrix,
  sums: Float64Array,
  onWalls: number,
): Steps<() => SymmetricMatrix> {
  yield* balanceShadows(clear, raw, sums, onWalls);
  closeSurroundings(clear, sums, onWalls);
  yield* conserve(clear, sums);
  return () => raw;
}

/**
 * A pair with the hidden share h is in doubt in proportion to X h (1 − h), where X is its clear area. It changes by that
 * times λ_i + λ_j, so it stays between 0 and X, and a pair that is wholly clear or wholly hidden stays as it is.
 * The result replaces `clear`.
 */
function* balanceShadows(
  clear: SymmetricMatrix,
  raw: SymmetricMatrix,
  sums: Float64Array,
  onWalls: number,
): Steps<void> {
  const { entries, order } = clear;
  for (let i = 0; i < entries.length; i++) entries[i] &&= raw.entries[i] * (1 - raw.entries[i] / entries[i]);
  // The surroundings take whatever is sent to them.
  const ofWalls = (values: Float64Array): Float64Array => values.fill(0, onWalls);
  const doubts = ofWalls(sumOf(clear.rowSums(), LEAST_DOUBT, sums));
  const shortfall = ofWalls(sumOf(sums, -1, raw.rowSums()));
  const solved = yield* scalingFor((vector) => ofWalls(clear.times(vector)), doubts, shortfall, 1e-5);
  const changes = solved.map((change) => clamp(change, -0.5, 0.5));
  for (let row = 0, entry = 0; row < order; row++) {
    for (let column = 0; column <= row; column++, entry++)
      entries[entry] = raw.entries[entry] + entries[entry] * (changes[row] + changes[column]);
  }
}
