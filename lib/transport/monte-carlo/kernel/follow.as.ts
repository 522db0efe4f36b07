// Follows a ray until all of it has been stopped, and scores where. This is the kernel's entry, in AssemblyScript.
//
// Analogue scoring imitates nature: the ray flies a random optical depth, and ends whole where it is stopped.
// Path-length scoring puts in each cell what Beer's law says that it takes, so every cell on the way learns from
// every ray. Once little is left of the ray, that rest flies on in the analogue way. Either way its scores sum to 1.
//
// It is compiled twice: with IN_SPACE for three dimensions, and without for fewer. So neither pays for the other's walk.
import { launchFrom } from "./launch.as";
import { cellAt } from "./locate.as";
import { advanceBoth, beamIn, enter, lastSideIn, leave, nextSideIn } from "./pairs.as";
import { landOn } from "./polygons.as";
import { mirrorIn, scatter, tile, x, y } from "./ray.as";
import { FACE_MIRROR, TILE_ASYMMETRY, SIDE_BEYOND, TILE_STOPPING, TILE_TURNING } from "./records";
import { borders, faceCount, faceRecord, isAnalogue, isSpace, isTurning, listed, score, tiles } from "./scene.as";
import { next, nextPoint } from "./sequence.as";
import { AT_DEPTH, fly, spread, spreadUntil, transmitted } from "./walk.as";

export { reaches, startInSpace } from "./hierarchy.as";
export { launchFrom } from "./launch.as";
export { tileAt } from "./locate.as";
export { aim, aimAnywhere, aimFromFace, dx, dy, dz, moveTo, scatter, x, y, z } from "./ray.as";
export { describe, placeMesh, placeSpace, placeTerrain } from "./scene.as";
export { next, nextPoint, placeDirections, startStream } from "./sequence.as";

/** The first byte that the caller may use. */
export const FREE: usize = (__heap_base + 63) & ~63;

/** The share of a ray below which it is not worth dividing. */
const FAINT = 0.01;

/** Between parallel mirrors a rare ray goes on almost for ever. After this many legs it is given up. */
const MOST_LEGS = 1_000_000;

/** How many straight legs the rays have had. */
export let legs: f64 = 0;

let givenUp = 0;

/** Follows so many rays from an element. It stops and returns false if more than the odd one is given up. */
export function followFrom(element: i32, count: i32): bool {
  const isPaired = !isSpace && !isAnalogue && !isTurning && !borders && count > 1;
  givenUp = 0;
  let lane: usize = 0;
  for (let i = 0; i < count; i++) {
    launchFrom(element);
    if (!isPaired) follow(1);
    else {
      enter(lane);
      lane = i == 0 ? 1 : freeLane(lane);
    }
    if (givenUp > min(count - 1, 1 + i / 1000)) return false;
    if (isPaired && i == count - 1) takeOver(1 - lane);
    nextPoint();
  }
  return true;
}

/** Walks the pair until one of its rays has ended its leg, and sees that one to its end. `latest` has just been filled. */
function freeLane(latest: usize): usize {
  if (nextSideIn(1 - latest)) advanceBoth();
  const lane = <usize>(nextSideIn(0) != 0);
  takeOver(lane);
  return lane;
}

/** The rest of a ray's life takes the unused numbers of the latest point, which are independent of its own. */
function takeOver(lane: usize): void {
  const side = nextSideIn(lane) ? nextSideIn(lane) : lastSideIn(lane);
  const face = nextSideIn(lane) ? -1 : ~load<i32>(side, SIDE_BEYOND);
  legs++;
  if (face >= 0 && load<f64>(faceRecord(face), FACE_MIRROR) == 0) return score(face, beamIn(lane));
  leave(lane, side);
  followOn(face >= 0 ? meet(landOn(side), beamIn(lane)) : beamIn(lane), 1);
}

/** Scores the ray in hand with a weight. */
export function follow(weight: f64): void {
  followOn(weight, weight);
}

/** Goes on with what is left of a ray's weight. */
function followOn(beam: f64, weight: f64): void {
  const rest = isAnalogue ? beam : scoreAlongPath(beam, FAINT * weight);
  for (let leg = 0; rest > 0; leg++) {
    if (leg == MOST_LEGS) {
      givenUp++;
      break;
    }
    const element = intercept();
    if (goesOn(element)) continue;
    score(element, rest);
    break;
  }
}

/** It returns what is left of the beam. */
function scoreAlongPath(beam: f64, faint: f64): f64 {
  for (let leg = 0; beam > faint && leg < MOST_LEGS; leg++) {
    const end = isTurning ? spreadUntil(beam, -Math.log(next())) : spread(beam);
    legs++;
    beam *= transmitted;
    if (end == AT_DEPTH) scatter(load<f64>(listed(tiles, tile), TILE_ASYMMETRY));
    if (end >= 0) beam = meet(end, beam);
  }
  return beam;
}

/** Scores what a face stops of a beam, and returns what it mirrors. */
function meet(face: i32, beam: f64): f64 {
  const mirrored = beam * load<f64>(faceRecord(face), FACE_MIRROR);
  score(face, beam - mirrored);
  if (mirrored > 0) mirrorIn(face);
  return mirrored;
}

/** Moves the ray to whatever intercepts it next, and returns that element. */
export function intercept(): i32 {
  const face = fly(-Math.log(next()));
  legs++;
  return face >= 0 ? face : faceCount + cellAt(x, y, tile);
}

/** Draws whether the element that has intercepted the ray passes it on, and if so turns it. */
export function goesOn(element: i32): bool {
  const medium = listed(tiles, tile);
  const turning = load<f64>(medium, TILE_TURNING);
  const isFace = element < faceCount;
  const chance = isFace
    ? load<f64>(faceRecord(element), FACE_MIRROR)
    : turning / (turning + load<f64>(medium, TILE_STOPPING));
  if (chance == 0 || next() > chance) return false;
  if (isFace) mirrorIn(element);
  else scatter(load<f64>(medium, TILE_ASYMMETRY));
  return true;
}
