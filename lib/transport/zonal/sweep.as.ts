// The method of characteristics with a linear source, in AssemblyScript. Four polar angles share each track, as the
// lanes of SIMD vectors. sweep.ts lays out the memory; tracks.ts describes the records.
// attenuation.as.ts has the formulas. Intensities and sums are in double precision, as two pairs.
import { affine, number, remainder, shortRemainder, THIN, totals } from "./attenuation.as";
import { addGain, notes, pairAt, radiosityOf, SEGMENT_BYTES, sources, tallies } from "./sweep-memory.as";

export { place } from "./sweep-memory.as";

const TRACK_BYTES: usize = 64;
const CELL_BYTES: usize = 32;

// A note holds what the three passes along a track tell each other about a segment. Each a, b and c is times the weight
// of its angle.
export const NOTE_BYTES: usize = 96;
const NOTE_A: usize = 0;
const NOTE_B: usize = 16;
const NOTE_C: usize = 32;
/** The mean and minus the moment of the way out. */
const NOTE_OUT: usize = 48;
const NOTE_SOURCE: usize = 64;
const NOTE_RISE: usize = 72;
const NOTE_DEPTH: usize = 80;
const NOTE_MIDDLE: usize = 88;

// The polar rule: four numbers for each of these, with the most stretched angle first.
/** 1 / projection and the weight, in single precision. */
const RULE_STRETCH: usize = 0;
const RULE_WEIGHT: usize = 16;
/** 1 / (projection × weight), weight × projection, and the weight. */
const RULE_STRETCH_PER_WEIGHT: usize = 32;
const RULE_FLUX_WEIGHT: usize = 64;
const RULE_INTENSITY_WEIGHT: usize = 96;

/** The first byte that the caller may use. */
export const FREE: usize = (__heap_base + 63) & ~63;

let rule: usize = 0;
/** The first segment of the track in hand, which has the first note. */
let firstSegment: usize = 0;

/** The intensities where the last pass ended, and the next begins: the excess of each pair of angles over `level`. */
let firstPair = f64x2.splat(0);
let secondPair = f64x2.splat(0);
let level: f64 = 0;

export function placeRule(toRule: usize): void {
  rule = toRule;
}

function noteOf(segment: usize): usize {
  return notes + (NOTE_BYTES / SEGMENT_BYTES) * (segment - firstSegment);
}

function setOut(radiosity: f64): void {
  firstPair = f64x2.splat(0);
  secondPair = firstPair;
  level = radiosity;
}

function noteCoefficients(note: usize, depth: v128, a: v128, f: v128): void {
  const b = f32x4.mul(depth, f);
  v128.store(note, a, NOTE_A);
  v128.store(note, b, NOTE_B);
  v128.store(note, f32x4.add(b, f32x4.add(f, f)), NOTE_C);
}

/** The first pass: each segment's coefficients. They do not depend on each other, so the processor overlaps them. */
function findCoefficients(segment: usize, end: usize): void {
  const stretch = v128.load(rule, RULE_STRETCH);
  const weight = v128.load(rule, RULE_WEIGHT);
  const thinPlaneDepth = THIN / <f64>load<f32>(rule, RULE_STRETCH);
  const cells = sources;
  for (let note = noteOf(segment); segment < end; segment += SEGMENT_BYTES, note += NOTE_BYTES) {
    const planeDepth = <f64>load<f32>(segment, 4) * load<f64>(cells + CELL_BYTES * load<u32>(segment), 24);
    const depth = f32x4.mul(f32x4.splat(<f32>planeDepth), stretch);
    store<f64>(note, planeDepth, NOTE_DEPTH);
    // On a fine mesh most segments are thin. There the series of exp(−τ) itself serves, with no division.
    if (planeDepth < thinPlaneDepth) {
      const x = f32x4.neg(depth);
      const rest = shortRemainder(x);
      const quadratic = affine(number(10), rest, x);
      const f = f32x4.sub(quadratic, f32x4.add(rest, rest));
      noteCoefficients(note, depth, f32x4.mul(affine(number(11), quadratic, x), weight), f32x4.mul(f, weight));
    } else {
      const rest = remainder(f32x4.pmin(depth, number(12)));
      const quadratic = affine(number(10), rest, depth);
      const linear = affine(number(11), quadratic, depth);
      const scale = f32x4.div(weight, affine(number(11), linear, depth));
      const f = f32x4.sub(quadratic, f32x4.add(rest, rest));
      noteCoefficients(note, depth, f32x4.mul(linear, scale), f32x4.mul(f, scale));
    }
  }
}

/** The second pass: from a leg's start to its end. */
function goOut(track: usize, segment: usize, end: usize): void {
  const start = v128.load(track);
  const direction = v128.load(track, 16);
  const firstStretch = v128.load(rule, RULE_STRETCH_PER_WEIGHT);
  const secondStretch = v128.load(rule, RULE_STRETCH_PER_WEIGHT + 16);
  const cells = sources;
  let first = firstPair;
  let second = secondPair;
  let previous = level;
  let travelled: f64 = 0;
  for (let note = noteOf(segment); segment < end; segment += SEGMENT_BYTES, note += NOTE_BYTES) {
    const cell = cells + CELL_BYTES * load<u32>(segment);
    const half = 0.5 * <f64>load<f32>(segment, 4);
    const middle = travelled + half;
    const gradient = v128.load(cell, 8);
    const line = totals(f64x2.mul(gradient, start), f64x2.mul(gradient, direction));
    const slope = f64x2.extract_lane(line, 1);
    const source = load<f64>(cell) + f64x2.extract_lane(line, 0) + slope * middle;
    store<f64>(note, source, NOTE_SOURCE);
    store<f64>(note, slope * half, NOTE_RISE);
    store<f64>(note, middle, NOTE_MIDDLE);

    const step = f64x2.splat(previous - source);
    const rise = f64x2.splat(slope * half);
    const depth = v128.load_splat<f64>(note, NOTE_DEPTH);
    const firstB = pairAt(note + NOTE_B);
    const secondB = pairAt(note + NOTE_B + 8);
    first = f64x2.add(first, step);
    second = f64x2.add(second, step);
    const firstMean = f64x2.sub(f64x2.mul(pairAt(note + NOTE_A), first), f64x2.mul(firstB, rise));
    const secondMean = f64x2.sub(f64x2.mul(pairAt(note + NOTE_A + 8), second), f64x2.mul(secondB, rise));
    const moments = f64x2.add(f64x2.mul(firstB, first), f64x2.mul(secondB, second));
    v128.store(note, totals(f64x2.add(firstMean, secondMean), moments), NOTE_OUT);
    first = f64x2.sub(first, f64x2.mul(firstMean, f64x2.mul(depth, firstStretch)));
    second = f64x2.sub(second, f64x2.mul(secondMean, f64x2.mul(depth, secondStretch)));
    previous = source;
    travelled = middle + half;
  }
  firstPair = first;
  secondPair = second;
  level = previous;
}

/** The third pass: back again, where the source falls as it rose before. Both ways are added to the cells' tallies. */
function goBack(track: usize, segments: usize, end: usize): void {
  const start = v128.load(track);
  const direction = v128.load(track, 16);
  const weight = load<f64>(track, 32);
  const firstStretch = v128.load(rule, RULE_STRETCH_PER_WEIGHT);
  const secondStretch = v128.load(rule, RULE_STRETCH_PER_WEIGHT + 16);
  const cells = tallies;
  let first = firstPair;
  let second = secondPair;
  let previous = level;
  let note = noteOf(end);
  for (let segment = end; segment > segments;) {
    segment -= SEGMENT_BYTES;
    note -= NOTE_BYTES;
    const source = load<f64>(note, NOTE_SOURCE);
    const step = f64x2.splat(previous - source);
    const rise = v128.load_splat<f64>(note, NOTE_RISE);
    const depth = v128.load_splat<f64>(note, NOTE_DEPTH);
    const firstB = pairAt(note + NOTE_B);
    const secondB = pairAt(note + NOTE_B + 8);
    first = f64x2.add(first, step);
    second = f64x2.add(second, step);
    const firstMean = f64x2.add(f64x2.mul(pairAt(note + NOTE_A), first), f64x2.mul(firstB, rise));
    const secondMean = f64x2.add(f64x2.mul(pairAt(note + NOTE_A + 8), second), f64x2.mul(secondB, rise));
    const cPairs = f64x2.promote_low_f32x4(f32x4.add(v128.load(note, NOTE_C), v128.load_zero<i64>(note, NOTE_C + 8)));
    const own = f64x2.mul(cPairs, f64x2.add(rise, rise));
    const moments = f64x2.sub(f64x2.add(f64x2.mul(firstB, first), f64x2.mul(secondB, second)), own);
    first = f64x2.sub(first, f64x2.mul(firstMean, f64x2.mul(depth, firstStretch)));
    second = f64x2.sub(second, f64x2.mul(secondMean, f64x2.mul(depth, secondStretch)));
    previous = source;

    const back = totals(f64x2.add(firstMean, secondMean), moments);
    const length = <f64>load<f32>(segment, 4);
    const mean = weight * length * (f64x2.extract_lane(back, 0) + load<f64>(note, NOTE_OUT));
    const moment = weight * length * (f64x2.extract_lane(back, 1) - load<f64>(note, NOTE_OUT + 8));
    const along = mean * load<f64>(note, NOTE_MIDDLE) + 0.5 * length * moment;
    const inPlane = f64x2.add(f64x2.mul(f64x2.splat(mean), start), f64x2.mul(f64x2.splat(along), direction));
    const tally = cells + CELL_BYTES * load<u32>(segment);
    store<f64>(tally, load<f64>(tally) + mean);
    v128.store(tally, f64x2.add(v128.load(tally, 8), inPlane), 8);
  }
  firstPair = first;
  secondPair = second;
  level = previous;
}

/** What the last pass has brought, less `reference`, summed over the polar angles with the weights at `weights`. */
function arrived(reference: f64, weights: usize): f64 {
  const step = f64x2.splat(level - reference);
  const first = f64x2.mul(f64x2.add(firstPair, step), v128.load(weights));
  const both = f64x2.add(first, f64x2.mul(f64x2.add(secondPair, step), v128.load(weights, 16)));
  return f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
}

/** The whole number in a field of a leg's record. */
function wholeAt(field: usize): i32 {
  return <i32>load<f64>(field);
}

/** A leg's exit face, or ~face if that is a mirror and the track goes on. */
function exitOf(leg: usize): i32 {
  return wholeAt(leg + 48);
}

function segmentBytesOf(leg: usize): usize {
  return SEGMENT_BYTES * <usize>wholeAt(leg + 56);
}

/** Adds what the last pass has brought to a face's gain. */
function arriveAt(face: i32, weight: f64): void {
  addGain(face, weight * arrived(radiosityOf(face), rule + RULE_FLUX_WEIGHT));
}

/** Sweeps the tracks of so many legs both ways, adding to the tallies of the cells and the gains of the faces. */
export function sweep(leg: usize, count: usize, segments: usize): void {
  for (const last = leg + TRACK_BYTES * count; leg < last;) {
    const firstLeg = leg;
    const weight = load<f64>(leg, 32);
    const entry = wholeAt(leg + 40);
    firstSegment = segments;
    setOut(radiosityOf(entry));
    let exit = -1;
    for (; exit < 0; leg += TRACK_BYTES) {
      const end = segments + segmentBytesOf(leg);
      findCoefficients(segments, end);
      goOut(leg, segments, end);
      exit = exitOf(leg);
      arriveAt(exit < 0 ? ~exit : exit, weight);
      segments = end;
    }

    setOut(radiosityOf(exit));
    for (let back = leg, end = segments; back > firstLeg;) {
      back -= TRACK_BYTES;
      const start = end - segmentBytesOf(back);
      goBack(back, start, end);
      arriveAt(back > firstLeg ? ~exitOf(back - TRACK_BYTES) : entry, weight);
      end = start;
    }
  }
}

/** The weighted sum of what tracks bring to their ends. In place of its entry face, each holds what it starts with. */
export function gather(leg: usize, count: usize, segments: usize, asFlux: bool): f64 {
  let sum: f64 = 0;
  let isFirst = true;
  for (const last = leg + TRACK_BYTES * count; leg < last; leg += TRACK_BYTES) {
    const end = segments + segmentBytesOf(leg);
    if (isFirst) setOut(load<f64>(leg, 40));
    firstSegment = segments;
    findCoefficients(segments, end);
    goOut(leg, segments, end);
    isFirst = exitOf(leg) >= 0;
    if (isFirst) sum += load<f64>(leg, 32) * arrived(0, rule + (asFlux ? RULE_FLUX_WEIGHT : RULE_INTENSITY_WEIGHT));
    segments = end;
  }
  return sum;
}
