// The numbers between 0 and 1 that decide each ray's fate.
//
// A ray takes them one after another, so it is a point in a cube of many dimensions. Pseudo-random points leave clumps
// and gaps; Sobol's fill the cube evenly, and converge faster. Owen's scrambling makes each of them uniformly random
// again while keeping the set even. So estimates have no bias, and differently scrambled sets show their error.
import { DIMENSIONS } from "./records";

const VECTOR_BYTES = 4 * DIMENSIONS;

/** Sobol's point, with its bits in reverse; the latest four coordinates; and two keys for each dimension. */
const POINT = memory.data(VECTOR_BYTES, 16);
const DRAWN = memory.data(32, 16);
const KEYS = memory.data(2 * VECTOR_BYTES, 16);

/** The multipliers of Laine and Karras's hash, as given by Burley, Journal of Computer Graphics Techniques 9, 2020. */
const MULTIPLIERS = memory.data<u32>([0x6c50b47c, 0xb82f1e52, 0xc7afe638]);
/** Each value of four bits with its bits in reverse, and then the order of bytes that reverses each of four words. */
const REVERSALS = memory.data<u8>([
  0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12,
]);
const GOLDEN: u32 = 0x9e3779b9;

/** For each bit of a point's index, what it adds to each coordinate; or 0, for pseudo-random points. */
let directions: usize = 0;
let firstKey: u32 = 0;
let secondKey: u32 = 0;
let index: u32 = 0;
/** How many of the point's coordinates have been taken. */
let taken: u32 = 0;

export function placeDirections(address: usize): void {
  directions = address;
}

/** Goes to a point of the stream that two keys name. It is the same on any thread, in any order. */
export function startStream(first: u32, second: u32, at: u32): void {
  firstKey = first;
  secondKey = second;
  for (let key: u32 = 0; key < 2 * DIMENSIONS; key++)
    store<u32>(KEYS + 4 * key, mix(mix(first + GOLDEN * key) + second));
  memory.fill(POINT, 0, VECTOR_BYTES);
  // In the order of the Gray code, each point differs from the one before by a single direction number.
  for (let code = at ^ (at >> 1); code; code &= code - 1) flip(ctz(code));
  index = at;
  taken = 0;
}

export function nextPoint(): void {
  flip(ctz(++index));
  taken = 0;
}

function flip(bit: u32): void {
  const numbers = directions + VECTOR_BYTES * bit;
  v128.store(POINT, v128.xor(v128.load(POINT), v128.load(numbers)));
  v128.store(POINT, v128.xor(v128.load(POINT, 16), v128.load(numbers, 16)), 16);
}

/** The point's next coordinate. It is never 0 or 1. */
export function next(): f64 {
  if (taken % 4 == 0) drawFour();
  return load<f64>(DRAWN + 8 * (taken++ % 4));
}

function drawFour(): void {
  const bits = directions && taken < <u32>DIMENSIONS ? scrambled(4 * taken) : pseudoRandom();
  // The conversion is of signed numbers, whose halves are the other way round. That is one more flip of a bit.
  const shift = f64x2.splat(2147483648.5);
  const scale = f64x2.splat(1.0 / 4294967296.0);
  v128.store(DRAWN, f64x2.mul(f64x2.add(f64x2.convert_low_i32x4_s(bits), shift), scale));
  v128.store(
    DRAWN,
    f64x2.mul(f64x2.add(f64x2.convert_low_i32x4_s(v128.shuffle<f64>(bits, bits, 1, 1)), shift), scale),
    16,
  );
}

function pseudoRandom(): v128 {
  const base = mix(index ^ firstKey) + GOLDEN * taken;
  return i32x4(
    mix(base ^ secondKey),
    mix((base + GOLDEN) ^ secondKey),
    mix((base + 2 * GOLDEN) ^ secondKey),
    mix((base + 3 * GOLDEN) ^ secondKey),
  );
}

/** Flips each bit or not, by the keys and the bits below it. On reversed bits that is Owen's scrambling. */
function scrambled(offset: usize): v128 {
  let bits = i32x4.add(v128.load(POINT + offset), v128.load(KEYS + offset));
  bits = v128.xor(bits, i32x4.mul(bits, v128.load_splat<u32>(MULTIPLIERS)));
  bits = v128.xor(bits, i32x4.mul(bits, i32x4.shl(v128.load(KEYS + VECTOR_BYTES + offset), 1)));
  bits = v128.xor(bits, i32x4.mul(bits, v128.load_splat<u32>(MULTIPLIERS + 4)));
  bits = v128.xor(bits, i32x4.mul(bits, v128.load_splat<u32>(MULTIPLIERS + 8)));
  const reversedLow = i8x16.swizzle(v128.load(REVERSALS), v128.and(bits, i8x16.splat(15)));
  const reversedHigh = i8x16.swizzle(v128.load(REVERSALS), i8x16.shr_u(bits, 4));
  const reversedBytes = v128.or(i32x4.shl(reversedLow, 4), reversedHigh);
  return i8x16.swizzle(reversedBytes, v128.load(REVERSALS, 16));
}

/** The finaliser of Appleby's MurmurHash3. */
function mix(bits: u32): u32 {
  bits = (bits ^ (bits >> 16)) * 0x85ebca6b;
  bits = (bits ^ (bits >> 13)) * 0xc2b2ae35;
  return bits ^ (bits >> 16);
}
