/** Where an entry lies when the lower triangle, with its diagonal, is stored row by row. */
export function packedIndex(row: number, column: number): number {
  const later = Math.max(row, column);
  return (later * (later + 1)) / 2 + Math.min(row, column);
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

  copy(): SymmetricMatrix {
    const copy = new SymmetricMatrix(this.order);
    copy.entries.set(this.entries);
    return copy;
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

  rowSums(): Float64Array {
    return this.times(new Float64Array(this.order).fill(1));
  }

  /** Σ X_ij v_j for each i. */
  times(vector: Float64Array): Float64Array {
    const product = new Float64Array(this.order);
    if (this.order % 2 === 1) product[0] = this.entries[0] * vector[0];
    for (let row = this.order % 2; row < this.order; row += 2) addProductsOfTwoRows(this.entries, row, vector, product);
    return product;
  }

  /** Σ X_ij (v_j − v_i) for each i. What one gains the other loses, and a uniform vector gives exactly 0. */
  timesDifferences(vector: Float64Array): Float64Array {
    const gains = new Float64Array(this.order);
    for (let row = this.order % 2; row < this.order; row += 2) addGainsOfTwoRows(this.entries, row, vector, gains);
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

// Two rows at a time share each visit to the vectors, and their sums do not wait for each other.
function addProductsOfTwoRows(entries: Float64Array, row: number, vector: Float64Array, product: Float64Array): void {
  const upper = packedIndex(row, 0) | 0;
  const lower = (upper + row + 1) | 0;
  const first = vector[row];
  const second = vector[row + 1];
  let firstTotal = entries[upper + row] * first + entries[lower + row] * second;
  let secondTotal = entries[lower + row] * first + entries[lower + row + 1] * second;
  for (let column = 0; column < row; column++) {
    const above = entries[upper + column];
    const below = entries[lower + column];
    const other = vector[column];
    firstTotal += above * other;
    secondTotal += below * other;
    product[column] += above * first + below * second;
  }
  product[row] += firstTotal;
  product[row + 1] += secondTotal;
}

function addGainsOfTwoRows(entries: Float64Array, row: number, vector: Float64Array, gains: Float64Array): void {
  const upper = packedIndex(row, 0) | 0;
  const lower = (upper + row + 1) | 0;
  const first = vector[row];
  const second = vector[row + 1];
  let firstTotal = entries[lower + row] * (second - first);
  let secondTotal = -firstTotal;
  for (let column = 0; column < row; column++) {
    const other = vector[column];
    const above = entries[upper + column] * (other - first);
    const below = entries[lower + column] * (other - second);
    firstTotal += above;
    secondTotal += below;
    gains[column] -= above + below;
  }
  gains[row] += firstTotal;
  gains[row + 1] += secondTotal;
}
