// The space inside a boundary, cut into parallel strips that each run from one face to one other.
import { lowerBound } from "../core/arrays.js";
import { distanceToFace, type Boundary } from "./boundary.js";

export interface Strip {
  /** The face that it starts on, and the face that it ends on. */
  readonly entry: number;
  readonly exit: number;
  /** The offsets of its right and left sides from the origin, along the left normal of its direction, in metres. */
  readonly low: number;
  high: number;
}

/**
 * The strips along the unit vector (dx, dy). They cover the space once, and cover each face once, so that in this
 * direction nothing is missed, however small.
 */
export function stripsAlong(boundary: Boundary, dx: number, dy: number): Strip[] {
  const offsets = offsetsAcross(boundary.points, dx, dy);
  const cuts = offsets.toSorted();
  const entries = facesByLane(boundary, offsets, cuts, boundary.to, boundary.from);
  const exits = facesByLane(boundary, offsets, cuts, boundary.from, boundary.to);

  const strips: Strip[] = [];
  const latestFrom = new Int32Array(boundary.from.length).fill(-1);
  for (let lane = 0; lane < cuts.length - 1; lane++) {
    if (entries[lane].length > 1) {
      const middle = (cuts[lane] + cuts[lane + 1]) / 2;
      for (const faces of [entries[lane], exits[lane]]) sortAlong(faces, boundary, middle, dx, dy);
    }
    // A line enters and leaves the space by turns, so the nth entry belongs to the nth exit.
    for (let n = 0; n < entries[lane].length; n++) {
      const entry = entries[lane][n];
      const exit = exits[lane][n];
      const latest = latestFrom[entry];
      if (latest >= 0 && strips[latest].exit === exit) strips[latest].high = cuts[lane + 1];
      else latestFrom[entry] = strips.push({ entry, exit, low: cuts[lane], high: cuts[lane + 1] }) - 1;
    }
  }
  return strips;
}

function offsetsAcross(points: Float64Array, dx: number, dy: number): Float64Array {
  const offsets = new Float64Array(points.length / 2);
  for (let i = 0; i < offsets.length; i++) offsets[i] = points[2 * i + 1] * dx - points[2 * i] * dy;
  return offsets;
}

/**
 * For each lane between two cuts, the faces that span it from their `right` end to their `left`.
 * Lanes that only rounding has opened are left empty.
 */
function facesByLane(
  { size }: Boundary,
  offsets: Float64Array,
  cuts: Float64Array,
  right: Int32Array,
  left: Int32Array,
): number[][] {
  const lanes: number[][] = [];
  while (lanes.length < cuts.length) lanes.push([]);
  for (let face = 0; face < right.length; face++) {
    const low = offsets[right[face]];
    const high = offsets[left[face]];
    if (high <= low) continue;
    for (let lane = lowerBound(cuts, low); cuts[lane] < high; lane++) {
      if (cuts[lane + 1] - cuts[lane] > 1e-11 * size) lanes[lane].push(face);
    }
  }
  return lanes;
}

/** Puts faces in the order in which the line at an offset meets them. */
function sortAlong(faces: number[], boundary: Boundary, offset: number, dx: number, dy: number): void {
  const depth = (face: number): number => distanceToFace(boundary, face, -offset * dy, offset * dx, dx, dy);
  faces.sort((a, b) => depth(a) - depth(b));
}
