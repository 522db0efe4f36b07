// The way through empty space: the nearest face ahead, from a tree of boxes.
//
// Only the fronts of faces count. Each is widened by a margin for rounding, so that no ray slips between two that do
// not meet corner to corner. A ray starts that margin above its own face, and so never meets the back of the same wall.
// Where a drawing has real cracks, within its tolerance, a ray still cannot meet the faces of another room.
import { advance, climbFrom, depthInFace, drawToward, heightAbove } from "./planes.as";
import { dx, dy, dz, moveInSpace, tile, x, y, z } from "./ray.as";
import { BRANCH_BYTES, FACE_CENTRE, FACE_NORMAL, FACE_SPACE, FORK_BRANCHES } from "./records";
import { faceCount, faceRecord, margin, root } from "./scene.as";

const NO_FACE = -1;

/** The branches that are put off: the address of each, and 8 bytes on, the distance to its box. */
const WAITING = memory.data(16 * 1024, 16);

/** The face that the ray has left. */
let behind = NO_FACE;

/** The nearest face so far, and the distance to it. */
let found = NO_FACE;
let nearest: f64 = 0;

export function startInSpace(atX: f64, atY: f64, atZ: f64, atTile: i32): void {
  moveInSpace(atX, atY, atZ, atTile);
  behind = NO_FACE;
}

/** Puts the ray just above a face that it has reached. */
export function liftOff(face: i32): void {
  const normal = faceRecord(face) + FACE_NORMAL;
  const lift = margin - heightAbove(normal);
  moveInSpace(x + lift * load<f64>(normal), y + lift * load<f64>(normal, 8), z + lift * load<f64>(normal, 16), tile);
  behind = face;
}

/**
 * Moves the ray to the next face, and returns that. One that finds none has slipped out of its room, and tries again
 * from nearer the middle of its own face. From far out it can miss an open scene, whose last face is the surroundings.
 */
export function crossEmptySpace(): i32 {
  for (let share = 1e-9; faceWithin(Infinity) == NO_FACE; share *= 10) {
    if (behind == NO_FACE || share > 1) return faceCount - 1;
    drawToward(faceRecord(behind) + FACE_CENTRE, share);
    liftOff(behind);
  }
  advance(nearest);
  liftOff(found);
  return found;
}

/** Whether the ray gets to the plane of a face with nothing in its way. The margins of the face's neighbours do not count. */
export function reaches(face: i32): bool {
  const plane = faceRecord(face) + FACE_NORMAL;
  return faceWithin((2 * margin - heightAbove(plane)) / climbFrom(plane)) == NO_FACE;
}

/** The first face in the ray's way, if that is within a distance. The ray stays where it is. */
function faceWithin(reach: f64): i32 {
  const perX = inverseOf(dx);
  const perY = inverseOf(dy);
  const perZ = inverseOf(dz);
  // Along each axis, which of a box's two bounds the ray comes to first.
  const nearX: usize = select<usize>(48, 0, dx < 0);
  const nearY: usize = select<usize>(64, 16, dy < 0);
  const nearZ: usize = select<usize>(80, 32, dz < 0);
  found = NO_FACE;
  nearest = reach;
  let top = WAITING;
  for (let fork = root; fork;) {
    const entries = f64x2.pmax(
      f64x2.pmax(inline.always(distancesTo(fork + nearX, x, perX)), inline.always(distancesTo(fork + nearY, y, perY))),
      f64x2.pmax(inline.always(distancesTo(fork + nearZ, z, perZ)), f64x2.splat(0)),
    );
    const exits = f64x2.pmin(
      f64x2.pmin(
        inline.always(distancesTo(fork + 48 - nearX, x, perX)),
        inline.always(distancesTo(fork + 80 - nearY, y, perY)),
      ),
      inline.always(distancesTo(fork + 112 - nearZ, z, perZ)),
    );
    const met = i64x2.bitmask(f64x2.le(entries, exits));
    // The nearer box goes on top. One that is missed is written over.
    const nearer = <usize>(f64x2.extract_lane(entries, 1) < f64x2.extract_lane(entries, 0));
    store<usize>(top, fork + FORK_BRANCHES + BRANCH_BYTES * (1 - nearer));
    store<f64>(top, f64x2.extract_lane(f64x2.pmax(entries, swapped(entries)), 0), 8);
    top += 16 * ((met >> (1 - <i32>nearer)) & 1);
    store<usize>(top, fork + FORK_BRANCHES + BRANCH_BYTES * nearer);
    store<f64>(top, f64x2.extract_lane(f64x2.pmin(entries, swapped(entries)), 0), 8);
    top += 16 * ((met >> (<i32>nearer)) & 1);

    for (fork = 0; !fork && top > WAITING;) {
      top -= 16;
      if (load<f64>(top, 8) > nearest) continue;
      const branch = load<usize>(top);
      if (load<usize>(branch, 4)) tryFaces(load<usize>(branch), load<usize>(branch, 4));
      else fork = load<usize>(branch);
    }
  }
  return found;
}

function tryFaces(first: usize, end: usize): void {
  for (let entry = first; entry < end; entry += 4) {
    const face = faceRecord(load<i32>(entry));
    const descent = -inline.always(climbFrom(face + FACE_NORMAL));
    if (descent <= 0) continue;
    const distance = inline.always(heightAbove(face + FACE_NORMAL)) / descent;
    if (distance < 0 || distance >= nearest || inline.always(depthInFace(face, distance)) < -margin) continue;
    if (behind != NO_FACE && load<i32>(face, FACE_SPACE) != load<i32>(faceRecord(behind), FACE_SPACE)) continue;
    found = load<i32>(entry);
    nearest = distance;
  }
}

/** It is never infinite, since 0 times that would be no number. */
function inverseOf(component: f64): v128 {
  return f64x2.splat(component == 0 ? 1e200 : 1 / component);
}

function distancesTo(bounds: usize, from: f64, inverse: v128): v128 {
  return f64x2.mul(f64x2.sub(v128.load(bounds), f64x2.splat(from)), inverse);
}

function swapped(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 0);
}
