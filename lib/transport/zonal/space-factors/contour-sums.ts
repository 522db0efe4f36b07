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
  place(records: number, patches: number, targets: number, edges: number, rowOf: number, near: number): void;
  aim(edgeCount: number, isWanted: number): void;
  addFarTerms(first: number, edgeCount: number, spareRow: number, room: number, far: number): number;
  countNear(): number;
  addNearTerms(terms: number): void;
}

const kernel = lazy(() => new Kernel<Functions>(binary));

/** The list of near pairs holds this many for each edge. One edge can fill a place for each of the others. */
const NEAR_PER_EDGE = 3;

/** What lies in the kernel's memory, in this order. */
const AREAS = ["records", "patches", "targets", "edges", "rowOf", "near", "terms", "isWanted", "rows"] as const;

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
    // Patches that are not among the sources share a last row.
    const rowOf = new Int32Array(count + 1).fill(rowAt(sources.length));
    sources.forEach((source, i) => (rowOf[source] = rowAt(i)));
    this.#load(isWanted, rowOf, rowAt(sources.length + 1));
    this.#addTerms(rowOf[count]);
    const { buffer } = kernel().bytes;
    return sources.map((source) => new Float64Array(buffer, rowOf[source], count));
  }

  /** Other scenes use the kernel between two calls, so it is given all afresh. */
  #load(isWanted: Uint8Array, rowOf: Int32Array, end: number): void {
    const layout = this.#layout;
    kernel().reserve(end);
    kernel().bytes.fill(0, layout.rows, end);
    kernel().write(layout.records, this.#edges.records);
    kernel().write(layout.patches, this.#edges.patches);
    kernel().write(layout.isWanted, isWanted);
    kernel().write(layout.rowOf, rowOf);
    kernel().functions.place(layout.records, layout.patches, layout.targets, layout.edges, layout.rowOf, layout.near);
    kernel().functions.aim(this.#edges.count, layout.isWanted);
  }

  #addTerms(spareRow: number): void {
    const { records, count } = this.#edges;
    const { functions, bytes } = kernel();
    // The error of three nodes is about (2 × distance)^−6; the kernel's series need 12 half-lengths.
    const far = Math.max(12, 1 + Math.exp(this.digits / 6) / 2);
    for (let edge = 0; edge < count;) {
      edge = functions.addFarTerms(edge, count, spareRow, NEAR_PER_EDGE * count, far);
      const near = new Int32Array(bytes.buffer, this.#layout.near, 2 * functions.countNear());
      findTerms(records, near, this.digits, new Float64Array(bytes.buffer, this.#layout.terms, near.length / 2));
      functions.addNearTerms(this.#layout.terms);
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
    rowOf: 4 * (patchCount + 1),
    near: 8 * NEAR_PER_EDGE * edgeCount,
    terms: 8 * NEAR_PER_EDGE * edgeCount,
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

function findTerms(records: Float64Array, pairs: Int32Array, digits: number, terms: Float64Array): void {
  for (let i = 0; i < terms.length; i++)
    terms[i] = edgeTerm(records, EDGE_RECORD * pairs[2 * i], EDGE_RECORD * pairs[2 * i + 1], digits);
}
