/** Where an entry lies when the lower triangle, with its diagonal, is stored row by row. */
export function packedIndex(row: number, column: number): number {
  return row >= column ? (row * (row + 1)) / 2 + column : (column * (column + 1)) / 2 + row;
}

/** A dense symmetric matrix. */
export class SymmetricMatrix {
  readonly order: number;
  /** See {@link packedIndex}. */
  readonly entries: Float64Array;

  constructor(order: number) {
    this.order = order;
    this.entries = new Float64Array(packedIndex(order, 0));
  }

  static bytes(order: number): number {
    return 8 * packedIndex(order, 0);
  }

  get(row: number, column: number): number {
    return this.entries[packedIndex(row, column)];
  }

  /** Adds to an entry, and so to its mirror image. */
  add(row: number, column: number, amount: number): void {
    this.entries[packedIndex(row, column)] += amount;
  }

  row(row: number): Float64Array {
    const values = new Float64Array(this.order);
    for (let column = 0; column < this.order; column++) values[column] = this.get(row, column);
    return values;
  }

  /** Σ X_ij v_j for each i. */
  times(vector: Float64Array): Float64Array {
    const product = new Float64Array(this.order);
    for (let row = 0; row < this.order; row++) addRowProduct(this.entries, row, vector, product);
    return product;
  }

  /** Σ X_ij (v_j − v_i) for each i. What one gains the other loses, and a uniform vector gives exactly 0. */
  timesDifferences(vector: Float64Array): Float64Array {
    const gains = new Float64Array(this.order);
    for (let row = 1; row < this.order; row++) addRowGains(this.entries, row, vector, gains);
    return gains;
  }

  /** Multiplies X_ij by s_i s_j. */
  scale(factors: Float64Array): void {
    const { entries } = this;
    for (let row = 0, entry = 0; row < this.order; row++) {
      for (let column = 0; column <= row; column++) entries[entry++] *= factors[row] * factors[column];
    }
  }
}

function addRowProduct(entries: Float64Array, row: number, vector: Float64Array, product: Float64Array): void {
  const values = entries.subarray(packedIndex(row, 0));
  const own = vector[row];
  let total = values[row] * own;
  for (let column = 0; column < row; column++) {
    total += values[column] * vector[column];
    product[column] += values[column] * own;
  }
  product[row] += total;
}

function addRowGains(entries: Float64Array, row: number, vector: Float64Array, gains: Float64Array): void {
  const values = entries.subarray(packedIndex(row, 0));
  const own = vector[row];
  let total = 0;
  for (let column = 0; column < row; column++) {
    const gain = values[column] * (vector[column] - own);
    total += gain;
    gains[column] -= gain;
  }
  gains[row] += total;
}
