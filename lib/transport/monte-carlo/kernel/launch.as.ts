// Where rays start. The angle within the plane matters most, so it takes the first number of the sequence, whose points
// are spread best; then comes the place.
import { tileAt } from "./locate.as";
import { aimAnywhere, aimFromFace, moveTo } from "./ray.as";
import { FACE_START, FACE_TILE, FACE_VECTOR, SIDE_BYTES, SIDE_START, SIDE_VECTOR } from "./records";
import { cells, cellSizes, faceCount, faceRecord, isSlab, isSpace, listed } from "./scene.as";
import { next } from "./sequence.as";
import { placeInPolyhedron, placeOnPolygon } from "./space-launch.as";

/** From anywhere on a face or in a cell, diffusely. */
export function launchFrom(element: i32): void {
  if (isSpace) return launchInSpace(element);
  const angle = next();
  if (element < faceCount) {
    placeOnFace(faceRecord(element));
    aimFromFace(element, angle);
  } else {
    if (isSlab) placeInLayer(element - faceCount);
    else placeInPolygon(element - faceCount);
    aimAnywhere(angle);
  }
}

/** Both angles matter alike here, and come before the place. */
function launchInSpace(element: i32): void {
  if (element < faceCount) {
    aimFromFace(element, next());
    placeOnPolygon(element);
  } else {
    aimAnywhere(next());
    placeInPolyhedron();
  }
}

function placeOnFace(face: usize): void {
  const point = along(v128.load(face, FACE_START), v128.load(face, FACE_VECTOR), isSlab ? 0 : next());
  moveTo(f64x2.extract_lane(point, 0), f64x2.extract_lane(point, 1), load<i32>(face, FACE_TILE));
}

function placeInLayer(cell: i32): void {
  moveTo(load<f64>(listed(cells, cell), SIDE_START) + next() * load<f64>(cellSizes + 8 * cell), 0, cell);
}

/** One number sweeps a line from the first corner across the polygon, by area, and another goes out along it. */
function placeInPolygon(cell: i32): void {
  const first = listed(cells, cell);
  const corner = v128.load(first, SIDE_START);
  let left = 2 * load<f64>(cellSizes + 8 * cell) * next();
  let swept = f64x2.splat(0);
  // The line's far end follows the sides, along each as far as the area that is left takes it.
  for (let side = first; side + SIDE_BYTES < listed(cells, cell + 1); side += SIDE_BYTES) {
    const vector = v128.load(side, SIDE_VECTOR);
    const triangle = cross(f64x2.sub(v128.load(side, SIDE_START), corner), vector);
    swept = along(swept, vector, shareOf(left, Math.abs(triangle)));
    left -= triangle;
  }
  const point = along(corner, swept, Math.sqrt(next()));
  const x = f64x2.extract_lane(point, 0);
  const y = f64x2.extract_lane(point, 1);
  moveTo(x, y, tileAt(x, y, cell));
}

function along(start: v128, vector: v128, share: f64): v128 {
  return f64x2.add(start, f64x2.mul(vector, f64x2.splat(share)));
}

function cross(a: v128, b: v128): f64 {
  return f64x2.extract_lane(a, 0) * f64x2.extract_lane(b, 1) - f64x2.extract_lane(a, 1) * f64x2.extract_lane(b, 0);
}

/** part / whole, held between 0 and 1. Of 0/0 it makes 0. */
export function shareOf(part: f64, whole: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(1), f64x2.pmax(f64x2.splat(0), f64x2.splat(part / whole))), 0);
}
