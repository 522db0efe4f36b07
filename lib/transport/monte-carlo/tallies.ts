// What all the rays have scored. Each element's rays are dealt into independent replicates, whose scatter is the noise:
// low-discrepancy rays depend on each other, so the textbook's binomial formula would overstate it many times.
import { scale, sum } from "../../core/arrays.js";
import { scoreType, type Bundle, type Scores } from "./ray-part.js";

/** More replicates know the noise better. Fewer take less memory, and spread their rays more evenly. */
export function replicatesFor(elements: number): number {
  return elements <= 256 ? 16 : elements <= 5000 ? 8 : 4;
}

export class Tallies {
  readonly elements: number;
  readonly replicates: number;
  /** For each element, the rays of each replicate. */
  readonly #rays: Float64Array;
  /** For each element: for each replicate, how many of its rays each element has stopped. */
  readonly #scores: Scores[];

  /** Empty, or a copy of `earlier` to add to. */
  constructor(elements: number, earlier?: Tallies) {
    this.elements = elements;
    this.replicates = replicatesFor(elements);
    this.#rays = earlier ? earlier.#rays.slice() : new Float64Array(elements * this.replicates);
    this.#scores = earlier
      ? earlier.#scores.map((scores) => scores.slice())
      : Array.from({ length: elements }, () => new (scoreType(elements))(this.replicates * elements));
  }

  static bytes(elements: number): number {
    return scoreType(elements).BYTES_PER_ELEMENT * replicatesFor(elements) * elements ** 2;
  }

  add({ element, replicate, count }: Bundle, scores: Scores): void {
    const own = this.scoresOf(element, replicate);
    if (this.raysOf(element, replicate) === 0) own.set(scores);
    else addScores(own, scores);
    this.#rays[element * this.replicates + replicate] += count;
  }

  raysOf(element: number, replicate: number): number {
    return this.#rays[element * this.replicates + replicate];
  }

  raysFrom(element: number): number {
    return sum(this.#rays.subarray(element * this.replicates, (element + 1) * this.replicates));
  }

  scoresOf(element: number, replicate: number): Scores {
    return this.#scores[element].subarray(replicate * this.elements, (replicate + 1) * this.elements);
  }

  scoreAt(element: number, replicate: number, stopper: number): number {
    return this.#scores[element][replicate * this.elements + stopper];
  }

  /** The raw factors from an element. Its scores sum to its rays, but for their rounding, which this removes. */
  factorsFrom(element: number): Float64Array {
    const factors = new Float64Array(this.elements);
    for (let replicate = 0; replicate < this.replicates; replicate++) {
      addScores(factors, this.scoresOf(element, replicate));
    }
    scale(factors, 1 / sum(factors));
    return factors;
  }
}

/** A loop of its own keeps single-precision arrays away from the solver's loops, which they would slow down. */
function addScores(totals: Scores, scores: Scores): void {
  for (let i = 0; i < scores.length; i++) totals[i] += scores[i];
}
