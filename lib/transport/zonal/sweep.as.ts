// The method of characteristics with a linear source, in AssemblyScript. Four polar angles share each track, as two
// SIMD pairs. sweep.ts lays out the memory; tracks.ts describes the records.
//
// Over a segment of optical thickness τ, let the source run from S − d to S + d, and let the intensity enter at S + e.
// Then, exactly,
//
//     the intensity leaves at        S + (1 − τa) e + τb d
//     its mean excess over the source is      a e − b d
//     the first moment of that excess is    − b e − c d      (weighted from −1 to 1 along the segment)
//
// with a = (1 − exp(−τ)) / τ,  b = τ f,  c = (τ + 2) f  and  f = (2 − τa − 2a) / τ².
// Only differences are carried, so a uniform field stays uniform to the last digit. The same a and b serve both ways
// along a track, so exchange is symmetric and energy is conserved.

const TRACK_BYTES: usize = 64;
const SEGMENT_BYTES: usize = 8;
const CELL_BYTES: usize = 32;
const NOTE_BYTES: usize = 192;

/** 1/3! to 1/12!, then 1/2, 1 and 2. Loading them is faster than building vector constants. */
const NUMBERS = memory.data<f64>([
  1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800, 1.0 / 39916800,
  1.0 / 479001600, 0.5, 1, 2,
]);

/** The first byte that the caller may use. */
export const FREE: usize = (__heap_base + 63) & ~63;

/** Each polar angle's stretch of the path, then its weight. */
let rule: usize = 0;
/** For each cell: the source at the origin, its two slopes, and the extinction. */
let sources: usize = 0;
/** For each cell: the integral of the excess over the source, and its moments in x and y. */
let tallies: usize = 0;
let radiosities: usize = 0;
/** For each face: what arrives less what leaves. */
let gains: usize = 0;
/** What the way out along a track leaves for the way back, for each segment. */
let notes: usize = 0;

export function place(toRule: usize, toSources: usize, toTallies: usize, toRadiosities: usize, toGains: usize, toNotes: usize): void {
  rule = toRule;
  sources = toSources;
  tallies = toTallies;
  radiosities = toRadiosities;
  gains = toGains;
  notes = toNotes;
}

function number(index: usize): v128 {
  return v128.load_splat<f64>(NUMBERS + 8 * index);
}

function horner(rest: v128, depth: v128, index: usize): v128 {
  return f64x2.add(f64x2.mul(rest, depth), inline.always(number(index)));
}

function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/**
 * R in exp(τ) = 1 + τ + τ²/2 + τ³R, from the series. With it a and f are quotients in which nothing cancels, however
 * thin the segment. Stopping at τ¹² leaves exp(−τ) within 3e-5, and within rounding for τ below 0.3.
 */
function remainder(depth: v128): v128 {
  let rest = inline.always(number(9));
  rest = inline.always(horner(rest, depth, 8));
  rest = inline.always(horner(rest, depth, 7));
  rest = inline.always(horner(rest, depth, 6));
  rest = inline.always(horner(rest, depth, 5));
  rest = inline.always(horner(rest, depth, 4));
  rest = inline.always(horner(rest, depth, 3));
  rest = inline.always(horner(rest, depth, 2));
  rest = inline.always(horner(rest, depth, 1));
  return inline.always(horner(rest, depth, 0));
}

/** Takes a pair of angles out across a segment, notes what the way back needs, and returns the excess that leaves. */
function crossOut(excess: v128, planeDepth: v128, rise: v128, pairRule: usize, note: usize): v128 {
  const one = inline.always(number(11));
  const two = inline.always(number(12));
  const depth = f64x2.mul(planeDepth, v128.load(pairRule));
  const rest = inline.always(remainder(depth));
  const quadratic = inline.always(horner(rest, depth, 10));
  const linear = inline.always(horner(quadratic, depth, 11));
  const transmitted = f64x2.div(one, f64x2.add(f64x2.mul(linear, depth), one));
  const f = f64x2.mul(f64x2.sub(quadratic, f64x2.add(rest, rest)), transmitted);
  const b = f64x2.mul(depth, f);

  const weight = v128.load(pairRule, 32);
  const weightedA = f64x2.mul(weight, f64x2.mul(linear, transmitted));
  const weightedB = f64x2.mul(weight, b);
  const weightedC = f64x2.mul(weight, f64x2.mul(f, f64x2.add(depth, two)));
  const emitted = f64x2.mul(f64x2.mul(depth, b), rise);
  v128.store(note, transmitted);
  v128.store(note, emitted, 16);
  v128.store(note, weightedA, 32);
  v128.store(note, weightedB, 48);
  // Out and back together, the terms in d cancel in the mean and double in the moment.
  const moment = f64x2.add(f64x2.mul(weightedB, excess), f64x2.mul(weightedC, f64x2.add(rise, rise)));
  const mean = f64x2.mul(weightedA, excess);
  v128.store(note, f64x2.add(v128.shuffle<f64>(mean, moment, 0, 2), v128.shuffle<f64>(mean, moment, 1, 3)), 64);
  return f64x2.add(f64x2.mul(transmitted, excess), emitted);
}

/** The excess of each pair of angles over `level`, where the last call of `goOut` or `goBack` ended. */
let first = f64x2.splat(0);
let second = f64x2.splat(0);
let level: f64 = 0;

function goOut(track: usize, segment: usize, radiosity: f64): void {
  const x = load<f64>(track);
  const y = load<f64>(track, 8);
  const dx = load<f64>(track, 16);
  const dy = load<f64>(track, 24);
  const end = segment + SEGMENT_BYTES * <usize>load<f64>(track, 56);
  const ownRule = rule;
  const ownSources = sources;
  let low = f64x2.splat(0);
  let high = low;
  let previous = radiosity;
  let travelled: f64 = 0;
  for (let note = notes; segment < end; segment += SEGMENT_BYTES, note += NOTE_BYTES) {
    const cell = ownSources + CELL_BYTES * load<u32>(segment);
    const length = <f64>load<f32>(segment, 4);
    const middle = travelled + 0.5 * length;
    const slopeX = load<f64>(cell, 8);
    const slopeY = load<f64>(cell, 16);
    const slope = slopeX * dx + slopeY * dy;
    const source = load<f64>(cell) + slopeX * x + slopeY * y + slope * middle;
    const step = f64x2.splat(previous - source);
    const rise = f64x2.splat(0.5 * length * slope);
    const depth = f64x2.splat(length * load<f64>(cell, 24));
    low = inline.always(crossOut(f64x2.add(low, step), depth, rise, ownRule, note));
    high = inline.always(crossOut(f64x2.add(high, step), depth, rise, ownRule + 16, note + 80));
    store<f64>(note, source, 160);
    store<f64>(note, middle, 168);
    previous = source;
    travelled += length;
  }
  first = low;
  second = high;
  level = previous;
}

/** Returns along a track, and adds both ways to the cells' tallies. */
function goBack(track: usize, segments: usize, radiosity: f64): void {
  const start = v128.load(track);
  const direction = v128.load(track, 16);
  const weight = load<f64>(track, 32);
  const count = <usize>load<f64>(track, 56);
  const ownTallies = tallies;
  let low = f64x2.splat(0);
  let high = low;
  let previous = radiosity;
  let note = notes + NOTE_BYTES * count;
  for (let segment = segments + SEGMENT_BYTES * count; segment > segments; ) {
    segment -= SEGMENT_BYTES;
    note -= NOTE_BYTES;
    const source = load<f64>(note, 160);
    const step = f64x2.splat(previous - source);
    low = f64x2.add(low, step);
    high = f64x2.add(high, step);
    const out = f64x2.add(v128.load(note, 64), v128.load(note, 144));
    const means = f64x2.add(f64x2.mul(v128.load(note, 32), low), f64x2.mul(v128.load(note, 112), high));
    const moments = f64x2.add(f64x2.mul(v128.load(note, 48), low), f64x2.mul(v128.load(note, 128), high));
    low = f64x2.sub(f64x2.mul(v128.load(note), low), v128.load(note, 16));
    high = f64x2.sub(f64x2.mul(v128.load(note, 80), high), v128.load(note, 96));
    previous = source;

    const length = <f64>load<f32>(segment, 4);
    const mean = weight * length * (inline.always(total(means)) + f64x2.extract_lane(out, 0));
    const moment = weight * length * (inline.always(total(moments)) - f64x2.extract_lane(out, 1));
    const along = mean * load<f64>(note, 168) + 0.5 * length * moment;
    const inPlane = f64x2.add(f64x2.mul(f64x2.splat(mean), start), f64x2.mul(f64x2.splat(along), direction));
    const tally = ownTallies + CELL_BYTES * load<u32>(segment);
    store<f64>(tally, load<f64>(tally) + mean);
    v128.store(tally, f64x2.add(v128.load(tally, 16), inPlane), 16);
  }
  first = low;
  second = high;
  level = previous;
}

/** The weighted sum over the polar angles of what has arrived, less `reference`: as a flux, or else as an intensity. */
function arrived(reference: f64, asFlux: bool): f64 {
  const step = f64x2.splat(level - reference);
  let low = f64x2.mul(f64x2.add(first, step), v128.load(rule, 32));
  let high = f64x2.mul(f64x2.add(second, step), v128.load(rule, 48));
  if (asFlux) {
    low = f64x2.div(low, v128.load(rule));
    high = f64x2.div(high, v128.load(rule, 16));
  }
  return total(f64x2.add(low, high));
}

/** Sweeps tracks both ways, adding to the tallies of the cells and the gains of the faces. */
export function sweep(track: usize, count: usize, segments: usize): void {
  for (const end = track + TRACK_BYTES * count; track < end; track += TRACK_BYTES) {
    const weight = load<f64>(track, 32);
    const entry = 8 * <usize>load<f64>(track, 40);
    const exit = 8 * <usize>load<f64>(track, 48);
    const atEntry = load<f64>(radiosities + entry);
    const atExit = load<f64>(radiosities + exit);
    goOut(track, segments, atEntry);
    store<f64>(gains + exit, load<f64>(gains + exit) + weight * arrived(atExit, true));
    goBack(track, segments, atExit);
    store<f64>(gains + entry, load<f64>(gains + entry) + weight * arrived(atEntry, true));
    segments += SEGMENT_BYTES * <usize>load<f64>(track, 56);
  }
}

/** The weighted sum of what tracks bring to their ends. In place of its entry face, each holds what it starts with. */
export function gather(track: usize, count: usize, segments: usize, asFlux: bool): f64 {
  let sum: f64 = 0;
  for (const end = track + TRACK_BYTES * count; track < end; track += TRACK_BYTES) {
    goOut(track, segments, load<f64>(track, 40));
    sum += load<f64>(track, 32) * arrived(0, asFlux);
    segments += SEGMENT_BYTES * <usize>load<f64>(track, 56);
  }
  return sum;
}
