// The memory of a kernel that sweeps. Each thread has one copy. Tracks live in ordinary arrays, which the garbage
// collector can free, and pass through the kernel's memory one set at a time.
import { Kernel } from "../../compute/webassembly.js";

/** Both `Sources.cells` and `Tallies.cells` have two numbers for each cell, and one for each axis. A slab has two axes. */
export interface Sources {
  /** For each cell: the source extended to the origin, its slope along each axis, and the extinction. */
  readonly cells: Float64Array;
  /** The radiosity of each face. */
  readonly faces: Float64Array;
}

export interface Tallies {
  /** For each cell, over its tracks both ways: weight × ∫ (intensity − source) ds; the same times each coordinate; nothing. */
  readonly cells: Float64Array;
  /** For each face, what arrives less what leaves, in W. */
  readonly faces: Float64Array;
}

/** The reply is the tallies. */
export interface SweepRequest {
  readonly sweep: Sources;
  readonly into: Tallies;
}

export type Offsets = Record<"rule" | "sources" | "radiosities" | "tallies" | "gains" | "tracks", number>;

/** What both kernels export. */
export interface SweepFunctions {
  readonly FREE: WebAssembly.Global;
  place(sources: number, tallies: number, radiosities: number, gains: number, notes: number): void;
}

export class SweepMemory<Functions extends SweepFunctions> extends Kernel<Functions> {
  readonly #ruleBytes: number;
  /** What the memory holds now. A profile gathers at many points from the same sources. */
  readonly #loaded = new WeakMap<Sources, number>();
  #loads = 0;

  constructor(base64: string, ruleBytes = 0) {
    super(base64);
    this.#ruleBytes = ruleBytes;
  }

  load(sources: Sources): Offsets {
    let next = this.functions.FREE.value as number;
    const take = (bytes: number): number => (next += aligned(bytes)) - aligned(bytes);
    const offsets = {
      rule: take(this.#ruleBytes),
      sources: take(sources.cells.byteLength),
      radiosities: take(sources.faces.byteLength),
      tallies: take(sources.cells.byteLength),
      gains: take(sources.faces.byteLength),
      tracks: take(0),
    };
    if (this.#loaded.get(sources) !== this.#loads) {
      this.reserve(offsets.tracks);
      this.write(offsets.sources, sources.cells);
      this.write(offsets.radiosities, sources.faces);
      this.#loaded.set(sources, ++this.#loads);
    }
    return offsets;
  }

  /** Overwrites `tallies` with what `sweepAll` adds up, and returns it. */
  tally(sources: Sources, tallies: Tallies, sweepAll: (offsets: Offsets) => void): Tallies {
    const offsets = this.load(sources);
    this.bytes.fill(0, offsets.tallies, offsets.tracks);
    sweepAll(offsets);
    this.read(offsets.tallies, tallies.cells);
    this.read(offsets.gains, tallies.faces);
    return tallies;
  }

  /** Copies a set of tracks in, makes room behind it for the notes, and tells the kernel. Returns where the segments are. */
  loadTracks(offsets: Offsets, records: ArrayBufferView, segments: ArrayBufferView, noteBytes: number): number {
    const segmentsAt = offsets.tracks + records.byteLength;
    const notesAt = aligned(segmentsAt + segments.byteLength);
    this.reserve(notesAt + noteBytes);
    this.write(offsets.tracks, records);
    this.write(segmentsAt, segments);
    this.functions.place(offsets.sources, offsets.tallies, offsets.radiosities, offsets.gains, notesAt);
    return segmentsAt;
  }
}

/** Rounds up to a whole cache line. */
function aligned(bytes: number): number {
  return 64 * Math.ceil(bytes / 64);
}
