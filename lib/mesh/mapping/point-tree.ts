// A k-d tree, for the nearest neighbours of a point: Friedman, Bentley and Finkel (1977).
import type { Point } from "../../geometry/vector.js";

const LEAF = 12;

export class PointTree {
  /** x, y and z for each. */
  readonly points: Float64Array;
  readonly count: number;
  /** A node is a stretch of this, split at its middle entry along the axis that is noted for that entry. */
  readonly #order: Int32Array;
  readonly #axes: Uint8Array;

  constructor(points: Float64Array) {
    this.points = points;
    this.count = points.length / 3;
    this.#order = new Int32Array(this.count).map((_, i) => i);
    this.#axes = new Uint8Array(this.count);
    this.#split(0, this.count);
  }

  /** So many of the points, or all that there are, the nearest first. */
  nearest(point: Point, most: number): number[] {
    const found = new Shortlist(most);
    this.#search(0, this.count, point, found);
    return found.items;
  }

  #split(from: number, to: number): void {
    if (to - from <= LEAF) return;
    const middle = (from + to) >> 1;
    const axis = (this.#axes[middle] = widestAxis(this.points, this.#order, from, to));
    select(this.#order.subarray(from, to), middle - from, this.points.subarray(axis));
    this.#split(from, middle);
    this.#split(middle + 1, to);
  }

  #search(from: number, to: number, point: Point, found: Shortlist): void {
    const order = this.#order;
    if (to - from <= LEAF) {
      for (let i = from; i < to; i++) found.offer(order[i], squaredDistance(this.points, order[i], point));
      return;
    }
    const middle = (from + to) >> 1;
    const axis = this.#axes[middle];
    const beyond = point[axis] - this.points[3 * order[middle] + axis];
    this.#search(beyond < 0 ? from : middle + 1, beyond < 0 ? middle : to, point, found);
    if (beyond * beyond >= found.worst) return;
    found.offer(order[middle], squaredDistance(this.points, order[middle], point));
    this.#search(beyond < 0 ? middle + 1 : from, beyond < 0 ? to : middle, point, found);
  }
}

export function squaredDistance(points: Float64Array, index: number, point: Point): number {
  const x = points[3 * index] - point[0];
  const y = points[3 * index + 1] - point[1];
  const z = points[3 * index + 2] - point[2];
  return x * x + y * y + z * z;
}

/** The items with the lowest scores, in their order. */
class Shortlist {
  readonly items: number[] = [];
  /** The score to beat. */
  worst = Infinity;
  readonly #scores: number[] = [];
  readonly #most: number;

  constructor(most: number) {
    this.#most = most;
  }

  offer(item: number, score: number): void {
    if (score >= this.worst) return;
    const { items } = this;
    const scores = this.#scores;
    let at = Math.min(items.length, this.#most - 1);
    for (; at > 0 && scores[at - 1] > score; at--) {
      items[at] = items[at - 1];
      scores[at] = scores[at - 1];
    }
    items[at] = item;
    scores[at] = score;
    if (items.length === this.#most) this.worst = scores[this.#most - 1];
  }
}

function widestAxis(points: Float64Array, order: Int32Array, from: number, to: number): number {
  const widths = [0, 1, 2].map((axis) => {
    let least = Infinity;
    let greatest = -Infinity;
    for (let i = from; i < to; i++) {
      least = Math.min(least, points[3 * order[i] + axis]);
      greatest = Math.max(greatest, points[3 * order[i] + axis]);
    }
    return greatest - least;
  });
  return widths.indexOf(Math.max(...widths));
}

/** Hoare's selection: puts the entry of this rank in its place, with none greater before it. The key of item i is `keys[3 i]`. */
function select(order: Int32Array, rank: number, keys: Float64Array): void {
  for (let low = 0, high = order.length - 1; low < high;) {
    const pivot = keys[3 * order[rank]];
    let i = low;
    let j = high;
    while (i <= j) {
      while (keys[3 * order[i]] < pivot) i++;
      while (keys[3 * order[j]] > pivot) j--;
      if (i > j) break;
      const moved = order[i];
      order[i++] = order[j];
      order[j--] = moved;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
}
