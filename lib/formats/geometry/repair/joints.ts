// Finds where elements meet: lines at their ends, polygons at their edges, and cells at their sides.
import { SIDES_BY_CORNERS } from "../../../geometry/space/cell-kinds.js";
import { edgesOf } from "../../../geometry/space/polygon.js";
import type { Dimension } from "../raw-mesh.js";

/** The edges of a polygon in their order, or the sides of a cell as seen from outside. */
export function sidesOf(corners: readonly number[], dimension: 2 | 3): number[][] {
  if (dimension === 2) return edgesOf(corners);
  return SIDES_BY_CORNERS[corners.length].map((side) => side.map((corner) => corners[corner]));
}

/** Calls `visit` with each joint of an element, and the way that it runs there. Elements that wind alike run opposite ways. */
export function eachJoint(
  corners: readonly number[],
  dimension: Dimension,
  visit: (joint: number[], sense: number) => void,
): void {
  if (dimension === 1) corners.forEach((end, i) => visit([end], 2 * i - 1));
  else for (const side of sidesOf(corners, dimension)) visit(side, senseOf(side));
}

/** 1 or −1: the same wherever a cycle of corners starts, and opposite for its reverse. */
export function senseOf(corners: readonly number[]): number {
  if (corners.length === 2) return Math.sign(corners[1] - corners[0]);
  const least = corners.indexOf(Math.min(...corners));
  return Math.sign(corners[(least + corners.length - 1) % corners.length] - corners[(least + 1) % corners.length]);
}

/** Numbers sets of up to four points from 0. It is a hash table of typed arrays, since a large mesh has millions. */
export class Joints {
  count = 0;
  readonly #keys: Int32Array;
  /** A joint's number plus one, or 0. */
  readonly #slots: Int32Array;
  readonly #key = new Int32Array(4);

  constructor(most: number) {
    this.#keys = new Int32Array(4 * most);
    this.#slots = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * most + 2)));
  }

  /** Its number, or −1. */
  find(points: readonly number[]): number {
    return points.length > 4 ? -1 : this.#slots[this.#slotOf(points)] - 1;
  }

  /** Its number, which is new if it was not there. */
  add(points: readonly number[]): number {
    const slot = this.#slotOf(points);
    if (this.#slots[slot] === 0) {
      this.#keys.set(this.#key, 4 * this.count);
      this.#slots[slot] = ++this.count;
    }
    return this.#slots[slot] - 1;
  }

  #slotOf(points: readonly number[]): number {
    const key = this.#key.fill(-1);
    for (let i = 0; i < points.length; i++) {
      let place = i;
      for (; place > 0 && key[place - 1] > points[i]; place--) key[place] = key[place - 1];
      key[place] = points[i];
    }
    let hash = 0;
    for (let i = 0; i < 4; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ key[i], 0x9e3779b1);
    const mask = this.#slots.length - 1;
    for (let slot = (hash ^ (hash >>> 16)) & mask; ; slot = (slot + 1) & mask) {
      const at = 4 * (this.#slots[slot] - 1);
      const keys = this.#keys;
      if (
        at < 0 ||
        (keys[at] === key[0] && keys[at + 1] === key[1] && keys[at + 2] === key[2] && keys[at + 3] === key[3])
      )
        return slot;
    }
  }
}
