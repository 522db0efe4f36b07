// The way through the tiles of a plane or a slab.
//
// A ray leaves a tile by the side that runs from its right to its left. Neighbours agree on which hand each corner
// lies, so no ray is lost at a corner, or along a side.
import { shareOf } from "./launch.as";
import { faceAt } from "./locate.as";
import { aim, dx, dy, dz, moveTo, tile, x, y } from "./ray.as";
import { SIDE_AHEAD, SIDE_BEYOND, SIDE_BYTES, SIDE_CROSS, SIDE_EXITS, SIDE_START, SIDE_VECTOR } from "./records";
import { isSlab, listed, tiles } from "./scene.as";

/** The ratio of the side's cross products with the way to it, and with the ray's direction. The ray comes as (y, −dy) and (−x, dx). */
export function distanceToSide(side: usize, byVectorX: v128, byVectorY: v128): f64 {
  const fromX = f64x2.mul(v128.load_splat<f64>(side, SIDE_VECTOR), byVectorX);
  const products = f64x2.add(
    f64x2.add(v128.load(side, SIDE_CROSS), fromX),
    f64x2.mul(v128.load_splat<f64>(side, SIDE_VECTOR + 8), byVectorY),
  );
  return f64x2.extract_lane(products, 0) / f64x2.extract_lane(products, 1);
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
export function exitFrom(polygon: i32): usize {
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
