// Which patches lie in each shadow from a point. A cone goes down the hierarchy of their boxes, and drops on its way
// each plane that a box is wholly above. So a patch is left with only the few planes that cross it.
import type { Hierarchy } from "../hierarchy.js";
import { hierarchyOf } from "./blockers.js";
import { Cones, HORIZON } from "./cones.js";
import { ABOVE, BELOW, clip, heightOver, sidesOf } from "./from-point.js";
import { mostCorners, type Scene } from "./scene.js";

/** What {@link Shading.latest} holds for a patch that no cone touches, and for one that lies wholly in a cone. */
export const LIT = -1;
export const DARK = -2;

export class Shading {
  readonly cones: Cones;
  /** The patches that are not lit, in the first `touchedCount` places. */
  readonly touched: Int32Array;
  touchedCount = 0;
  /** For each patch that is partly dark, its latest entry in `crossings`. */
  readonly latest: Int32Array;
  /** An entry is the patch's entry before it or {@link LIT}, how many of a cone's planes cross the patch, and those. */
  crossings = new Int32Array(1024);
  #used = 0;

  readonly #scene: Scene;
  readonly #hierarchy: Hierarchy;
  readonly #point: Float64Array;
  /** A stack of the planes that are still undecided, with a list for each level of the hierarchy. */
  #undecided = new Int32Array(1024);
  readonly #work: Float64Array;
  #space = 0;
  #body = -1;
  #beyond = 0;

  constructor(scene: Scene, point: Float64Array) {
    const { patches, blockers, tolerance } = scene;
    [this.#scene, this.#point, this.#hierarchy] = [scene, point, hierarchyOf(patches)];
    this.cones = new Cones(blockers, tolerance, point);
    this.touched = new Int32Array(patches.count);
    this.latest = new Int32Array(patches.count).fill(LIT);
    this.#work = new Float64Array(12 * (mostCorners(patches) + blockers.neighbour.length + 2));
  }

  /** Casts all shadows from where the point now is. */
  cast(space: number, hasHorizon: boolean): void {
    while (this.touchedCount > 0) this.latest[this.touched[--this.touchedCount]] = LIT;
    this.#used = 0;
    this.#space = space;
    this.cones.cast(space, hasHorizon, (first, end, body) => {
      this.#body = body;
      this.#beyond = end;
      this.#reserve((end - first) / 4 + 1);
      let count = 0;
      for (let plane = first; plane < end; plane += 4) this.#undecided[count++] = plane;
      if (hasHorizon) this.#undecided[count++] = HORIZON;
      this.#descend(0, 0, count);
    });
  }

  #reserve(length: number): void {
    if (length > this.#undecided.length) this.#undecided = grown(this.#undecided, length);
  }

  #descend(node: number, from: number, to: number): void {
    const { boxes, first, count, items } = this.#hierarchy;
    const { planes } = this.cones;
    this.#reserve(2 * to - from);
    const undecided = this.#undecided;
    const x = boxes[6 * node];
    const y = boxes[6 * node + 1];
    const z = boxes[6 * node + 2];
    const wide = boxes[6 * node + 3] - x;
    const deep = boxes[6 * node + 4] - y;
    const high = boxes[6 * node + 5] - z;
    let end = to;
    for (let i = from; i < to; i++) {
      const plane = undecided[i];
      const a = planes[plane] * wide;
      const b = planes[plane + 1] * deep;
      const c = planes[plane + 2] * high;
      const middle =
        planes[plane] * x + planes[plane + 1] * y + planes[plane + 2] * z - planes[plane + 3] + (a + b + c) / 2;
      const spread = (Math.abs(a) + Math.abs(b) + Math.abs(c)) / 2;
      if (middle + spread <= this.#scene.tolerance) return;
      if (middle - spread <= this.#scene.tolerance) undecided[end++] = plane;
    }
    for (let item = first[node]; item < first[node] + count[node]; item++) this.#shade(items[item], to, end);
    if (count[node] > 0) return;
    this.#descend(first[node], to, end);
    this.#descend(first[node] + 1, to, end);
  }

  #shade(patch: number, from: number, to: number): void {
    const { patches, tolerance } = this.#scene;
    const before = this.latest[patch];
    if (before === DARK || patches.space[patch] !== this.#space) return;
    if (this.#body >= 0 && patches.body[patch] === this.#body) return;
    if (heightOver(patches.planes, 4 * patch, this.#point, 0) <= 0) return;
    const at = 3 * patches.start[patch];
    const count = patches.start[patch + 1] - patches.start[patch];
    const entry = this.#used;
    if (entry + 2 + to - from > this.crossings.length) this.crossings = grown(this.crossings, entry + 2 + to - from);
    let end = entry + 2;
    for (let i = from; i < to; i++) {
      const plane = this.#undecided[i];
      const sides = sidesOf(patches.corners, at, count, this.cones.planes, plane, tolerance);
      if (!(sides & ABOVE)) return;
      if (sides & BELOW && plane !== HORIZON) this.crossings[end++] = plane;
    }
    if (this.#body >= 0 && !this.#isBehindBody(at, count, entry + 2, end)) return;
    if (before === LIT) this.touched[this.touchedCount++] = patch;
    this.latest[patch] = end === entry + 2 ? DARK : entry;
    if (end === entry + 2) return;
    this.crossings[entry] = before;
    this.crossings[entry + 1] = end - entry - 2;
    this.#used = end;
  }

  /** Walls do not cross, so all of a patch that is within the cone lies on one side of the body. Its middle tells which. */
  #isBehindBody(patchAt: number, patchCount: number, from: number, to: number): boolean {
    const { corners } = this.#scene.patches;
    const { planes } = this.cones;
    if (sidesOf(corners, patchAt, patchCount, planes, this.#beyond, 0) === ABOVE) return true;
    const work = this.#work;
    let at = 0;
    let count = patchCount;
    for (let i = 0; i < 3 * count; i++) work[i] = corners[patchAt + i];
    for (let i = from; i < to && count > 0; i++) {
      count = clip(work, at, count, planes, this.crossings[i], 1, work, work.length / 2 - at);
      at = work.length / 2 - at;
    }
    if (count < 3) return false;
    for (let i = 3; i < 3 * count; i++) work[at + (i % 3)] += work[at + i];
    for (let axis = 0; axis < 3; axis++) work[at + axis] /= count;
    return this.cones.isBehind(this.#body, work, at);
  }
}

/** A copy with room for twice the length that is needed. */
export function grown<Values extends Int32Array | Float64Array>(values: Values, needed: number): Values {
  const longer = new (values.constructor as new (length: number) => Values)(2 * needed);
  longer.set(values);
  return longer;
}
