// What a segment with a linear source does to a ray, for the kernels in a plane and in space.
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
// along a track, so exchange is symmetric and energy is conserved, whatever their precision. So the coefficients are
// found in single precision, four at a time, while intensities and sums are in double.

/** 1/3! to 1/12!, then 1/2, 1, and the τ beyond which nothing is transmitted. Loads beat vector constants. */
const NUMBERS = memory.data<f32>([
  1.0 / 6,
  1.0 / 24,
  1.0 / 120,
  1.0 / 720,
  1.0 / 5040,
  1.0 / 40320,
  1.0 / 362880,
  1.0 / 3628800,
  1.0 / 39916800,
  1.0 / 479001600,
  0.5,
  1,
  30,
]);

export const THIN = 0.6;

export function number(index: usize): v128 {
  return v128.load_splat<f32>(NUMBERS + 4 * index);
}

/** base + factor × x */
export function affine(base: v128, factor: v128, x: v128): v128 {
  return f32x4.add(base, f32x4.mul(factor, x));
}

/** The sums of the lanes of two vectors, side by side. */
export function totals(a: v128, b: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}

/**
 * R in exp(τ) = 1 + τ + τ²/2 + τ³R, from the series, by Estrin's scheme. With it a and f are quotients in which nothing
 * cancels, however thin the segment. Stopping at τ¹² leaves exp(−τ) within 3e-5, and within rounding for τ below 1.5.
 */
export function remainder(x: v128): v128 {
  const x2 = f32x4.mul(x, x);
  const x4 = f32x4.mul(x2, x2);
  const low = affine(affine(number(0), number(1), x), affine(number(2), number(3), x), x2);
  const middle = affine(affine(number(4), number(5), x), affine(number(6), number(7), x), x2);
  return affine(low, affine(middle, affine(number(8), number(9), x), x4), x4);
}

/** The same series, cut short. Where x is within ±THIN it leaves exp(x) within 5e-7. */
export function shortRemainder(x: v128): v128 {
  const x2 = f32x4.mul(x, x);
  return affine(affine(number(0), number(1), x), affine(affine(number(2), number(3), x), number(4), x2), x2);
}
