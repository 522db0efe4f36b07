// Small dense systems that are symmetric and have no negative eigenvalue.

/** A pivot below this share of its diagonal entry is 0 but for rounding. */
const SINGULAR = 1e-14;

/**
 * Factors a matrix, given row by row, as L Lᵀ, and returns a function that solves with it.
 * An unknown that the equations leave open is 0.
 */
export function choleskySolver(matrix: ArrayLike<number>, order: number): (rightSide: Float64Array) => Float64Array {
  const lower = Float64Array.from(matrix);
  const perPivot = new Float64Array(order);
  for (let i = 0; i < order; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = lower[order * i + j];
      for (let k = 0; k < j; k++) rest -= lower[order * i + k] * lower[order * j + k];
      if (j < i) lower[order * i + j] = rest * perPivot[j];
      else perPivot[i] = rest > SINGULAR * matrix[order * i + i] ? 1 / Math.sqrt(rest) : 0;
    }
  }
  return (rightSide) => {
    const solution = rightSide.slice();
    for (let i = 0; i < order; i++) {
      for (let k = 0; k < i; k++) solution[i] -= lower[order * i + k] * solution[k];
      solution[i] *= perPivot[i];
    }
    for (let i = order - 1; i >= 0; i--) {
      solution[i] *= perPivot[i];
      for (let k = 0; k < i; k++) solution[k] -= lower[order * i + k] * solution[i];
    }
    return solution;
  };
}
