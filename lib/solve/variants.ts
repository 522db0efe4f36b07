// Where a method samples, its answer is one of many that it might have given. A variant is another of them: the
// solution moved by one sample of the operator's error. The scatter of any quantity over the variants is its noise.
import { sumOf } from "../core/arrays.js";
import type { Job } from "../core/job.js";
import { Emission } from "./emission.js";
import { Linearised } from "./linearised.js";
import type { Solution } from "./steady.js";

export async function solveVariants(solution: Solution, job: Job): Promise<Solution[]> {
  const { problem, operator, state, irradiation, response, residuals } = solution;
  if (!operator.errorsOf) return [];
  const emission = new Emission(problem, operator.layout);
  const linearised = new Linearised(operator, emission, response, job);
  const errors = await job.run("Sampling the noise", operator.errorsOf(state));

  const variants: Solution[] = [];
  for (const error of errors) {
    await job.checkpoint("Solving for the noise", variants.length / errors.length);
    const change = await linearised.follow(error, residuals.length);
    const moved = sumOf(irradiation, 1, change.irradiation);
    variants.push({
      ...solution,
      state: sumOf(state, 1, change.state),
      irradiation: moved,
      response: emission.respond(moved),
    });
  }
  return variants;
}
