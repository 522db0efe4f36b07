// Runs the kernel in sweep.as.ts. Each thread has one copy. Tracks live in ordinary arrays, which the garbage collector
// can free, and pass through the kernel's memory one set at a time.
import { Kernel } from "../../compute/webassembly.js";
import { keptFor, lazy } from "../../core/lazy.js";
import type { PolarRule } from "./polar.js";
import { binary } from "./sweep.wasm.js";
import { TRACK_RECORD, type TrackSet } from "./tracks.js";

/** The numbers for each cell in `Sources.cells` and in `Tallies.cells`. */
export const CELL_RECORD = 4;

export interface Sources {
  /** For each cell: the source extended to the origin, its slopes in x and y, and the extinction. */
  readonly cells: Float64Array;
  /** The radiosity of each face. */
  readonly faces: Float64Array;
}

export interface Tallies {
  /** For each cell, over its tracks both ways: weight × ∫ (intensity − source) ds; nothing; the same times x, and y. */
  readonly cells: Float64Array;
  /** For each face, what arrives less what leaves, in W. */
  readonly faces: Float64Array;
}

interface Functions {
  readonly FREE: WebAssembly.Global;
  readonly NOTE_BYTES: WebAssembly.Global;
  place(rule: number, sources: number, tallies: number, radiosities: number, gains: number, notes: number): void;
  sweep(tracks: number, count: number, segments: number): void;
  gather(tracks: number, count: number, segments: number, asFlux: boolean): number;
}

const RULE_BYTES = 128;

const kernel = lazy(() => new Kernel<Functions>(binary));

/** What the kernel's memory holds now. A profile gathers at many points from the same sources. */
const loaded = new WeakMap<Sources, number>();
let loads = 0;

/** Overwrites `tallies`, and returns it. */
export function sweep(sources: Sources, sets: readonly TrackSet[], tallies: Tallies): Tallies {
  const offsets = load(sources);
  kernel().bytes.fill(0, offsets.tallies, offsets.tracks);
  sets.forEach((set) => kernel().functions.sweep(...loadTracks(set, offsets)));
  kernel().read(offsets.tallies, tallies.cells);
  kernel().read(offsets.gains, tallies.faces);
  return tallies;
}

/** The weighted sum of what tracks bring to their ends. In place of its entry face, each holds what it starts with. */
export function gather(sources: Sources, set: TrackSet, asFlux: boolean): number {
  return kernel().functions.gather(...loadTracks(set, load(sources)), asFlux);
}

type Offsets = Record<"rule" | "sources" | "radiosities" | "tallies" | "gains" | "tracks", number>;

function load(sources: Sources): Offsets {
  let next = kernel().functions.FREE.value as number;
  const take = (bytes: number): number => (next += aligned(bytes)) - aligned(bytes);
  const offsets = {
    rule: take(RULE_BYTES),
    sources: take(sources.cells.byteLength),
    radiosities: take(sources.faces.byteLength),
    tallies: take(sources.cells.byteLength),
    gains: take(sources.faces.byteLength),
    tracks: take(0),
  };
  if (loaded.get(sources) !== loads) {
    kernel().reserve(offsets.tracks);
    kernel().write(offsets.sources, sources.cells);
    kernel().write(offsets.radiosities, sources.faces);
    loaded.set(sources, ++loads);
  }
  return offsets;
}

function loadTracks({ rule, records, segments, longest }: TrackSet, offsets: Offsets): [number, number, number] {
  const segmentsAt = offsets.tracks + records.byteLength;
  const notesAt = aligned(segmentsAt + segments.byteLength);
  const memory = kernel();
  memory.reserve(notesAt + (memory.functions.NOTE_BYTES.value as number) * longest);
  memory.write(offsets.rule, packedRule(rule));
  memory.write(offsets.tracks, records);
  memory.write(segmentsAt, segments);
  memory.functions.place(offsets.rule, offsets.sources, offsets.tallies, offsets.radiosities, offsets.gains, notesAt);
  return [offsets.tracks, records.length / TRACK_RECORD, segmentsAt];
}

const packedRule = keptFor(({ projections, weights }: PolarRule): Float64Array => {
  const packed = new Float64Array(RULE_BYTES / 8);
  new Float32Array(packed.buffer).set([...projections.map((projection) => 1 / projection), ...weights]);
  const fluxWeights = weights.map((weight, lane) => weight * projections[lane]);
  packed.set([...fluxWeights.map((weight) => 1 / weight), ...fluxWeights, ...weights], 4);
  return packed;
});

/** Rounds up to a whole cache line. */
function aligned(bytes: number): number {
  return 64 * Math.ceil(bytes / 64);
}
