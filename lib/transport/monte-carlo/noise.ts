// The noise in sampled factors, and in whatever follows from them.
//
// A replicate's departure from the mean, scaled down, is a sample of the mean's own error. Different elements have
// independent rays, so each may give its departure either sign. That makes more samples than there are replicates
// (Wu's wild bootstrap, Annals of Statistics 14, 1986). They pass through the smoothing to first order.
import { dot, range, sum } from "../../core/arrays.js";
import { combine } from "../../core/hash.js";
import { finish, portion, type Steps } from "../../core/job.js";
import { arrivingFrom, type Exchange, type FactorKind, type Samples } from "../exchange/exchange.js";
import { scalingFor } from "../exchange/smoothing.js";
import type { Scores } from "./ray-part.js";
import type { Tallies } from "./tallies.js";

/** A standard error from this many samples is itself uncertain by a sixth. */
export const ERROR_SAMPLES = 16;

/** What the smoothing does about one sample of error. */
interface Correction {
  /** The error in each row's sum, before the scaling. */
  readonly excess: Float64Array;
  /** λ: the change in the logarithm of each scale factor; and Σ_j X_ij λ_j. */
  readonly scaling: Float64Array;
  readonly spread: Float64Array;
}

/** One pass over the tallies: the field, its product for each sample, and room for the row in hand. */
interface Pass extends Readonly<Record<"field" | "factors" | "weights" | "spare", Float64Array>> {
  readonly products: Float64Array[];
}

export class Noise implements Samples {
  readonly #tallies: Tallies;
  readonly #exchange: Exchange;
  readonly #merits: Float64Array;
  #corrections: Correction[] | undefined;

  constructor(tallies: Tallies, exchange: Exchange, merits: Float64Array) {
    this.#tallies = tallies;
    this.#exchange = exchange;
    this.#merits = merits;
  }

  rawRow(element: number): Float64Array {
    return this.#tallies.factorsFrom(element);
  }

  rowErrors(from: number, kind: FactorKind): Float64Array {
    const { areas, stoppingAreas: sums } = this.#exchange;
    const corrections = kind === "raw" || sums[from] === 0 ? undefined : finish(this.#correct());
    return sums.map((_, to) => {
      const own = this.#rawErrors(from, (scores) => scores[to]);
      if (corrections && sums[to] > 0) {
        const other = this.#rawErrors(to, (scores) => scores[from]);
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
      const unscaled = yield* portion(this.#areaErrorsTimes(field), 0.6, 0.9);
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
      const sampled = this.#rawErrors(element, (scores) => weightedSum(scores, field));
      sampled.forEach((error, sample) => (errors[sample][element] = error));
    }
    return errors;
  }

  rawSumError(element: number, targets: readonly number[]): number {
    const errors = this.#rawErrors(element, (scores) => sumAt(scores, targets));
    return Math.sqrt(dot(errors, errors) / ERROR_SAMPLES);
  }

  *#correct(): Steps<Correction[]> {
    if (this.#corrections) return this.#corrections;
    const { areas, stoppingAreas: sums } = this.#exchange;
    const corrections: Correction[] = [];
    const times = (vector: Float64Array): Float64Array => areas.times(vector);
    for (const excess of yield* portion(this.#areaErrorsTimes(sums.map(() => 1)), 0, 0.5)) {
      const done = (1 + corrections.length / ERROR_SAMPLES) / 2;
      const scaling = yield* portion(
        scalingFor(
          times,
          sums,
          excess.map((error) => -error),
          0.02,
        ),
        done,
        done,
      );
      corrections.push({ excess, scaling, spread: times(scaling) });
    }
    return (this.#corrections = corrections);
  }

  /** Σ_j δX_ij field_j for each sample, where δX is the error in the mean of the two estimates of each area. */
  *#areaErrorsTimes(field: Float64Array): Steps<Float64Array[]> {
    const sums = this.#exchange.stoppingAreas;
    const blank = (): Float64Array => new Float64Array(sums.length);
    const pass = {
      field,
      products: range(ERROR_SAMPLES).map(blank),
      factors: blank(),
      weights: blank(),
      spare: blank(),
    };
    for (let from = 0; from < sums.length; from++) {
      if (sums[from] > 0) this.#addRow(from, pass);
      if (from % 32 === 0) yield from / sums.length;
    }
    return pass.products;
  }

  /** Two samples that have the same replicate share a visit to it. */
  #addRow(from: number, pass: Pass): void {
    const tallies = this.#tallies;
    const { products, field } = pass;
    const together = tallies.replicates < ERROR_SAMPLES ? 2 : 1;
    tallies.factorsFrom(from, pass.factors);
    weigh(pass.weights, this.#merits, from, this.#exchange.stoppingAreas[from] * this.#scaleOf(from));
    for (let sample = 0; sample < ERROR_SAMPLES; sample += together) {
      const replicate = replicateOf(sample, tallies.replicates);
      const first = products[sample];
      const second = together === 2 ? products[sample + 1] : pass.spare;
      const [firstSign, secondSign] = [signOf(from, sample), signOf(from, sample + 1)];
      const alongRow = addDeparture(
        pass,
        tallies.scoresOf(from, replicate),
        tallies.raysOf(from, replicate),
        first,
        firstSign * field[from],
        second,
        secondSign * field[from],
      );
      first[from] += firstSign * alongRow;
      second[from] += secondSign * alongRow;
    }
  }

  /** The samples of the error in anything linear in an element's raw factors. `measure` finds it from scores. */
  #rawErrors(element: number, measure: (scores: Scores) => number): Float64Array {
    const tallies = this.#tallies;
    const totals = range(tallies.replicates).map((replicate) => measure(tallies.scoresOf(element, replicate)));
    const [mean, scale] = [sum(totals) / tallies.raysFrom(element), this.#scaleOf(element)];
    const errors = new Float64Array(ERROR_SAMPLES);
    for (let sample = 0; sample < ERROR_SAMPLES; sample++) {
      const replicate = replicateOf(sample, totals.length);
      errors[sample] =
        signOf(element, sample) * scale * (totals[replicate] - tallies.raysOf(element, replicate) * mean);
    }
    return errors;
  }

  /** Turns a departure in rays into one in factors, and that into an error of the mean. */
  #scaleOf(element: number): number {
    const { replicates } = this.#tallies;
    return replicates / this.#tallies.raysFrom(element) / Math.sqrt(replicates - 1);
  }
}

const replicateOf = (sample: number, replicates: number): number => Math.floor((sample * replicates) / ERROR_SAMPLES);

const signOf = (element: number, sample: number): number => (combine(element, sample) < 0 ? -1 : 1);

/** What each raw factor from an element counts for in its exchange area, times `scale`. */
function weigh(weights: Float64Array, merits: Float64Array, from: number, scale: number): void {
  for (let to = 0; to < weights.length; to++) weights[to] = (scale * merits[from]) / (merits[from] + merits[to]);
}

/** Adds a replicate's weighted departure from its row to two products, and returns its own product with the field. */
function addDeparture(
  { factors, weights, field }: Pass,
  scores: Scores,
  rays: number,
  first: Float64Array,
  firstFactor: number,
  second: Float64Array,
  secondFactor: number,
): number {
  let total = 0;
  for (let to = 0; to < factors.length; to++) {
    const departure = weights[to] * (scores[to] - rays * factors[to]);
    total += departure * field[to];
    first[to] += firstFactor * departure;
    second[to] += secondFactor * departure;
  }
  return total;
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
