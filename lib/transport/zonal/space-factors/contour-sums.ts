// The contour integrals between a few patches and many.
//
// Neighbouring patches run along their common edge in opposite directions, so one term of the integral serves four pairs
// of patches. It also cancels from their sum, with its error: a wall's factors do not depend on its mesh.
import { Kernel } from "../../../compute/webassembly.js";
import { clamp } from "../../../core/arrays.js";
import { lazy } from "../../../core/lazy.js";
import { EDGE_RECORD, edgeTerm, writeEdge } from "../../../geometry/space/factors/edge-pairs.js";
import { cornerAfter, reverseEdges, type Patches } from "../../../geometry/space/factors/scene.js";
import { binary } from "./far-edges.wasm.js";

interface Functions {
  readonly FREE: WebAssembly.Global;
  place(targets: number, patches: number, near: number, pairs: number, far: number): void;
  addTerms(...edgeAndRows: [number, number, number, number, number, number, number, number]): number;
  spread(term: number, target: number, gaining: number, losing: number): void;
}

const kernel = lazy(() => new Kernel<Functions>(binary));

export class ContourSums {
  /** The tolerance on the mean of ln r², about ten times a factor's error. A small mesh can afford all the digits. */
  readonly digits: number;
  readonly #patches: Patches;
  /** Each edge once, with the patch that runs along it, and the one that runs against it or else the count of patches. */
  readonly #records: Float64Array;
  readonly #along: Int32Array;
  readonly #against: Int32Array;
  /** The edge from each of the patches' corners. */
  readonly #ofCorner: Int32Array;
  /** All edges, by the axis that they lie nearest to. Those at right angles add nothing, and are then skipped in pairs. */
  readonly #order: Int32Array;

  constructor(patches: Patches) {
    const { owner, reversesOf } = reverseEdges(patches);
    this.digits = -Math.log(clamp(1e-17 * patches.count ** 3, 1e-14, 1e-8));
    this.#patches = patches;
    this.#records = new Float64Array(EDGE_RECORD * owner.length);
    [this.#along, this.#against] = [new Int32Array(owner.length), new Int32Array(owner.length)];
    this.#ofCorner = new Int32Array(owner.length).fill(-1);
    const byAxis: number[][] = [[], [], []];
    for (let corner = 0, edge = 0; corner < owner.length; corner++) {
      if (this.#ofCorner[corner] >= 0) continue;
      const reverse = reversesOf(corner).find((other) => this.#ofCorner[other] < 0);
      const at = EDGE_RECORD * edge;
      writeEdge(this.#records, at, patches.corners, 3 * corner, 3 * cornerAfter(patches, owner[corner], corner));
      byAxis[longestAxis(this.#records, at + 3)].push(edge);
      this.#along[edge] = owner[corner];
      this.#against[edge] = reverse === undefined ? patches.count : owner[reverse];
      this.#ofCorner[corner] = this.#ofCorner[reverse ?? corner] = edge++;
    }
    this.#order = Int32Array.from(byAxis.flat());
  }

  /** For each source a row in m², which is right at each wanted patch. The rows last until the kernel's next use. */
  between(sources: readonly number[], isWanted: Uint8Array): Float64Array[] {
    const { start, count } = this.#patches;
    const { functions } = kernel();
    const targets = this.#order.filter((edge) => isWanted[this.#along[edge]] || isWanted[this.#against[edge]]);
    const rowBytes = 8 * (count + 1);
    const { near, rows } = this.#load(targets, rowBytes * (sources.length + 1));
    // Patches that are not among the sources share a last row.
    const places = new Map(sources.map((source, i) => [source, rows + rowBytes * i]));
    const rowOf = (patch: number): number => places.get(patch) ?? rows + rowBytes * sources.length;
    const edges = new Set<number>();
    for (const source of sources) for (let i = start[source]; i < start[source + 1]; i++) edges.add(this.#ofCorner[i]);
    for (const edge of edges) {
      const [at, gaining, losing] = [EDGE_RECORD * edge, rowOf(this.#along[edge]), rowOf(this.#against[edge])];
      const [x, y, z, halfX, halfY, halfZ] = this.#records.subarray(at, at + 6);
      const left = near.subarray(0, functions.addTerms(x, y, z, halfX, halfY, halfZ, gaining, losing));
      this.#addNear(at, left, targets, gaining, losing);
    }
    return sources.map((source) => new Float64Array(kernel().bytes.buffer, rowOf(source), count));
  }

  #addNear(at: number, near: Int32Array, targets: Int32Array, gaining: number, losing: number): void {
    const { functions } = kernel();
    for (let i = 0; i < near.length; i++)
      functions.spread(
        edgeTerm(this.#records, at, EDGE_RECORD * targets[near[i]], this.digits),
        near[i],
        gaining,
        losing,
      );
  }

  /** Lays the targets out in pairs, with empty rows after them. An odd one is paired with an edge of no length. */
  #load(targets: Int32Array, bytesOfRows: number): { near: Int32Array; rows: number } {
    const pairs = Math.ceil(targets.length / 2);
    const first = kernel().functions.FREE.value as number;
    const [patches, near, rows] = [112, 128, 136].map((bytes) => first + bytes * pairs);
    kernel().reserve(rows + bytesOfRows);
    const { buffer } = kernel().bytes.fill(0, first, rows + bytesOfRows);
    const [values, indices] = [new Float64Array(buffer, first, 14 * pairs), new Int32Array(buffer, patches, 4 * pairs)];
    for (let target = 0; target < targets.length; target++) {
      const edge = targets[target];
      const at = 14 * (target >> 1) + (target & 1);
      for (let i = 0; i < 6; i++) values[at + 2 * i] = this.#records[EDGE_RECORD * edge + i];
      values[at + 12] = this.#records[EDGE_RECORD * edge + 6] ** 2;
      indices[2 * target] = this.#along[edge];
      indices[2 * target + 1] = this.#against[edge];
    }
    // The error of three nodes is about (2 × distance)^−6; the kernel's series need 12 half-lengths.
    kernel().functions.place(first, patches, near, pairs, Math.max(12, 1 + Math.exp(this.digits / 6) / 2));
    return { near: new Int32Array(buffer, near, 2 * pairs), rows };
  }
}

function longestAxis(vectors: Float64Array, at: number): number {
  const axis = Math.abs(vectors[at + 1]) > Math.abs(vectors[at]) ? 1 : 0;
  return Math.abs(vectors[at + 2]) > Math.abs(vectors[at + axis]) ? 2 : axis;
}
