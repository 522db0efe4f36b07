// The ray in hand, and the ways in which it is aimed. It lives in three dimensions, but z of its place matters only in space.
import { scatteringCosine } from "../../../physics/phase-function";
import { FACE_NORMAL } from "./records";
import { faceRecord, isSlab, isSpace } from "./scene.as";
import { next } from "./sequence.as";

export let x: f64 = 0;
export let y: f64 = 0;
export let z: f64 = 0;
export let tile: i32 = 0;
/** A unit vector. */
export let dx: f64 = 1;
export let dy: f64 = 0;
export let dz: f64 = 0;

export function moveTo(toX: f64, toY: f64, toTile: i32): void {
  x = toX;
  y = toY;
  tile = toTile;
}

export function moveInSpace(toX: f64, toY: f64, toZ: f64, toTile: i32): void {
  moveTo(toX, toY, toTile);
  z = toZ;
}

export function aim(alongX: f64, alongY: f64, alongZ: f64): void {
  dx = alongX;
  dy = alongY;
  dz = alongZ;
}

/**
 * Isotropically. `angle` is the sequence's number for the angle within the plane, or to a slab's axis.
 * A prism is the same up and down z, so rays need go only one way along it.
 */
export function aimAnywhere(angle: f64): void {
  if (isSlab) aimInSlab(2 * angle - 1, next());
  else aimAboutZ(isSpace ? 2 * next() - 1 : next(), angle);
}

/**
 * By Lambert's law: the square of the cosine to the normal is uniform. In a plane, so is the sine of the angle within
 * it. The z component is independent of that, and is distributed as one coordinate of a point in a disc.
 */
export function aimFromFace(face: i32, angle: f64): void {
  const normalX = load<f64>(faceRecord(face), FACE_NORMAL);
  const normalY = load<f64>(faceRecord(face), FACE_NORMAL + 8);
  if (isSlab) return aimInSlab(normalX * Math.sqrt(angle), next());
  if (isSpace) return aimAbout(normalX, normalY, load<f64>(faceRecord(face), FACE_NORMAL + 16), Math.sqrt(angle));
  const alongZ = Math.sqrt(next()) * quarterSine(next());
  const inPlane = Math.sqrt(1 - alongZ * alongZ);
  const sine = 2 * angle - 1;
  const cosine = Math.sqrt(1 - sine * sine);
  aim(inPlane * (cosine * normalX - sine * normalY), inPlane * (cosine * normalY + sine * normalX), alongZ);
}

export function mirrorIn(face: i32): void {
  const normalX = load<f64>(faceRecord(face), FACE_NORMAL);
  const normalY = load<f64>(faceRecord(face), FACE_NORMAL + 8);
  const normalZ = load<f64>(faceRecord(face), FACE_NORMAL + 16);
  const twice = 2 * (dx * normalX + dy * normalY + dz * normalZ);
  aim(dx - twice * normalX, dy - twice * normalY, dz - twice * normalZ);
}

/** Turns by an angle from the phase function. */
export function scatter(asymmetry: f64): void {
  aimAbout(dx, dy, dz, scatteringCosine(asymmetry, next()));
}

/** At a given cosine to an axis, and to any side of it. */
function aimAbout(axisX: f64, axisY: f64, axisZ: f64, cosine: f64): void {
  aimAboutZ(cosine, next());
  // That is the direction if the axis is z. A reflection that takes ±z to the axis carries it along.
  const overlap = axisX * dx + axisY * dy;
  const carried = cosine - overlap / (1 + Math.abs(axisZ));
  aim(dx + carried * axisX, dy + carried * axisY, cosine * axisZ - (axisZ < 0 ? -overlap : overlap));
}

/** From the cosine to z, and a share of a turn about it. A square root costs far less than a second sine. */
function aimAboutZ(alongZ: f64, turn: f64): void {
  const inPlane = Math.sqrt(1 - alongZ * alongZ);
  const cosine = quarterSine(Math.abs(4 * turn - 2) - 1);
  aim(inPlane * cosine, inPlane * copysign(Math.sqrt(1 - cosine * cosine), 0.5 - turn), alongZ);
}

function aimInSlab(alongX: f64, turn: f64): void {
  aimAboutZ(alongX, turn);
  aim(alongX, dy, dx);
}

/** The sine of a share, from −1 to 1, of a right angle. Its series is within 7e-12, and never beyond 1. */
function quarterSine(share: f64): f64 {
  const angle = (Math.PI / 2) * share;
  const square = angle * angle;
  const fourth = square * square;
  const low = 1 - square * (1.0 / 6) + fourth * (1.0 / 120 - square * (1.0 / 5040));
  const high =
    1.0 / 362880 - square * (1.0 / 39916800) + fourth * (1.0 / 6227020800.0 - square * (1.0 / 1307674368000.0));
  return angle * (low + fourth * fourth * high);
}
