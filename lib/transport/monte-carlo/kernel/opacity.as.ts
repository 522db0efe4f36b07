/** The coefficients of the series below, from 1/1! to 1/7!, each twice; and the depth at which it ends. Loads beat constants. */
const SERIES = memory.data<f64>(
  [
    1,
    1,
    -0.5,
    -0.5,
    1.0 / 6,
    1.0 / 6,
    -1.0 / 24,
    -1.0 / 24,
    1.0 / 120,
    1.0 / 120,
    -1.0 / 720,
    -1.0 / 720,
    1.0 / 5040,
    1.0 / 5040,
    0.3,
    0.3,
  ],
  16,
);

/** 1 − exp(−τ) in both lanes. Most cells are thin, and there seven terms of the series give it to a relative 6e-9. */
export function opacity(depths: v128): v128 {
  if (v128.any_true(f64x2.gt(depths, v128.load(SERIES, 112)))) {
    return f64x2(
      inline.always(thickOpacity(f64x2.extract_lane(depths, 0))),
      inline.always(thickOpacity(f64x2.extract_lane(depths, 1))),
    );
  }
  const squares = f64x2.mul(depths, depths);
  const high = f64x2.add(twoTerms(4, depths), f64x2.mul(squares, v128.load(SERIES, 96)));
  const middle = f64x2.add(twoTerms(2, depths), f64x2.mul(squares, high));
  return f64x2.mul(depths, f64x2.add(twoTerms(0, depths), f64x2.mul(squares, middle)));
}

function twoTerms(first: usize, depths: v128): v128 {
  return f64x2.add(v128.load(SERIES + 16 * first), f64x2.mul(v128.load(SERIES + 16 * first, 16), depths));
}

/** A thin cell can come here with a thick one in the other lane, and must keep its digits. */
function thickOpacity(depth: f64): f64 {
  return depth < 1e-5 ? depth * (1 - depth / 2) : 1 - inline.always(Math.exp(-depth));
}
