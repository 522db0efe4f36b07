// The inner loop of a dense elimination. It works on tiles of 3 × 3 entries, so that each number that it loads serves
// in three products. That is four times as fast as adding one vector's product after another.
import { packedIndex, type SymmetricMatrix } from "./symmetric-matrix.js";

/** matrix += Σ v vᵀ, over some vectors. */
export function addOuterProducts(matrix: SymmetricMatrix, vectors: readonly Float64Array[]): void {
  const depth = vectors.length;
  // Row i holds the i-th entry of each vector. Two rows of zeros fill up the last tiles.
  const panel = new Float64Array((matrix.order + 2) * depth);
  vectors.forEach((vector, k) => vector.forEach((value, i) => (panel[i * depth + k] = value)));
  for (let row = 0; row < matrix.order; row += 3) {
    for (let column = 0; column <= row; column += 3) addTile(matrix, panel, depth, row, column);
  }
}

function addTile(matrix: SymmetricMatrix, panel: Float64Array, depth: number, row: number, column: number): void {
  // prettier-ignore
  let s00 = 0, s01 = 0, s02 = 0, s10 = 0, s11 = 0, s12 = 0, s20 = 0, s21 = 0, s22 = 0;
  // prettier-ignore
  for (let i = row * depth, j = column * depth, end = i + depth; i < end; i++, j++) {
    const a0 = panel[i], a1 = panel[i + depth], a2 = panel[i + 2 * depth];
    const b0 = panel[j], b1 = panel[j + depth], b2 = panel[j + 2 * depth];
    s00 += a0 * b0; s01 += a0 * b1; s02 += a0 * b2;
    s10 += a1 * b0; s11 += a1 * b1; s12 += a1 * b2;
    s20 += a2 * b0; s21 += a2 * b1; s22 += a2 * b2;
  }
  addThree(matrix, row, column, s00, s01, s02);
  addThree(matrix, row + 1, column, s10, s11, s12);
  addThree(matrix, row + 2, column, s20, s21, s22);
}

/** Adds to three entries side by side, as far as they lie in the lower triangle. */
function addThree(
  { order, entries }: SymmetricMatrix,
  row: number,
  column: number,
  a: number,
  b: number,
  c: number,
): void {
  if (row >= order) return;
  const first = packedIndex(row, column);
  entries[first] += a;
  if (column + 1 <= row) entries[first + 1] += b;
  if (column + 2 <= row) entries[first + 2] += c;
}
