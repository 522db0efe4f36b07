// Runs the kernel in sweep.as.ts.
import { keptFor, lazy } from "../../core/lazy.js";
import type { PolarRule } from "./polar.js";
import { SweepMemory, type Offsets, type Sources, type SweepFunctions, type Tallies } from "./sweep-memory.js";
import { binary } from "./sweep.wasm.js";
import { TRACK_RECORD, type TrackSet } from "./tracks.js";

interface Functions extends SweepFunctions {
  readonly NOTE_BYTES: WebAssembly.Global;
  placeRule(rule: number): void;
  sweep(tracks: number, count: number, segments: number): void;
  gather(tracks: number, count: number, segments: number, asFlux: boolean): number;
}

const RULE_BYTES = 128;

const memory = lazy(() => new SweepMemory<Functions>(binary, RULE_BYTES));

/** Overwrites `tallies`, and returns it. */
export function sweep(sources: Sources, sets: readonly TrackSet[], tallies: Tallies): Tallies {
  return memory().tally(sources, tallies, (offsets) =>
    sets.forEach((set) => memory().functions.sweep(...loadTracks(set, offsets))),
  );
}

/** The weighted sum of what tracks bring to their ends. In place of its entry face, each holds what it starts with. */
export function gather(sources: Sources, set: TrackSet, asFlux: boolean): number {
  return memory().functions.gather(...loadTracks(set, memory().load(sources)), asFlux);
}

function loadTracks({ rule, records, segments, longest }: TrackSet, offsets: Offsets): [number, number, number] {
  const kernel = memory();
  const noteBytes = (kernel.functions.NOTE_BYTES.value as number) * longest;
  const segmentsAt = kernel.loadTracks(offsets, records, segments, noteBytes);
  kernel.write(offsets.rule, packedRule(rule));
  kernel.functions.placeRule(offsets.rule);
  return [offsets.tracks, records.length / TRACK_RECORD, segmentsAt];
}

const packedRule = keptFor(({ projections, weights }: PolarRule): Float64Array => {
  const packed = new Float64Array(RULE_BYTES / 8);
  new Float32Array(packed.buffer).set([...projections.map((projection) => 1 / projection), ...weights]);
  const fluxWeights = weights.map((weight, lane) => weight * projections[lane]);
  packed.set([...fluxWeights.map((weight) => 1 / weight), ...fluxWeights, ...weights], 4);
  return packed;
});
