// Runs the kernel in sweep.as.ts.
import { lazy } from "../../../core/lazy.js";
import { SweepMemory, type Offsets, type Sources, type SweepFunctions, type Tallies } from "../sweep-memory.js";
import { binary } from "./sweep.wasm.js";
import { LEG, type SpaceTrackSet } from "./tracks.js";

interface Functions extends SweepFunctions {
  readonly BYTES_PER_SEGMENT: WebAssembly.Global;
  placeRows(room: number): void;
  sweep(legs: number, count: number, segments: number): number;
  measure(legs: number, count: number, segments: number, centres: number, moments: number): void;
}

/** The numbers for each cell in the sources, and the place of the extinction among them. */
export const CELL_RECORD = 5;
export const EXTINCTION = 4;

const memory = lazy(() => new SweepMemory<Functions>(binary));

/** Overwrites `tallies`, and returns it. */
export function sweepSpace(sources: Sources, sets: readonly SpaceTrackSet[], tallies: Tallies): Tallies {
  return memory().tally(sources, tallies, (offsets) => sets.forEach((set) => sweepSet(set, offsets)));
}

/** The weighted sum of what tracks bring back to their starts. */
export const gatherInSpace = (sources: Sources, set: SpaceTrackSet): number => sweepSet(set, memory().load(sources));

function sweepSet({ records, segments, longest }: SpaceTrackSet, offsets: Offsets): number {
  const kernel = memory();
  const room = longest + 4;
  const noteBytes = (kernel.functions.BYTES_PER_SEGMENT.value as number) * room;
  const segmentsAt = kernel.loadTracks(offsets, records, segments, noteBytes);
  kernel.functions.placeRows(room);
  return kernel.functions.sweep(offsets.tracks, records.length / LEG.words, segmentsAt);
}

const MOMENT_RECORD = 10;

/** For each cell, the integrals of 1, x, y, z, xx, xy, xz, yy, yz and zz about its centre, by some tracks. */
export function momentsInSpace(centres: Float64Array, sets: readonly SpaceTrackSet[]): Float64Array {
  const kernel = memory();
  const moments = new Float64Array((MOMENT_RECORD * centres.length) / 3);
  // The kernel has no other use for the places of the sources and the radiosities here.
  const offsets = kernel.load({ cells: moments, faces: centres });
  const { tracks, sources: momentsAt, radiosities: centresAt } = offsets;
  for (const { records, segments } of sets) {
    const segmentsAt = kernel.loadTracks(offsets, records, segments, 0);
    kernel.functions.measure(tracks, records.length / LEG.words, segmentsAt, centresAt, momentsAt);
  }
  kernel.read(momentsAt, moments);
  return moments;
}
