// The exchange areas between all faces, as if nothing stood between any two.
import { range } from "../../../core/arrays.js";
import { packedIndex } from "../../../core/symmetric-matrix.js";
import { sidesBetween } from "../../../geometry/space/factors/blockers.js";
import { contourArea } from "../../../geometry/space/factors/edge-pairs.js";
import { ABOVE, ACROSS, clip } from "../../../geometry/space/factors/from-point.js";
import { mostCorners, patchesBefore, type Scene } from "../../../geometry/space/factors/scene.js";
import { ContourSums } from "./contour-sums.js";

/** The sides of each other's planes that a source and its targets reach. */
interface Facing {
  readonly source: number;
  /** Of the source's plane, by each patch. */
  readonly forth: Uint8Array;
  /** Of the plane of each run of patches, by the source. */
  readonly back: Uint8Array;
}

export class ClearAreas {
  readonly #scene: Scene;
  readonly #sums: ContourSums;
  /** Where each run of patches in one facet begins, with one more at the end. */
  readonly #runs: Int32Array;
  readonly #clipped: [Float64Array, Float64Array];
  #answer = new Float64Array(0);

  constructor(scene: Scene) {
    const { facet, count } = scene.patches;
    [this.#scene, this.#sums] = [scene, new ContourSums(scene.patches)];
    this.#runs = Int32Array.from(range(count + 1).filter((i) => i === 0 || i === count || facet[i] !== facet[i - 1]));
    const room = 6 * mostCorners(scene.patches);
    this.#clipped = [new Float64Array(room), new Float64Array(room)];
  }

  /** In m², from the faces `first` up to `end`: a row for each, with an entry for each face up to itself. They last until the next call. */
  rows(first: number, end: number): Float64Array {
    const { patches, images, onWalls } = this.#scene;
    const [from, to, seen] = [first, end, Math.min(end, onWalls)].map((face) => patchesBefore(patches, face));
    const sources = range((to - from) / images).map((i) => from + i * images);
    const { facings, isWanted } = this.#facings(sources, seen);
    const sums = this.#sums.between(sources, isWanted);

    const rows = this.#emptyRows(first, end);
    facings.forEach((facing, i) => {
      const face = patches.face[facing.source];
      const row = rows.subarray(packedIndex(face, 0) - packedIndex(first, 0));
      this.#addRow(facing, Math.min(seen, patchesBefore(patches, face + 1)), sums[i], row);
    });
    return rows;
  }

  /** Fresh memory costs more than filling it does, so the last answer's serves again unless it went to another thread. */
  #emptyRows(first: number, end: number): Float64Array {
    const most = (end - first) * this.#scene.faceCount;
    if (this.#answer.length < most) this.#answer = new Float64Array(most);
    return this.#answer.subarray(0, packedIndex(end, 0) - packedIndex(first, 0)).fill(0);
  }

  /** A patch before `end` is wanted if it and some source lie wholly in front of each other. */
  #facings(sources: readonly number[], end: number): { facings: Facing[]; isWanted: Uint8Array } {
    const { count, facet } = this.#scene.patches;
    const facings: Facing[] = [];
    const isWanted = new Uint8Array(count + 1);
    for (let first = 0; first < sources.length; first = facings.length) {
      const forth = this.#sidesOfPatches(sources[first], end);
      const isFaced = new Uint8Array(this.#runs.length);
      for (let i = first; i < sources.length && facet[sources[i]] === facet[sources[first]]; i++)
        facings.push({ source: sources[i], forth, back: this.#sidesOfRuns(sources[i], end, isFaced) });
      this.#markWanted(forth, isFaced, isWanted);
    }
    return { facings, isWanted };
  }

  /** The sides of a source's plane that each patch before `end` reaches. */
  #sidesOfPatches(source: number, end: number): Uint8Array {
    const { patches, tolerance } = this.#scene;
    const sides = new Uint8Array(end);
    for (let target = 0; target < end; target++) sides[target] = sidesBetween(patches, target, source, tolerance);
    return sides;
  }

  /** The sides of each run's plane that a source reaches. It marks the runs that the source is wholly in front of. */
  #sidesOfRuns(source: number, end: number, isFaced: Uint8Array): Uint8Array {
    const { patches, tolerance } = this.#scene;
    const runs = this.#runs;
    const sides = new Uint8Array(runs.length);
    for (let run = 0; runs[run] < end; run++) {
      if (patches.space[runs[run]] !== patches.space[source]) continue;
      sides[run] = sidesBetween(patches, source, runs[run], tolerance);
      if (sides[run] === ABOVE) isFaced[run] = 1;
    }
    return sides;
  }

  #markWanted(forth: Uint8Array, isFaced: Uint8Array, isWanted: Uint8Array): void {
    const runs = this.#runs;
    for (let run = 0; runs[run] < forth.length; run++) {
      if (!isFaced[run]) continue;
      for (let target = runs[run], last = Math.min(forth.length, runs[run + 1]); target < last; target++)
        if (forth[target] === ABOVE) isWanted[target] = 1;
    }
  }

  #addRow({ source, forth, back }: Facing, end: number, sums: Float64Array, row: Float64Array): void {
    const { face } = this.#scene.patches;
    const runs = this.#runs;
    for (let run = 0; runs[run] < end; run++) {
      if (!(back[run] & ABOVE)) continue;
      for (let target = runs[run], last = Math.min(end, runs[run + 1]); target < last; target++) {
        if (!(forth[target] & ABOVE)) continue;
        const area = (forth[target] | back[run]) === ACROSS ? this.#betweenFronts(source, target) : sums[target];
        if (area > 0) row[face[target]] += area;
      }
    }
  }

  /** Where either is partly behind the other. */
  #betweenFronts(a: number, b: number): number {
    const { start, corners, planes } = this.#scene.patches;
    const [first, second] = this.#clipped;
    const inFirst = clip(corners, 3 * start[a], start[a + 1] - start[a], planes, 4 * b, 1, first, 0);
    const inSecond = clip(corners, 3 * start[b], start[b + 1] - start[b], planes, 4 * a, 1, second, 0);
    return contourArea(first, inFirst, second, inSecond, this.#sums.digits);
  }
}
