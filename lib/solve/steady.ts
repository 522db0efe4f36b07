// The one solver. With any method it finds the state for which
//
//     residual = redirected(state) + emission(irradiation(state)) − state = 0
//
// by Newton's method, with GMRES for each step. Temperatures are not unknowns here: each element's own balance gives
// them from its irradiation. Without convection, conduction or limits the residual is linear, and one step is enough.
import { addScaled, clamp, dot, norm, sum, sumOf } from "../core/arrays.js";
import type { Warning } from "../core/errors.js";
import type { Job } from "../core/job.js";
import type { Arrival, Operator } from "../transport/transport.js";
import { Emission, type Response } from "./emission.js";
import type { Journal } from "./journal.js";
import { Linearised, stepperOf } from "./linearised.js";
import type { Problem } from "./problem.js";
import type { Recycler } from "./recycler.js";

export interface SolverOptions {
  /** The residual to reach, as a share of the first one. */
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly journal?: Journal;
}

/** A state, and all that follows from it. */
interface Iterate {
  readonly state: Float64Array;
  readonly arrival: Arrival;
  readonly response: Response;
  readonly residual: Float64Array;
  readonly residualNorm: number;
}

export interface Solution extends Pick<Iterate, "state" | "response"> {
  /** What arrives, as a field. It is NaN where the method was not asked. */
  readonly irradiation: Float64Array;
  /** The method's doubts. */
  readonly warnings: readonly Warning[];
  readonly problem: Problem;
  readonly operator: Operator;
  /** At the start and after each iteration, as a share of the first. */
  readonly residuals: readonly number[];
  readonly isConverged: boolean;
  /** Whether the first iteration was a combination of earlier solutions. */
  readonly isRecycled: boolean;
}

/** A residual this small beside the state is rounding, and cannot be reduced. */
const ROUNDING = 1e-15;

/** Tiny cells amplify rounding. So a residual that stalls is taken for rounding up to these shares of the state, or of the first. */
const STALL_OF_STATE = 1e-12;
const STALL_OF_FIRST = 1e-6;

/** The numbers that the Krylov basis may hold before GMRES restarts: 480 MB. */
const BASIS_BUDGET = 60_000_000;

export async function solveSteady(
  problem: Problem,
  operator: Operator,
  options: SolverOptions,
  job: Job,
  recycler?: Recycler,
): Promise<Solution> {
  const emission = new Emission(problem, operator.layout);
  const evaluate = (state: Float64Array): Promise<Iterate> => iterateAt(state, operator, emission, job);
  await job.checkpoint("Solving", 0);
  const start = await evaluate(firstGuess(problem, operator, emission));
  let current = (await recycler?.improve(start, evaluate)) ?? start;
  const [first, isRecycled] = [start.residualNorm, current !== start];
  let stalledAt = 0;
  const target = (): number => Math.max(options.tolerance * first, ROUNDING * norm(current.state), stalledAt);
  const history = isRecycled ? [first, current.residualNorm] : [first];
  const longestCycle = clamp(BASIS_BUDGET / operator.stateSize, 10, 500);
  const stepFor = stepperOf(problem, operator, emission, job);

  while (current.residualNorm > target() && history.length <= options.maxIterations) {
    // Far from the answer of a nonlinear problem, a rough step does as well as an exact one.
    const forcing = emission.isLinear ? 0 : Math.min(1e-3, current.residualNorm / first);
    const enough = Math.max(0.9 * target(), forcing * current.residualNorm);
    const step = await stepFor(current.response, current.residual, async (residual, iterations) => {
      history.push(residual);
      options.journal?.iterated(history.length - 1, residual / first);
      await job.checkpoint("Solving", clamp(Math.log(residual / first) / Math.log(options.tolerance), 0, 1));
      return residual > enough && iterations < longestCycle && history.length <= options.maxIterations;
    });
    const next = await searchLine(current, step, evaluate, emission.isLinear ? 0 : 8);
    // GMRES believes that it got there, but the true residual has hardly moved.
    const hasStalled =
      history[history.length - 1] <= enough && next.residualNorm > Math.max(2 * enough, current.residualNorm / 2);
    if (hasStalled) stalledAt = Math.max(STALL_OF_STATE * norm(next.state), STALL_OF_FIRST * first);
    options.journal?.stepped(current, next, next.residualNorm / first);
    current = next;
    history[history.length - 1] = current.residualNorm;
  }

  if (history.length > 1 + Number(isRecycled)) recycler?.remember(start, current);
  const { state, arrival, response, residualNorm } = current;
  const isConverged = residualNorm <= target();
  // A first guess that is right to rounding leaves nothing to compare with.
  const residuals = history.length === 1 && isConverged ? [0] : history.map((residual) => residual / first);
  const kinds = { returned: emission.returned(response), givenRange: problem.medium.ownRange };
  const outcomeOf = async (error: Arrival): Promise<Float64Array> =>
    (await new Linearised(operator, emission, response, job).follow(error, residuals.length)).irradiation;
  const warnings = await arrival.warnings(kinds, { job, outcomeOf });
  const { isFound } = operator;
  const irradiation = isFound ? arrival.irradiation.map((own, i) => (isFound[i] ? own : NaN)) : arrival.irradiation;
  return { problem, operator, state, irradiation, response, residuals, isConverged, isRecycled, warnings };
}

async function iterateAt(state: Float64Array, operator: Operator, emission: Emission, job: Job): Promise<Iterate> {
  const arrival = await operator.apply(state, job);
  const response = emission.respond(arrival.irradiation);
  const residual = operator.redirected(arrival);
  addScaled(residual, -1, state);
  operator.addEmission(emission.emitted(response.power), residual);
  return { state, arrival, response, residual, residualNorm: norm(residual) };
}

/** Takes the step, or the longest of its halves that lowers the residual. At the kink of a limit none may. */
async function searchLine(
  from: Iterate,
  step: Float64Array,
  evaluate: (state: Float64Array) => Promise<Iterate>,
  halvings: number,
): Promise<Iterate> {
  const take = (share: number): Promise<Iterate> => evaluate(sumOf(from.state, share, step));
  const whole = await take(1);
  if (whole.residualNorm < from.residualNorm) return whole;
  for (let halving = 1; halving <= halvings; halving++) {
    const trial = await take(2 ** -halving);
    if (trial.residualNorm < from.residualNorm) return trial;
  }
  return whole;
}

/**
 * What would leave each element if it were irradiated at the mean level of the given temperatures. The tolerance is
 * then measured against differences, so that walls a millikelvin apart get as many digits as a furnace.
 */
function firstGuess(problem: Problem, operator: Operator, emission: Emission): Float64Array {
  const level = typicalPower(problem);
  const state = operator.uniformState(level);
  operator.addEmission(emission.emittedBeyond(emission.respond(operator.layout.uniform(level)).power, level), state);
  return state;
}

/** The mean emissive power of all that has a given temperature, weighted by how much each emits. */
function typicalPower({ mesh, walls, medium }: Problem): number {
  const onFaces = mesh.faces.size.map((area, face) => area * walls.properties.emissivity.mean[face]);
  for (const { faces } of walls.nodes) for (const face of faces) onFaces[face] = 0;
  const inCells = mesh.cells.size.map(
    (volume, cell) => medium.isGiven[cell] * 4 * medium.absorption.mean[cell] * volume,
  );
  return (dot(onFaces, walls.givenPower) + dot(inCells, medium.ownPower)) / (sum(onFaces) + sum(inCells)) || 0;
}
