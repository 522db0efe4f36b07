// From a model to its solution: geometry, mesh, trace, solve. Each stage is kept until what it depends on changes.
import { HohlraumError, type Warning } from "../core/errors.js";
import { finish, type Job } from "../core/job.js";
import { keptFor } from "../core/lazy.js";
import type { Drawing } from "../geometry/drawing.js";
import type { Geometry } from "../geometry/geometry.js";
import { planeGeometry } from "../geometry/plane.js";
import { slabGeometry } from "../geometry/slab.js";
import { buildMesh, chooseResolution } from "../mesh/build.js";
import type { Mesh, Resolution } from "../mesh/mesh.js";
import type { MediumSettings, Property } from "../physics/settings.js";
import { factorNoise, solutionNoise } from "../result/noise.js";
import { readSolution, type Reading } from "../result/reading.js";
import { solutionWarnings } from "../result/warnings.js";
import { poseProblem, type Problem } from "../solve/problem.js";
import { checkTemperatures, checkSolvable } from "../solve/solvability.js";
import { solveSteady, type SolverOptions } from "../solve/steady.js";
import { solveVariants } from "../solve/variants.js";
import type { Exchange } from "../transport/exchange/exchange.js";
import { traceFromFactors } from "../transport/monte-carlo/given-factors.js";
import { sceneKey } from "../transport/monte-carlo/scene.js";
import { isDirectional, madeDiffuse, type Optics } from "../transport/optics.js";
import type { Method, Trace, TracedExchange } from "../transport/transport.js";
import { checkClearGeometry, planZonal, traceZonal, zonalExchange } from "../transport/zonal/zonal.js";
import { fitFactors } from "./factor-fit.js";
import { chooseMethod, expectsRays } from "./methods.js";
import type { Model } from "./model.js";
import { ownerOf, withEnoughRays } from "./rays.js";
import { checkComplete, checkNames, mediaOf, settingsOf, unusedSettings } from "./settings.js";
import { Shelf, Slot } from "./shelf.js";
import type { StoredFactors } from "./stored-factors.js";
import { Work, type Timing } from "./work.js";

export interface Outcome {
  readonly reading: Reading;
  readonly method: Method;
  readonly timing: Timing;
  readonly warnings: readonly Warning[];
}

const geometries = keptFor((drawing: Drawing): Geometry => {
  if (drawing.slab !== undefined) return slabGeometry(drawing.slab, drawing);
  if (drawing.walls.length + drawing.regions.length > 0) return planeGeometry(drawing);
  const remedy = "Start with .slab(), .rectangle(), .region() or .wall(name, { points }).";
  throw new HohlraumError("invalid-geometry", `The enclosure has no shape yet. ${remedy}`);
});
const meshes = keptFor<Geometry, Shelf<Mesh>>(() => new Shelf());
const traces = keptFor<Mesh, Shelf<Trace>>(() => new Shelf());
const exchanges = keptFor<Mesh, Shelf<TracedExchange>>(() => new Shelf());
const fits = keptFor<Mesh, (factors: StoredFactors) => Shelf<Fitted>>(() => keptFor(() => new Shelf()));
const givenTraces = keptFor<Fitted, Slot<Trace>>(() => new Slot());
const readings = keptFor<Model, Shelf<Reading>>(() => new Shelf());

export function geometryOf(model: Model): Geometry {
  const geometry = geometries(model.drawing);
  checkNames(model, geometry);
  return geometry;
}

const isClear = (media: readonly MediumSettings[]): boolean =>
  media.every(({ absorption, scattering }) => !absorption && !scattering);

function meshSlot(model: Model, geometry: Geometry): { slot: Slot<Mesh>; resolution: Resolution } {
  // Only plain numbers guide the choice of a mesh. An array is for a mesh that the user knows, and must not change it.
  const known = (property: Property | undefined): number => (typeof property === "number" ? property : 0);
  const media = mediaOf(model, geometry);
  const extinction = media.map(({ absorption, scattering }) => known(absorption) + known(scattering));
  const isFlat = !isClear(media) && expectsRays(model, media);
  const resolution = chooseResolution(geometry, model.mesh ?? {}, { extinction, isFlat });
  return { slot: meshes(geometry).slot(model.mesh ?? geometry, resolution), resolution };
}

/** For figures and summaries, which cannot wait. */
export function meshOf(model: Model): Mesh {
  const geometry = geometryOf(model);
  const { slot, resolution } = meshSlot(model, geometry);
  return (slot.value ??= finish(buildMesh(geometry, resolution)));
}

/** A model's problem, which need have no thermal conditions. For figures, which cannot wait. */
export function problemOf(model: Model): Problem {
  return finish(poseProblem(meshOf(model), settingsOf(model, geometryOf(model))));
}

async function pose(model: Model, work: Work): Promise<Problem> {
  const geometry = geometryOf(model);
  const settings = settingsOf(model, geometry);
  if (isClear(settings.media)) checkClearGeometry(geometry);
  const { slot, resolution } = meshSlot(model, geometry);
  const mesh = await work.obtain("mesh", slot, () => work.job.run("Meshing", buildMesh(geometry, resolution)));
  return work.job.run("Sampling", poseProblem(mesh, settings));
}

type Fitted = TracedExchange & { readonly warnings: readonly Warning[] };

function fit(model: Model, factors: StoredFactors, problem: Problem, work: Work): Promise<Fitted> {
  const { mesh, optics } = problem;
  if (isDirectional(optics)) {
    const fault =
      "Stored factors end at the first interception, so they cannot follow specular reflection or anisotropic scattering.";
    throw new HohlraumError("unsupported", `.trace(): ${fault} Leave out factors, to trace rays that do.`);
  }
  const slot = fits(mesh)(factors).slot(ownerOf(model, optics), sceneKey(optics));
  return work.obtain("trace", slot, () => work.job.run("Fitting the factors", fitFactors(factors, problem)));
}

export async function solveModel(model: Model, options: SolverOptions, job: Job): Promise<Outcome> {
  const work = new Work(job);
  checkComplete(model, geometryOf(model));
  const problem = await pose(model, work);
  checkSolvable(problem);

  const solveWith = (trace: Trace): Promise<Reading> => {
    const slot = readings(model).slot(options, [options.tolerance, options.maxIterations, trace.method.settings.rays]);
    return work.obtain("solve", slot, async () => {
      const solution = await solveSteady(problem, trace.bind(problem.optics), options, job);
      if (solution.isConverged) checkTemperatures(solution);
      return readSolution(solution, await solveVariants(solution, job));
    });
  };
  const outcomeOf = (reading: Reading, { method }: Trace, doubts: readonly Warning[]): Outcome => {
    const unused = unusedSettings(model, problem.mesh.geometry);
    const warnings = [...doubts, ...solutionWarnings(reading.solution, reading.onFaces), ...unused];
    return { reading, method, timing: work.timing, warnings };
  };

  const { mesh, optics } = problem;
  if (model.trace?.factors) {
    const fitted = await fit(model, model.trace.factors, problem, work);
    const trace = await work.obtain("trace", givenTraces(fitted), () =>
      job.run("Gathering", traceFromFactors(mesh, optics, fitted)),
    );
    return outcomeOf(await solveWith(trace), trace, fitted.warnings);
  }
  if (chooseMethod(model, problem) === "monte-carlo") {
    const { value, trace, warnings } = await withEnoughRays(model, problem, work, async (sampled) => {
      const reading = await solveWith(sampled);
      return { value: reading, noise: solutionNoise(reading) };
    });
    return outcomeOf(value, trace, warnings);
  }
  const plan = planZonal(mesh, optics, model.trace ?? {});
  const slot = traces(mesh).slot(model.trace ?? mesh, plan);
  const trace = await work.obtain("trace", slot, () => traceZonal(mesh, plan, job));
  return outcomeOf(await solveWith(trace), trace, []);
}

/** `exchange` stops at the first interception, and follows only planes of symmetry. */
export interface ExchangeOutcome extends TracedExchange {
  readonly problem: Problem;
  /** The exchange that also follows mirrors and anisotropic scattering. Without those it is `exchange` itself. */
  readonly followed: Exchange;
  readonly warnings: readonly Warning[];
}

export async function exchangeOfModel(model: Model, job: Job): Promise<ExchangeOutcome> {
  const work = new Work(job);
  const problem = await pose(model, work);
  const { mesh, optics } = problem;
  if (model.trace?.factors) {
    const fitted = await fit(model, model.trace.factors, problem, work);
    return { ...fitted, problem, followed: fitted.exchange };
  }
  if (chooseMethod(model, problem) === "zonal") {
    const { azimuths, tracksPerCell } = model.trace ?? {};
    const slot = exchanges(mesh).slot(ownerOf(model, optics), [azimuths, tracksPerCell, sceneKey(optics)]);
    const traced = await work.obtain("trace", slot, () => zonalExchange(mesh, optics, model.trace ?? {}, job));
    return { ...traced, problem, followed: traced.exchange, warnings: [] };
  }

  const sample = (own: Optics): ReturnType<typeof withEnoughRays<Exchange>> =>
    withEnoughRays(model, { mesh, optics: own }, work, async ({ exchange }) => ({
      value: exchange,
      noise: await job.run("Sampling the noise", factorNoise(mesh, exchange)),
    }));
  const first = await sample(madeDiffuse(optics));
  const followed = isDirectional(optics) ? await sample(optics) : first;
  const warnings = first.warnings.length > 0 ? first.warnings : followed.warnings;
  return { method: first.trace.method, exchange: first.value, problem, followed: followed.value, warnings };
}
