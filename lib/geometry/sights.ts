// What can be seen from a point, through mirrors. To look through a mirror is to look from the eye's image behind it,
// over the angle that the mirror fills, at whatever lies in front of it.
import { range } from "../core/arrays.js";
import { keptFor } from "../core/lazy.js";
import { distanceToFace, type Boundary } from "./boundary.js";
import { headingOf, heightAbove, MOST_BOUNCES, ON_LINE, type Mirror, type MirroredBoundary } from "./mirrors.js";
import { NOTHING, viewFrom } from "./visibility.js";

/** A sector of a fan of directions, in which one face is seen. */
export interface Sight {
  /** Radians anticlockwise from the start of the fan. */
  readonly low: number;
  readonly high: number;
  readonly face: number;
  /** The eye, or its image in the mirrors on the way. A straight line from there is as long as the true path. */
  readonly x: number;
  readonly y: number;
  /** The line of sight at an angle θ of the fan ends in the direction start + sense × θ. */
  readonly start: number;
  readonly sense: number;
}

export type Fan = Omit<Sight, "face">;

/** A sector this narrow, in radians, was opened by rounding. */
export const SLIVER = 1e-12;

export const fanFrom = (x: number, y: number, start: number, span: number): Fan => ({
  low: 0,
  high: span,
  x,
  y,
  start,
  sense: 1,
});

/** The sights that fill a fan, in order. Those that would pass more than `deepest` mirrors end on the next one. */
export function sightsWithin(boundary: MirroredBoundary, fan: Fan, deepest: number): Sight[] {
  const look = (scenery: Scenery, through: Fan, depth: number): Sight[] =>
    mergedMirrors(directSights(scenery, through), boundary).flatMap((sight) => {
      const mirror = boundary.mirrorAt[sight.face];
      if (!mirror || depth === deepest || sight.high - sight.low < SLIVER) return sight;
      return look(sceneryBefore(boundary, mirror), reflected(sight, mirror), depth + 1);
    });
  return boundary.mirrors.length > 0 ? look({ boundary }, fan, 0) : directSights({ boundary }, fan);
}

/**
 * Takes sights that end on mirrors through one more, exactly. Those that share an image of the eye share one view from it,
 * so a beam that a row of wires has cut into many strips costs little more than a whole one.
 */
export function throughNextMirror(
  boundary: MirroredBoundary,
  sights: readonly Sight[],
): { sights: Sight[]; views: number } {
  const beams = beamsOf(boundary, sights);
  const seen: Sight[] = [];
  for (const { mirror, strips } of beams) {
    const whole = reflected({ ...strips[0], high: strips[strips.length - 1].high }, mirror);
    cutTo(strips, mergedMirrors(directSights(sceneryBefore(boundary, mirror), whole), boundary), seen);
  }
  return { sights: seen, views: beams.length };
}

/** Sights of one mirror from one image of the eye, in order. */
interface Beam {
  readonly mirror: Mirror;
  readonly strips: Sight[];
}

function beamsOf({ mirrorAt, size }: MirroredBoundary, sights: readonly Sight[]): Beam[] {
  const isSameImage = (a: Fan, b: Fan): boolean =>
    a.sense === b.sense && a.start === b.start && Math.abs(a.x - b.x) + Math.abs(a.y - b.y) <= SLIVER * size;
  const beams: Beam[] = [];
  for (const sight of sights) {
    const mirror = mirrorAt[sight.face];
    if (!mirror) continue;
    const last = beams.at(-1);
    if (last?.mirror === mirror && isSameImage(last.strips[0], sight)) last.strips.push(sight);
    else beams.push({ mirror, strips: [sight] });
  }
  return beams;
}

/** Adds to `parts` what of a view lies within the strips. Both are in order of angle. */
function cutTo(strips: readonly Sight[], view: readonly Sight[], parts: Sight[]): void {
  for (let strip = 0, sector = 0; strip < strips.length && sector < view.length;) {
    const { x, y, start, sense, face } = view[sector];
    const low = Math.max(strips[strip].low, view[sector].low);
    const high = Math.min(strips[strip].high, view[sector].high);
    if (high - low >= SLIVER) parts.push({ low, high, x, y, start, sense, face });
    if (strips[strip].high < view[sector].high) strip++;
    else sector++;
  }
}

/** A ray is given up once its eye's image lies this many sizes of the boundary away. It may be going round in circles. */
const FARTHEST_IMAGE = 2000;

/** Follows only the middle line of a narrow sight through mirrors. If that is given up, it still ends on one. */
export function followedAsRay(boundary: MirroredBoundary, sight: Sight): Sight {
  const farthest = Math.hypot(sight.x, sight.y) + FARTHEST_IMAGE * boundary.size;
  for (let bounce = 0; bounce < MOST_BOUNCES; bounce++) {
    const mirror = boundary.mirrorAt[sight.face];
    if (!mirror || sight.x ** 2 + sight.y ** 2 > farthest ** 2) break;
    const fan = reflected(sight, mirror);
    const { low, high, x, y, start, sense } = fan;
    sight = { low, high, x, y, start, sense, face: faceAhead(sceneryBefore(boundary, mirror), fan) };
  }
  return sight;
}

/** The direction, in radians, in which the middle of a sight arrives at its face. */
export const lastDirection = ({ low, high, start, sense }: Fan): number => start + (sense * (low + high)) / 2;

function reflected({ low, high, x, y, start, sense }: Fan, mirror: Mirror): Fan {
  const height = heightAbove(mirror, x, y);
  return {
    low,
    high,
    x: x - 2 * height * mirror.normalX,
    y: y - 2 * height * mirror.normalY,
    start: (2 * headingOf(mirror) - start) % (2 * Math.PI),
    sense: -sense,
  };
}

/** A boundary, or a part of one with the index that each of its faces has in the whole. */
interface Scenery {
  readonly boundary: Boundary;
  readonly faces?: readonly number[];
}

function directSights({ boundary, faces }: Scenery, { low, high, x, y, start, sense }: Fan): Sight[] {
  const first = start + sense * (sense > 0 ? low : high);
  const view = viewFrom(boundary, x, y, first - 2 * Math.PI * Math.round(first / (2 * Math.PI)), high - low);
  const sights = view.faces.map((seen, sector) => {
    const face = faces && seen !== NOTHING ? faces[seen] : seen;
    const from = sense > 0 ? low + view.angles[sector] : high - view.angles[sector + 1];
    const to = sense > 0 ? low + view.angles[sector + 1] : high - view.angles[sector];
    return { low: from, high: to, x, y, start, sense, face };
  });
  return sense > 0 ? sights : sights.reverse();
}

/** Neighbouring faces of one mirror are seen as one. */
function mergedMirrors(sights: readonly Sight[], { mirrorAt }: MirroredBoundary): Sight[] {
  const merged: Sight[] = [];
  let low = sights[0].low;
  sights.forEach((sight, i) => {
    const { high, x, y, start, sense, face } = sight;
    if (mirrorAt[face] && i + 1 < sights.length && mirrorAt[face] === mirrorAt[sights[i + 1].face]) return;
    merged.push({ low, high, x, y, start, sense, face });
    low = high;
  });
  return merged;
}

/** The nearest face whose front the middle line of a fan meets. */
function faceAhead({ boundary, faces }: Required<Scenery>, fan: Fan): number {
  const { points, from, to } = boundary;
  const { x, y } = fan;
  const [dx, dy] = [Math.cos(lastDirection(fan)), Math.sin(lastDirection(fan))];
  const own = y * dx - x * dy;
  let [nearest, least] = [NOTHING, Infinity];
  for (let face = 0; face < from.length; face++) {
    // A face that is met from its front runs from the right of the line to its left.
    if (points[2 * from[face] + 1] * dx - points[2 * from[face]] * dy >= own) continue;
    if (points[2 * to[face] + 1] * dx - points[2 * to[face]] * dy < own) continue;
    const distance = distanceToFace(boundary, face, x, y, dx, dy);
    if (distance < least) [nearest, least] = [faces[face], distance];
  }
  return nearest;
}

const sceneries = keptFor((boundary: Boundary) => keptFor((mirror: Mirror) => cutOffBehind(boundary, mirror)));
const sceneryBefore = (boundary: Boundary, mirror: Mirror): Required<Scenery> => sceneries(boundary)(mirror);

/** What lies in front of a mirror's line. The rest could only stand between the mirror and the eye's image. */
function cutOffBehind(boundary: Boundary, mirror: Mirror): Required<Scenery> {
  const points = [...boundary.points];
  const heights = range(points.length / 2).map((i) => heightAbove(mirror, points[2 * i], points[2 * i + 1]));
  const margin = ON_LINE * boundary.size;
  const kept = (end: number, other: number): number => {
    if (heights[end] >= -margin) return end;
    const share = heights[end] / (heights[end] - heights[other]);
    for (const axis of [0, 1]) points.push((1 - share) * points[2 * end + axis] + share * points[2 * other + axis]);
    return points.length / 2 - 1;
  };
  const { from, to, size } = boundary;
  const faces = range(from.length).filter((face) => Math.max(heights[from[face]], heights[to[face]]) > margin);
  const starts = Int32Array.from(faces, (face) => kept(from[face], to[face]));
  const ends = Int32Array.from(faces, (face) => kept(to[face], from[face]));
  return { boundary: { points: Float64Array.from(points), from: starts, to: ends, size }, faces };
}
