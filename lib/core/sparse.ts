// Sparse matrices, stored row by row.

/** The entries of row r in `columns` and `values` run from start[r] up to start[r + 1]. */
export interface SparseMatrix {
  readonly start: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  readonly columnCount: number;
}

export const rowCount = ({ start }: SparseMatrix): number => start.length - 1;

/** Builds a matrix one row at a time. What is added to one column of a row is summed. */
export class SparseRows {
  readonly #start: Int32Array;
  /** Where each column last had an entry. */
  readonly #places: Int32Array;
  #columns = new Int32Array(1024);
  #values = new Float64Array(1024);
  #row = 0;
  #count = 0;

  constructor(rows: number, columnCount: number) {
    this.#start = new Int32Array(rows + 1);
    this.#places = new Int32Array(columnCount).fill(-1);
  }

  add(column: number, value: number): void {
    if (this.#places[column] >= this.#start[this.#row]) {
      this.#values[this.#places[column]] += value;
      return;
    }
    if (this.#count === this.#columns.length) this.#grow();
    this.#places[column] = this.#count;
    this.#columns[this.#count] = column;
    this.#values[this.#count++] = value;
  }

  /** Adds a multiple of a row of another matrix. */
  addRow({ start, columns, values }: SparseMatrix, row: number, factor: number): void {
    for (let at = start[row]; at < start[row + 1]; at++) this.add(columns[at], factor * values[at]);
  }

  endRow(): void {
    this.#start[++this.#row] = this.#count;
  }

  finish(): SparseMatrix {
    const [columns, values] = [this.#columns.subarray(0, this.#count), this.#values.subarray(0, this.#count)];
    return { start: this.#start, columns, values, columnCount: this.#places.length };
  }

  /** Makes room for what the rows so far suggest that all will need. */
  #grow(): void {
    const expected = (1.05 * this.#count * this.#start.length) / (this.#row + 1);
    const room = Math.ceil(Math.min(8 * this.#count, Math.max(1.2 * this.#count, expected)));
    const [columns, values] = [new Int32Array(room), new Float64Array(room)];
    columns.set(this.#columns);
    values.set(this.#values);
    [this.#columns, this.#values] = [columns, values];
  }
}

/** target += factor × matrix × vector */
export function addProduct(target: Float64Array, factor: number, matrix: SparseMatrix, vector: Float64Array): void {
  const { start, columns, values } = matrix;
  for (let row = 0; row + 1 < start.length; row++) {
    let total = 0;
    for (let at = start[row], end = start[row + 1]; at < end; at++) total += values[at] * vector[columns[at]];
    target[row] += factor * total;
  }
}

/** matrixᵀ × vector */
export function transposedProduct(matrix: SparseMatrix, vector: Float64Array): Float64Array {
  const { start, columns, values } = matrix;
  const product = new Float64Array(matrix.columnCount);
  for (let row = 0; row + 1 < start.length; row++) {
    const own = vector[row];
    for (let at = start[row], end = start[row + 1]; at < end; at++) product[columns[at]] += values[at] * own;
  }
  return product;
}

export function transposed(matrix: SparseMatrix): SparseMatrix {
  const start = new Int32Array(matrix.columnCount + 1);
  for (const column of matrix.columns) start[column + 1]++;
  for (let column = 0; column < matrix.columnCount; column++) start[column + 1] += start[column];
  const next = start.slice();
  const [columns, values] = [new Int32Array(matrix.columns.length), new Float64Array(matrix.columns.length)];
  for (let row = 0; row < rowCount(matrix); row++) {
    for (let at = matrix.start[row]; at < matrix.start[row + 1]; at++) {
      const place = next[matrix.columns[at]]++;
      columns[place] = row;
      values[place] = matrix.values[at];
    }
  }
  return { start, columns, values, columnCount: rowCount(matrix) };
}

export function matrixProduct(left: SparseMatrix, right: SparseMatrix): SparseMatrix {
  const rows = new SparseRows(rowCount(left), right.columnCount);
  for (let row = 0; row < rowCount(left); row++) {
    for (let at = left.start[row]; at < left.start[row + 1]; at++)
      rows.addRow(right, left.columns[at], left.values[at]);
    rows.endRow();
  }
  return rows.finish();
}

export function diagonalOf(matrix: SparseMatrix): Float64Array {
  const { start, columns, values } = matrix;
  return new Float64Array(rowCount(matrix)).map((_, row) => values[columns.indexOf(row, start[row])]);
}
