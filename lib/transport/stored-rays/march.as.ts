// Marches along stored rays, four at a time, in AssemblyScript. batch.ts describes the records.
//
// A ray runs from the point that it serves to a wall. A segment of optical thickness τ, in a cell whose source is S,
// sends S (1 − exp(−τ)) toward the point, of which the segments before it transmit a share. So a piece of a ray comes down
// to two numbers: what it emits, and what it transmits. The opacities are found in single precision and summed in double,
// so that the shares add up to 1 and a uniform temperature stays uniform.
import { affine, number, remainder, shortRemainder } from "../zonal/attenuation.as";

/** The first byte that the caller may use. */
export const FREE: usize = (__heap_base + 63) & ~63;

const GROUP_BYTES: usize = 20;
const STEP_BYTES: usize = 32;

/** exp(x) − 1, given the remainder of its series. */
function growth(x: v128, rest: v128): v128 {
  return f32x4.mul(x, affine(number(11), affine(number(10), rest, x), x));
}

/** exp(−τ) − 1, with all its digits however small τ is. */
function losses(depths: v128): v128 {
  const negative = f32x4.neg(depths);
  const thin = growth(negative, shortRemainder(negative));
  const isThick = f32x4.gt(depths, number(10));
  if (!v128.any_true(isThick)) return thin;
  // exp(τ) is the fourth power of exp(τ/4), and (1 + g)² − 1 = g (g + 2). A thin lane keeps its own digits.
  const quarter = f32x4.mul(f32x4.pmin(depths, number(12)), f32x4.splat(0.25));
  let grown = growth(quarter, remainder(quarter));
  grown = f32x4.mul(grown, f32x4.add(grown, f32x4.splat(2)));
  grown = f32x4.mul(grown, f32x4.add(grown, f32x4.splat(2)));
  return v128.bitselect(f32x4.div(grown, f32x4.sub(f32x4.splat(-1), grown)), thin, isThick);
}

/**
 * `cells` has 16 bytes for each cell: its source, and then its extinction in single precision. A path is `stretch` times
 * as long as its stored image. What each piece emits and transmits goes to its place in `results`.
 */
export function march(
  groups: usize,
  groupCount: usize,
  steps: usize,
  cells: usize,
  stretch: f32,
  results: usize,
): void {
  const stretches = f32x4.splat(stretch);
  for (let group = groups, step = steps; group < groups + GROUP_BYTES * groupCount; group += GROUP_BYTES) {
    let emittedLow = f64x2.splat(0);
    let emittedHigh = emittedLow;
    let passedLow = f64x2.splat(1);
    let passedHigh = passedLow;
    for (const end = step + STEP_BYTES * load<usize>(group); step < end; step += STEP_BYTES) {
      const first = v128.load(cells + load<usize>(step));
      const second = v128.load(cells + load<usize>(step, 4));
      const third = v128.load(cells + load<usize>(step, 8));
      const fourth = v128.load(cells + load<usize>(step, 12));
      const extinctions = v128.shuffle<f32>(
        v128.shuffle<f64>(first, second, 1, 3),
        v128.shuffle<f64>(third, fourth, 1, 3),
        0,
        2,
        4,
        6,
      );
      const lost = losses(f32x4.mul(extinctions, f32x4.mul(v128.load(step, 16), stretches)));
      const low = f64x2.mul(passedLow, f64x2.promote_low_f32x4(lost));
      const high = f64x2.mul(passedHigh, f64x2.promote_low_f32x4(v128.shuffle<f64>(lost, lost, 1, 1)));
      emittedLow = f64x2.sub(emittedLow, f64x2.mul(low, v128.shuffle<f64>(first, second, 0, 2)));
      emittedHigh = f64x2.sub(emittedHigh, f64x2.mul(high, v128.shuffle<f64>(third, fourth, 0, 2)));
      passedLow = f64x2.add(passedLow, low);
      passedHigh = f64x2.add(passedHigh, high);
    }
    v128.store(results + 16 * load<usize>(group, 4), v128.shuffle<f64>(emittedLow, passedLow, 0, 2));
    v128.store(results + 16 * load<usize>(group, 8), v128.shuffle<f64>(emittedLow, passedLow, 1, 3));
    v128.store(results + 16 * load<usize>(group, 12), v128.shuffle<f64>(emittedHigh, passedHigh, 0, 2));
    v128.store(results + 16 * load<usize>(group, 16), v128.shuffle<f64>(emittedHigh, passedHigh, 1, 3));
  }
}
