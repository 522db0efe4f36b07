// Monte Carlo's traces: finding those that are kept, and adding rays until the noise is as low as was asked for.
import { sum } from "../core/arrays.js";
import type { Warning } from "../core/errors.js";
import { keptFor } from "../core/lazy.js";
import { LIMITS } from "../core/limits.js";
import type { Mesh } from "../mesh/mesh.js";
import { noisy, type NoiseLevel } from "../result/noise.js";
import { traceRays, type RayTrace } from "../transport/monte-carlo/monte-carlo.js";
import { checkedPlan, planRays, raysToAdd, type RayPlan, type Trial } from "../transport/monte-carlo/plan.js";
import { isDirectional, type Optics } from "../transport/optics.js";
import type { Model } from "./model.js";
import { Shelf } from "./shelf.js";
import type { Work } from "./work.js";

const traces = keptFor<Mesh, Shelf<RayTrace>>(() => new Shelf());

/** What was made of a trace, such as a solution, and the noise in it. */
export interface Sampled<Value> {
  readonly value: Value;
  readonly noise: NoiseLevel;
}

export async function withEnoughRays<Value>(
  model: Model,
  { mesh, optics }: { mesh: Mesh; optics: Optics },
  work: Work,
  use: (trace: RayTrace) => Promise<Sampled<Value>>,
): Promise<{ value: Value; trace: RayTrace; warnings: Warning[] }> {
  const { trace: options = {}, addedRays = [] } = model;
  const { error } = options;
  const [shelf, owner] = [traces(mesh), ownerOf(model, optics)];
  const traceOf = (plan: RayPlan, earlier?: RayTrace): Promise<RayTrace> =>
    work.obtain("trace", shelf.slot(owner, plan), () => traceRays(mesh, optics, plan, earlier, work.job));
  const extended = (plan: RayPlan, batches: readonly number[]): RayPlan =>
    checkedPlan(mesh, optics, { ...plan, batches: [...plan.batches, ...batches] });

  let plan = planRays(mesh, optics, options);
  // Too many added rays are refused before the first are traced.
  extended(plan, addedRays);
  let trace = await traceOf(plan);
  for (const trials: Trial[] = []; error !== undefined && options.rays === undefined;) {
    const trial = { noise: (await use(trace)).noise.size, rays: sum(plan.batches) };
    if (trial.noise <= error || trial.rays === LIMITS.rays) break;
    trials.push(trial);
    plan = extended(plan, [raysToAdd(trials, error, plan.sampling)]);
    trace = await traceOf(plan, trace);
  }

  // Added batches go on from the last that is kept, and replace it. Which one that is changes no digit.
  const plans = addedRays.map((_, i) => extended(plan, addedRays.slice(0, i + 1)));
  const lastKept = plans.findLastIndex((each) => shelf.slot(owner, each).value);
  for (let i = Math.max(0, lastKept); i < plans.length; i++) {
    trace = await traceOf(plans[i], trace);
    if (i > 0) shelf.forget(owner, plans[i - 1]);
  }
  const { value, noise } = await use(trace);
  return { value, trace, warnings: noisy(noise, sum([...plan.batches, ...addedRays]), error) };
}

const owners = keptFor(() => keptFor(() => ({})));

/**
 * A trace lasts while its options and its medium both do, so it serves every change of the walls, and a sweep over
 * media hoards nothing. Where there are mirrors the walls count too.
 */
export function ownerOf(model: Model, optics: Optics): object {
  return isDirectional(optics) ? model : owners(model.trace ?? model.drawing)(model.regionMedia);
}
