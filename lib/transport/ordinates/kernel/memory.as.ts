// What both kinds of sweep read and write. ../sweeper.ts lays it out. A linear function is a mean and a gradient.
import { addLanes, both, loadBoth, plus, times, ZERO } from "./vectors.as";

/** For each pair of directions: vectors of x, y, z and the weight, and then of each harmonic. */
let pairs: usize = 0;
export const WEIGHT: usize = 48;
const HARMONICS: usize = 64;
let harmonics: usize = 0;

export let isFlat = false;
export let extinctions: usize = 0;
/** For each cell, a linear function: the source that is the same in all directions, and the mean intensity. */
export let sources: usize = 0;
export let tallies: usize = 0;
/** It is 0 where only the walls send and receive. All the cells then share one record, which no one reads. */
export let recordBytes: usize = 0;
/** For each cell, the amount of each harmonic in its source, and in its intensity. */
let sourceMoments: usize = 0;
let talliedMoments: usize = 0;

let radiosities: usize = 0;
/** For each face, Σ weight × cosine × intensity over what arrives. */
let arrivals: usize = 0;
/** For each face, its number among the mirrors, or −1. */
let slots: usize = 0;
let mirrors: usize = 0;
/** For each pair and each mirror, a linear function in vectors. A sweep reads what leaves, and writes what arrives. */
let beams: usize = 0;
export const PAIRED_BYTES: usize = 64;

export function placePairs(toPairs: usize, harmonicCount: usize, areCellsFlat: bool): void {
  pairs = toPairs;
  harmonics = harmonicCount;
  isFlat = areCellsFlat;
}

// prettier-ignore
export function placeCells(toExtinctions: usize, toSources: usize, toMoments: usize, toTallies: usize, toTalliedMoments: usize, bytes: usize): void {
  recordBytes = bytes;
  extinctions = toExtinctions;
  sources = toSources;
  sourceMoments = toMoments;
  tallies = toTallies;
  talliedMoments = toTalliedMoments;
}

export function placeFaces(
  toRadiosities: usize,
  toArrivals: usize,
  toSlots: usize,
  count: usize,
  toBeams: usize,
): void {
  radiosities = toRadiosities;
  arrivals = toArrivals;
  slots = toSlots;
  mirrors = count;
  beams = toBeams;
}

export function recordOf(pair: usize): usize {
  return pairs + pair * (HARMONICS + 16 * harmonics);
}

export function isAnisotropic(): bool {
  return harmonics > 0;
}

/** What a cell scatters into a pair of directions, beyond its mean over all. */
export function directedSource(cell: usize, pair: usize): v128 {
  const values = recordOf(pair) + HARMONICS;
  const amounts = sourceMoments + 8 * harmonics * cell;
  let source = ZERO;
  for (let k: usize = 0; k < harmonics; k++)
    source = plus(source, v128.load(values + 16 * k), loadBoth(amounts + 8 * k));
  return source;
}

export function tallyMoments(cell: usize, pair: usize, weightedIntensity: v128): void {
  const values = recordOf(pair) + HARMONICS;
  const amounts = talliedMoments + 8 * harmonics * cell;
  for (let k: usize = 0; k < harmonics; k++)
    addLanes(amounts + 8 * k, times(weightedIntensity, v128.load(values + 16 * k)));
}

/** The address of a mirror's beam, or 0 if the face is none. */
function beamOf(face: usize, pair: usize): usize {
  const slot = load<i32>(slots + 4 * face);
  return slot < 0 ? 0 : beams + PAIRED_BYTES * (pair * mirrors + <usize>slot);
}

/** One term of the intensity that leaves a face: 0 for its mean, and 1 to 3 for its gradient. */
export function leavingFace(face: usize, pair: usize, term: usize): v128 {
  const beam = beamOf(face, pair);
  const diffuse = term === 0 ? load<f64>(radiosities + 8 * face) : 0;
  return beam ? f64x2.add(both(diffuse), v128.load(beam + 16 * term)) : both(diffuse);
}

/** Takes in the mean intensity at a face. `cosines` is 0 for a direction that does not arrive there. */
export function arriveAtFace(face: usize, pair: usize, cosines: v128, mean: v128): void {
  addLanes(arrivals + 8 * face, times(times(v128.load(recordOf(pair), WEIGHT), cosines), mean));
  keepAtMirror(face, pair, cosines, 0, mean);
}

export function keepAtMirror(face: usize, pair: usize, cosines: v128, term: usize, value: v128): void {
  const beam = beamOf(face, pair);
  if (beam) v128.store(beam + 16 * term, v128.bitselect(value, v128.load(beam + 16 * term), f64x2.gt(cosines, ZERO)));
}
