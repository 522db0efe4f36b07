// Adds rays to a reading until it settles. Independent replicates of evenly spread rays tell its error.
import { addScaled, range, sum } from "../../core/arrays.js";
import { combine } from "../../core/hash.js";
import type { Mesh } from "../../mesh/mesh.js";
import { scatterOf } from "../standard-errors.js";
import { DEPARTURES, DOUBT, LOST, POWER, TURNED, WEIGHT, type Follower } from "./follower.js";

export const REPLICATES = 16;

/** The rays after which a view that shows nothing at all counts as dark. */
const IN_THE_DARK = 250_000;

/** The relative error that a reading may have without a warning. */
export const accuracyIn = ({ dimension }: Mesh): number => (dimension === 3 ? 0.01 : 0.005);

export interface Effort {
  /** The relative standard error to reach. */
  readonly error: number;
  readonly mostRays: number;
  /** No more rays are added once a reading has taken so many steps. */
  readonly mostSteps: number;
  readonly seed: number;
}

/** In the units of an emissive power, W/m². */
export interface Estimate {
  /** π times the intensity. */
  readonly power: number;
  /** The standard errors from the sensor's own rays, and from the noise in the solution. */
  readonly ownError: number;
  readonly solutionError: number;
  /** By how much the faces' values may put it off. */
  readonly doubt: number;
  /** The share of the view that could not be followed to its end. */
  readonly lost: number;
  readonly rays: number;
}

/** A way to cast rays, in bundles. */
export interface Sampling {
  readonly raysPerBundle: number;
  /** In each replicate. */
  readonly fewestBundles: number;
  cast(stream: number, bundle: number, tally: Float64Array): void;
  /** What one ray might bring that no other has met, times the number of bundles. */
  elusive(power: number, turned: number): number;
  /** Whether there is something bright that might be seen, so that seeing nothing at all settles nothing. */
  readonly expectsLight?: boolean;
  /** Whether it would be better to begin again in another way. */
  isOutdone?(estimate: Estimate): boolean;
}

export function estimateOf(tally: Float64Array, rays: number, ownError = 0): Estimate {
  const mean = (entry: number): number => tally[entry] / tally[WEIGHT];
  const departures = range(tally.length - DEPARTURES).map((variant) => mean(DEPARTURES + variant));
  const solutionError = departures.length > 0 ? scatterOf(0, departures) : 0;
  return { power: Math.max(0, mean(POWER)), ownError, solutionError, doubt: mean(DOUBT), lost: mean(LOST), rays };
}

/** It pauses after each replicate's share of a round. */
export function* settle(follower: Follower, sampling: Sampling, effort: Effort): Generator<void, Estimate, void> {
  const tallies = range(REPLICATES).map(() => follower.newTally());
  const mostBundles = Math.max(1, Math.floor(effort.mostRays / (REPLICATES * sampling.raysPerBundle)));
  const lastStep = follower.steps + effort.mostSteps;
  let done = 0;
  for (let bundles = Math.min(mostBundles, sampling.fewestBundles); ; bundles = Math.min(mostBundles, 2 * bundles)) {
    for (const [replicate, tally] of tallies.entries()) {
      const stream = combine(effort.seed, replicate);
      for (let bundle = done; bundle < bundles; bundle++) sampling.cast(stream, bundle, tally);
      yield;
    }
    done = bundles;
    const estimate = pooled(tallies, sampling, REPLICATES * bundles);
    const isSpent = done === mostBundles || follower.steps > lastStep;
    if (isSpent || isSettled(estimate, sampling, effort) || sampling.isOutdone?.(estimate)) return estimate;
  }
}

/** A reading of NaN settles at once. */
export const isSettled = (
  { power, ownError, rays }: Estimate,
  { expectsLight }: Sampling,
  { error }: Effort,
): boolean => (power === 0 && expectsLight ? rays >= IN_THE_DARK : !(ownError > error * power));

/** Dividing by the sum of the weights makes a uniform field exact. */
function pooled(tallies: readonly Float64Array[], sampling: Sampling, bundles: number): Estimate {
  const total = new Float64Array(tallies[0].length);
  for (const tally of tallies) addScaled(total, 1, tally);
  const power = total[POWER] / total[WEIGHT];
  const squares = sum(tallies.map((tally) => (tally[POWER] - power * tally[WEIGHT]) ** 2));
  const scatter = Math.sqrt((squares * REPLICATES) / (REPLICATES - 1)) / total[WEIGHT];
  // Replicates agree on a thing that none of their rays has met. One more ray might have, so that is error too.
  const missed = sampling.elusive(power, total[TURNED] / total[WEIGHT]) / bundles;
  return estimateOf(total, bundles * sampling.raysPerBundle, Math.hypot(scatter, missed));
}
