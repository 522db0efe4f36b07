// The terms of the contour integral between one edge and many distant ones, two at a time. Nearly all pairs of edges in a
// fine mesh are of this kind. geometry/space/factors/edge-pairs.ts has the integral, and takes the pairs that are near.

export const FREE: usize = (__heap_base + 15) & ~15;

/** An edge's record is its middle, the vector from there to its end, and that vector's length. */
const RECORD_BYTES: usize = 56;
/** Two targets: both x of their middles, both y and both z; the same of their half-edges; and the squares of those. */
const PAIR_BYTES: usize = 112;

let records: usize = 0;
/** For each edge, the patch that runs along it and the one that runs against it. */
let patches: usize = 0;
let targets: usize = 0;
/** For each target, which edge it is. */
let edges: usize = 0;
/** For each patch, where its row is. Patches that are not sources share the row that the entry after the last has. */
let rows: usize = 0;
/** Where the pairs of edges that are too near are listed. */
let near: usize = 0;
let nearCount = 0;
let pairs = 0;

export function place(
  toRecords: usize,
  toPatches: usize,
  toTargets: usize,
  toEdges: usize,
  toRows: usize,
  toNear: usize,
): void {
  records = toRecords;
  patches = toPatches;
  targets = toTargets;
  edges = toEdges;
  rows = toRows;
  near = toNear;
}

/** Makes a target of each edge of a wanted patch. An odd one is paired with an edge of no length. */
export function aim(edgeCount: i32, isWanted: usize): void {
  let count = 0;
  for (let edge = 0; edge < edgeCount; edge++) {
    const at = patches + 8 * edge;
    if (load<u8>(isWanted + load<usize>(at)) | load<u8>(isWanted + load<usize>(at, 4))) setTarget(count++, edge, 1);
  }
  if (count & 1) setTarget(count++, 0, 0);
  pairs = count / 2;
}

function setTarget(target: i32, edge: i32, stretch: f64): void {
  const from = records + RECORD_BYTES * edge;
  const to = targets + PAIR_BYTES * (target >> 1) + 8 * (target & 1);
  for (let axis = 0; axis < 3; axis++) {
    store<f64>(to + 16 * axis, load<f64>(from + 8 * axis));
    store<f64>(to + 16 * axis, stretch * load<f64>(from + 8 * axis, 24), 48);
  }
  const half = stretch * load<f64>(from, 48);
  store<f64>(to, half * half, 96);
  store<i32>(edges + 4 * target, edge);
}

/**
 * Adds the terms of the sources' edges from `first` on, until the list of near pairs, which has `room` for so many, might
 * overflow. It gives the edge to go on from. `far` is the distance, in half-lengths of the longer edge, that the rule needs.
 */
export function addFarTerms(first: i32, edgeCount: i32, spareRow: usize, room: i32, far: f64): i32 {
  nearCount = 0;
  let edge = first;
  for (; edge < edgeCount && nearCount + 2 * pairs <= room; edge++)
    if (rowOf(edge, 0) != spareRow || rowOf(edge, 1) != spareRow) addTerms(edge, far * far);
  return edge;
}

export function countNear(): i32 {
  return nearCount;
}

/** Adds a term for each pair in the list. */
export function addNearTerms(terms: usize): void {
  for (let i = 0; i < nearCount; i++) {
    const edge = load<i32>(near + 8 * i);
    spread(load<f64>(terms + 8 * i), load<i32>(near + 8 * i, 4), rowOf(edge, 0), rowOf(edge, 1));
  }
}

/** Of the patch that runs along an edge (`side` 0), or against it (1). */
function rowOf(edge: i32, side: i32): usize {
  return load<usize>(rows + 4 * load<usize>(patches + 8 * edge + 4 * side));
}

function listNear(edge: i32, other: i32): void {
  store<i32>(near + 8 * nearCount, edge);
  store<i32>(near + 8 * nearCount++, other, 4);
}

/** Adds an edge's terms to the rows of the two patches that it bounds, and lists the targets that are too near. */
function addTerms(edge: i32, farSquared: f64): void {
  const gaining = rowOf(edge, 0);
  const losing = rowOf(edge, 1);
  const record = records + RECORD_BYTES * edge;
  const x = v128.load64_splat(record, 0);
  const y = v128.load64_splat(record, 8);
  const z = v128.load64_splat(record, 16);
  const ax = v128.load64_splat(record, 24);
  const ay = v128.load64_splat(record, 32);
  const az = v128.load64_splat(record, 40);
  const aa = dot(ax, ay, az, ax, ay, az);
  for (let pair = 0; pair < pairs; pair++) {
    const at = targets + PAIR_BYTES * pair;
    const bx = v128.load(at, 48);
    const by = v128.load(at, 64);
    const bz = v128.load(at, 80);
    const bb = v128.load(at, 96);
    const ab = dot(ax, ay, az, bx, by, bz);
    const isOblique = f64x2.gt(times(ab, ab), times(both(1e-30), times(aa, bb)));
    if (!v128.any_true(isOblique)) continue;

    const rx = minus(v128.load(at, 0), x);
    const ry = minus(v128.load(at, 16), y);
    const rz = minus(v128.load(at, 32), z);
    const rr = dot(rx, ry, rz, rx, ry, rz);
    const isFar = f64x2.gt(rr, times(both(farSquared), f64x2.pmax(aa, bb)));
    const nearLanes = i64x2.bitmask(v128.andnot(isOblique, isFar));
    const first = load<i32>(edges + 8 * pair);
    const second = load<i32>(edges + 8 * pair, 4);
    if (nearLanes & 1) listNear(edge, first);
    if (nearLanes & 2) listNear(edge, second);

    const mean = inline.always(meanLog(rr, dot(rx, ry, rz, ax, ay, az), dot(rx, ry, rz, bx, by, bz), aa, bb, ab));
    const terms = v128.and(times(times(ab, both(1 / Math.PI)), mean), v128.and(isOblique, isFar));
    inline.always(spread(f64x2.extract_lane(terms, 0), first, gaining, losing));
    inline.always(spread(f64x2.extract_lane(terms, 1), second, gaining, losing));
  }
}

/** One term belongs to four pairs of patches. */
function spread(term: f64, edge: i32, gaining: usize, losing: usize): void {
  const along = 8 * load<usize>(patches + 8 * edge);
  const against = 8 * load<usize>(patches + 8 * edge, 4);
  store<f64>(gaining + along, load<f64>(gaining + along) + term);
  store<f64>(gaining + against, load<f64>(gaining + against) - term);
  store<f64>(losing + along, load<f64>(losing + along) - term);
  store<f64>(losing + against, load<f64>(losing + against) + term);
}

/**
 * The mean of ln r² by Gauss's three nodes on each edge, at 0 and ±√0.6, from the dot products of the half-edges a and b
 * and the line R between the middles. Nodes ±δ go together: |R + δ|² |R − δ|² = (R² + δ²)² − 4 (R·δ)².
 */
function meanLog(rr: v128, ra: v128, rb: v128, aa: v128, bb: v128, ab: v128): v128 {
  const unit = f64x2.div(both(0.6), rr);
  const weight = times(both(4 / 0.6), times(unit, unit));
  const onA = plus(both(1), times(unit, aa));
  const onB = plus(both(1), times(unit, bb));
  const onBoth = plus(onA, times(unit, bb));
  const mixed = times(unit, plus(ab, ab));
  const sides = times(opposed(onA, ra, weight), opposed(onB, rb, weight));
  const corners = times(
    opposed(plus(onBoth, mixed), plus(ra, rb), weight),
    opposed(minus(onBoth, mixed), minus(ra, rb), weight),
  );
  return plus(log(rr), plus(times(both(40.0 / 324), logNearOne(sides)), times(both(25.0 / 324), logNearOne(corners))));
}

function opposed(even: v128, odd: v128, weight: v128): v128 {
  return minus(times(even, even), times(weight, times(odd, odd)));
}

/** ln x = 2 artanh z with z = (x − 1)/(x + 1), by its series. This much of it is right to 1e-14 within 6 % of 1. */
function logNearOne(value: v128): v128 {
  const z = f64x2.div(minus(value, both(1)), plus(value, both(1)));
  const zz = times(z, z);
  return times(z, step(2, zz, step(2.0 / 3, zz, step(2.0 / 5, zz, both(2.0 / 7)))));
}

/** A power of two is split off, which leaves a number between √½ and √2 for a longer run of the same series. */
function log(value: v128): v128 {
  const exponent = i64x2.shr_s(i64x2.sub(value, both(Math.SQRT1_2)), 52);
  const rest = i64x2.sub(value, i64x2.shl(exponent, 52));
  // A small integer that is added to the bits of this number is added to its value.
  const shift = both(6755399441055744);
  const z = f64x2.div(minus(rest, both(1)), plus(rest, both(1)));
  const zz = times(z, z);
  const fourth = times(zz, zz);
  const even = step(2, fourth, step(2.0 / 5, fourth, step(2.0 / 9, fourth, step(2.0 / 13, fourth, both(2.0 / 17)))));
  const odd = step(
    2.0 / 3,
    fourth,
    step(2.0 / 7, fourth, step(2.0 / 11, fourth, step(2.0 / 15, fourth, both(2.0 / 19)))),
  );
  return plus(times(minus(i64x2.add(exponent, shift), shift), both(Math.LN2)), times(z, plus(even, times(zz, odd))));
}

function step(coefficient: f64, variable: v128, rest: v128): v128 {
  return plus(both(coefficient), times(variable, rest));
}

function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return plus(plus(times(ax, bx), times(ay, by)), times(az, bz));
}

function both(value: f64): v128 {
  return f64x2.splat(value);
}

function plus(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

function minus(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

function times(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}
