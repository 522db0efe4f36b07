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
  const { points, from, to } = boundary;
  const offsets = new Float64Array(points.length / 2);
  for (let i = 0; i < offsets.length; i++) offsets[i] = points[2 * i + 1] * dx - points[2 * i] * dy;
  const cuts = offsets.toSorted();

  // The faces that each lane between two cuts meets. Lanes that only rounding has opened are left empty.
  const lanes = Array.from(cuts, (): number[] => []);
  for (let face = 0; face < from.length; face++) {
    const high = Math.max(offsets[from[face]], offsets[to[face]]);
    const low = Math.min(offsets[from[face]], offsets[to[face]]);
    for (let lane = lowerBound(cuts, low); cuts[lane] < high; lane++) {
      if (cuts[lane + 1] - cuts[lane] > 1e-11 * boundary.size) lanes[lane].push(face);
    }
  }

  const strips: Strip[] = [];
  const latestFrom = new Map<number, { strip: Strip; lane: number }>();
  let previousLane = -1;
  lanes.forEach((faces, lane) => {
    if (faces.length === 0) return;
    const middle = (cuts[lane] + cuts[lane + 1]) / 2;
    const depth = (face: number): number => distanceToFace(boundary, face, -middle * dy, middle * dx, dx, dy);
    const inOrder = (isEntry: boolean): number[] =>
      faces.filter((face) => offsets[from[face]] > offsets[to[face]] === isEntry).sort((a, b) => depth(a) - depth(b));
    // A line enters and leaves the space by turns, so the nth entry belongs to the nth exit.
    const exits = inOrder(false);
    inOrder(true).forEach((entry, n) => {
      let strip = latestFrom.get(entry)?.lane === previousLane ? latestFrom.get(entry)?.strip : undefined;
      if (strip?.exit === exits[n]) strip.high = cuts[lane + 1];
      else strips.push((strip = { entry, exit: exits[n], low: cuts[lane], high: cuts[lane + 1] }));
      latestFrom.set(entry, { strip, lane });
    });
    previousLane = lane;
  });
  return strips;
}
