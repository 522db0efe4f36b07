// Moves the ray in a straight line from tile to tile, and lets the medium act on it. polygons.as.ts finds the way in a
// plane, and polyhedra.as.ts in space.
import { crossEmptySpace } from "./hierarchy.as";
import { opacity } from "./opacity.as";
import { distanceToSide, exitAfter, exitFrom, firstExit, landOn, ownOffset } from "./polygons.as";
import { beyond, distanceToExit, faceReached, MOST_IDLE_STEPS, shakeLoose } from "./polyhedra.as";
import { dx, dy, dz, moveInSpace, moveTo, tile, x, y, z } from "./ray.as";
import { EMPTY, SIDE_BEYOND, TILE_INDEX, TILE_STOPPING, TILE_TURNING } from "./records";
import { faceCount, isSlab, isSpace, listed, scores, tiles } from "./scene.as";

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
  if (isSpace && tile == EMPTY) {
    transmitted = 1;
    return crossEmptySpace();
  }
  // The record of the tile in hand: in space its own, and otherwise that of the side by which the ray leaves it.
  let here = isSpace ? listed(tiles, tile) : firstExit();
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
  let idleSteps = 0;
  let end = FADED;
  for (;;) {
    const reached = isSpace
      ? inline.always(distanceToExit(here))
      : inline.always(distanceToSide(here, byVectorX, byVectorY));
    let length = reached > travelled ? reached - travelled : 0;
    if (isLimited) {
      const pace = load<f64>(here, TILE_TURNING) + (isScored ? 0 : load<f64>(here, TILE_STOPPING));
      depth -= length * pace;
      if (depth < 0) length += depth / pace;
    }
    travelled += length;
    if (isScored) {
      const taken =
        left * f64x2.extract_lane(inline.always(opacity(f64x2(length * load<f64>(here, TILE_STOPPING), 0))), 0);
      const at = tileScores + 8 * load<u32>(here, TILE_INDEX);
      store<f64>(at, load<f64>(at) + taken);
      left -= taken;
    }
    if (isLimited && depth < 0) {
      end = AT_DEPTH;
      break;
    }
    if (isSpace) {
      if (beyond < 0 || (isScored && left < faded)) break;
      if (length > 0 || ++idleSteps % MOST_IDLE_STEPS) here = beyond;
      else shakeLoose(load<i32>(here, TILE_INDEX), travelled);
    } else {
      const exit = inline.always(exitAfter(here, bothDx, bothDy, own));
      if (isScored) if (left < faded) break;
      if (exit) here = exit;
      else if (load<i32>(here, SIDE_BEYOND) < 0) break;
      else here = inline.always(exitFrom(load<i32>(here, SIDE_BEYOND)));
    }
  }
  transmitted = isScored ? left / beam : 1;
  if (isSpace) {
    moveInSpace(x + travelled * dx, y + travelled * dy, z + travelled * dz, load<i32>(here, TILE_INDEX));
    return end == FADED && beyond < 0 ? faceReached(~beyond) : end;
  }
  moveTo(x + travelled * dx, y + travelled * dy, load<i32>(here, TILE_INDEX));
  return end == FADED && load<i32>(here, SIDE_BEYOND) < 0 ? landOn(here) : end;
}
