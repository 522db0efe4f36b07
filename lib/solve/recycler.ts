// A first step made from earlier solutions, for a row of problems that differ only in their sources: Fischer (1998),
// "Projection techniques for iterative solution of Ax = b with successive right-hand sides", CMAME 163, 193–204.
//
// Each solve teaches that some step of the state takes away some part of the residual. Where the equations are linear
// and unchanged, any combination of steps takes away the same combination of parts. A slider that moves one temperature
// stays within two such parts, so from its third position on nothing is left to iterate.
import { addScaled, dot, norm, scale, sumOf } from "../core/arrays.js";

interface Guess {
  readonly state: Float64Array;
  readonly residual: Float64Array;
  readonly residualNorm: number;
}

/** A step of the state, and what it takes from the residual. The parts are orthonormal. */
interface Lesson {
  readonly step: Float64Array;
  readonly part: Float64Array;
}

const MOST_LESSONS = 8;

/** A prediction that misses by this share of the first residual was made for other equations. */
const MISS = 1e-6;

/** What is new in a lesson is rounding if it is below this share of it. */
const ROUNDING = 1e-10;

export class Recycler {
  #lessons: Lesson[] = [];

  /** A better guess, if it can make one. Its residual is evaluated, so a lesson that no longer holds costs only time. */
  async improve<Own extends Guess>(start: Own, evaluate: (state: Float64Array) => Promise<Own>): Promise<Own> {
    if (this.#lessons.length === 0) return start;
    const [state, predicted] = [start.state.slice(), start.residual.slice()];
    for (const { step, part } of this.#lessons) {
      const amount = dot(part, predicted);
      addScaled(state, amount, step);
      addScaled(predicted, -amount, part);
    }
    const guess = await evaluate(state);
    if (!(norm(sumOf(guess.residual, -1, predicted)) <= MISS * start.residualNorm)) this.#lessons = [];
    return guess.residualNorm < start.residualNorm ? guess : start;
  }

  remember(start: Guess, end: Guess): void {
    if (this.#lessons.length === MOST_LESSONS) this.#lessons = [];
    const [step, part] = [sumOf(end.state, -1, start.state), sumOf(start.residual, -1, end.residual)];
    // Gram–Schmidt, twice over, since little may be left after the first time.
    for (const known of [...this.#lessons, ...this.#lessons]) {
      const amount = dot(known.part, part);
      addScaled(step, -amount, known.step);
      addScaled(part, -amount, known.part);
    }
    const size = norm(part);
    if (!(size > ROUNDING * start.residualNorm)) return;
    for (const vector of [step, part]) scale(vector, 1 / size);
    this.#lessons.push({ step, part });
  }
}
