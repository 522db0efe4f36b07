// View factors of single polygons, with nothing between them, to nearly all their digits.
import { extent, leastBy, range, sum } from "../../../core/arrays.js";
import { gaussLegendre } from "../../../core/gauss.js";
import { lazy } from "../../../core/lazy.js";
import { between, boundsOf, distance, dotProduct, nearestOnSegment, subtract, type Point } from "../../vector.js";
import { edgesOf, measure, lengthOf, partAbove, times, unit } from "../polygon.js";
import { convexPieces } from "../simple-polygon.js";
import { contourArea } from "./edge-pairs.js";
import { flatFactor, sphericalFactor } from "./from-point.js";
import { quadrilateralsOf, visitNodes } from "./quadrilaterals.js";

const ALL_DIGITS = -Math.log(1e-16);
/** The rounding error of a contour integral, over the square of the size of the box around both polygons. */
const CONTOUR_ROUNDING = 1e-15;
/** The errors that a factor may have from rounding. */
const RELATIVE = 3e-9;
const ABSOLUTE = 3e-13;
/** Lambert's factor is smooth over a polygon if the other's edges are this many of its radii from its centre. */
const CLEARANCE = 3;
const AREA_RULE = lazy(() => gaussLegendre(9));
/** The smaller polygon is halved no more often than this, which makes a square of a strip 16,000 times its width. */
const MOST_HALVINGS = 14;
/** A polygon that covers this share of all directions is close to the sensor. */
const LOOMING = 0.01;

/** A_a F_ab in m², for two checked polygons. */
export function exchangeArea(a: readonly Point[], b: readonly Point[]): number {
  const [small, large] = sizeOf(a) <= sizeOf(b) ? [a, b] : [b, a];
  const rounding = roundingOf([...a, ...b]);
  const [own, other] = [small, large].map((outline) => outline.map((point) => subtract(point, small[0])));
  const normals = [normalOf(own), normalOf(other)] as const;
  const seen = piecesInFront(other, own[0], normals[0], rounding);
  const seeing = piecesInFront(own, other[0], normals[1], rounding);
  return Math.max(0, sum(seeing.flatMap((first) => seen.map((second) => convexArea(first, second, normals, 0)))));
}

/** From a small plate with this unit normal; without one, from a small sphere. */
export function sensorFactor(point: Point, normal: Point | undefined, polygon: readonly Point[]): number {
  const outline = polygon.map((corner) => subtract(corner, point));
  const rounding = roundingOf([point, ...polygon]);
  if (-dotProduct(outline[0], normalOf(polygon)) <= rounding) return 0;
  if (!normal) return Math.max(0, shareOfDirections(outline, normalOf(polygon)));
  const direction = Float64Array.from(normal);
  const pieces = piecesInFront(outline, [0, 0, 0], normal, 0);
  return Math.max(0, sum(pieces.map((piece) => flatFactor(flat(piece), 0, piece.length, direction))));
}

/**
 * Seen from the origin. Just above a diagonal, the triangles on both sides of it lose their digits. A fan from the foot of
 * the perpendicular has no such diagonal, but its signed triangles would cancel for a polygon that looks small.
 */
function shareOfDirections(outline: readonly Point[], normal: Point): number {
  const shareOf = (pieces: Point[][]): number => sum(pieces.map((own) => sphericalFactor(flat(own), 0, own.length)));
  const share = shareOf(convexPieces(outline));
  const foot = times(normal, dotProduct(outline[0], normal));
  return share < LOOMING ? share : shareOf(edgesOf(outline).map((edge) => [foot, ...edge]));
}

const flat = (outline: readonly Point[]): Float64Array => Float64Array.from(outline.flat());

/** Rounding tilts a sliver's normal in proportion to its slenderness. Along its length that can be undone. */
function normalOf(outline: readonly Point[]): Point {
  const { normal } = measure(outline);
  const rays = outline.map((point) => subtract(point, outline[0]));
  const along = unit(leastBy(rays, (ray) => -lengthOf(ray)));
  return unit(subtract(normal, times(along, dotProduct(normal, along))));
}

function sizeOf(points: readonly Point[]): number {
  const { lower, upper } = boundsOf(points);
  return distance(lower, upper);
}

/** Points this close to a plane may lie in it. */
const roundingOf = (points: readonly Point[]): number => 4 * Number.EPSILON * extent(points.flat().map(Math.abs))[1];

function piecesInFront(outline: readonly Point[], origin: Point, normal: Point, rounding: number): Point[][] {
  const heightOf = (point: Point): number => dotProduct(subtract(point, origin), normal);
  if (outline.every((point) => heightOf(point) <= rounding)) return [];
  return convexPieces(outline)
    .map((piece) => partAbove(piece, piece.map(heightOf)))
    .filter((piece) => piece.length > 2 && measure(piece).area > 0);
}

/**
 * The contour integral's terms are as large as the square of the polygons' extent, and cancel. Where that would cost
 * too many digits, the larger is halved, until each pair of pieces is either well matched or far enough apart for
 * quadrature over the smaller.
 */
function convexArea(a: Point[], b: Point[], normals: readonly [Point, Point], halvings: number): number {
  const [sizeA, sizeB] = [sizeOf(a), sizeOf(b)];
  if (isClear(a, b)) return byQuadrature(a, normals[0], b);
  if (isClear(b, a)) return byQuadrature(b, normals[1], a);
  const size = sizeOf([...a, ...b]);
  const [first, second] = [a, b].map((outline) => flat(outline.map((point) => times(subtract(point, a[0]), 1 / size))));
  const area = size ** 2 * contourArea(first, a.length, second, b.length, ALL_DIGITS);
  const allowed = Math.max(RELATIVE * area, ABSOLUTE * Math.min(measure(a).area, measure(b).area));
  if (CONTOUR_ROUNDING * size ** 2 <= allowed) return area;
  if (sizeB > 1.5 * sizeA) return sum(halvesOf(b).map((half) => convexArea(a, half, normals, halvings)));
  // What is still unsettled in pieces of equal size, and no slivers, is an edge that is seen at a grazing angle.
  const isStout = [a, b].some((outline) => measure(outline).area > 0.02 * sizeOf(outline) ** 2);
  if (halvings === MOST_HALVINGS || (isStout && sizeA < 3 * sizeB)) return area;
  return sum(halvesOf(a).map((half) => convexArea(half, b, normals, halvings + 1)));
}

function isClear(own: readonly Point[], other: readonly Point[]): boolean {
  const { lower, upper } = boundsOf(own);
  const [centre, least] = [between(lower, upper, 0.5), (CLEARANCE * distance(lower, upper)) / 2];
  return edgesOf(other).every(([from, to]) => nearestOnSegment(from, to, centre).distance >= least);
}

function byQuadrature(own: readonly Point[], normal: Point, other: readonly Point[]): number {
  const [corners, direction] = [flat(other), Float64Array.from(normal)];
  const fromNode = new Float64Array(corners.length);
  let area = 0;
  for (const quadrilateral of quadrilateralsOf(own)) {
    visitNodes(quadrilateral, AREA_RULE(), (node, weight) => {
      for (let i = 0; i < corners.length; i++) fromNode[i] = corners[i] - node[i % 3];
      area += weight * flatFactor(fromNode, 0, other.length, direction);
    });
  }
  return area;
}

/** Across the longest side of its box. */
function halvesOf(outline: readonly Point[]): Point[][] {
  const { lower, upper } = boundsOf(outline);
  const axis = leastBy(range(3), (each) => lower[each] - upper[each]);
  const heights = outline.map((point) => point[axis] - (lower[axis] + upper[axis]) / 2);
  return [heights, times(heights, -1)].map((own) => partAbove(outline, own)).filter((half) => half.length > 2);
}
