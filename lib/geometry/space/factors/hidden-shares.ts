// How much of a face's view of every other is in shadow: a mean of the exact shares from points on it.
//
// The share is the ratio of two sums over the same points, the hidden factor and the whole one. So most of the
// quadrature's error cancels, a pair that nothing shades keeps its exact factor, and no blocker can raise one.
import { sum } from "../../../core/arrays.js";
import { sidesBetween } from "./blockers.js";
import { ACROSS } from "./from-point.js";
import { firstOfFrame, patchesBefore, type Scene } from "./scene.js";
import { DARK, LIT } from "./shading.js";
import { Viewer } from "./viewer.js";
import { viewpointsOn } from "./viewpoints.js";

export class HiddenShares {
  readonly #scene: Scene;
  readonly #viewer: Viewer;
  /** For each face, the two sums. */
  readonly #hidden: Float64Array;
  readonly #whole: Float64Array;
  /** How often each patch was wholly hidden. */
  readonly #timesDark: Int32Array;
  /** Over the points so far: the sum of their weights, and of those times the share of the view that meets anything. */
  readonly #stopped = new Float64Array(2);

  constructor(scene: Scene) {
    [this.#scene, this.#viewer, this.#timesDark] = [scene, new Viewer(scene), new Int32Array(scene.patches.count)];
    [this.#hidden, this.#whole] = [new Float64Array(scene.faceCount), new Float64Array(scene.faceCount)];
  }

  /** A share for each face. It is NaN where some of the face is in front of the other, but none of the points are. */
  from(face: number, span: number): Float32Array {
    const { patches, images, faceCount } = this.#scene;
    const sources: { patch: number; points: Float64Array }[] = [];
    for (let patch = patchesBefore(patches, face); patches.face[patch] === face; patch += images)
      sources.push({ patch, points: viewpointsOn(this.#scene, patch, span) });
    for (const tally of [this.#hidden, this.#whole, this.#timesDark, this.#stopped]) tally.fill(0);

    const isDoubted = new Uint8Array(faceCount);
    for (const { patch, points } of sources) this.#visit(patch, points, (weight) => this.#addHidden(patch, weight));
    for (const { patch } of sources) this.#markDoubted(patch, isDoubted);
    const shares = new Float32Array(faceCount);
    const waiting = this.#markDark(isDoubted, sum(sources.map(({ points }) => points.length / 4)), shares);
    for (const { patch, points } of sources) this.#visit(patch, points, (weight) => this.#addWhole(waiting, weight));
    for (const patch of waiting) {
      const other = patches.face[patch];
      shares[other] = Math.min(1, this.#hidden[other] / this.#whole[other]);
    }
    const [area, stopped] = this.#stopped;
    return area > 0 ? shares.fill(Math.min(1, stopped / area), firstOfFrame(this.#scene)) : shares;
  }

  #visit(source: number, points: Float64Array, look: (weight: number) => void): void {
    const normal = this.#scene.patches.planes.subarray(4 * source);
    for (let at = 0; at < points.length; at += 4) {
      this.#viewer.moveTo(points, at, normal);
      look(points[at + 3]);
    }
  }

  /** A rough factor will do for a weight, so long as both sums have the same. */
  #addHidden(source: number, weight: number): void {
    const { patches, outerSpace } = this.#scene;
    const viewer = this.#viewer;
    viewer.castShadows(patches.space[source]);
    const { touched, touchedCount, latest } = viewer.shading;
    let stopped = 0;
    for (let i = 0; i < touchedCount; i++) {
      const patch = touched[i];
      let share = 1;
      if (latest[patch] === DARK) this.#timesDark[patch]++;
      else {
        const visible = viewer.visible(patch);
        stopped += visible;
        if (visible > 0) share -= visible / viewer.whole(patch);
      }
      this.#hidden[patches.face[patch]] += weight * share * viewer.roughly(patch);
    }
    if (patches.space[source] !== outerSpace) return;
    for (let patch = 0; patch < patches.count; patch++)
      if (latest[patch] === LIT && patches.space[patch] === outerSpace) stopped += viewer.whole(patch);
    this.#stopped[0] += weight;
    this.#stopped[1] += weight * stopped;
  }

  /** Marks the faces whose share is not simply 0: those with a shadow, and those whose planes cut the source. */
  #markDoubted(source: number, isDoubted: Uint8Array): void {
    const { patches, tolerance } = this.#scene;
    const { face, facet } = patches;
    let isCut = false;
    for (let patch = 0; patch < patches.count; patch++) {
      if (patch === 0 || facet[patch] !== facet[patch - 1])
        isCut = sidesBetween(patches, source, patch, tolerance) === ACROSS;
      if (isCut || this.#hidden[face[patch]] > 0) isDoubted[face[patch]] = 1;
    }
  }

  /** Settles the faces that were dark from all of so many points, and gives the patches of the other doubted ones. */
  #markDark(isDoubted: Uint8Array, points: number, shares: Float32Array): number[] {
    const { count, face } = this.#scene.patches;
    const waiting: number[] = [];
    for (let patch = 0; patch < count; patch++) {
      const own = face[patch];
      if (!isDoubted[own]) continue;
      const isAlone = (patch === 0 || face[patch - 1] !== own) && (patch + 1 === count || face[patch + 1] !== own);
      if (isAlone && this.#timesDark[patch] === points) shares[own] = 1;
      else waiting.push(patch);
    }
    return waiting;
  }

  #addWhole(waiting: readonly number[], weight: number): void {
    const { face } = this.#scene.patches;
    for (const patch of waiting) this.#whole[face[patch]] += weight * this.#viewer.roughly(patch);
  }
}
