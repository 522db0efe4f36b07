// Refines the mesh, and measures beside it the errors that a finer mesh does not remove.
import { sum } from "../../core/arrays.js";
import { HohlraumError } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import type { Method } from "../../transport/transport.js";
import type { Model } from "../model.js";
import { judgeMeshes, type Level, type Noise } from "./mesh-verdict.js";
import { finenessOf, planMeshes } from "./meshes.js";
import { ROUNDING, withOwnRays, type Reading, type Runner, type Verdict } from "./runner.js";

export async function studyMesh(model: Model, runner: Runner): Promise<Verdict> {
  // The finest goes first: if it is too large it is refused at once, and if not it sets the trace for the others.
  const plan = await planMeshes(model, runner);
  const totalWork = sum(plan.map(({ work }) => work)) + CHECK_WORK * plan[1].work;
  const levels: Level[] = [];
  const noises: Noise[] = [];
  for (const [step, { model: own, name, work }] of plan.entries()) {
    const held = step === 0 ? own : tracedLike(own, levels[0].method, step);
    const level = { ...(await runner.read(held, name, work / totalWork)), ...finenessOf(held) };
    if (step === 1) noises.push(...(await measureNoises(held, level, runner, name, work / totalWork)));
    if (levels.every(({ spacing }) => spacing !== level.spacing)) levels.push(level);
  }
  levels.sort((a, b) => b.spacing - a.spacing);
  if (levels.length >= 3) return judgeMeshes(model, levels, noises);
  const remedy = "List cells or sizes that lie further apart, with faces shorter than the edges that were drawn.";
  throw new HohlraumError("invalid-option", `.study(): the levels give fewer than three different meshes. ${remedy}`);
}

/** What a method chooses depends on the mesh, so it is held at what was chosen for the finest. */
function tracedLike(model: Model, method: Method, step: number): Model {
  const { azimuths, directions, tracksPerCell, rays } = method.settings as Partial<Record<string, number>>;
  if (azimuths !== undefined) return { ...model, trace: { ...model.trace, azimuths, tracksPerCell } };
  if (directions !== undefined) return { ...model, trace: { ...model.trace, directions, tracksPerCell } };
  return rays === undefined ? model : withOwnRays(model, rays, step);
}

/** The work of {@link measureNoises}, over that of the level itself. */
const CHECK_WORK = 5;

/** Solves the second finest level again with a tighter tolerance, and again with denser tracks. */
async function measureNoises(
  model: Model,
  level: Level,
  runner: Runner,
  name: string,
  share: number,
): Promise<Noise[]> {
  // A change shows most of an error but not all, so it counts twice.
  const errorBy = ({ value }: Reading): number => 2 * Math.abs(value - level.value);
  const { tolerance = 0 } = runner.options;
  const tighter = await runner.read(model, name, share, Math.max(tolerance / 1000, Math.min(tolerance, ROUNDING)));
  const solver = { source: "the solver", size: errorBy(tighter), remedy: "Give .study() a smaller tolerance." };
  const { azimuths, directions, tracksPerCell = 1 } = level.method.settings as Partial<Record<string, number>>;
  const denser = azimuths
    ? { azimuths: Math.min(2 * azimuths, LIMITS.azimuths), tracksPerCell: Math.max(4, 2 * tracksPerCell) }
    : directions && {
        directions: Math.min(2 * directions, LIMITS.directions),
        tracksPerCell: Math.min(100, 2 * tracksPerCell),
      };
  if (!denser) return [solver];

  const again = await runner.read({ ...model, trace: { ...model.trace, ...denser } }, name, (CHECK_WORK - 1) * share);
  const listed = Object.entries(denser).map(([option, value]) => `${option}: ${value}`);
  const remedy = `Give .trace() more, such as { ${listed.join(", ")} }.`;
  return [solver, { source: "the tracks", size: errorBy(again), remedy }];
}
