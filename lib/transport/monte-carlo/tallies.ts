// What all the rays have scored. Each element's rays are dealt into independent replicates, whose scatter is the noise:
// low-discrepancy rays depend on each other, so the textbook's binomial formula would overstate it many times.
import { scale, sum } from "../../core/arrays.js";
import { scoreType, type Bundle, type Scores } from "./ray-part.js";

/** More replicates know the noise better. Fewer take less memory, and spread their rays more evenly. A multiple of 4. */
export function replicatesFor(elements: number): number {
  return elements <= 256 ? 16 : elements <= 5000 ? 8 : 4;
}

export class Tallies {
  readonly elements: number;
  readonly replicates: number;
  /** For each element, the rays of each replicate. */
  readonly #rays: Float64Array;
  /** For each replicate of each element, how many of its rays each element has stopped. No array is ever changed. */
  readonly #scores: Scores[];

  /** Empty, or going on from `earlier`, which stays as it is. */
  constructor(elements: number, earlier?: Tallies) {
    this.elements = elements;
    this.replicates = replicatesFor(elements);
    this.#rays = earlier ? earlier.#rays.slice() : new Float64Array(elements * this.replicates);
    this.#scores = earlier ? earlier.#scores.slice() : [];
  }

  static bytes(elements: number): number {
    return scoreType(elements).BYTES_PER_ELEMENT * replicatesFor(elements) * elements ** 2;
  }

  /** It takes `scores` over. */
  add({ element, replicate, count }: Bundle, scores: Scores): void {
    const stream = element * this.replicates + replicate;
    if (this.#rays[stream] > 0) addScores(scores, this.#scores[stream]);
    this.#scores[stream] = scores;
    this.#rays[stream] += count;
  }

  raysOf(element: number, replicate: number): number {
    return this.#rays[element * this.replicates + replicate];
  }

  raysFrom(element: number): number {
    return sum(this.#rays.subarray(element * this.replicates, (element + 1) * this.replicates));
  }

  scoresOf(element: number, replicate: number): Scores {
    return this.#scores[element * this.replicates + replicate];
  }

  /** The raw factors from an element. Its scores sum to its rays, but for their rounding, which this removes. */
  factorsFrom(element: number): Float64Array {
    const factors = new Float64Array(this.elements);
    for (let replicate = 0; replicate < this.replicates; replicate += 4) {
      const [a, b, c, d] = this.#scores.slice(element * this.replicates + replicate, (element + 1) * this.replicates);
      for (let to = 0; to < factors.length; to++) factors[to] += a[to] + b[to] + c[to] + d[to];
    }
    scale(factors, 1 / sum(factors));
    return factors;
  }
}

function addScores(totals: Scores, scores: Scores): void {
  for (let i = 0; i < scores.length; i++) totals[i] += scores[i];
}
