// Monte Carlo's traces: finding those that are kept, and adding rays until the noise is as low as was asked for.
import { sum } from "../../core/arrays.js";
import type { Warning } from "../../core/errors.js";
import { keptFor } from "../../core/lazy.js";
import { LIMITS } from "../../core/limits.js";
import type { Mesh } from "../../mesh/mesh.js";
import { factorNoise, noisy, solutionNoise, unsmoothed, type NoiseLevel } from "../../result/noise.js";
import { traceRays, type RayTrace } from "../../transport/monte-carlo/monte-carlo.js";
import { extendedPlan, planRays, raysToAdd, type RayPlan, type Trial } from "../../transport/monte-carlo/plan.js";
import { isDirectional, madeDiffuse, type Optics } from "../../transport/optics.js";
import { Shelf } from "../shelf.js";
import { ownerOf, type Driver, type Task } from "./driver.js";

const traces = keptFor<Mesh, Shelf<RayTrace>>(() => new Shelf());

export const monteCarlo: Driver = {
  async solve(task, solveWith) {
    const noiseOf = async (trace: RayTrace): Promise<NoiseLevel> => solutionNoise(await solveWith(trace));
    const { trace, warnings } = await enoughRays(task, task.problem.optics, noiseOf);
    return { reading: await solveWith(trace), method: trace.method, warnings };
  },

  async exchange(task) {
    const { mesh, optics } = task.problem;
    const noiseOf = ({ exchange }: RayTrace): Promise<NoiseLevel> =>
      task.work.job.run("Sampling the noise", factorNoise(mesh, exchange));
    const first = await enoughRays(task, madeDiffuse(optics), noiseOf);
    const followed = isDirectional(optics) ? await enoughRays(task, optics, noiseOf) : first;
    const { method, exchange } = first.trace;
    return {
      method,
      exchange,
      followed: followed.trace.exchange,
      warnings: [...first.warnings, ...followed.warnings].slice(0, 1),
    };
  },
};

async function enoughRays(
  { model, problem, work }: Task,
  optics: Optics,
  noiseOf: (trace: RayTrace) => Promise<NoiseLevel>,
): Promise<{ trace: RayTrace; warnings: Warning[] }> {
  const { mesh } = problem;
  const { trace: options = {}, addedRays = [] } = model;
  const [shelf, owner] = [traces(mesh), ownerOf(model, problem.optics)];
  const traceOf = (plan: RayPlan, earlier?: RayTrace): Promise<RayTrace> =>
    work.obtain("trace", shelf.slot(owner, plan), () => traceRays(mesh, optics, plan, earlier, work.job));

  let plan = planRays(mesh, optics, options, addedRays);
  let trace = await traceOf(plan);
  const target = options.rays === undefined ? options.error : undefined;
  for (const trials: Trial[] = []; target !== undefined;) {
    const trial = { noise: (await noiseOf(trace)).size, rays: sum(plan.batches) };
    if (trial.noise <= target || trial.rays === LIMITS.rays) break;
    trials.push(trial);
    plan = extendedPlan(mesh, optics, plan, [raysToAdd(trials, target, plan.sampling)]);
    trace = await traceOf(plan, trace);
  }

  // Added batches go on from the last that is kept, and replace it. Which one that is changes no digit.
  const plans = addedRays.map((_, i) => extendedPlan(mesh, optics, plan, addedRays.slice(0, i + 1)));
  const lastKept = plans.findLastIndex((each) => shelf.slot(owner, each).value);
  for (let i = Math.max(0, lastKept); i < plans.length; i++) {
    trace = await traceOf(plans[i], trace);
    if (i > 0) shelf.forget(owner, plans[i - 1]);
  }
  const rays = sum([...plan.batches, ...addedRays]);
  const warnings = noisy(await noiseOf(trace), rays, options.error);
  return { trace, warnings: warnings.length > 0 ? warnings : unsmoothed(trace.exchange, rays) };
}
