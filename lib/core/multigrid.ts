// Algebraic multigrid by smoothed aggregation (Vaněk, Mandel and Brezina, Computing 56, 1996), for the matrix of a
// diffusion equation. Relaxation removes the rough part of an error. What is left is smooth, and so shows on a coarser
// level, whose unknowns are clumps of the finer ones. One cycle costs a few products with the matrix, at any size.
import { choleskySolver } from "./cholesky.js";
import type { Steps } from "./job.js";
import {
  addProduct,
  diagonalOf,
  matrixProduct,
  rowCount,
  SparseRows,
  transposed,
  transposedProduct,
  type SparseMatrix,
} from "./sparse.js";

/** An approximate inverse. It is linear and symmetric. */
export type Cycle = (rightSide: Float64Array) => Float64Array;

/** So few unknowns are solved for directly. */
const COARSEST = 120;

export function* multigrid(matrix: SparseMatrix): Steps<Cycle> {
  if (rowCount(matrix) <= COARSEST) return choleskySolver(denseOf(matrix), rowCount(matrix));
  const diagonal = diagonalOf(matrix);
  const isStrong = strongCouplings(matrix, diagonal);
  const prolongation = smoothedProlongation(matrix, isStrong, clumpsOf(matrix, isStrong));
  yield 0;
  const spread = matrixProduct(matrix, prolongation);
  yield 0;
  const coarser = yield* multigrid(matrixProduct(transposed(prolongation), spread));
  return cycleOf(matrix, diagonal, prolongation, coarser);
}

function cycleOf(matrix: SparseMatrix, diagonal: Float64Array, prolongation: SparseMatrix, coarser: Cycle): Cycle {
  return (rightSide) => {
    const solution = new Float64Array(rightSide.length);
    relax(matrix, diagonal, rightSide, solution, 1);
    const residual = rightSide.slice();
    addProduct(residual, -1, matrix, solution);
    addProduct(solution, 1, prolongation, coarser(transposedProduct(prolongation, residual)));
    relax(matrix, diagonal, rightSide, solution, -1);
    return solution;
  };
}

/** One pass of Gauss–Seidel, forward or backward. */
function relax(
  { start, columns, values }: SparseMatrix,
  diagonal: Float64Array,
  rightSide: Float64Array,
  solution: Float64Array,
  way: 1 | -1,
): void {
  const count = diagonal.length;
  for (let row = way > 0 ? 0 : count - 1; row >= 0 && row < count; row += way) {
    let residual = rightSide[row];
    for (let at = start[row], end = start[row + 1]; at < end; at++) residual -= values[at] * solution[columns[at]];
    if (diagonal[row] > 0) solution[row] += residual / diagonal[row];
  }
}

/** A coupling is strong from this share of its row's strongest. Stretched bricks have false ones of a quarter. */
const STRONG = 0.3;
/** A row whose strongest is below this share of its diagonal is ruled by absorption, and relaxation alone solves it. */
const NEGLIGIBLE = 0.01;

function strongCouplings({ start, values }: SparseMatrix, diagonal: Float64Array): Uint8Array {
  const isStrong = new Uint8Array(values.length);
  for (let row = 0; row < diagonal.length; row++) {
    let strongest = 0;
    for (let at = start[row]; at < start[row + 1]; at++) strongest = Math.max(strongest, -values[at]);
    if (!(strongest > NEGLIGIBLE * diagonal[row])) continue;
    for (let at = start[row]; at < start[row + 1]; at++) if (-values[at] >= STRONG * strongest) isStrong[at] = 1;
  }
  return isStrong;
}

const NO_CLUMP = -1;

interface Clumps {
  readonly count: number;
  readonly clumpOf: Int32Array;
}

/** An unknown whose strong neighbours are all free forms a clump with them. The rest then join a neighbour's. */
function clumpsOf(matrix: SparseMatrix, isStrong: Uint8Array): Clumps {
  const { start, columns } = matrix;
  const seeded = new Int32Array(rowCount(matrix)).fill(NO_CLUMP);
  const takenNeighbour = (row: number): number => {
    for (let at = start[row]; at < start[row + 1]; at++)
      if (isStrong[at] && seeded[columns[at]] !== NO_CLUMP) return seeded[columns[at]];
    return NO_CLUMP;
  };
  let count = 0;
  for (let row = 0; row < seeded.length; row++) {
    if (seeded[row] !== NO_CLUMP || takenNeighbour(row) !== NO_CLUMP) continue;
    for (let at = start[row]; at < start[row + 1]; at++) if (isStrong[at]) seeded[row] = seeded[columns[at]] = count;
    if (seeded[row] === count) count++;
  }
  return { count, clumpOf: seeded.map((clump, row) => (clump === NO_CLUMP ? takenNeighbour(row) : clump)) };
}

/** Jacobi's damping: 4/3 over the greatest eigenvalue, which is about 2. */
const DAMPING = 2 / 3;

/** Each clump's step function, rounded off by one step of Jacobi's method along the strong couplings. */
function smoothedProlongation(matrix: SparseMatrix, isStrong: Uint8Array, { count, clumpOf }: Clumps): SparseMatrix {
  const { start, columns, values } = matrix;
  const rows = new SparseRows(clumpOf.length, count);
  for (let row = 0; row < clumpOf.length; row++) {
    let [strong, all] = [0, 0];
    for (let at = start[row]; at < start[row + 1]; at++) {
      all += values[at];
      if (isStrong[at]) strong -= values[at];
    }
    // The weak couplings count toward the diagonal, so that a constant stays one where nothing absorbs.
    const diagonal = strong + Math.max(0, all);
    if (clumpOf[row] !== NO_CLUMP) rows.add(clumpOf[row], 1 - DAMPING);
    for (let at = start[row]; at < start[row + 1]; at++) {
      const clump = clumpOf[columns[at]];
      if (isStrong[at] && clump !== NO_CLUMP) rows.add(clump, (-DAMPING * values[at]) / diagonal);
    }
    rows.endRow();
  }
  return rows.finish();
}

function denseOf(matrix: SparseMatrix): Float64Array {
  const { start, columns, values } = matrix;
  const order = rowCount(matrix);
  const dense = new Float64Array(order * order);
  for (let row = 0; row < order; row++)
    for (let at = start[row]; at < start[row + 1]; at++) dense[order * row + columns[at]] = values[at];
  return dense;
}
