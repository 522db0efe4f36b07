// The exact view from a point: its factor to each patch, and the part of that which shadows take away.
import { extent } from "../../../core/arrays.js";
import { distance } from "../../vector.js";
import { measure } from "../polygon.js";
import { HORIZON } from "./cones.js";
import { ABOVE, ACROSS, BELOW, clip, flatFactor, heightOver, sidesOf, sphericalFactor } from "./from-point.js";
import { mostCorners, outlineIn, type Polygons, type Scene } from "./scene.js";
import { DARK, grown, LIT, Shading } from "./shading.js";

/** A patch is distant beyond this many of its radii. */
const FAR = 4;

function spotsOf(patches: Polygons): Float64Array {
  const spots = new Float64Array(5 * patches.count);
  for (let patch = 0; patch < patches.count; patch++) {
    const outline = outlineIn(patches, patch);
    const { area, centre } = measure(outline);
    spots.set([...centre, extent(outline.map((corner) => distance(corner, centre)))[1], area], 5 * patch);
  }
  return spots;
}

export class Viewer {
  readonly shading: Shading;
  readonly #scene: Scene;
  readonly #point = new Float64Array(3);
  readonly #planes: Float64Array;
  /** For each patch: its centre, the distance from there to its farthest corner, and its area. */
  readonly #spots: Float64Array;
  #isFlat = true;
  /** Two stacks for the recursion: polygons, and lists of entries of the shading's crossings. */
  #polygons: Float64Array;
  #entries = new Int32Array(256);

  constructor(scene: Scene) {
    this.#scene = scene;
    this.shading = new Shading(scene, this.#point);
    this.#planes = this.shading.cones.planes;
    this.#spots = spotsOf(scene.patches);
    this.#polygons = new Float64Array(12 * mostCorners(scene.patches));
  }

  /** Becomes a small plate with this unit normal, or a small sphere without one. */
  moveTo(points: ArrayLike<number>, at: number, normal: ArrayLike<number> | undefined): void {
    this.#isFlat = normal !== undefined;
    this.#planes[HORIZON + 3] = 0;
    for (let axis = 0; axis < 3; axis++) {
      this.#point[axis] = points[at + axis];
      this.#planes[HORIZON + axis] = normal ? normal[axis] : 0;
      this.#planes[HORIZON + 3] += this.#planes[HORIZON + axis] * points[at + axis];
    }
  }

  castShadows(space: number): void {
    this.shading.cast(space, this.#isFlat);
  }

  /** The factor to a patch, if nothing were in the way. */
  whole(patch: number): number {
    const count = this.#load(patch);
    return count > 0 ? this.#factorOf(0, count, 3 * count) : 0;
  }

  /** The same within a few per cent: a distant patch that is clear of the horizon counts as a point. */
  roughly(patch: number): number {
    const spots = this.#spots;
    const x = spots[5 * patch] - this.#point[0];
    const y = spots[5 * patch + 1] - this.#point[1];
    const z = spots[5 * patch + 2] - this.#point[2];
    const radius = spots[5 * patch + 3];
    const squared = x * x + y * y + z * z;
    const rise = x * this.#planes[HORIZON] + y * this.#planes[HORIZON + 1] + z * this.#planes[HORIZON + 2];
    if (squared < (FAR * radius) ** 2 || (this.#isFlat && rise < radius)) return this.whole(patch);
    const facing = Math.max(0, heightOver(this.#scene.patches.planes, 4 * patch, this.#point, 0));
    return (
      (spots[5 * patch + 4] * facing * (this.#isFlat ? rise / squared : 0.25 / Math.sqrt(squared))) /
      (Math.PI * squared)
    );
  }

  /** The factor to the part of a patch that is in none of the shadows last cast. */
  visible(patch: number): number {
    if (this.shading.latest[patch] === DARK) return 0;
    const whole = this.whole(patch);
    return whole > 0 && this.shading.latest[patch] !== LIT ? Math.max(0, whole - this.#hidden(patch)) : whole;
  }

  #hidden(patch: number): number {
    const { latest, crossings } = this.shading;
    let end = 0;
    for (let entry = latest[patch]; entry !== LIT; entry = crossings[entry]) {
      if (end === this.#entries.length) this.#entries = grown(this.#entries, end);
      this.#entries[end++] = entry;
    }
    const count = this.#load(patch);
    return count > 0 ? this.#inAny(0, count, 0, end) : 0;
  }

  /** Puts the part of a patch that is above the horizon at the foot of the stack, and counts its corners. */
  #load(patch: number): number {
    const { start, corners, planes } = this.#scene.patches;
    if (heightOver(planes, 4 * patch, this.#point, 0) <= 0) return 0;
    const at = 3 * start[patch];
    const count = start[patch + 1] - start[patch];
    const sides = this.#isFlat ? sidesOf(corners, at, count, this.#planes, HORIZON, this.#scene.tolerance) : ABOVE;
    if (sides === ACROSS) return clip(corners, at, count, this.#planes, HORIZON, 1, this.#polygons, 0);
    if (sides !== ABOVE) return 0;
    for (let i = 0; i < 3 * count; i++) this.#polygons[i] = corners[at + i];
    return count;
  }

  /** Of a polygon on the stack, which is free from `top` on. */
  #factorOf(at: number, count: number, top: number): number {
    const polygons = this.#polygons;
    const point = this.#point;
    for (let i = 0; i < 3 * count; i += 3) {
      polygons[top + i] = polygons[at + i] - point[0];
      polygons[top + i + 1] = polygons[at + i + 1] - point[1];
      polygons[top + i + 2] = polygons[at + i + 2] - point[2];
    }
    return this.#isFlat ? flatFactor(polygons, top, count, this.#planes) : sphericalFactor(polygons, top, count);
  }

  /**
   * The factor to the part of the topmost polygon that lies in any of some cones. One cone's planes cut pieces off it,
   * until what is left is in that cone; each piece is then tried against the other cones.
   */
  #inAny(first: number, corners: number, from: number, to: number): number {
    const { crossings } = this.shading;
    let at = first;
    let count = corners;
    this.#reserve(at + 12 * count + 12, 2 * to - from);
    let end = to;
    for (let i = from; i < to; i++) {
      const sides = this.#sidesOfCone(at, count, this.#entries[i]);
      if (sides === ABOVE) return this.#factorOf(at, count, at + 3 * count);
      if (sides === ACROSS) this.#entries[end++] = this.#entries[i];
    }
    if (end === to) return 0;
    // Cones come in the order of their facets, so the middle one tends to part the others evenly.
    const entry = this.#entries[(to + end) >> 1];
    this.#entries.copyWithin((to + end) >> 1, ((to + end) >> 1) + 1, end--);

    let factor = 0;
    for (let i = entry + 2; i < entry + 2 + crossings[entry + 1]; i++) {
      const sides = sidesOf(this.#polygons, at, count, this.#planes, crossings[i], this.#scene.tolerance);
      if (!(sides & BELOW)) continue;
      if (!(sides & ABOVE)) return factor + this.#inAny(at, count, to, end);
      const top = at + 3 * count;
      this.#reserve(top + 12 * count + 12, 0);
      if (end > to) {
        const outside = clip(this.#polygons, at, count, this.#planes, crossings[i], -1, this.#polygons, top);
        factor += this.#inAny(top, outside, to, end);
      }
      count = clip(this.#polygons, at, count, this.#planes, crossings[i], 1, this.#polygons, top);
      at = top;
    }
    return factor + this.#factorOf(at, count, at + 3 * count);
  }

  /** {@link ABOVE} if a polygon is wholly in a cone, {@link BELOW} if one plane shuts it out, or else {@link ACROSS}. */
  #sidesOfCone(at: number, count: number, entry: number): number {
    const { crossings } = this.shading;
    let all = ABOVE;
    for (let i = entry + 2; i < entry + 2 + crossings[entry + 1]; i++) {
      const sides = sidesOf(this.#polygons, at, count, this.#planes, crossings[i], this.#scene.tolerance);
      if (!(sides & ABOVE)) return BELOW;
      all |= sides;
    }
    return all;
  }

  #reserve(polygons: number, entries: number): void {
    if (polygons > this.#polygons.length) this.#polygons = grown(this.#polygons, polygons);
    if (entries > this.#entries.length) this.#entries = grown(this.#entries, entries);
  }
}
