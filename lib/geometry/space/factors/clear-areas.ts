// The exchange areas between all faces, as if nothing stood between any two.
//
// Neighbouring patches run along their common edge in opposite directions, so one term of the contour integral serves
// four pairs of patches. It also cancels from their sum, with its error: a wall's factors do not depend on its mesh.
import { addScaled, clamp } from "../../../core/arrays.js";
import { sidesBetween } from "./blockers.js";
import { accuracyOf, contourArea, EDGE_RECORD, edgeTerm, writeEdge, type Accuracy } from "./edge-pairs.js";
import { ABOVE, ACROSS, clip } from "./from-point.js";
import { cornerAfter, mostCorners, patchesBefore, reverseEdges, type Patches, type Scene } from "./scene.js";

/** Each edge once, in the order of the first patch that has it. */
interface Edges {
  readonly records: Float64Array;
  /** The patch that runs along it, and the one that runs against it or else the count of patches. */
  readonly along: Int32Array;
  readonly against: Int32Array;
  /** The edge from each of the patches' corners. */
  readonly ofCorner: Int32Array;
}

function edgesOf(patches: Patches): Edges {
  const { owner, reversesOf } = reverseEdges(patches);
  const records = new Float64Array(EDGE_RECORD * owner.length);
  const [along, against] = [new Int32Array(owner.length), new Int32Array(owner.length)];
  const ofCorner = new Int32Array(owner.length).fill(-1);
  let count = 0;
  owner.forEach((patch, corner) => {
    if (ofCorner[corner] >= 0) return;
    const reverse = reversesOf(corner).find((other) => ofCorner[other] < 0 && other !== corner);
    writeEdge(records, EDGE_RECORD * count, patches.corners, 3 * corner, 3 * cornerAfter(patches, patch, corner));
    along[count] = patch;
    against[count] = reverse === undefined ? patches.count : owner[reverse];
    ofCorner[corner] = ofCorner[reverse ?? corner] = count++;
  });
  return { records, along: along.slice(0, count), against, ofCorner };
}

export class ClearAreas {
  readonly #scene: Scene;
  readonly #edges: Edges;
  readonly #accuracy: Accuracy;
  readonly #clipped: [Float64Array, Float64Array];

  constructor(scene: Scene) {
    this.#scene = scene;
    this.#edges = edgesOf(scene.patches);
    // A factor's error is about a tenth of the tolerance. A small mesh can afford all the digits.
    this.#accuracy = accuracyOf(clamp(1e-17 * scene.patches.count ** 3, 1e-14, 1e-8));
    const room = 6 * mostCorners(scene.patches);
    this.#clipped = [new Float64Array(room), new Float64Array(room)];
  }

  /** In m², from the faces `first` up to `end`: a row for each, with an entry for each face up to itself. */
  rows(first: number, end: number): Float64Array {
    const { patches, images, onWalls } = this.#scene;
    const [from, to] = [first, end].map((face) => patchesBefore(patches, face));
    const sources = Array.from({ length: (to - from) / images }, (_, i) => from + i * images);
    const seen = Math.min(to, patchesBefore(patches, onWalls));
    const isWanted = new Uint8Array(patches.count + 1);
    const sides = sources.map((source) => this.#sidesFrom(source, seen, isWanted));
    const sums = this.#contourSums(sources, seen, isWanted);

    const rows = new Float64Array(((end - first) * (first + end + 1)) / 2);
    sources.forEach((source, i) => {
      const face = patches.face[source];
      this.#addRow(source, sides[i], sums[i], rows.subarray(((face - first) * (first + face + 1)) / 2));
    });
    return rows;
  }

  /** For each patch up to `end`: 0 if it does not face the source, else the sides of each other's planes that they reach. */
  #sidesFrom(source: number, end: number, isWanted: Uint8Array): Uint8Array {
    const { patches, tolerance } = this.#scene;
    const { facet, space } = patches;
    const sides = new Uint8Array(end);
    let back = 0;
    for (let target = 0; target < end; target++) {
      if (target === 0 || facet[target] !== facet[target - 1])
        back = space[target] === space[source] ? sidesBetween(patches, source, target, tolerance) : 0;
      if (!(back & ABOVE)) continue;
      const forth = this.#forth(source, target);
      if (forth & ABOVE) sides[target] = back | forth;
      if (sides[target] === ABOVE) isWanted[target] = 1;
    }
    return sides;
  }

  #known = new Int32Array(0);

  /** The sides of the source's plane that a target reaches, which are the same for all sources in a facet. */
  #forth(source: number, target: number): number {
    const { patches, tolerance } = this.#scene;
    if (this.#known.length === 0) this.#known = new Int32Array(patches.count).fill(-1);
    if (this.#known[target] >> 2 !== patches.facet[source])
      this.#known[target] = (patches.facet[source] << 2) | sidesBetween(patches, target, source, tolerance);
    return this.#known[target] & 3;
  }

  /** The contour integral from each source to each wanted patch before `end`. */
  #contourSums(sources: readonly number[], end: number, isWanted: Uint8Array): Float64Array[] {
    const { start } = this.#scene.patches;
    const { along, against, ofCorner } = this.#edges;
    const targets = along.map((_, edge) => edge).filter((edge) => isWanted[along[edge]] || isWanted[against[edge]]);
    const sums = new Map(sources.map((source) => [source, new Float64Array(end)]));
    const terms = new Float64Array(isWanted.length);
    for (const edge of new Set(sources.flatMap((source) => [...ofCorner.subarray(start[source], start[source + 1])]))) {
      addTerms(this.#edges, edge, targets, this.#accuracy, terms.fill(0));
      const [gaining, losing] = [sums.get(along[edge]), sums.get(against[edge])];
      if (gaining) addScaled(gaining, 1, terms.subarray(0, end));
      if (losing) addScaled(losing, -1, terms.subarray(0, end));
    }
    return [...sums.values()];
  }

  #addRow(source: number, sides: Uint8Array, sums: Float64Array, row: Float64Array): void {
    const { face } = this.#scene.patches;
    for (let target = 0; target < sides.length && face[target] <= face[source]; target++) {
      if (sides[target] === 0) continue;
      const area = sides[target] === ACROSS ? this.#betweenFronts(source, target) : sums[target];
      if (area > 0) row[face[target]] += area;
    }
  }

  /** Where either is partly behind the other. */
  #betweenFronts(a: number, b: number): number {
    const { start, corners, planes } = this.#scene.patches;
    const [first, second] = this.#clipped;
    const inFirst = clip(corners, 3 * start[a], start[a + 1] - start[a], planes, 4 * b, 1, first, 0);
    const inSecond = clip(corners, 3 * start[b], start[b + 1] - start[b], planes, 4 * a, 1, second, 0);
    return contourArea(first, inFirst, second, inSecond, this.#accuracy);
  }
}

/** Adds the terms between one edge and many to the patches that those bound. */
function addTerms(edges: Edges, edge: number, targets: Int32Array, accuracy: Accuracy, terms: Float64Array): void {
  const { records, along, against } = edges;
  for (let i = 0; i < targets.length; i++) {
    const target = targets[i];
    const term = edgeTerm(records, EDGE_RECORD * edge, EDGE_RECORD * target, accuracy);
    terms[along[target]] += term;
    terms[against[target]] -= term;
  }
}
