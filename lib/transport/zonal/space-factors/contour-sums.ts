// The contour integrals between a few patches and many.
//
// Neighbouring patches run along their common edge in opposite directions, so one term of the integral serves four pairs
// of patches. It also cancels from their sum, with its error: a wall's factors do not depend on its mesh.
import { Kernel } from "../../../compute/webassembly.js";
import { clamp } from "../../../core/arrays.js";
import { lazy } from "../../../core/lazy.js";
import { EDGE_RECORD, edgeTerm } from "../../../geometry/space/factors/edge-pairs.js";
import type { Patches } from "../../../geometry/space/factors/scene.js";
import { binary } from "./far-edges.wasm.js";
import { sharedEdgesOf, type SharedEdges } from "./shared-edges.js";

interface Functions {
  readonly FREE: WebAssembly.Global;
  place(records: number, patches: number, targets: number, edges: number, near: number, far: number): void;
  aim(edgeCount: number, isWanted: number): void;
  addTerms(edge: number, gaining: number, losing: number): number;
  addNearTerms(terms: number, count: number, gaining: number, losing: number): void;
}

const kernel = lazy(() => new Kernel<Functions>(binary));

/** What lies in the kernel's memory, in this order. */
const AREAS = ["records", "patches", "targets", "edges", "near", "terms", "isWanted", "rows"] as const;

/** The byte at which each begins. */
type Layout = Record<(typeof AREAS)[number], number>;

export class ContourSums {
  /** The tolerance on the mean of ln r², about ten times a factor's error. A small mesh can afford all the digits. */
  readonly digits: number;
  readonly #patches: Patches;
  readonly #edges: SharedEdges;
  readonly #layout: Layout;

  constructor(patches: Patches) {
    this.digits = -Math.log(clamp(1e-17 * patches.count ** 3, 1e-14, 1e-8));
    this.#patches = patches;
    this.#edges = sharedEdgesOf(patches);
    this.#layout = layoutFor(this.#edges.count, patches.count);
  }

  /** For each source a row in m², which is right at each wanted patch. The rows last until the kernel's next use. */
  between(sources: readonly number[], isWanted: Uint8Array): Float64Array[] {
    const { count } = this.#patches;
    const rowAt = (place: number): number => this.#layout.rows + 8 * (count + 1) * place;
    this.#load(isWanted, rowAt(sources.length + 1));
    // Patches that are not among the sources share a last row.
    const rowOf = new Int32Array(count + 1).fill(rowAt(sources.length));
    sources.forEach((source, i) => (rowOf[source] = rowAt(i)));
    this.#addEdges(this.#edgesOf(sources), rowOf);
    const { buffer } = kernel().bytes;
    return sources.map((source) => new Float64Array(buffer, rowOf[source], count));
  }

  /** Other scenes use the kernel between two calls, so it is given all afresh. */
  #load(isWanted: Uint8Array, end: number): void {
    const { records, patches, targets, edges, near, rows } = this.#layout;
    kernel().reserve(end);
    kernel().bytes.fill(0, rows, end);
    kernel().write(records, this.#edges.records);
    kernel().write(patches, this.#edges.patches);
    kernel().write(this.#layout.isWanted, isWanted);
    // The error of three nodes is about (2 × distance)^−6; the kernel's series need 12 half-lengths.
    kernel().functions.place(records, patches, targets, edges, near, Math.max(12, 1 + Math.exp(this.digits / 6) / 2));
    kernel().functions.aim(this.#edges.count, this.#layout.isWanted);
  }

  #edgesOf(sources: readonly number[]): Set<number> {
    const { start } = this.#patches;
    const edges = new Set<number>();
    for (const source of sources)
      for (let corner = start[source]; corner < start[source + 1]; corner++) edges.add(this.#edges.ofCorner[corner]);
    return edges;
  }

  #addEdges(edges: Set<number>, rowOf: Int32Array): void {
    const { records, patches, count } = this.#edges;
    const { functions, bytes } = kernel();
    const near = new Int32Array(bytes.buffer, this.#layout.near, count);
    const terms = new Float64Array(bytes.buffer, this.#layout.terms, count);
    for (const edge of edges) {
      const gaining = rowOf[patches[2 * edge]];
      const losing = rowOf[patches[2 * edge + 1]];
      const nearCount = functions.addTerms(edge, gaining, losing);
      findTerms(records, edge, near, nearCount, this.digits, terms);
      functions.addNearTerms(this.#layout.terms, nearCount, gaining, losing);
    }
  }
}

function layoutFor(edgeCount: number, patchCount: number): Layout {
  const targets = edgeCount + 1;
  const bytes: Layout = {
    records: 8 * EDGE_RECORD * edgeCount,
    patches: 8 * edgeCount,
    targets: 8 * EDGE_RECORD * targets,
    edges: 4 * targets,
    near: 4 * edgeCount,
    terms: 8 * edgeCount,
    isWanted: patchCount + 1,
    rows: 0,
  };
  const layout = { ...bytes };
  let free = kernel().functions.FREE.value as number;
  for (const area of AREAS) {
    layout[area] = free;
    free += 16 * Math.ceil(bytes[area] / 16);
  }
  return layout;
}

/** Of one edge with the first `count` of some others. */
function findTerms(
  records: Float64Array,
  edge: number,
  others: Int32Array,
  count: number,
  digits: number,
  terms: Float64Array,
): void {
  for (let i = 0; i < count; i++) terms[i] = edgeTerm(records, EDGE_RECORD * edge, EDGE_RECORD * others[i], digits);
}
