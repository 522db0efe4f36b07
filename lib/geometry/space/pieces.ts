// The first step from a drawing to a geometry in space: convex pieces, cut wherever another wall meets them.
import { range } from "../../core/arrays.js";
import { DisjointSets } from "../../core/disjoint-sets.js";
import { HohlraumError } from "../../core/errors.js";
import { checkLimit, LIMITS } from "../../core/limits.js";
import type { Drawing, DrawnWall, ImportedShape } from "../drawing.js";
import { verticesAround, type Vertices } from "../strokes.js";
import { between, distance, dotProduct, subtract, type Point } from "../vector.js";
import { boxesOf, buildHierarchy, itemsNear } from "./hierarchy.js";
import { cross, edgesOf, heightsOf, measure, partAbove, unit } from "./polygon.js";
import { cornersFrom, outlineOf } from "./polygons.js";
import { checkPolygon, convexPieces } from "./simple-polygon.js";

export interface Piece {
  readonly wall: string;
  /** Which of the drawn polygons it is part of, in the order of {@link ranked}. Where two overlap, the earlier covers. */
  readonly source: number;
  /** Indices of vertices. */
  readonly corners: readonly number[];
  readonly normal: Point;
}

export function piecesOf(drawing: Drawing): { vertices: Vertices; pieces: Piece[] } {
  const polygons = [...(drawing.imported ? importedPolygons(drawing.imported) : []), ...drawnPolygons(drawing)];
  const vertices = verticesAround(polygons.flatMap(({ points }) => points));
  const weld = (outline: readonly Point[]): number[] => [...new Set(outline.map((point) => vertices.at(point)))];
  const whole = polygons.flatMap(({ name, points }, source) => {
    const outline = points.map((point) => subtract(point, vertices.origin));
    const { normal } = measure(outline);
    return convexPieces(outline).map((piece): Piece => ({ wall: name, source, corners: weld(piece), normal }));
  });
  const areas = polygons.map(({ points }) => measure(points).area);
  const usable = whole.filter((piece) => hasArea(piece, vertices));
  const pieces = cutAtJunctions(ranked(usable, areas, vertices), vertices, weld);

  const kept = new Set(pieces.map(({ wall }) => wall));
  const lost = polygons.find(({ name }) => !kept.has(name));
  if (!lost) return { vertices, pieces };
  const fault = `Wall "${lost.name}" is narrower than a millionth of the model, within which points count as one.`;
  throw new HohlraumError("invalid-geometry", `${fault} Make it larger, or use viewFactor() for it.`);
}

export const outlineOfPiece = ({ corners }: Piece, { points }: Vertices): Point[] =>
  corners.map((corner) => points[corner]);

function importedPolygons({ points, walls }: ImportedShape): DrawnWall[] {
  return Array.from(walls.group, (group, element) => ({
    name: walls.names[group],
    points: outlineOf(points, walls, element),
  }));
}

function drawnPolygons({ walls, regions, imported }: Drawing): DrawnWall[] {
  const stray = walls.find(({ points }) => points.some((point) => point.length !== 3));
  if (stray || regions.length > 0 || imported?.dimension === 2) {
    const subject = stray
      ? `Wall "${stray.name}"`
      : regions.length > 0
        ? `Region "${regions[0].name}"`
        : "The imported geometry";
    const remedy = "Give every wall as polygons of [x, y, z]; regions in space come from a mesh file.";
    throw new HohlraumError("invalid-geometry", `${subject} lies in a plane, but the model is in space. ${remedy}`);
  }
  const count = walls.reduce((total, { points }) => total + points.length, 0);
  checkLimit(count, LIMITS.drawnPoints, "drawn point", "Draw curved walls with fewer segments.");
  return walls.map(({ name, points }) => ({ name, points: checkPolygon(points, `A polygon of wall "${name}"`) }));
}

/** Numbers the polygons from the smallest up. A window is smaller than a flat wall, however finely that is divided. */
function ranked(pieces: readonly Piece[], areas: readonly number[], vertices: Vertices): Piece[] {
  const patches = flatPatchesOf(pieces, areas.length, vertices);
  const totals = new Float64Array(areas.length);
  areas.forEach((area, polygon) => (totals[patches.groupOf(polygon)] += area));
  const rounded = (area: number): number => Number(area.toPrecision(6));
  const [own, ofPatch] = [areas.map(rounded), areas.map((_, polygon) => rounded(totals[patches.groupOf(polygon)]))];
  const order = range(areas.length).sort((a, b) => ofPatch[a] - ofPatch[b] || own[a] - own[b]);
  const ranks = new Int32Array(areas.length);
  order.forEach((polygon, rank) => (ranks[polygon] = rank));
  return pieces.map((piece) => ({ ...piece, source: ranks[piece.source] }));
}

/** The cosine of 1.4e-4 rad, which allows for the single precision of an STL file. */
const FLAT = 1 - 1e-8;

/** Joins the polygons of a wall that continue one another across an edge. */
function flatPatchesOf(pieces: readonly Piece[], polygons: number, { points }: Vertices): DisjointSets {
  const patches = new DisjointSets(polygons);
  const byEdge = new Map<number, Piece[]>();
  for (const piece of pieces) {
    for (const [from, to] of edgesOf(piece.corners)) {
      for (const { wall, normal, source } of byEdge.get(to * points.length + from) ?? [])
        if (wall === piece.wall && dotProduct(normal, piece.normal) > FLAT) patches.join(source, piece.source);
      const edge = from * points.length + to;
      byEdge.set(edge, [...(byEdge.get(edge) ?? []), piece]);
    }
  }
  return patches;
}

/** A sliver's long edges are one edge, as far as the tolerance can tell. */
function hasArea(piece: Piece, vertices: Vertices): boolean {
  if (piece.corners.length < 3) return false;
  const outline = outlineOfPiece(piece, vertices);
  const longest = Math.max(...edgesOf(outline).map((ends) => distance(...ends)));
  return measure(outline).area > (vertices.tolerance * longest) / 2;
}

/** Afterwards walls meet only along the edges of their pieces, so that each side of a piece faces one room. */
function cutAtJunctions(pieces: Piece[], vertices: Vertices, weld: (outline: Point[]) => number[]): Piece[] {
  const { tolerance } = vertices;
  const outlines = pieces.map((piece) => outlineOfPiece(piece, vertices));
  const boxes = boxesOf(vertices.points.flat(), cornersFrom(pieces.map(({ corners }) => corners)), tolerance);
  const hierarchy = buildHierarchy(boxes);
  return pieces.flatMap((piece, i) => {
    let parts = [outlines[i]];
    for (const other of itemsNear(hierarchy, boxes.subarray(6 * i, 6 * i + 6)).sort((a, b) => a - b)) {
      if (pieces[other].source === piece.source) continue;
      // One that lies on this piece, like a rug or a window, meets it all along its outline.
      const isLevel = heightsOf(outlines[other], outlines[i][0], piece.normal, tolerance).every(
        (height) => height === 0,
      );
      if (!isLevel && shareAnEdge(piece, pieces[other])) continue;
      for (const trace of isLevel
        ? edgesOf(outlines[other])
        : [traceOn(outlines[i][0], piece.normal, outlines[other], tolerance)])
        if (trace) parts = parts.flatMap((part) => cutAlong(part, piece.normal, trace, tolerance));
    }
    const cut = parts.length === 1 ? [piece] : parts.map((part) => ({ ...piece, corners: weld(part) }));
    return cut.filter((part) => part === piece || hasArea(part, vertices));
  });
}

const shareAnEdge = (a: Piece, b: Piece): boolean =>
  edgesOf(a.corners).some(([from, to]) => b.corners.includes(from) && b.corners.includes(to));

/** The ends of the line in which a convex polygon meets a plane, if it does and is not part of it. */
function traceOn(
  origin: Point,
  normal: Point,
  outline: readonly Point[],
  tolerance: number,
): [Point, Point] | undefined {
  const heights = heightsOf(outline, origin, normal, tolerance);
  if (heights.every((height) => height === 0)) return undefined;
  const met = outline.flatMap((point, i) => {
    const next = (i + 1) % outline.length;
    if (heights[i] === 0) return [point];
    return heights[i] * heights[next] < 0
      ? [between(point, outline[next], heights[i] / (heights[i] - heights[next]))]
      : [];
  });
  if (met.length < 2) return undefined;
  const farthestFrom = (end: Point): Point => met.reduce((a, b) => (distance(b, end) > distance(a, end) ? b : a));
  const [from, to] = [farthestFrom(farthestFrom(met[0])), farthestFrom(met[0])];
  return distance(from, to) > tolerance ? [from, to] : undefined;
}

/** A cut that enters a convex polygon goes right across it, so that the parts are convex too. */
function cutAlong(outline: Point[], normal: Point, [from, to]: [Point, Point], tolerance: number): Point[][] {
  const along = unit(subtract(to, from));
  const aside = cross(normal, along);
  const heights = heightsOf(outline, from, aside, tolerance);
  const chord =
    heights.some((height) => height > 0) &&
    heights.some((height) => height < 0) &&
    traceOn(from, aside, outline, tolerance);
  if (!chord) return [outline];
  const reaches = chord.map((point) => dotProduct(subtract(point, from), along));
  if (Math.max(...reaches) <= tolerance || Math.min(...reaches) >= distance(from, to) - tolerance) return [outline];
  return [
    partAbove(outline, heights),
    partAbove(
      outline,
      heights.map((height) => -height),
    ),
  ];
}
