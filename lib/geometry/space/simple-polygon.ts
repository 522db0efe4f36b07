// A polygon as a user draws it: it must be plane and simple, but may be concave.
import { extent, leastBy, range, sum } from "../../core/arrays.js";
import { HohlraumError } from "../../core/errors.js";
import { formatNumber, formatPoint } from "../../core/words.js";
import { between, boundsOf, distance, dotProduct, leftOf, subtract, type Point } from "../vector.js";
import { axesAround, cross, edgesOf, lengthOf, measure, unit } from "./polygon.js";

/** A corner may lie off the plane by this share of the polygon's size, which forgives coordinates typed to six digits. */
const FLATNESS = 1e-6;

/** The outline without repeated points. `place` starts the message if it is warped, crosses itself or has no area. */
export function checkPolygon(given: readonly Point[], place: string): Point[] {
  const refuse = (fault: string): never => {
    throw new HohlraumError("invalid-geometry", `${place} ${fault}`);
  };
  const { lower, upper } = boundsOf(given);
  const rounding = 8 * Number.EPSILON * extent([...lower, ...upper].map(Math.abs))[1];
  const outline = given.filter((point, i) => distance(point, given[(i + 1) % given.length]) > rounding);
  const size = distance(lower, upper);
  const normal = outline.length < 3 ? [NaN] : widestNormal(outline);
  if (normal.some(Number.isNaN)) refuse("has no area. Give three or more points that are not in a line.");

  const heights = outline.map((point) => Math.abs(dotProduct(subtract(point, outline[0]), normal)));
  const highest = leastBy(range(outline.length), (i) => -heights[i]);
  if (heights[highest] > 2 * FLATNESS * size + rounding) {
    const fault = `${formatPoint(outline[highest])} lies ${formatNumber(heights[highest], 3)} m off the plane of the others`;
    refuse(`is warped: ${fault}. Move that point, or draw the polygon as triangles.`);
  }
  const flat = flattened(outline, normal);
  const crossing = firstCrossing(flat, 1e-12 * size + rounding);
  if (crossing !== undefined) {
    refuse(
      `crosses itself, on the edge from ${formatPoint(outline[crossing])}. Give its points in their order around it.`,
    );
  }
  if (!(measure(outline).area > size * (rounding + 1e-15 * size))) {
    refuse("has no area, or crosses itself. Give three or more points in their order around it.");
  }
  return outline;
}

/** That of the largest triangle on the longest ray from the first point. It exists even for a figure of eight. */
function widestNormal(outline: readonly Point[]): Point {
  const rays = outline.map((point) => subtract(point, outline[0]));
  const longest = leastBy(rays, (ray) => -lengthOf(ray));
  return unit(
    leastBy(
      rays.map((ray) => cross(longest, ray)),
      (normal) => -lengthOf(normal),
    ),
  );
}

function flattened(outline: readonly Point[], normal: Point): Point[] {
  const axes = axesAround(normal);
  return outline.map((point) => axes.map((axis) => dotProduct(subtract(point, outline[0]), axis)));
}

/** The angle through which an outline turns to the left at each corner. */
function turnsOf(flat: readonly Point[]): number[] {
  return flat.map((point, i) => {
    const [before, after] = [flat.at(i - 1) ?? point, flat[(i + 1) % flat.length]];
    return Math.atan2(leftOf(before, point, after), dotProduct(subtract(point, before), subtract(after, point)));
  });
}

/** Edges may touch, as they do along the slit that leads to a hole. */
function firstCrossing(flat: readonly Point[], tolerance: number): number | undefined {
  const edges = edgesOf(flat);
  const straddles = ([a, b]: [Point, Point], [c, d]: [Point, Point]): boolean => {
    const [first, second, least] = [leftOf(a, b, c), leftOf(a, b, d), tolerance * Math.hypot(b[0] - a[0], b[1] - a[1])];
    return Math.min(first, second) < -least && Math.max(first, second) > least;
  };
  const found = edges.findIndex((edge, i) =>
    edges.some((other, j) => j > i && straddles(edge, other) && straddles(other, edge)),
  );
  if (found >= 0) return found;
  // One that crosses at a corner does not make a single whole turn.
  const turns = turnsOf(flat);
  const isSpiked = turns.some((turn) => Math.abs(turn) > Math.PI - 1e-9);
  return isSpiked || Math.abs(Math.abs(sum(turns)) - 2 * Math.PI) < 1 ? undefined : 0;
}

/** Cuts a checked polygon at each corner that points inward, until every piece is convex. */
export function convexPieces(outline: readonly Point[]): Point[][] {
  if (outline.length === 3) return [[...outline]];
  const { normal, area } = measure(outline);
  const pieces: Point[][] = [];
  const waiting = [[...outline]];
  for (let piece = waiting.pop(); piece; piece = waiting.pop()) {
    const flat = flattened(piece, normal);
    const turns = turnsOf(flat);
    const corner = leastBy(range(piece.length), (i) => turns[i]);
    const halves = turns[corner] < -1e-9 && cutAt(piece, flat, corner, turns[corner]);
    if (halves) waiting.push(...halves.filter((half) => half.length > 2 && measure(half).area > 1e-14 * area));
    else pieces.push(piece);
  }
  return pieces;
}

/** A sharp corner's edge is carried straight on, which cuts an L into rectangles. A shallow one is halved. */
function cutAt(piece: readonly Point[], flat: readonly Point[], corner: number, turn: number): Point[][] | undefined {
  const from = (i: number): number => (corner + i) % piece.length;
  const [start, before] = [flat[corner], flat[from(piece.length - 1)]];
  const angle = turn < -Math.PI / 4 ? 0 : (Math.PI + turn) / 2;
  const [x, y] = unit(subtract(start, before));
  const direction = [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
  const asideOf = (point: Point): number => {
    const aside = leftOf([0, 0], direction, subtract(point, start));
    return Math.abs(aside) < 1e-12 * distance(point, start) ? 0 : aside;
  };
  // The cut leaves through an edge that runs from its right to its left.
  const exits = range(piece.length - 2).flatMap((step) => {
    const [a, b] = [flat[from(step + 1)], flat[from(step + 2)]];
    const share = asideOf(a) / (asideOf(a) - asideOf(b));
    const reach = dotProduct(subtract(between(a, b, share), start), direction);
    return asideOf(a) <= 0 && asideOf(b) >= 0 && reach > 0 ? { edge: step + 1, share, reach } : [];
  });
  if (exits.length === 0) return undefined;
  const { edge, share } = leastBy(exits, ({ reach }) => reach);
  const ordered = range(piece.length).map((i) => piece[from(i)]);
  const end = between(ordered[edge], ordered[edge + 1], share);
  return [
    [...ordered.slice(0, share === 0 ? edge : edge + 1), end],
    [ordered[0], end, ...ordered.slice(share === 1 ? edge + 2 : edge + 1)],
  ];
}
