// Linear interpolation between the rows of a table with several axes.
import type { Limits } from "../fits.js";

/** Rows of equal length at every combination of the ascending `axes`, with the first axis outermost. */
export interface Grid {
  readonly axes: readonly (readonly number[])[];
  readonly rows: readonly ArrayLike<number>[];
}

export const limitsOf = (axis: readonly number[]): Limits => [axis[0], axis[axis.length - 1]];

/** The position of a value among ascending nodes, as an index with a fraction. It stops at the ends. */
export function positionIn(nodes: ArrayLike<number>, value: number): number {
  let lower = 0;
  let upper = nodes.length - 1;
  if (value <= nodes[lower]) return lower;
  if (value >= nodes[upper]) return upper;
  while (upper - lower > 1) {
    const middle = (lower + upper) >> 1;
    if (nodes[middle] <= value) lower = middle;
    else upper = middle;
  }
  return lower + (value - nodes[lower]) / (nodes[upper] - nodes[lower]);
}

/** The inverse of {@link positionIn}. */
export function valueAt(values: ArrayLike<number>, position: number): number {
  const lower = Math.floor(position);
  return lower === position ? values[lower] : values[lower] + (position - lower) * (values[lower + 1] - values[lower]);
}

/** Fills `into` with the row at a point. Beyond the ends of an axis, the rows there hold. */
export function rowAt({ axes, rows }: Grid, point: readonly number[], into: Float64Array): Float64Array {
  const add = (axis: number, index: number, share: number): void => {
    if (axis === axes.length) {
      const row = rows[index];
      for (let column = 0; column < into.length; column++) into[column] += share * row[column];
      return;
    }
    const position = positionIn(axes[axis], point[axis]);
    const lower = Math.floor(position);
    const next = index * axes[axis].length + lower;
    add(axis + 1, next, share * (lower + 1 - position));
    if (position > lower) add(axis + 1, next + 1, share * (position - lower));
  };
  into.fill(0);
  add(0, 0, 1);
  return into;
}
