// Where the kernels in a plane and in space find their data. sweep-memory.ts puts it there.

/** A segment is its cell, and then its length in single precision. */
export const SEGMENT_BYTES: usize = 8;

/** For each cell: the source at the origin, its slope along each axis, and the extinction. */
export let sources: usize = 0;
/** For each cell: the integral of the excess over the source, its moment along each axis, and a gap. */
export let tallies: usize = 0;
let radiosities: usize = 0;
/** For each face: what arrives less what leaves. */
let gains: usize = 0;
/** What the passes along a track tell each other about its segments. */
export let notes: usize = 0;

export function place(toSources: usize, toTallies: usize, toRadiosities: usize, toGains: usize, toNotes: usize): void {
  sources = toSources;
  tallies = toTallies;
  radiosities = toRadiosities;
  gains = toGains;
  notes = toNotes;
}

/** Two numbers in single precision, in double. */
export function pairAt(address: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load_zero<i64>(address));
}

/** A mirror has none, so its gain is all that arrives. */
export function radiosityOf(face: i32): f64 {
  return load<f64>(radiosities + 8 * <usize>face);
}

export function addGain(face: i32, amount: f64): void {
  const gain = gains + 8 * <usize>face;
  store<f64>(gain, load<f64>(gain) + amount);
}
