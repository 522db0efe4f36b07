// The order in which a pair of directions visits the cells of any mesh: each cell after those that are upwind of it.
//
// A visit solves a cell for both directions. Where they disagree about a side, a cell is visited for one of them before
// the other is ready, and again later. Cells may also be upwind of each other in a ring. Those are listed together, and
// the sweep goes round them until nothing changes.
import type { Sides } from "../../mesh/sides.js";

export interface Order {
  readonly visits: Int32Array;
  /** Where each stretch of cells that form rings begins and ends, in turn. */
  readonly rings: readonly number[];
}

type Links = Pick<Sides, "first" | "across" | "opposite" | "area">;

/** The order for the opposite directions. */
export function reversed({ visits, rings }: Order): Order {
  return { visits: visits.toReversed(), rings: rings.map((place) => visits.length - place).reverse() };
}

/** A side that a direction enters by less than this share of its area runs along it, but for rounding. */
const ALONG = 1e-14;
const DONE = -1;

/** What one of the two directions still has to do. */
class Front {
  /** For each cell, how many of its upwind neighbours are not done. */
  readonly waiting: Int32Array;
  /** 1 for each side by which the direction enters its cell from another. */
  readonly isInlet: Uint8Array;
  left: number;

  constructor({ first, across, area }: Links, [x, y, z]: readonly number[]) {
    this.left = first.length - 1;
    this.waiting = new Int32Array(this.left);
    this.isInlet = new Uint8Array(across.length);
    for (let cell = 0; cell < this.left; cell++) {
      for (let side = first[cell], at = 3 * side; side < first[cell + 1]; side++, at += 3) {
        const size = Math.abs(area[at]) + Math.abs(area[at + 1]) + Math.abs(area[at + 2]);
        if (across[side] < 0 || x * area[at] + y * area[at + 1] + z * area[at + 2] >= -ALONG * size) continue;
        this.isInlet[side] = 1;
        this.waiting[cell]++;
      }
    }
  }
}

/** Kahn's topological sort, for two directions at once. */
export function orderOf(links: Links, vectors: readonly (readonly number[])[]): Order {
  const { first, across, opposite } = links;
  const fronts = vectors.map((vector) => new Front(links, vector));
  const [one, two] = fronts;
  const visits = new Int32Array(2 * one.left);
  const rings: number[] = [];
  // The latest cell that both can solve comes first, as its neighbours are still in the cache.
  const forBoth: number[] = [];
  const forOne: number[] = [];
  let [count, oldest] = [0, 0];

  const offer = (cell: number): void => {
    (one.waiting[cell] <= 0 && two.waiting[cell] <= 0 ? forBoth : forOne).push(cell);
  };
  const release = (front: Front, cell: number): void => {
    const { waiting, isInlet } = front;
    waiting[cell] = DONE;
    front.left--;
    for (let side = first[cell]; side < first[cell + 1]; side++) {
      const other = across[side];
      if (other >= 0 && isInlet[opposite[side]] && waiting[other] > 0 && --waiting[other] === 0) offer(other);
    }
  };
  const goRound = (front: Front): void => {
    const ring = upwindRing(links, front);
    rings.push(count, count + ring.length);
    for (const cell of ring) front.waiting[(visits[count++] = cell)] = DONE;
    for (const cell of ring) release(front, cell);
  };

  for (let cell = one.left - 1; cell >= 0; cell--) if (one.waiting[cell] === 0 || two.waiting[cell] === 0) offer(cell);
  while (one.left + two.left > 0) {
    const cell = forBoth.pop() ?? (oldest < forOne.length ? forOne[oldest++] : undefined);
    if (cell === undefined) goRound(one.left >= two.left ? one : two);
    else if (one.waiting[cell] === 0 || two.waiting[cell] === 0) {
      visits[count++] = cell;
      if (one.waiting[cell] === 0) release(one, cell);
      if (two.waiting[cell] === 0) release(two, cell);
    }
  }
  return { visits: visits.slice(0, count), rings };
}

/**
 * Cells that all wait for each other, and for no other cell. It is the first strongly connected component that a search
 * against the direction completes (Gabow, Information Processing Letters 74, 2000).
 */
function upwindRing({ first, across }: Links, { waiting, isInlet }: Front): number[] {
  const found: number[] = [];
  const placeOf = new Map<number, number>();
  /** The places in `found` where the rings that are known so far begin. */
  const beginnings: number[] = [];
  const path: { cell: number; side: number }[] = [];
  const enter = (cell: number): void => {
    placeOf.set(cell, found.length);
    beginnings.push(found.length);
    found.push(cell);
    path.push({ cell, side: first[cell] });
  };
  enter(waiting.findIndex((count) => count > 0));
  for (;;) {
    const step = path[path.length - 1];
    if (step.side === first[step.cell + 1]) {
      const beginning = beginnings[beginnings.length - 1];
      if (found[beginning] === step.cell) return found.slice(beginning).reverse();
      path.pop();
      continue;
    }
    const side = step.side++;
    if (!isInlet[side] || waiting[across[side]] === DONE) continue;
    const place = placeOf.get(across[side]);
    if (place === undefined) enter(across[side]);
    else while (beginnings[beginnings.length - 1] > place) beginnings.pop();
  }
}
