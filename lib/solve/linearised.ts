// Small changes about an iterate: the equations of a Newton step, and what an error of the operator leads to.
import { clamp, norm, subtractFrom, sumOf } from "../core/arrays.js";
import type { Job } from "../core/job.js";
import type { Arrival, Operator, Transport } from "../transport/transport.js";
import { Emission, type Response } from "./emission.js";
import { gmres, type LinearSystem } from "./gmres.js";
import type { Problem } from "./problem.js";

/** An error needs few digits. Slow modes show little in the residual, and a solve that took long shows that there are some. */
const toleranceAfter = (iterations: number): number => clamp(2 / iterations ** 2, 1e-5, 0.03);

/** Its matrix is minus the derivative of the residual. */
export class Linearised implements LinearSystem {
  readonly precondition: LinearSystem["precondition"];
  readonly #operator: Transport;
  readonly #emission: Emission;
  readonly #response: Response;
  readonly #job: Job;

  constructor(operator: Transport, emission: Emission, response: Response, job: Job) {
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

/** The step that a residual calls for. `goOn` is as for {@link gmres}. */
export type Stepper = (
  response: Response,
  residual: Float64Array,
  goOn: Parameters<typeof gmres>[2],
) => Promise<Float64Array>;

export function stepperOf(problem: Problem, operator: Operator, emission: Emission, job: Job): Stepper {
  const { betweenWalls } = operator;
  if (!betweenWalls || problem.medium.isGiven.includes(0) || problem.optics.albedo.some((albedo) => albedo > 0))
    return (response, residual, goOn) => gmres(new Linearised(operator, emission, response, job), residual, goOn);
  const ofWalls = new Emission(problem, betweenWalls.layout);
  return async (response, residual, goOn) => {
    const step = residual.slice();
    const system = new Linearised(betweenWalls, ofWalls, response, job);
    step.set(await gmres(system, residual.subarray(0, betweenWalls.layout.size), goOn));
    return step;
  };
}
