// From a model to its solution: geometry, mesh, trace, solve. Each stage is kept until what it depends on changes.
import { HohlraumError, type Warning } from "../core/errors.js";
import { finish, type Job } from "../core/job.js";
import { keptFor } from "../core/lazy.js";
import type { Drawing } from "../geometry/drawing.js";
import type { Geometry } from "../geometry/geometry.js";
import { planeGeometry } from "../geometry/plane.js";
import { slabGeometry } from "../geometry/slab.js";
import { buildMesh, chooseResolution } from "../mesh/build.js";
import type { Exchange } from "../transport/exchange/exchange.js";
import type { Mesh, Resolution } from "../mesh/mesh.js";
import type { Property } from "../physics/settings.js";
import { poseProblem, type Problem } from "../solve/problem.js";
import { checkTemperatures, checkSolvable } from "../solve/solvability.js";
import { solveSteady, type Solution, type SolverOptions } from "../solve/steady.js";
import type { Method, Trace, TracedExchange } from "../transport/transport.js";
import { beyondZonal, checkClearGeometry, planZonal, traceZonal, zonalExchange } from "../transport/zonal/zonal.js";
import type { Model } from "./model.js";
import { checkComplete, checkNames, mediaOf, settingsOf } from "./settings.js";
import { Shelf, type Slot } from "./shelf.js";

/** The seconds that each stage took. A stage that was kept from before took 0. */
export interface Timing {
  readonly mesh: number;
  readonly trace: number;
  readonly solve: number;
}

export interface Outcome {
  readonly solution: Solution;
  readonly method: Method;
  readonly timing: Timing;
}

const geometries = keptFor((drawing: Drawing): Geometry => {
  if (drawing.slab !== undefined) return slabGeometry(drawing.slab, drawing);
  if (drawing.walls.length + drawing.regions.length > 0) return planeGeometry(drawing);
  const remedy = "Start with .slab(), .rectangle(), .region() or .wall(name, { points }).";
  throw new HohlraumError("invalid-geometry", `The enclosure has no shape yet. ${remedy}`);
});
const meshes = keptFor<Geometry, Shelf<Mesh>>(() => new Shelf());
const traces = keptFor<Mesh, Shelf<Trace>>(() => new Shelf());
const solutions = keptFor<Model, Shelf<Solution>>(() => new Shelf());

export function geometryOf(model: Model): Geometry {
  const geometry = geometries(model.drawing);
  checkNames(model, geometry);
  return geometry;
}

function meshSlot(model: Model, geometry: Geometry): { slot: Slot<Mesh>; resolution: Resolution } {
  // Only plain numbers guide the choice of a mesh. An array is for a mesh that the user knows, and must not change it.
  const known = (property: Property | undefined): number => (typeof property === "number" ? property : 0);
  const extinction = mediaOf(model, geometry).map(
    ({ absorption, scattering }) => known(absorption) + known(scattering),
  );
  const resolution = chooseResolution(geometry, model.mesh ?? {}, extinction);
  return { slot: meshes(geometry).slot(model.mesh ?? geometry, resolution), resolution };
}

/** For figures and summaries, which cannot wait. */
export function meshOf(model: Model): Mesh {
  const geometry = geometryOf(model);
  const { slot, resolution } = meshSlot(model, geometry);
  return (slot.value ??= finish(buildMesh(geometry, resolution)));
}

export async function solveModel(model: Model, options: SolverOptions, job: Job): Promise<Outcome> {
  const timing = { mesh: 0, trace: 0, solve: 0 };
  const timed = <Value>(stage: keyof Timing, slot: Slot<Value>, make: () => Promise<Value>): Promise<Value> =>
    slot.obtain(job, async () => {
      const start = performance.now();
      const value = await make();
      timing[stage] = (performance.now() - start) / 1000;
      return value;
    });

  const geometry = geometryOf(model);
  checkComplete(model, geometry);
  const settings = settingsOf(model, geometry);
  if (settings.media.every(({ absorption, scattering }) => !absorption && !scattering)) checkClearGeometry(geometry);
  const { slot, resolution } = meshSlot(model, geometry);
  const mesh = await timed("mesh", slot, () => job.run("Meshing", buildMesh(geometry, resolution)));

  const problem = await job.run("Sampling", poseProblem(mesh, settings));
  checkSolvable(problem);
  const fault = beyondZonal(mesh, problem.optics);
  if (fault) throw new HohlraumError("unsupported", `The zonal method cannot ${fault}.`);
  const plan = planZonal(mesh, problem.optics, model.trace ?? {});
  const trace = await timed("trace", traces(mesh).slot(model.trace ?? mesh, plan), () => traceZonal(mesh, plan, job));

  const { tolerance, maxIterations } = options;
  const solutionSlot = solutions(model).slot(options, [tolerance, maxIterations]);
  const solution = await timed("solve", solutionSlot, () =>
    solveSteady(problem, trace.bind(problem.optics), options, job),
  );
  if (solution.isConverged) checkTemperatures(solution);
  return { solution, method: trace.method, timing };
}

/** A model's problem, which need have no thermal conditions. For figures, which cannot wait. */
export function problemOf(model: Model): Problem {
  return finish(poseProblem(meshOf(model), settingsOf(model, geometryOf(model))));
}

/** `exchange` stops at the first interception, and follows only planes of symmetry. */
export interface ExchangeOutcome extends TracedExchange {
  readonly problem: Problem;
  /** The exchange that also follows mirrors and anisotropic scattering. Without those it is `exchange` itself. */
  readonly followed: Exchange;
  readonly warnings: readonly Warning[];
}

export async function exchangeOfModel(model: Model, job: Job): Promise<ExchangeOutcome> {
  const problem = problemOf(model);
  const traced = await zonalExchange(problem.mesh, problem.optics, model.trace ?? {}, job);
  return { ...traced, problem, followed: traced.exchange, warnings: [] };
}
