// The first leg of two rays at once, in the lanes of SIMD vectors. It is `spread` of walk.as.ts, where each step must
// wait for the one before; here the two rays' steps overlap. Most rays have no second leg, so this is where the time goes.
import { opacity } from "./opacity.as";
import { exitAfter, firstExit, ownOffset } from "./polygons.as";
import { aim, dx, dy, dz, moveTo, x, y } from "./ray.as";
import { SIDE_CROSS, TILE_STOPPING, TILE_INDEX, SIDE_VECTOR } from "./records";
import { faceCount, isSlab, score } from "./scene.as";
import { FADED_SHARE } from "./walk.as";

/** A pair of doubles for each of these. */
const LANES = memory.data(176, 16);
const X = 0;
const Y = 16;
const DX = 32;
/** What is walked of dy, which is 0 in a slab; and then dy and dz themselves. */
const WALKED_DY = 48;
const DY = 64;
const DZ = 80;
const TRAVELLED = 96;
const BEAM = 112;
/** Addresses: the side that a ray crosses next, or 0 once it has stopped; and the last that it has crossed. */
const NEXT_SIDE = 128;
const LAST_SIDE = 144;
/** The cross product of its direction with its start. */
const OWN = 160;

/** Puts the ray in hand into a lane. */
export function enter(lane: usize): void {
  const at = LANES + 8 * lane;
  store<usize>(at, firstExit(), NEXT_SIDE);
  store<f64>(at, x, X);
  store<f64>(at, isSlab ? 0 : y, Y);
  store<f64>(at, dx, DX);
  store<f64>(at, isSlab ? 0 : dy, WALKED_DY);
  store<f64>(at, dy, DY);
  store<f64>(at, dz, DZ);
  store<f64>(at, ownOffset(), OWN);
  store<f64>(at, 0, TRAVELLED);
  store<f64>(at, 1, BEAM);
}

export function beamIn(lane: usize): f64 {
  return load<f64>(LANES + 8 * lane, BEAM);
}

export function nextSideIn(lane: usize): usize {
  return load<usize>(LANES + 8 * lane, NEXT_SIDE);
}

export function lastSideIn(lane: usize): usize {
  return load<usize>(LANES + 8 * lane, LAST_SIDE);
}

/** Takes a lane's ray in hand again, where it has got to, in the tile of a side. */
export function leave(lane: usize, side: usize): void {
  const at = LANES + 8 * lane;
  const travelled = load<f64>(at, TRAVELLED);
  aim(load<f64>(at, DX), load<f64>(at, DY), load<f64>(at, DZ));
  moveTo(load<f64>(at, X) + travelled * dx, load<f64>(at, Y) + travelled * dy, load<i32>(side, TILE_INDEX));
}

/** Walks and scores both rays until either has faded, or has no next side. */
export function advanceBoth(): void {
  const fromX = v128.load(LANES, X);
  const fromY = v128.load(LANES, Y);
  const alongX = v128.load(LANES, DX);
  const alongY = v128.load(LANES, WALKED_DY);
  const faded = f64x2.splat(FADED_SHARE);
  const firstCell = faceCount;
  let travelled = v128.load(LANES, TRAVELLED);
  let beams = v128.load(LANES, BEAM);
  let first = nextSideIn(0);
  let second = nextSideIn(1);
  for (;;) {
    const firstVector = v128.load(first, SIDE_VECTOR);
    const secondVector = v128.load(second, SIDE_VECTOR);
    const vectorX = v128.shuffle<f64>(firstVector, secondVector, 0, 2);
    const vectorY = v128.shuffle<f64>(firstVector, secondVector, 1, 3);
    const crosses = f64x2(load<f64>(first, SIDE_CROSS), load<f64>(second, SIDE_CROSS));
    const stopping = f64x2(load<f64>(first, TILE_STOPPING), load<f64>(second, TILE_STOPPING));
    const toSide = f64x2.add(crosses, f64x2.sub(f64x2.mul(vectorX, fromY), f64x2.mul(vectorY, fromX)));
    const reached = f64x2.pmax(
      travelled,
      f64x2.div(toSide, f64x2.sub(f64x2.mul(vectorY, alongX), f64x2.mul(vectorX, alongY))),
    );
    const depths = f64x2.mul(f64x2.sub(reached, travelled), stopping);
    const taken = f64x2.mul(beams, inline.always(opacity(depths)));
    inline.always(score(firstCell + load<i32>(first, TILE_INDEX), f64x2.extract_lane(taken, 0)));
    inline.always(score(firstCell + load<i32>(second, TILE_INDEX), f64x2.extract_lane(taken, 1)));
    beams = f64x2.sub(beams, taken);
    travelled = reached;

    const firstNext = inline.always(exitAfter(first, twice(DX), twice(WALKED_DY), twice(OWN)));
    const secondNext = inline.always(exitAfter(second, twice(DX + 8), twice(WALKED_DY + 8), twice(OWN + 8)));
    const haveFaded = i64x2.bitmask(f64x2.lt(beams, faded));
    if (haveFaded | (<i32>(firstNext == 0)) | (<i32>(secondNext == 0))) {
      noteSides(0, first, haveFaded & 1 ? 0 : firstNext);
      noteSides(1, second, haveFaded & 2 ? 0 : secondNext);
      break;
    }
    first = firstNext;
    second = secondNext;
  }
  v128.store(LANES, travelled, TRAVELLED);
  v128.store(LANES, beams, BEAM);
}

function noteSides(lane: usize, last: usize, following: usize): void {
  store<usize>(LANES + 8 * lane, last, LAST_SIDE);
  store<usize>(LANES + 8 * lane, following, NEXT_SIDE);
}

function twice(field: usize): v128 {
  return v128.load_splat<f64>(LANES + field);
}
