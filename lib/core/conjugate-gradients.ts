// Conjugate gradients (Hestenes and Stiefel, 1952), for a matrix that is symmetric and positive definite.
import { addScaled, dot, scale } from "./arrays.js";

export interface SymmetricSystem {
  multiply(vector: Float64Array): Float64Array;
  /** The matrix's diagonal, which serves as the preconditioner. */
  readonly diagonal: Float64Array;
}

/** The solution, once the residual has fallen by `tolerance`; or nothing, if `maxIterations` do not bring it there. */
export function conjugateGradients(
  system: SymmetricSystem,
  rightSide: Float64Array,
  { tolerance, maxIterations }: { tolerance: number; maxIterations: number },
): Float64Array | undefined {
  const precondition = (vector: Float64Array): Float64Array => vector.map((value, i) => value / system.diagonal[i]);
  const [solution, residual] = [new Float64Array(rightSide.length), rightSide.slice()];
  const direction = precondition(residual);
  let size = dot(residual, direction);
  const enough = tolerance * tolerance * size;
  for (let iteration = 0; iteration < maxIterations && size > enough; iteration++) {
    const image = system.multiply(direction);
    const length = size / dot(direction, image);
    addScaled(solution, length, direction);
    addScaled(residual, -length, image);
    const preconditioned = precondition(residual);
    const previous = size;
    size = dot(residual, preconditioned);
    scale(direction, size / previous);
    addScaled(direction, 1, preconditioned);
  }
  return size <= enough ? solution : undefined;
}
