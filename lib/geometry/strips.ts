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
    const first = entries.start[lane];
    const end = entries.start[lane + 1];
    if (end - first > 1) {
      const middle = (cuts[lane] + cuts[lane + 1]) / 2;
      sortAlong(entries.faces.subarray(first, end), boundary, middle, dx, dy);
      sortAlong(exits.faces.subarray(first, end), boundary, middle, dx, dy);
    }
    // A line enters and leaves the space by turns, so the nth entry belongs to the nth exit.
    for (let n = first; n < end; n++) {
      const entry = entries.faces[n];
      const exit = exits.faces[n];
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
 * For each lane between two cuts, the faces that span it from their `right` end to their `left`: those from
 * `start[lane]` up to `start[lane + 1]`. Lanes that only rounding has opened are left empty.
 */
function facesByLane(
  { size }: Boundary,
  offsets: Float64Array,
  cuts: Float64Array,
  right: Int32Array,
  left: Int32Array,
): { start: Int32Array; faces: Int32Array } {
  const meetings: number[] = [];
  const start = new Int32Array(cuts.length + 1);
  for (let face = 0; face < right.length; face++) {
    const low = offsets[right[face]];
    const high = offsets[left[face]];
    if (high <= low) continue;
    for (let lane = lowerBound(cuts, low); cuts[lane] < high; lane++) {
      if (cuts[lane + 1] - cuts[lane] <= 1e-11 * size) continue;
      meetings.push(lane, face);
      start[lane]++;
    }
  }
  // A counting sort: each lane is filled from its end, which leaves `start` at its beginning.
  for (let lane = 1; lane < start.length; lane++) start[lane] += start[lane - 1];
  const faces = new Int32Array(meetings.length / 2);
  for (let i = 0; i < meetings.length; i += 2) faces[--start[meetings[i]]] = meetings[i + 1];
  return { start, faces };
}

/** Puts faces in the order in which the line at an offset meets them. */
function sortAlong(faces: Int32Array, boundary: Boundary, offset: number, dx: number, dy: number): void {
  const depth = (face: number): number => distanceToFace(boundary, face, -offset * dy, offset * dx, dx, dy);
  faces.sort((a, b) => depth(a) - depth(b));
}
