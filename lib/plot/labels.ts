// Finds places for the names of walls and the numbers of regions.
import { extent, leastBy, range, sum } from "../core/arrays.js";
import { contains } from "../geometry/polygon.js";
import { between, boundsOf, distance, nearestOnSegment, type Point } from "../geometry/vector.js";
import { segmentsOf, type Line } from "./sketch.js";
import type { Box } from "./svg.js";
import { FONT_SIZE, textWidth } from "./text.js";
import { stepFrom, type View } from "./view.js";

type Segment = readonly [Point, Point];

export interface Label {
  readonly centre: Point;
  readonly box: Box;
  readonly isUpward: boolean;
  /** The line from its wall, which is drawn only if it is needed. */
  readonly leader: Segment;
  readonly needsLeader?: boolean;
  /** How far it is from the ideal: level, at the middle of its wall, and behind it. */
  readonly cost: number;
}

/** What labels keep clear of. Each label that is placed adds to it. */
export interface Obstacles {
  readonly walls: readonly Segment[];
  /** Open edges, arrows and leaders. */
  readonly lines: Segment[];
  readonly boxes: Box[];
  /** Names are hard to read on the grey of a body, so they go there only for want of another place. */
  readonly bodies: readonly Line[];
}

const SHARES = [0.5, 0.38, 0.62, 0.25, 0.75, 0.12, 0.88];
const GAPS = [5, 16, 30, 48];

export function boxAround([x, y]: Point, width: number, height: number): Box {
  return { left: x - width / 2, right: x + width / 2, top: y - height / 2, bottom: y + height / 2 };
}

export const lengthOf = (line: Line): number => sum(segmentsOf([line]).map((segment) => distance(...segment)));

/** The point a share of the way along a line, and the segment that it lies on. */
export function pointAlong(line: Line, share: number): { point: Point; segment: Segment } {
  let rest = share * lengthOf(line);
  let i = 0;
  for (; i < line.length - 2 && rest > distance(line[i], line[i + 1]); i++) rest -= distance(line[i], line[i + 1]);
  const segment: Segment = [line[i], line[i + 1]];
  return { point: between(...segment, rest / distance(...segment) || 0), segment };
}

/** The best free place for a wall's name, if there is one. */
export function placeLabel(name: string, lines: readonly Line[], view: View, obstacles: Obstacles): Label | undefined {
  const longest = lines.toSorted((a, b) => lengthOf(b) - lengthOf(a)).slice(0, 4);
  const candidates = longest.flatMap((line) => SHARES.flatMap((share) => candidatesAt(name, line, share, view)));
  candidates.sort((a, b) => a.cost - b.cost);
  const isClear = (each: Label): boolean => isFree(each, view.frame, obstacles);
  const isOnBody = ({ centre }: Label): boolean =>
    obstacles.bodies.filter((ring) => contains(ring, centre)).length % 2 > 0;
  const label = candidates.find((each) => isClear(each) && !isOnBody(each)) ?? candidates.find(isClear);
  if (!label) return undefined;
  const needsLeader = distance(...label.leader) > GAPS[0] + 1 || isAmbiguous(label, lines, obstacles);
  obstacles.boxes.push(label.box);
  if (needsLeader) obstacles.lines.push(label.leader);
  return { ...label, needsLeader };
}

/** Whether another wall is about as near to a name as its own, as in a bank of tubes. */
function isAmbiguous({ centre, box }: Label, own: readonly Line[], { walls }: Obstacles): boolean {
  const around = boxAround(centre, box.right - box.left + 16, box.bottom - box.top + 16);
  const countNear = (segments: readonly Segment[]): number => segments.filter((each) => crosses(each, around)).length;
  return countNear(walls) > countNear(segmentsOf(own));
}

function candidatesAt(name: string, line: Line, share: number, view: View): Label[] {
  const { point, segment } = pointAlong(line, share);
  const inward = view.leftward(...segment);
  const size = [textWidth(name) + 2, FONT_SIZE + 2];
  const mayTurn = Math.abs(inward[1]) < 0.1 && distance(...segment) > 0.6 * size[0];
  const prefersTurning = name.length > 2;
  // A name beside a corner could belong to either wall.
  const nearCorner = Math.min(...segment.map((end) => distance(end, point))) < 2 && distance(...segment) > 30 ? 3 : 0;

  return [-1, 1].flatMap((side) =>
    GAPS.flatMap((gap, remove) =>
      (mayTurn ? [false, true] : [false]).map((isUpward): Label => {
        const [width, height] = isUpward ? size.toReversed() : size;
        const away = inward.map((component) => side * component);
        const foot = stepFrom(point, away, gap);
        // The edge or corner of the box that faces the wall rests on the foot.
        const lean = away.map((component) => Math.max(-1, Math.min(1, 4 * component)));
        const centre = [foot[0] + (lean[0] * width) / 2, foot[1] + (lean[1] * height) / 2];
        const cost = 4 * Math.abs(share - 0.5) + 3 * remove + (side > 0 ? 1.2 : 0) + nearCorner;
        const leader: Segment = [point, foot];
        const turning = mayTurn && isUpward !== prefersTurning ? 0.3 : 0;
        return { centre, box: boxAround(centre, width, height), isUpward, leader, cost: cost + turning };
      }),
    ),
  );
}

function isFree({ box, leader }: Label, frame: Box, { walls, lines, boxes }: Obstacles): boolean {
  if (box.left < frame.left + 1 || box.right > frame.right + 4) return false;
  if (box.top < frame.top - 4 || box.bottom > frame.bottom - 1) return false;
  const padded = { left: box.left - 2, right: box.right + 2, top: box.top - 1, bottom: box.bottom + 1 };
  if (boxes.some((other) => overlap(padded, other) || crosses(leader, other))) return false;
  return ![walls, lines].some((segments) => segments.some((segment) => crosses(segment, padded)));
}

const overlap = (a: Box, b: Box): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** A segment meets a box unless an axis or its own normal separates them. */
function crosses([[ax, ay], [bx, by]]: Segment, { left, right, top, bottom }: Box): boolean {
  if (Math.max(ax, bx) < left || Math.min(ax, bx) > right) return false;
  if (Math.max(ay, by) < top || Math.min(ay, by) > bottom) return false;
  const offset = (bx - ax) * ((top + bottom) / 2 - ay) - (by - ay) * ((left + right) / 2 - ax);
  return 2 * Math.abs(offset) <= Math.abs(bx - ax) * (bottom - top) + Math.abs(by - ay) * (right - left);
}

/** A point well inside an area, near its middle if there is room. Points are tried along level lines through it. */
export function roomiestPoint(rings: readonly Line[]): Point {
  const segments = segmentsOf(rings);
  const { lower, upper } = boundsOf(rings.flat());
  const middle = between(lower, upper, 0.5);
  const candidates = range(15).flatMap((row) => pointsInside(segments, between(lower, upper, (row + 0.5) / 15)[1]));
  // An outline of very many pieces is a curve, and a sample of them measures it well enough.
  const sample = segments.filter((_, i) => i % Math.ceil(segments.length / 400) === 0);
  const clearance = (point: Point): number => extent(sample.map(([a, b]) => nearestOnSegment(a, b, point).distance))[0];
  if (candidates.length === 0) return middle;
  return leastBy(candidates, (point) => 0.02 * distance(point, middle) - clearance(point));
}

function pointsInside(segments: readonly Segment[], y: number): Point[] {
  const crossings = segments
    .filter(([a, b]) => a[1] > y !== b[1] > y)
    .map(([a, b]) => between(a, b, (y - a[1]) / (b[1] - a[1])))
    .sort((a, b) => a[0] - b[0]);
  return range(crossings.length >> 1).flatMap((i) =>
    [0.25, 0.5, 0.75].map((share) => between(crossings[2 * i], crossings[2 * i + 1], share)),
  );
}
