// The method of characteristics in space, in AssemblyScript. ../attenuation.as.ts has the formulas, sweep.ts lays out the
// memory, and tracks.ts describes the records. A track has one direction, so the lanes of the vectors hold four segments
// for the coefficients, and the terms of a linear function for the sources and the tallies.
import { affine, number, remainder, shortRemainder, THIN, totals } from "../attenuation.as";
import { addGain, notes, pairAt, radiosityOf, SEGMENT_BYTES, sources, tallies } from "../sweep-memory.as";

export { place } from "../sweep-memory.as";

const LEG_BYTES: usize = 44;
const LEG_WEIGHT: usize = 24;
const LEG_ENTRY: usize = 28;
const LEG_EXIT: usize = 32;
const LEG_SEGMENTS: usize = 36;
const CELL_BYTES: usize = 40;
const MOMENT_BYTES: usize = 80;

// A note holds what the passes along a track tell each other about a segment. The optical thicknesses and the
// coefficients a and f lie in three rows of their own, so that four of them fill a vector.
const NOTE_BYTES: usize = 40;
const NOTE_RISE: usize = 8;
const NOTE_MIDDLE: usize = 16;
/** The excess with which the way out enters. */
const NOTE_OUT: usize = 24;
/** In double precision, so that what a ray loses is just what its cell is found to gain. */
const NOTE_DEPTH: usize = 32;
export const BYTES_PER_SEGMENT: usize = NOTE_BYTES + 12;

/** The first byte that the caller may use. */
export const FREE: usize = (__heap_base + 63) & ~63;

let depths: usize = 0;
/** From a segment's optical thickness to its a, and from there to its f. */
let rowBytes: usize = 0;
/** The first segment of the track in hand, which has the first note. */
let firstSegment: usize = 0;

/** The intensity where the last pass ended, and the next begins, as its excess over `level`. */
let excess: f64 = 0;
let level: f64 = 0;

/** Puts the rows behind the notes of `room` segments, which is 4 more than the longest track has. */
export function placeRows(room: usize): void {
  depths = notes + NOTE_BYTES * room;
  rowBytes = 4 * room;
}

function noteOf(segment: usize): usize {
  return notes + (NOTE_BYTES / SEGMENT_BYTES) * (segment - firstSegment);
}

function depthOf(segment: usize): usize {
  return depths + ((segment - firstSegment) >> 1);
}

function segmentBytesOf(leg: usize): usize {
  return SEGMENT_BYTES * load<u32>(leg, LEG_SEGMENTS);
}

/** `first`, and a number in single precision. */
function pairOf(first: f64, address: usize): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, <f64>load<f32>(address));
}

/** The first pass: each segment's source and optical thickness. */
function readSources(leg: usize, segment: usize, end: usize): void {
  const startLow = pairOf(1, leg);
  const startHigh = pairAt(leg + 4);
  const directionLow = pairOf(0, leg + 12);
  const directionHigh = pairAt(leg + 16);
  const cells = sources;
  let travelled: f64 = 0;
  let depth = depthOf(segment);
  for (let note = noteOf(segment); segment < end; segment += SEGMENT_BYTES, note += NOTE_BYTES, depth += 4) {
    const cell = cells + CELL_BYTES * load<u32>(segment);
    const length = <f64>load<f32>(segment, 4);
    const low = v128.load(cell);
    const high = v128.load(cell, 16);
    const line = totals(
      f64x2.add(f64x2.mul(low, startLow), f64x2.mul(high, startHigh)),
      f64x2.add(f64x2.mul(low, directionLow), f64x2.mul(high, directionHigh)),
    );
    const slope = f64x2.extract_lane(line, 1);
    const half = 0.5 * length;
    const middle = travelled + half;
    store<f64>(note, f64x2.extract_lane(line, 0) + slope * middle);
    store<f64>(note, slope * half, NOTE_RISE);
    store<f64>(note, middle, NOTE_MIDDLE);
    const thickness = length * load<f64>(cell, 32);
    store<f64>(note, thickness, NOTE_DEPTH);
    store<f32>(depth, <f32>thickness);
    travelled += length;
  }
  // What an earlier track left in the spare lanes must not decide which series the last segments get.
  v128.store(depth, f32x4.splat(0));
}

/** The second pass: the coefficients, four segments at a time. */
function findCoefficients(at: usize, end: usize): void {
  const row = rowBytes;
  const thin = f32x4.splat(<f32>THIN);
  for (; at < end; at += 16) {
    const depth = v128.load(at);
    if (i32x4.all_true(f32x4.lt(depth, thin))) {
      const x = f32x4.neg(depth);
      const rest = shortRemainder(x);
      const quadratic = affine(number(10), rest, x);
      v128.store(at + row, affine(number(11), quadratic, x));
      v128.store(at + 2 * row, f32x4.sub(quadratic, f32x4.add(rest, rest)));
    } else {
      const rest = remainder(f32x4.pmin(depth, number(12)));
      const quadratic = affine(number(10), rest, depth);
      const linear = affine(number(11), quadratic, depth);
      const scale = f32x4.div(number(11), affine(number(11), linear, depth));
      v128.store(at + row, f32x4.mul(linear, scale));
      v128.store(at + 2 * row, f32x4.mul(f32x4.sub(quadratic, f32x4.add(rest, rest)), scale));
    }
  }
}

/** The third pass: from a leg's start to its end. */
function goOut(segment: usize, end: usize): void {
  const row = rowBytes;
  let carried = excess;
  let previous = level;
  let at = depthOf(segment);
  for (let note = noteOf(segment), last = noteOf(end); note < last; note += NOTE_BYTES, at += 4) {
    const depth = load<f64>(note, NOTE_DEPTH);
    const source = load<f64>(note);
    const entering = carried + (previous - source);
    store<f64>(note, entering, NOTE_OUT);
    const gained = depth * depth * <f64>load<f32>(at + 2 * row) * load<f64>(note, NOTE_RISE);
    carried = entering * (1 - depth * <f64>load<f32>(at + row)) + gained;
    previous = source;
  }
  excess = carried;
  level = previous;
}

/** The fourth pass: back again, where the source falls as it rose before. Both ways are added to the cells' tallies. */
function goBack(leg: usize, first: usize, end: usize, weight: f64): void {
  const startLow = pairOf(1, leg);
  const startHigh = pairAt(leg + 4);
  const directionLow = pairOf(0, leg + 12);
  const directionHigh = pairAt(leg + 16);
  const cells = tallies;
  const row = rowBytes;
  let carried = excess;
  let previous = level;
  let note = noteOf(end);
  let at = depthOf(end);
  for (let segment = end; segment > first;) {
    segment -= SEGMENT_BYTES;
    note -= NOTE_BYTES;
    at -= 4;
    const depth = load<f64>(note, NOTE_DEPTH);
    const a = <f64>load<f32>(at + row);
    const f = <f64>load<f32>(at + 2 * row);
    const b = depth * f;
    const source = load<f64>(note);
    const rise = load<f64>(note, NOTE_RISE);
    const out = load<f64>(note, NOTE_OUT);
    const entering = carried + (previous - source);
    carried = entering * (1 - depth * a) - depth * b * rise;
    previous = source;

    const length = <f64>load<f32>(segment, 4);
    const volume = weight * length;
    const mean = volume * a * (entering + out);
    const halfMoment = 0.5 * b * (entering - out) - (b + f + f) * rise;
    const means = f64x2.splat(mean);
    const along = f64x2.splat(mean * load<f64>(note, NOTE_MIDDLE) + volume * length * halfMoment);
    const tally = cells + CELL_BYTES * load<u32>(segment);
    v128.store(tally, plus(plus(v128.load(tally), means, startLow), along, directionLow));
    v128.store(tally, plus(plus(v128.load(tally, 16), means, startHigh), along, directionHigh), 16);
  }
  excess = carried;
  level = previous;
}

/** base + factor × x, in double precision. */
function plus(base: v128, factor: v128, x: v128): v128 {
  return f64x2.add(base, f64x2.mul(factor, x));
}

function setOut(face: i32): void {
  excess = 0;
  level = radiosityOf(face);
}

/** Adds what the last pass has brought to a face's gain. */
function arriveAt(face: i32, weight: f64): void {
  addGain(face, weight * (excess + (level - radiosityOf(face))));
}

/** Sweeps the tracks of so many legs both ways. Returns the weighted sum of what they bring back to their starts. */
export function sweep(leg: usize, count: usize, segments: usize): f64 {
  let brought: f64 = 0;
  for (const last = leg + LEG_BYTES * count; leg < last;) {
    const firstLeg = leg;
    const weight = <f64>load<f32>(leg, LEG_WEIGHT);
    const entry = load<i32>(leg, LEG_ENTRY);
    firstSegment = segments;
    setOut(entry);
    let exit = -1;
    for (; exit < 0; leg += LEG_BYTES) {
      const end = segments + segmentBytesOf(leg);
      readSources(leg, segments, end);
      findCoefficients(depthOf(segments), depthOf(end));
      goOut(segments, end);
      exit = load<i32>(leg, LEG_EXIT);
      arriveAt(exit < 0 ? ~exit : exit, weight);
      segments = end;
    }

    setOut(exit);
    for (let back = leg, end = segments; back > firstLeg;) {
      back -= LEG_BYTES;
      const start = end - segmentBytesOf(back);
      goBack(back, start, end, weight);
      arriveAt(back > firstLeg ? ~load<i32>(back - LEG_BYTES, LEG_EXIT) : entry, weight);
      end = start;
    }
    brought += weight * (excess + level);
  }
  return brought;
}

/** Adds to the integrals of 1, x, y, z, xx, xy, xz, yy, yz and zz over each cell, about its centre. */
export function measure(leg: usize, count: usize, segment: usize, centres: usize, moments: usize): void {
  for (const last = leg + LEG_BYTES * count; leg < last; leg += LEG_BYTES) {
    const halfWeight = 0.5 * <f64>load<f32>(leg, LEG_WEIGHT);
    const startX = <f64>load<f32>(leg);
    const startYz = pairAt(leg + 4);
    const dx = <f64>load<f32>(leg, 12);
    const dyz = pairAt(leg + 16);
    const dxXy = f64x2.mul(f64x2.splat(dx), pairAt(leg + 12));
    const dxzYy = f64x2.mul(pairAt(leg + 12), v128.shuffle<f64>(dyz, dyz, 1, 0));
    const dyzZz = f64x2.mul(dyz, v128.shuffle<f64>(dyz, dyz, 1, 1));
    let travelled: f64 = 0;
    for (const end = segment + segmentBytesOf(leg); segment < end; segment += SEGMENT_BYTES) {
      const centre = centres + 24 * load<u32>(segment);
      const length = <f64>load<f32>(segment, 4);
      const middle = travelled + 0.5 * length;
      const x = f64x2.splat(startX + middle * dx - load<f64>(centre));
      const yz = f64x2.sub(plus(startYz, f64x2.splat(middle), dyz), v128.load(centre, 8));
      const xy = v128.shuffle<f64>(x, yz, 0, 2);
      const volume = f64x2.splat(halfWeight * length);
      const spread = f64x2.splat(length * length * (1.0 / 12));
      const at = moments + MOMENT_BYTES * load<u32>(segment);
      addTo(at, volume, f64x2.replace_lane(x, 0, 1));
      addTo(at + 16, volume, yz);
      addTo(at + 32, volume, plus(f64x2.mul(x, xy), spread, dxXy));
      addTo(at + 48, volume, plus(f64x2.mul(xy, v128.shuffle<f64>(yz, yz, 1, 0)), spread, dxzYy));
      addTo(at + 64, volume, plus(f64x2.mul(yz, v128.shuffle<f64>(yz, yz, 1, 1)), spread, dyzZz));
      travelled += length;
    }
  }
}

function addTo(address: usize, factor: v128, x: v128): void {
  v128.store(address, plus(v128.load(address), factor, x));
}
