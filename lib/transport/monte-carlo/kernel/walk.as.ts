// Moves the ray in a straight line from tile to tile.
//
// A ray leaves a tile by the side that runs from its right to its left. Neighbours agree on which hand each corner
// lies, so no ray is lost at a corner, or along a side.
import { shareOf } from "./launch.as";
import { faceAt } from "./locate.as";
import { opacity } from "./opacity.as";
import { aim, dx, dy, dz, moveTo, tile, x, y } from "./ray.as";
import {
  SIDE_AHEAD,
  SIDE_BEYOND,
  SIDE_BYTES,
  SIDE_CROSS,
  SIDE_EXITS,
  SIDE_START,
  SIDE_STOPPING,
  SIDE_TILE,
  SIDE_TURNING,
  SIDE_VECTOR,
} from "./records";
import { faceCount, isSlab, listed, scores, tiles } from "./scene.as";

/** Stand for the face where a walk has ended before it met one: at the depth that it was given, or for want of light. */
export const AT_DEPTH = -1;
export const FADED = -2;

/** The share of a beam that is not worth following further in this way. */
export const FADED_SHARE = 1e-5;

/** The share of the beam that the last walk let through. */
export let transmitted: f64 = 1;

/** The analogue way: on until an optical depth, of both kinds of coefficient. It returns the face that it meets. */
export function fly(depth: f64): i32 {
  return inline.always(walk(false, true, 0, depth));
}

/** Path-length scoring: each tile takes its share of a beam. */
export function spread(beam: f64): i32 {
  return inline.always(walk(true, false, beam, 0));
}

/** The same, until an optical depth of anisotropic scattering. */
export function spreadUntil(beam: f64, depth: f64): i32 {
  return inline.always(walk(true, true, beam, depth));
}

/** It is compiled once for each of the three, so that none pays for what only another needs. */
function walk(isScored: bool, isLimited: bool, beam: f64, depth: f64): i32 {
  let side = firstExit();
  // A slab is walked along its axis.
  const fromY = isSlab ? 0 : y;
  const alongY = isSlab ? 0 : dy;
  const byVectorX = f64x2(fromY, -alongY);
  const byVectorY = f64x2(-x, dx);
  const bothDy = f64x2.splat(alongY);
  const bothDx = f64x2.splat(dx);
  const own = f64x2.splat(ownOffset());
  const tileScores = scores + 8 * faceCount;
  const faded = FADED_SHARE * beam;
  let left = beam;
  let travelled: f64 = 0;
  let end = FADED;
  for (;;) {
    // The cross products of the side with the way to it, and with the ray's direction. Their ratio is the distance.
    const fromX = f64x2.mul(v128.load_splat<f64>(side, SIDE_VECTOR), byVectorX);
    const products = f64x2.add(
      f64x2.add(v128.load(side, SIDE_CROSS), fromX),
      f64x2.mul(v128.load_splat<f64>(side, SIDE_VECTOR + 8), byVectorY),
    );
    const reached = f64x2.extract_lane(products, 0) / f64x2.extract_lane(products, 1);
    let length = reached > travelled ? reached - travelled : 0;
    if (isLimited) {
      const pace = load<f64>(side, SIDE_TURNING) + (isScored ? 0 : load<f64>(side, SIDE_STOPPING));
      depth -= length * pace;
      if (depth < 0) length += depth / pace;
    }
    travelled += length;
    if (isScored) {
      const taken =
        left * f64x2.extract_lane(inline.always(opacity(f64x2(length * load<f64>(side, SIDE_STOPPING), 0))), 0);
      const at = tileScores + 8 * load<u32>(side, SIDE_TILE);
      store<f64>(at, load<f64>(at) + taken);
      left -= taken;
    }
    if (isLimited && depth < 0) {
      end = AT_DEPTH;
      break;
    }
    const exit = inline.always(exitAfter(side, bothDx, bothDy, own));
    if (isScored) if (left < faded) break;
    if (exit) side = exit;
    else if (load<i32>(side, SIDE_BEYOND) < 0) break;
    else side = inline.always(exitFrom(load<i32>(side, SIDE_BEYOND)));
  }
  transmitted = isScored ? left / beam : 1;
  moveTo(x + travelled * dx, y + travelled * dy, load<i32>(side, SIDE_TILE));
  return end == FADED && load<i32>(side, SIDE_BEYOND) < 0 ? landOn(side) : end;
}

/**
 * The side by which a ray leaves the tile beyond a side, by which of the two corners ahead lie on its right; or 0.
 * The arithmetic is that of `isOnRight`, to the last digit.
 */
export function exitAfter(side: usize, bothDx: v128, bothDy: v128, own: v128): usize {
  const offsets = f64x2.sub(
    f64x2.mul(v128.load(side, SIDE_AHEAD + 16), bothDx),
    f64x2.mul(v128.load(side, SIDE_AHEAD), bothDy),
  );
  return load<usize>(side + 4 * i64x2.bitmask(f64x2.lt(offsets, own)), SIDE_EXITS);
}

/** How far the ray passes to the left of the origin, times the length of its direction in the plane. */
export function ownOffset(): f64 {
  return isSlab ? 0 : y * dx - x * dy;
}

/** Puts the ray just on a side, so that rounding cannot build up from mirror to mirror. It returns the face there. */
export function landOn(side: usize): i32 {
  const startX = load<f64>(side, SIDE_START);
  const startY = load<f64>(side, SIDE_START + 8);
  const alongX = load<f64>(side, SIDE_VECTOR);
  const alongY = load<f64>(side, SIDE_VECTOR + 8);
  const share = shareOf((x - startX) * alongX + (y - startY) * alongY, alongX * alongX + alongY * alongY);
  moveTo(startX + share * alongX, isSlab ? y : startY + share * alongY, tile);
  return faceAt(~load<i32>(side, SIDE_BEYOND), share);
}

/** A ray that starts in a very corner can miss its own tile by rounding. It is then drawn toward the middle. */
export function firstExit(): usize {
  // One that runs straight along z, or along a slab's plates, would never leave.
  if (dx == 0 && (isSlab || dy == 0)) aim(1e-100, dy, dz);
  for (let share = 1e-12; share < 1; share *= 10) {
    const exit = exitFrom(tile);
    if (exit) return exit;
    for (let side = listed(tiles, tile); side < listed(tiles, tile + 1); side += SIDE_BYTES) {
      moveTo(x + share * (load<f64>(side, SIDE_START) - x), y + share * (load<f64>(side, SIDE_START + 8) - y), tile);
    }
  }
  return unreachable();
}

/** The side by which the ray leaves a tile, from a look at all its corners; 0 if it misses the tile. */
function exitFrom(polygon: i32): usize {
  const end = listed(tiles, polygon + 1);
  let side = end - SIDE_BYTES;
  let startsOnRight = inline.always(isOnRight(side));
  let exit: usize = 0;
  for (let following = listed(tiles, polygon); following < end; side = following, following += SIDE_BYTES) {
    const endsOnRight = inline.always(isOnRight(following));
    exit = select<usize>(side, exit, startsOnRight > endsOnRight);
    startsOnRight = endsOnRight;
  }
  return exit;
}

/** 1 if a side's start lies on the ray's right. */
function isOnRight(side: usize): i32 {
  const alongY = isSlab ? 0 : dy;
  return <i32>(ownOffset() > load<f64>(side, SIDE_START + 8) * dx - load<f64>(side, SIDE_START) * alongY);
}
