// Runs the kernel in kernel/sweep.as.ts, on whichever thread. It holds the intensities of a few directions at a time.
import type { PartKind } from "../../compute/parts.js";
import { Kernel } from "../../compute/webassembly.js";
import { clamp, range, sum } from "../../core/arrays.js";
import type { Lattice } from "../../mesh/lattice.js";
import type { Sides } from "../../mesh/sides.js";
import { RECORD } from "../linear-cells.js";
import { binary, spaceBinary } from "./kernel/sweep.wasm.js";
import { orderOf, reversed, type Order } from "./order.js";

/** A mesh in plain data. */
export type Terrain = { readonly dimension: number } & (
  | { readonly lattice: Lattice }
  | { readonly sides: Sides; readonly volumes: Float64Array; readonly faceCells: Int32Array }
);

/** What leaves the cells and faces, or what arrives at them. kernel/memory.as.ts describes the arrays. One record may stand for all cells. */
export interface Radiation {
  readonly cells: Float64Array;
  readonly moments: Float64Array;
  readonly faces: Float64Array;
  readonly beams: Float64Array;
}

export interface SweepRequest {
  /** A record for each pair of directions. */
  readonly pairs: Float64Array;
  readonly harmonics: number;
  readonly isFlat: boolean;
  readonly extinction: Float64Array;
  /** For each face, its number among the mirrors, or −1. */
  readonly slots: Int32Array;
  readonly sources: Radiation;
  /** Room for the reply, but for its beams. */
  readonly into: Omit<Radiation, "beams">;
}

/** The numbers in a pair's record before its harmonics. */
export const PAIR_RECORD = 8;

interface Functions {
  readonly FREE: WebAssembly.Global;
  placePairs(pairs: number, harmonics: number, isFlat: boolean): void;
  placeCells(
    extinction: number,
    sources: number,
    moments: number,
    tallies: number,
    talliedMoments: number,
    recordBytes: number,
  ): void;
  placeFaces(radiosities: number, arrivals: number, slots: number, mirrors: number, beams: number): void;
  placeLattice(axis: number, count: number, widths: number, faces: number, plane: number): void;
  sweepLattice(firstPair: number, pairs: number, dimension: number): void;
  placeSides(...addresses: number[]): void;
  visitCells(pair: number, from: number, to: number): number;
  tallyPair(pair: number, cells: number, faces: number, faceCells: number, faceSides: number): void;
}

/** Lays arrays out one after another. */
class SweepKernel extends Kernel<Functions> {
  next = this.functions.FREE.value as number;

  /** Returns the address of so many bytes of zeros. */
  take(bytes: number): number {
    const address = this.#advance(bytes);
    this.bytes.fill(0, address, address + bytes);
    return address;
  }

  put(array: ArrayBufferView): number {
    const address = this.#advance(array.byteLength);
    this.write(address, array);
    return address;
  }

  #advance(bytes: number): number {
    const address = this.next;
    this.reserve((this.next += 64 * Math.ceil(bytes / 64)));
    return address;
  }
}

/** Sweeps pairs of directions, given x, y and z of both in each. */
type Walk = (pairs: readonly number[][][]) => void;

export const sweepPart: PartKind<Terrain, SweepRequest, Radiation> = {
  name: "discrete ordinates",
  create(terrain) {
    const kernel = new SweepKernel(terrain.dimension === 3 ? spaceBinary : binary);
    const walk =
      "lattice" in terrain ? latticeWalk(kernel, terrain.lattice, terrain.dimension) : cellWalk(kernel, terrain);
    const start = kernel.next;
    return (request) => {
      kernel.next = start;
      return sweep(kernel, walk, request);
    };
  },
  movable: ({ beams }) => [beams.buffer as ArrayBuffer],
};

function sweep(kernel: SweepKernel, walk: Walk, request: SweepRequest): Radiation {
  const { pairs, harmonics, isFlat, extinction, slots, sources, into } = request;
  const stride = PAIR_RECORD + 2 * harmonics;
  const count = pairs.length / stride;
  const [cells, moments, faces] = [into.cells, into.moments, into.faces].map((own) => kernel.take(own.byteLength));
  const beams = kernel.put(sources.beams);
  const mirrors = sources.beams.length / count / PAIR_RECORD;
  kernel.functions.placePairs(kernel.put(pairs), harmonics, isFlat);
  kernel.functions.placeCells(
    kernel.put(extinction),
    kernel.put(sources.cells),
    kernel.put(sources.moments),
    cells,
    moments,
    sources.cells.length < RECORD * extinction.length ? 0 : 8 * RECORD,
  );
  kernel.functions.placeFaces(kernel.put(sources.faces), faces, kernel.put(slots), mirrors, beams);
  walk(range(count).map((pair) => [0, 1].map((lane) => [0, 2, 4].map((at) => pairs[stride * pair + at + lane]))));
  kernel.read(cells, into.cells);
  kernel.read(moments, into.moments);
  kernel.read(faces, into.faces);
  return { ...into, beams: kernel.view(beams, sources.beams.length).slice() };
}

/** As in kernel/lattice.as.ts. */
const MOST_PAIRS = 8;
const CROSSING_BYTES = 48;
/** A lattice that is all surface sweeps fewer pairs at once, to keep its planes within this. */
const PLANES_BYTES = 2 ** 26;

function latticeWalk(kernel: SweepKernel, { widths, faces }: Lattice, dimension: number): Walk {
  const cells = widths[0].length * widths[1].length * widths[2].length;
  const planes = widths.map((own, axis) => (axis === 2 && dimension < 3 ? 0 : (CROSSING_BYTES * cells) / own.length));
  const atOnce = clamp(Math.floor(PLANES_BYTES / sum(planes)), 1, MOST_PAIRS);
  widths.forEach((own, axis) => {
    const plane = kernel.take(atOnce * planes[axis]);
    kernel.functions.placeLattice(axis, own.length, kernel.put(own), kernel.put(faces[axis]), plane);
  });
  return (pairs) => {
    const octants = pairs.map(([vector]) => vector.map(Math.sign).join());
    for (let first = 0, count = 1; first < pairs.length; first += count, count = 1) {
      while (count < atOnce && octants[first + count] === octants[first]) count++;
      kernel.functions.sweepLattice(first, count, dimension);
    }
  };
}

/** A ring is solved when a round changes it by this share. Each round shrinks the error several times over. */
const SETTLED = 1e-15;
const MOST_ROUNDS = 500;

function cellWalk(kernel: SweepKernel, { sides, volumes, faceCells }: Extract<Terrain, { sides: Sides }>): Walk {
  const { cellMoments, first, across, opposite, area, offset, spread, ofFace } = sides;
  const arrays = [volumes, cellMoments, first, across, opposite, area, offset, spread];
  const intensityBytes = 8 * PAIR_RECORD * volumes.length;
  const [intensities, list] = [kernel.take(intensityBytes), kernel.take(8 * volumes.length)];
  kernel.functions.placeSides(...arrays.map((array) => kernel.put(array)), intensities);
  const [cellsOfFaces, sidesOfFaces] = [kernel.put(faceCells), kernel.put(ofFace)];
  const orderFor = keptOrders({ first, across, opposite, area });

  return (pairs) =>
    pairs.forEach((vectors, pair) => {
      const { visits, rings } = orderFor(vectors);
      const visit = (from: number, to: number): number =>
        kernel.functions.visitCells(pair, list + 4 * from, list + 4 * to);
      // What is left from other directions must not reach the last digits by way of a ring's first guess.
      if (pair === 0 || rings.length > 0) kernel.bytes.fill(0, intensities, intensities + intensityBytes);
      kernel.write(list, visits);
      for (let ring = 0; ring < rings.length; ring += 2) {
        visit(rings[ring - 1] ?? 0, rings[ring]);
        for (let round = 0; round < MOST_ROUNDS && visit(rings[ring], rings[ring + 1]) > SETTLED;) round++;
      }
      visit(rings.at(-1) ?? 0, visits.length);
      kernel.functions.tallyPair(pair, volumes.length, faceCells.length, cellsOfFaces, sidesOfFaces);
    });
}

/** So many orders are kept, or as many as fill so many visits. The others are found again at each sweep. */
const KEPT = { orders: 40, visits: 2 ** 24 };

/** Opposite pairs share an order, and so do those that differ only in their angle to a plane. */
function keptOrders(links: Parameters<typeof orderOf>[0]): (vectors: number[][]) => Order {
  const kept = new Map<string, Order>();
  const room = Math.max(KEPT.orders, KEPT.visits / links.first.length);
  return (vectors) => {
    const sign = Math.sign(vectors[0][0]);
    const headings = vectors.map((vector) => vector.map((own) => (sign * own) / Math.hypot(...vector)));
    const key = headings
      .flat()
      .map((cosine) => cosine.toFixed(14))
      .join();
    // From the key, so that the order is the same whichever pair asks first.
    const rounded = key.split(",").map(Number);
    const order = kept.get(key) ?? orderOf(links, [rounded.slice(0, 3), rounded.slice(3)]);
    if (kept.size < room) kept.set(key, order);
    return sign > 0 ? order : reversed(order);
  };
}
