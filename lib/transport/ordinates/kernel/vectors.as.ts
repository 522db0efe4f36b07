// Arithmetic on two directions at once, in double precision.

export const isSpace = isDefined(IN_SPACE);

export const ZERO = f64x2(0, 0);

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function minus(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function times(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** a + b × c */
export function plus(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(a, f64x2.mul(b, c));
}

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

/** The number at an address, in both lanes. */
export function loadBoth(address: usize): v128 {
  return v128.load64_splat(address);
}

export function inverse(value: v128): v128 {
  return f64x2.div(f64x2(1, 1), value);
}

/** a·b. Without space the third terms are left out, and with them all the work that led there. */
// prettier-ignore
export function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  const inPlane = plus(times(ax, bx), ay, by);
  return isSpace ? plus(inPlane, az, bz) : inPlane;
}

/** Adds the sum of both lanes to the number at an address. */
export function addLanes(address: usize, value: v128): void {
  store<f64>(address, load<f64>(address) + f64x2.extract_lane(value, 0) + f64x2.extract_lane(value, 1));
}
