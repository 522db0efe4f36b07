// Small changes about an iterate: the equations of a Newton step, and what an error of the operator leads to.
import { clamp, norm, subtractFrom, sumOf } from "../core/arrays.js";
import type { Job } from "../core/job.js";
import type { Arrival, Operator } from "../transport/transport.js";
import type { Emission, Response } from "./emission.js";
import { gmres, type LinearSystem } from "./gmres.js";

/** An error needs few digits. Slow modes show little in the residual, and a solve that took long shows that there are some. */
const toleranceAfter = (iterations: number): number => clamp(2 / iterations ** 2, 1e-5, 0.03);

/** Its matrix is minus the derivative of the residual. */
export class Linearised implements LinearSystem {
  readonly precondition: LinearSystem["precondition"];
  readonly #operator: Operator;
  readonly #emission: Emission;
  readonly #response: Response;
  readonly #job: Job;

  constructor(operator: Operator, emission: Emission, response: Response, job: Job) {
    [this.#operator, this.#emission, this.#response, this.#job] = [operator, emission, response, job];
    this.precondition = operator.preconditioner?.(emission.returned(response), job);
  }

  async multiply(change: Float64Array): Promise<Float64Array> {
    const sentOn = this.#sentOn(await this.#operator.apply(change, this.#job));
    subtractFrom(change, sentOn);
    return sentOn;
  }

  /** The changes of the state and of the irradiation that an error in what arrives leads to, after a solve of so many iterations. */
  async follow(error: Arrival, iterations: number): Promise<{ state: Float64Array; irradiation: Float64Array }> {
    const source = this.#sentOn(error);
    const enough = toleranceAfter(iterations) * norm(source);
    if (enough === 0) return { state: source, irradiation: error.irradiation };
    const state = await gmres(this, source, async (residual, taken) => {
      await this.#job.checkpoint();
      return residual > enough && taken < 20 + 2 * iterations;
    });
    return {
      state,
      irradiation: sumOf(error.irradiation, 1, (await this.#operator.apply(state, this.#job)).irradiation),
    };
  }

  /** What is reflected, scattered and emitted again of a small extra arrival. */
  #sentOn(arrival: Arrival): Float64Array {
    const [emission, state] = [this.#emission, this.#operator.redirected(arrival)];
    if (!emission.isGiven)
      this.#operator.addEmission(emission.emitted(emission.powerChange(this.#response, arrival.irradiation)), state);
    return state;
  }
}
