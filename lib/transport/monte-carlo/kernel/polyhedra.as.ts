// The way through the cells of a mesh in space.
//
// A ray leaves a cell by the nearest of the planes that it is heading out of. There always is one, and beyond it lies a
// cell or a face, so no ray is lost. Distances are all from the ray's start, so rounding does not build up.
import { advance, climbFrom, depthInFace, drawToward } from "./planes.as";
import { dx, dy, dz, x, y, z } from "./ray.as";
import { FACE_NORMAL, FACE_OTHER_HALF, PAIR_BEYOND, PAIR_BYTES, POLYHEDRON_END, POLYHEDRON_SIDES } from "./records";
import { centres, faceRecord } from "./scene.as";
import { next } from "./sequence.as";

/** What lies beyond the exit that was found last: a polyhedron's address, or ~face. */
export let beyond: i32 = 0;

export function distanceToExit(polyhedron: usize): f64 {
  let nearest = f64x2.splat(Infinity);
  let neighbours = i64x2.splat(0);
  const end = load<usize>(polyhedron, POLYHEDRON_END);
  for (let pair = polyhedron + POLYHEDRON_SIDES; pair < end; pair += PAIR_BYTES) {
    const climbs = inline.always(alongNormals(pair, dx, dy, dz));
    const gaps = f64x2.sub(v128.load(pair, 48), inline.always(alongNormals(pair, x, y, z)));
    const distances = f64x2.div(gaps, climbs);
    const areNearer = v128.and(f64x2.gt(climbs, f64x2.splat(0)), f64x2.lt(distances, nearest));
    nearest = v128.bitselect(distances, nearest, areNearer);
    neighbours = v128.bitselect(v128.load(pair, PAIR_BEYOND), neighbours, areNearer);
  }
  const swapped = v128.shuffle<f64>(nearest, nearest, 1, 0);
  beyond = select<i32>(
    i32x4.extract_lane(neighbours, 2),
    i32x4.extract_lane(neighbours, 0),
    f64x2.extract_lane(swapped, 0) < f64x2.extract_lane(nearest, 0),
  );
  return f64x2.extract_lane(f64x2.pmin(nearest, swapped), 0);
}

function alongNormals(pair: usize, alongX: f64, alongY: f64, alongZ: f64): v128 {
  return f64x2.add(
    f64x2.add(f64x2.mul(v128.load(pair), f64x2.splat(alongX)), f64x2.mul(v128.load(pair, 16), f64x2.splat(alongY))),
    f64x2.mul(v128.load(pair, 32), f64x2.splat(alongZ)),
  );
}

/** Where a warped side folds into its cell, each half's plane lies in front of the other half. So the place decides. */
export function faceReached(face: i32): i32 {
  const other = load<i32>(faceRecord(face), FACE_OTHER_HALF);
  if (other < 0 || climbFrom(faceRecord(other) + FACE_NORMAL) >= 0) return face;
  return depthInFace(faceRecord(other), 0) > depthInFace(faceRecord(face), 0) ? other : face;
}

/** The planes of warped sides do not quite meet in an edge, and a ray along that can circle it without getting on. */
export const MOST_IDLE_STEPS = 256;

/** Shifts the line of such a ray, so that after a distance it is further within a cell. */
export function shakeLoose(cell: i32, travelled: f64): void {
  advance(travelled);
  drawToward(centres + 24 * cell, next());
  advance(-travelled);
}
