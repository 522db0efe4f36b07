// How much of a face's view of every other is in shadow: a mean of the exact views from points on it.
//
// The share is the ratio of two sums over the same points, the hidden factor and the whole one. So most of the
// quadrature's error cancels, a pair that nothing shades keeps its exact factor, and no blocker can raise one.
import { sidesBetween } from "./blockers.js";
import { patchesBefore } from "./clear-areas.js";
import { ACROSS } from "./from-point.js";
import type { Scene } from "./scene.js";
import { DARK } from "./shading.js";
import { Viewer } from "./viewer.js";
import { viewpointsOn } from "./viewpoints.js";

export class HiddenShares {
  readonly #scene: Scene;
  readonly #viewer: Viewer;
  /** For each patch, over the points of one source: the weighted hidden factor, and how often all of it was hidden. */
  readonly #hidden: Float64Array;
  readonly #timesDark: Int32Array;
  /** For each face, over all the patches of both. */
  readonly #hiddenByFace: Float64Array;
  readonly #wholeByFace: Float64Array;

  constructor(scene: Scene) {
    [this.#scene, this.#viewer] = [scene, new Viewer(scene)];
    [this.#hidden, this.#timesDark] = [new Float64Array(scene.patches.count), new Int32Array(scene.patches.count)];
    [this.#hiddenByFace, this.#wholeByFace] = [new Float64Array(scene.faceCount), new Float64Array(scene.faceCount)];
  }

  /** A share for each face. It is NaN where the face has points in front of the other, but none of those tried are. */
  from(face: number, span: number): Float32Array {
    const { patches, images, faceCount } = this.#scene;
    const sources: { patch: number; points: Float64Array }[] = [];
    for (let patch = patchesBefore(patches, face); patches.face[patch] === face; patch += images)
      sources.push({ patch, points: viewpointsOn(this.#scene, patch, span) });
    const [hidden, whole] = [this.#hiddenByFace.fill(0), this.#wholeByFace.fill(0)];
    const isOpen = new Uint8Array(faceCount);
    for (const { patch, points } of sources) {
      this.#addHidden(patch, points);
      this.#markOpen(patch, isOpen);
    }
    for (const { patch, points } of sources) this.#addWhole(patch, points, isOpen, sources.length === 1);
    const shares = new Float32Array(faceCount);
    for (let other = 0; other < faceCount; other++)
      if (isOpen[other]) shares[other] = Math.min(1, hidden[other] / whole[other]);
    return shares;
  }

  #addHidden(source: number, points: Float64Array): void {
    const { planes, space } = this.#scene.patches;
    const normal = planes.subarray(4 * source);
    const [viewer, hidden, timesDark] = [this.#viewer, this.#hidden.fill(0), this.#timesDark.fill(0)];
    const { shading } = viewer;
    for (let at = 0; at < points.length; at += 4) {
      viewer.moveTo(points, at, normal);
      viewer.castShadows(space[source]);
      for (let i = 0; i < shading.touchedCount; i++) {
        const patch = shading.touched[i];
        hidden[patch] += points[at + 3] * viewer.hidden(patch);
        if (shading.latest[patch] === DARK) timesDark[patch]++;
      }
    }
  }

  /** Marks the faces whose share is not simply 0: those with a shadow, and those whose planes cut the source. */
  #markOpen(source: number, isOpen: Uint8Array): void {
    const { patches, tolerance } = this.#scene;
    const { face, facet } = patches;
    let isCut = false;
    for (let patch = 0; patch < patches.count; patch++) {
      if (patch === 0 || facet[patch] !== facet[patch - 1])
        isCut = sidesBetween(patches, source, patch, tolerance) === ACROSS;
      if (this.#hidden[patch] > 0) this.#hiddenByFace[face[patch]] += this.#hidden[patch];
      if (isCut || this.#hidden[patch] > 0) isOpen[face[patch]] = 1;
    }
  }

  /** What was dark from every point has been summed already, if the tallies are still those of this source. */
  #addWhole(source: number, points: Float64Array, isOpen: Uint8Array, areTalliesOwn: boolean): void {
    const { count, planes, face } = this.#scene.patches;
    const [viewer, whole, normal] = [this.#viewer, this.#wholeByFace, planes.subarray(4 * source)];
    const waiting: number[] = [];
    for (let patch = 0; patch < count; patch++) {
      if (!isOpen[face[patch]]) continue;
      if (areTalliesOwn && 4 * this.#timesDark[patch] === points.length) whole[face[patch]] += this.#hidden[patch];
      else waiting.push(patch);
    }
    for (let at = 0; at < points.length; at += 4) {
      viewer.moveTo(points, at, normal);
      for (const patch of waiting) whole[face[patch]] += points[at + 3] * viewer.whole(patch);
    }
  }
}
