// Where a method samples, its answer is one of many that it might have given. A variant is another of them: the
// solution moved by one sample of the operator's error. The scatter of any quantity over the variants is its noise.
import { clamp, norm, sumOf } from "../core/arrays.js";
import type { Job } from "../core/job.js";
import type { Arrival } from "../transport/transport.js";
import { Emission } from "./emission.js";
import { gmres } from "./gmres.js";
import { linearise, type Solution } from "./steady.js";

/** An error needs few digits. Slow modes show little in the residual, and a solve that took long shows that there are some. */
const toleranceAfter = (iterations: number): number => clamp(2 / iterations ** 2, 1e-5, 0.03);

export async function solveVariants(solution: Solution, job: Job): Promise<Solution[]> {
  const { problem, operator, state, irradiation, response, residuals } = solution;
  if (!operator.errorsOf) return [];
  const emission = new Emission(problem, operator.layout);
  const system = linearise(operator, emission, response, job);
  const errors = await job.run("Sampling the noise", operator.errorsOf(state));

  const changeOfState = (error: Arrival): Promise<Float64Array> => {
    const source = operator.redirected(error);
    operator.addEmission(emission.emitted(emission.powerChange(response, error.irradiation)), source);
    const enough = toleranceAfter(residuals.length) * norm(source);
    if (enough === 0) return Promise.resolve(source);
    return gmres(system, source, async (residual, iterations) => {
      await job.checkpoint();
      return residual > enough && iterations < 20 + 2 * residuals.length;
    });
  };

  const variants: Solution[] = [];
  for (const error of errors) {
    await job.checkpoint("Solving for the noise", variants.length / errors.length);
    const change = await changeOfState(error);
    const moved = sumOf(sumOf(irradiation, 1, error.irradiation), 1, (await operator.apply(change, job)).irradiation);
    variants.push({
      ...solution,
      state: sumOf(state, 1, change),
      irradiation: moved,
      response: emission.respond(moved),
    });
  }
  return variants;
}
