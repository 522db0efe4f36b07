// The noise in sampled factors, and in whatever follows from them. Samples of the raw error pass through the smoothing
// to first order.
import { dot, range } from "../../core/arrays.js";
import { finish, portion, type Steps } from "../../core/job.js";
import { arrivingFrom, type Exchange, type FactorKind, type Samples } from "../exchange/exchange.js";
import { scalingFor } from "../exchange/smoothing.js";
import { Departures, ERROR_SAMPLES } from "./departures.js";
import type { Scores } from "./ray-part.js";
import type { Tallies } from "./tallies.js";

/** What the smoothing does about one sample of error. */
interface Correction {
  /** The error in each row's sum, before the scaling. */
  readonly excess: Float64Array;
  /** λ: the change in the logarithm of each scale factor; and Σ_j X_ij λ_j. */
  readonly scaling: Float64Array;
  readonly spread: Float64Array;
}

/** An error needs few digits. */
const SCALING_TOLERANCE = 0.02;

export class Noise implements Samples {
  readonly #tallies: Tallies;
  readonly #exchange: Exchange;
  readonly #merits: Float64Array;
  readonly #departures: Departures;
  #corrections: Correction[] | undefined;

  constructor(tallies: Tallies, exchange: Exchange, merits: Float64Array) {
    this.#tallies = tallies;
    this.#exchange = exchange;
    this.#merits = merits;
    this.#departures = new Departures(tallies, exchange.stoppingAreas, merits);
  }

  rawRow(element: number): Float64Array {
    return this.#tallies.factorsFrom(element);
  }

  rowErrors(from: number, kind: FactorKind): Float64Array {
    const { areas, stoppingAreas: sums } = this.#exchange;
    const corrections = kind === "raw" || sums[from] === 0 ? undefined : finish(this.#correct());
    return sums.map((_, to) => {
      const own = this.#departures.inRow(from, (scores) => scores[to]);
      if (corrections && sums[to] > 0) {
        const other = this.#departures.inRow(to, (scores) => scores[from]);
        const weight = this.#merits[from] / (this.#merits[from] + this.#merits[to]);
        const [ratio, factor] = [sums[to] / sums[from], areas.get(from, to) / sums[from]];
        corrections.forEach(({ scaling }, sample) => {
          own[sample] =
            weight * own[sample] + (1 - weight) * ratio * other[sample] + (scaling[from] + scaling[to]) * factor;
        });
      }
      return Math.sqrt(dot(own, own) / ERROR_SAMPLES);
    });
  }

  *productErrors(given: Float64Array, kind: FactorKind): Steps<Float64Array[]> {
    const { areas, stoppingAreas: sums, onlookers } = this.#exchange;
    // Rows sum to 1 in every replicate, so a level has no error. Taking it off keeps the digits of small differences.
    const level = given[sums.findIndex((own) => own > 0)];
    const field = given.map((value) => value - level);
    const errors = range(ERROR_SAMPLES).map(() => new Float64Array(sums.length));
    if (kind === "smoothed") {
      const corrections = yield* portion(this.#correct(), 0, 0.6);
      const unscaled = yield* portion(this.#departures.inAreasTimes(field), 0.6, 0.9);
      const arriving = arrivingFrom(this.#exchange, field);
      for (const [sample, { excess, scaling, spread }] of corrections.entries()) {
        // δX_ij = unscaled δX_ij + (λ_i + λ_j) X_ij. Summing it against field_j − arriving_i drops the term in λ_i,
        // and with it most of the effect of what λ leaves of the row's excess.
        const scaled = areas.times(scaling.map((change, i) => change * field[i]));
        errors[sample] = sums.map(
          (own, i) => own && (unscaled[sample][i] + scaled[i] - arriving[i] * (excess[i] + spread[i])) / own,
        );
        yield 0.9 + (0.1 * sample) / ERROR_SAMPLES;
      }
    }
    for (const element of kind === "raw" ? range(sums.length) : onlookers.keys()) {
      const sampled = this.#departures.inRow(element, (scores) => weightedSum(scores, field));
      sampled.forEach((error, sample) => (errors[sample][element] = error));
    }
    return errors;
  }

  rawSumError(element: number, targets: readonly number[]): number {
    const errors = this.#departures.inRow(element, (scores) => sumAt(scores, targets));
    return Math.sqrt(dot(errors, errors) / ERROR_SAMPLES);
  }

  *#correct(): Steps<Correction[]> {
    if (this.#corrections) return this.#corrections;
    const { areas, stoppingAreas: sums } = this.#exchange;
    const corrections: Correction[] = [];
    const times = (vector: Float64Array): Float64Array => areas.times(vector);
    for (const excess of yield* portion(this.#departures.inAreasTimes(sums.map(() => 1)), 0, 0.5)) {
      const done = (1 + corrections.length / ERROR_SAMPLES) / 2;
      const shortfall = excess.map((error) => -error);
      const scaling = yield* portion(scalingFor(times, sums, shortfall, SCALING_TOLERANCE), done, done);
      corrections.push({ excess, scaling, spread: times(scaling) });
    }
    return (this.#corrections = corrections);
  }
}

// These two keep arrays of single precision away from the solver's own loops, which they would slow down.
function weightedSum(scores: Scores, weights: Float64Array): number {
  let total = 0;
  for (let i = 0; i < scores.length; i++) total += scores[i] * weights[i];
  return total;
}

function sumAt(scores: Scores, targets: readonly number[]): number {
  let total = 0;
  for (let i = 0; i < targets.length; i++) total += scores[targets[i]];
  return total;
}
