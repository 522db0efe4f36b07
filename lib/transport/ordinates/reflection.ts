// How a mirror turns the directions into one another.
//
// A mirror along the axes turns each exactly into another. At any other tilt the image falls between directions, and is
// shared among the nearest. The shares are then balanced, so that a uniform intensity stays uniform and no energy is lost.
import { range, sum } from "../../core/arrays.js";
import { addProduct, SparseRows, transposed, type SparseMatrix } from "../../core/sparse.js";
import { dotProduct, type Point } from "../../geometry/vector.js";
import type { Directions } from "./directions.js";

export interface Reflection {
  /** The directions that leave the mirror. Their opposites arrive at it. */
  readonly leaving: Int32Array;
  /** For each of those, its weight times its cosine to the normal. */
  readonly fluxes: Float64Array;
  /** The flux that leaves along each, for a unit intensity that arrives against each. By reciprocity it is symmetric. */
  readonly exchange: SparseMatrix;
  /** What `exchange` leaves over of each flux. That little is mixed. */
  readonly remainders: Float64Array;
}

/** A direction with a smaller cosine runs along the mirror. */
const GRAZING = 1e-13;
const NEAREST = 3;
const BALANCING_STEPS = 40;

export function reflectionAt(normal: Point, directions: Directions): Reflection {
  const vectorOf = (direction: number): Point => [...directions.vectors.subarray(3 * direction, 3 * direction + 3)];
  const leaving = range(directions.count).filter((direction) => dotProduct(normal, vectorOf(direction)) > GRAZING);
  const vectors = leaving.map(vectorOf);
  const fluxes = Float64Array.from(
    leaving,
    (direction, i) => directions.weights[direction] * dotProduct(normal, vectors[i]),
  );
  const exchange = symmetrised(nearestImages(normal, vectors, fluxes));
  balance(exchange, fluxes);
  const covered = rowSums(exchange);
  const remainders = fluxes.map((flux, i) => Math.max(0, flux - covered[i]));
  return { leaving: Int32Array.from(leaving), fluxes, exchange, remainders };
}

/** The intensity that leaves along each direction, given that which arrives against each. */
export function reflect({ fluxes, exchange, remainders }: Reflection, arriving: Float64Array): Float64Array {
  let [mixed, total] = [0, 0];
  for (let i = 0; i < remainders.length; i++) {
    mixed += remainders[i] * arriving[i];
    total += remainders[i];
  }
  const leaving = new Float64Array(fluxes.length);
  addProduct(leaving, 1, exchange, arriving);
  for (let i = 0; i < leaving.length; i++)
    leaving[i] = (leaving[i] + (total && (remainders[i] * mixed) / total)) / fluxes[i];
  return leaving;
}

/** Shares each flux among the directions that are nearest to its image, by the inverse square of their distance. */
function nearestImages(normal: Point, vectors: readonly Point[], fluxes: Float64Array): SparseMatrix {
  // The part of a direction that lies along the axes that the mesh lacks. No mirror changes it.
  const hidden = vectors.map((vector) => (normal.length < 3 ? Math.sqrt(1 - dotProduct(vector, vector)) : 0));
  const rows = new SparseRows(vectors.length, vectors.length);
  vectors.forEach((vector, i) => {
    const [x, y, z] = vector.map((own, axis) => 2 * dotProduct(normal, vector) * (normal[axis] ?? 0) - own);
    const closeness = vectors.map(
      (other, j) =>
        1 / (1e-40 + (other[0] - x) ** 2 + (other[1] - y) ** 2 + (other[2] - z) ** 2 + (hidden[j] - hidden[i]) ** 2),
    );
    const nearest = greatestOf(closeness, NEAREST).filter((j, _, [best]) => closeness[j] > 1e-12 * closeness[best]);
    const total = sum(nearest.map((j) => closeness[j]));
    for (const j of nearest) rows.add(j, (fluxes[i] * closeness[j]) / total);
    rows.endRow();
  });
  return rows.finish();
}

/** The indices of the greatest few values, the greatest first. */
function greatestOf(values: readonly number[], count: number): number[] {
  let best: number[] = [];
  for (let i = 0; i < values.length; i++) {
    if (best.length < count || values[i] > values[best[count - 1]])
      best = [...best, i].sort((a, b) => values[b] - values[a]).slice(0, count);
  }
  return best;
}

function symmetrised(matrix: SparseMatrix): SparseMatrix {
  const [mirrored, rows] = [transposed(matrix), new SparseRows(matrix.columnCount, matrix.columnCount)];
  for (let row = 0; row < matrix.columnCount; row++) {
    rows.addRow(matrix, row, 0.5);
    rows.addRow(mirrored, row, 0.5);
    rows.endRow();
  }
  return rows.finish();
}

function rowSums(matrix: SparseMatrix): Float64Array {
  const sums = new Float64Array(matrix.columnCount);
  addProduct(sums, 1, matrix, new Float64Array(sums.length).fill(1));
  return sums;
}

/** Scales rows and columns alike toward the fluxes (Sinkhorn, 1964). The last step leaves no row above its own. */
function balance(matrix: SparseMatrix, fluxes: Float64Array): void {
  const { start, columns, values } = matrix;
  for (let step = 0; step <= BALANCING_STEPS; step++) {
    const ratios = rowSums(matrix).map((total, row) => fluxes[row] / total);
    ratios.forEach((own, row) => {
      for (let at = start[row]; at < start[row + 1]; at++) {
        const other = ratios[columns[at]];
        values[at] *= step < BALANCING_STEPS ? Math.sqrt(own * other) : Math.min(own, other);
      }
    });
  }
}
