// A bounding-volume hierarchy: a binary tree of boxes around items, as flat arrays.
import type { Corners } from "./polygons.js";

/** Node 0 is the root. A box is six numbers: the least x, y and z, then the greatest. */
export interface Hierarchy {
  readonly boxes: Float64Array;
  /** A leaf's first entry in `items`; or else the first of the node's two children, which lie side by side. */
  readonly first: Int32Array;
  /** How many items a leaf has, and 0 for any other node. */
  readonly count: Int32Array;
  readonly items: Int32Array;
}

const LEAF = 4;
const BINS = 12;

/** The box around each element, widened by a margin. */
export function boxesOf(points: ArrayLike<number>, { start, corners }: Corners, margin = 0): Float64Array {
  const boxes = emptyBoxes(start.length - 1);
  for (let element = 0; element + 1 < start.length; element++) {
    for (let corner = start[element]; corner < start[element + 1]; corner++) {
      for (let axis = 0, at = 6 * element; axis < 3; axis++, at++) {
        boxes[at] = Math.min(boxes[at], points[3 * corners[corner] + axis] - margin);
        boxes[at + 3] = Math.max(boxes[at + 3], points[3 * corners[corner] + axis] + margin);
      }
    }
  }
  return boxes;
}

export function buildHierarchy(itemBoxes: Float64Array): Hierarchy {
  const items = new Int32Array(itemBoxes.length / 6).map((_, item) => item);
  const most = Math.max(1, 2 * items.length);
  const [boxes, first, count] = [emptyBoxes(most), new Int32Array(most), new Int32Array(most)];
  count[0] = items.length;
  let nodes = 1;
  for (let node = 0; node < nodes; node++) {
    const own = items.subarray(first[node], first[node] + count[node]);
    for (const item of own) widen(boxes, node, itemBoxes, item);
    if (own.length <= LEAF) continue;
    const parting = partition(own, itemBoxes);
    first.set([first[node], first[node] + parting], nodes);
    count.set([parting, own.length - parting], nodes);
    [first[node], count[node]] = [nodes, 0];
    nodes += 2;
  }
  return { boxes: boxes.slice(0, 6 * nodes), first: first.slice(0, nodes), count: count.slice(0, nodes), items };
}

/** Visits the items of each leaf whose box passes a test, as did those above it. The box begins at `boxes[at]`. */
export function search(
  { boxes, first, count, items }: Hierarchy,
  passes: (boxes: Float64Array, at: number) => boolean,
  visit: (item: number) => void,
): void {
  const stack = items.length > 0 ? [0] : [];
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (!passes(boxes, 6 * node)) continue;
    if (count[node] === 0) stack.push(first[node], first[node] + 1);
    for (let entry = first[node]; entry < first[node] + count[node]; entry++) visit(items[entry]);
  }
}

/** The items that may reach into a box. */
export function itemsNear(hierarchy: Hierarchy, box: ArrayLike<number>): number[] {
  const found: number[] = [];
  const overlaps = (boxes: Float64Array, at: number): boolean =>
    boxes[at] <= box[3] &&
    boxes[at + 1] <= box[4] &&
    boxes[at + 2] <= box[5] &&
    boxes[at + 3] >= box[0] &&
    boxes[at + 4] >= box[1] &&
    boxes[at + 5] >= box[2];
  search(hierarchy, overlaps, (item) => found.push(item));
  return found;
}

const emptyBoxes = (count: number): Float64Array =>
  new Float64Array(6 * count).map((_, i) => (i % 6 < 3 ? Infinity : -Infinity));

function widen(boxes: Float64Array, box: number, others: Float64Array, other: number): void {
  for (let axis = 0; axis < 3; axis++) {
    boxes[6 * box + axis] = Math.min(boxes[6 * box + axis], others[6 * other + axis]);
    boxes[6 * box + axis + 3] = Math.max(boxes[6 * box + axis + 3], others[6 * other + axis + 3]);
  }
}

function halfSurface(boxes: Float64Array): number {
  const [x, y, z] = [boxes[3] - boxes[0], boxes[4] - boxes[1], boxes[5] - boxes[2]];
  return x * y + y * z + z * x;
}

/**
 * Puts the items of the first child first, and counts them. A ray meets a box in proportion to its surface, so the best
 * parting has the least sum of surface times items (MacDonald and Booth, 1990). It is sought between a few bins.
 */
function partition(items: Int32Array, boxes: Float64Array): number {
  const middleOf = (item: number, axis: number): number => boxes[6 * item + axis] + boxes[6 * item + axis + 3];
  const spans = [0, 1, 2].map((axis) => {
    let [least, greatest] = [Infinity, -Infinity];
    for (const item of items)
      [least, greatest] = [Math.min(least, middleOf(item, axis)), Math.max(greatest, middleOf(item, axis))];
    return { axis, least, width: greatest - least };
  });
  const { axis, least, width } = spans.reduce((a, b) => (b.width > a.width ? b : a));
  if (!(width > 0)) return items.length >> 1;
  const binOf = (item: number): number =>
    Math.min(BINS - 1, Math.floor((BINS * (middleOf(item, axis) - least)) / width));
  const [binBoxes, counts] = [emptyBoxes(BINS), new Int32Array(BINS)];
  for (const item of items) {
    widen(binBoxes, binOf(item), boxes, item);
    counts[binOf(item)]++;
  }
  const costs = new Float64Array(BINS - 1);
  for (const isUpward of [true, false]) {
    const box = emptyBoxes(1);
    for (let step = 0, total = 0; step < BINS - 1; step++) {
      const bin = isUpward ? step : BINS - 1 - step;
      widen(box, 0, binBoxes, bin);
      costs[isUpward ? bin : bin - 1] += (total += counts[bin]) * halfSurface(box);
    }
  }
  const lastBin = costs.indexOf(Math.min(...costs));
  let parting = 0;
  for (let i = 0; i < items.length; i++) {
    if (binOf(items[i]) > lastBin) continue;
    [items[i], items[parting]] = [items[parting], items[i]];
    parting++;
  }
  return parting;
}
