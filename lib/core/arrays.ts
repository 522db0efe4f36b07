// Small tools for flat arrays of numbers.

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** The least and the greatest value. Unlike `Math.min(...values)`, it takes any number of them. */
export function extent(values: ArrayLike<number>): [number, number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return [least, greatest];
}

export function clamp(value: number, lower: number, upper: number): number {
  return Math.min(upper, Math.max(lower, value));
}

/** The integers from 0 up to, but without, `count`. */
export function range(count: number): number[] {
  const values = new Array<number>(count);
  for (let i = 0; i < count; i++) values[i] = i;
  return values;
}

/** The item with the lowest score; the first of them in a tie. */
export function leastBy<Item>(items: Iterable<Item>, score: (item: Item) => number): Item {
  let best: { item: Item; score: number } | undefined;
  for (const item of items) {
    const value = score(item);
    if (!best || value < best.score) best = { item, score: value };
  }
  if (!best) throw new RangeError("leastBy needs at least one item");
  return best.item;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function norm(vector: Float64Array): number {
  return Math.sqrt(dot(vector, vector));
}

/** target += factor × addend */
export function addScaled(target: Float64Array, factor: number, addend: Float64Array): void {
  for (let i = 0; i < addend.length; i++) target[i] += factor * addend[i];
}

/** target = minuend − target */
export function subtractFrom(minuend: Float64Array, target: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] = minuend[i] - target[i];
}

/** first + factor × second, as a new array. */
export function sumOf(first: Float64Array, factor: number, second: Float64Array): Float64Array {
  const total = first.slice();
  addScaled(total, factor, second);
  return total;
}

/** Element by element, as a new array. */
export function product(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((value, i) => value * b[i]);
}

export function scale(vector: Float64Array, factor: number): void {
  for (let i = 0; i < vector.length; i++) vector[i] *= factor;
}

/** The index of the first value that is not below `value`, in an ascending list. */
export function lowerBound(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** For each key from 0 to `count` − 1, the indices that hold it. Negative keys are left out. */
export function indicesByKey(keys: ArrayLike<number>, count: number): number[][] {
  const groups = range(count).map((): number[] => []);
  for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) groups[keys[i]].push(i);
  return groups;
}
