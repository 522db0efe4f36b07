// Conjugate gradients (Hestenes and Stiefel, 1952), for a matrix that is symmetric and has no negative eigenvalue.
import { addScaled, dot, scale } from "./arrays.js";
import type { Steps } from "./job.js";

export interface SymmetricSystem {
  multiply(vector: Float64Array): Float64Array;
  /** The matrix's diagonal or something like it, as the preconditioner. An unknown whose entry is 0 stays 0. */
  readonly diagonal: Float64Array;
  /** A better preconditioner, if there is one. It must be symmetric too. */
  readonly precondition?: (vector: Float64Array) => Float64Array;
}

/** Along a direction in which the matrix is smaller than this share of its diagonal, it is 0 but for rounding. */
const SINGULAR = 1e-12;

/** It has converged once the residual has fallen by `tolerance`. It stops short at a direction that changes nothing. */
export function* conjugateGradients(
  system: SymmetricSystem,
  rightSide: Float64Array,
  { tolerance, maxIterations }: { tolerance: number; maxIterations: number },
): Steps<{ solution: Float64Array; isConverged: boolean }> {
  const { diagonal } = system;
  const precondition =
    system.precondition ?? ((vector: Float64Array) => vector.map((value, i) => diagonal[i] && value / diagonal[i]));
  const [solution, residual] = [new Float64Array(rightSide.length), rightSide.slice()];
  const direction = precondition(residual);
  let size = dot(residual, direction);
  const enough = tolerance * tolerance * size;
  for (let iteration = 0; iteration < maxIterations && size > enough; iteration++) {
    const image = system.multiply(direction);
    const curvature = dot(direction, image);
    if (!(curvature > SINGULAR * weightedSquares(direction, diagonal))) break;
    addScaled(solution, size / curvature, direction);
    addScaled(residual, -size / curvature, image);
    const preconditioned = precondition(residual);
    const previous = size;
    size = dot(residual, preconditioned);
    scale(direction, size / previous);
    addScaled(direction, 1, preconditioned);
    yield iteration / maxIterations;
  }
  return { solution, isConverged: size <= enough };
}

function weightedSquares(vector: Float64Array, weights: Float64Array): number {
  let total = 0;
  for (let i = 0; i < vector.length; i++) total += weights[i] * vector[i] * vector[i];
  return total;
}
