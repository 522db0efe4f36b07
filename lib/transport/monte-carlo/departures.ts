// Samples of the error in raw factors.
//
// A replicate's departure from the mean, scaled down, is a sample of the mean's own error. Different elements have
// independent rays, so each may give its departure either sign. That makes more samples than there are replicates
// (Wu's wild bootstrap, Annals of Statistics 14, 1986).
import { range, sum } from "../../core/arrays.js";
import { combine } from "../../core/hash.js";
import type { Steps } from "../../core/job.js";
import type { Scores } from "./ray-part.js";
import type { Tallies } from "./tallies.js";

/** A standard error from this many samples is itself uncertain by a sixth. */
export const ERROR_SAMPLES = 16;

/** One pass over the tallies: the field, its product for each sample, and room for the row in hand. */
interface Pass extends Readonly<Record<"field" | "factors" | "weights" | "spare", Float64Array>> {
  readonly products: Float64Array[];
}

export class Departures {
  readonly #tallies: Tallies;
  readonly #stoppingAreas: Float64Array;
  readonly #merits: Float64Array;

  constructor(tallies: Tallies, stoppingAreas: Float64Array, merits: Float64Array) {
    this.#tallies = tallies;
    this.#stoppingAreas = stoppingAreas;
    this.#merits = merits;
  }

  /** Σ_j δX_ij field_j for each sample, where δX is the error in the mean of the two estimates of each area. */
  *inAreasTimes(field: Float64Array): Steps<Float64Array[]> {
    const sums = this.#stoppingAreas;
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
    weigh(pass.weights, this.#merits, from, this.#stoppingAreas[from] * this.#scaleOf(from));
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
  inRow(element: number, measure: (scores: Scores) => number): Float64Array {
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
