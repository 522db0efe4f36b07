// The outline of an imported plane mesh: its walls and the borders between its regions, as straight runs of sides.
// Joining the sides lets the outline be meshed afresh at any size, and lets rays cross a clear space in few steps.
import { extent, indicesByKey, range } from "../core/arrays.js";
import { HohlraumError } from "../core/errors.js";
import { formatPoint } from "../core/words.js";
import type { ImportedShape } from "./drawing.js";
import { listSides, sideFinder } from "./sides.js";
import { cornersOf } from "./space/polygons.js";
import { nearestOnSegment, type Point } from "./vector.js";

interface Border {
  /** The wall's name, or null between two regions. */
  readonly wall: string | null;
  /** The regions of the cells on either side, where there are any. */
  readonly left?: string | undefined;
  readonly right?: string | undefined;
}

interface Link extends Border {
  readonly from: number;
  readonly to: number;
}

export interface Run extends Border {
  /** The file's points along it. */
  readonly chain: readonly number[];
  /** The first and the last of them, in the user's coordinates. */
  readonly ends: readonly Point[];
}

/** A point within this share of the model's size from a line lies on it. Meshers place points to about 1e-12. */
export const STRAIGHT = 1e-9;

export const planePoint = ({ points }: ImportedShape, i: number): Point => [points[2 * i], points[2 * i + 1]];

export function runsOf(shape: ImportedShape): Run[] {
  const links = shape.cells.group.length > 0 ? bordersOfCells(shape) : linksOfWalls(shape);
  const isStraight = straightnessIn(shape);
  const next = continuations(links, shape.points.length / 2, isStraight);
  const continues = new Set(next);
  const isUsed = new Uint8Array(links.length);
  const firsts = range(links.length).sort((a, b) => Number(continues.has(a)) - Number(continues.has(b)));
  return firsts.flatMap((first) => {
    const chain = [links[first].from];
    for (let link = first; link >= 0 && !isUsed[link]; link = next[link]) {
      isUsed[link] = 1;
      chain.push(links[link].to);
    }
    if (chain.length === 1) return [];
    // A fine curve is straight from each point to the next, but not as a whole.
    const chains = isStraight(chain) ? [chain] : chain.slice(1).map((to, i) => [chain[i], to]);
    const { wall, left, right } = links[first];
    const endsOf = (own: number[]): Point[] => [own[0], own[own.length - 1]].map((end) => planePoint(shape, end));
    return chains.map((own) => ({ wall, left, right, chain: own, ends: endsOf(own) }));
  });
}

function linksOfWalls({ walls }: ImportedShape): Link[] {
  return range(walls.group.length).flatMap((element) => {
    const corners = cornersOf(walls, element);
    return corners.slice(1).map((to, i) => ({ from: corners[i], to, wall: walls.names[walls.group[element]] }));
  });
}

function bordersOfCells(shape: ImportedShape): Link[] {
  const { start, corners, group, names } = shape.cells;
  const { cellOfSide, ends } = listSides(start, corners);
  const findSide = sideFinder(shape.points.length / 2, corners, ends);
  const regionAt = (side: number): string | undefined => (side < 0 ? undefined : names[group[cellOfSide[side]]]);
  const isWall = new Uint8Array(corners.length);
  const links: Link[] = [];
  for (const given of linksOfWalls(shape)) {
    const link = findSide(given.from, given.to) < 0 ? { ...given, from: given.to, to: given.from } : given;
    const sides = [findSide(link.from, link.to), findSide(link.to, link.from)];
    links.push({ ...link, left: regionAt(sides[0]), right: regionAt(sides[1]) });
    for (const side of sides) if (side >= 0) isWall[side] = 1;
  }
  corners.forEach((from, side) => {
    const to = ends[side];
    if (findSide(from, to) !== side) refuseOverlap(shape, cellOfSide[side], cellOfSide[findSide(from, to)], from);
    const beyond = findSide(to, from);
    if (isWall[side] || group[cellOfSide[side]] >= group[cellOfSide[beyond]]) return;
    links.push({ from, to, wall: null, left: regionAt(side), right: regionAt(beyond) });
  });
  return links;
}

function refuseOverlap(shape: ImportedShape, cell: number, other: number, point: number): never {
  const fault = `Cells ${cell} and ${other} of the imported mesh overlap at ${formatPoint(planePoint(shape, point))}.`;
  throw new HohlraumError("invalid-geometry", `${fault} Mesh each part of the plane once, with no cell turned over.`);
}

/** Tells whether a chain of points lies on the line between its ends. */
function straightnessIn(shape: ImportedShape): (chain: readonly number[]) => boolean {
  const spans = [0, 1].map((axis) => extent(shape.points.filter((_, i) => i % 2 === axis)));
  const size = Math.hypot(...spans.map(([least, greatest]) => greatest - least));
  const tolerance = STRAIGHT * size + 8 * Number.EPSILON * Math.max(...spans.flat().map(Math.abs));
  return (chain) => {
    const points = chain.map((point) => planePoint(shape, point));
    return points.every((point) => nearestOnSegment(points[0], points[points.length - 1], point).distance <= tolerance);
  };
}

/** For each link, the one of the same kind that goes straight on from its end, where no third one meets them; or −1. */
function continuations(links: readonly Link[], points: number, isStraight: (chain: number[]) => boolean): number[] {
  const endsAt = indicesByKey(
    links.flatMap(({ from, to }) => [from, to]),
    points,
  );
  return links.map((link) => {
    const leaving = endsAt[link.to].find((end) => end % 2 === 0);
    if (endsAt[link.to].length !== 2 || leaving === undefined) return -1;
    const { wall, left, right, to } = links[leaving / 2];
    const isAlike = wall === link.wall && left === link.left && right === link.right;
    return isAlike && isStraight([link.from, link.to, to]) ? leaving / 2 : -1;
  });
}
