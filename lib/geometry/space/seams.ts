// Joins the sides of pieces into shells. Around an edge the pieces stand like the pages of a book, and two sides that
// face each other across a gap between pages look into the same room. Side 2n is the front of piece n, and 2n + 1 its back.
import { DisjointSets } from "../../core/disjoint-sets.js";
import type { Vertices } from "../strokes.js";
import { dotProduct, subtract, type Point } from "../vector.js";
import { Junctions } from "./junctions.js";
import type { Piece } from "./pieces.js";
import { axesAround, cross, edgesOf, times, unit } from "./polygon.js";

/** A piece at an edge. Its `sense` is 1 if its outline runs from the edge's lower vertex to the higher, and else −1. */
interface Page {
  readonly piece: number;
  readonly sense: number;
}

export interface Seams {
  /** Sides that are joined by way of edges. */
  readonly shells: DisjointSets;
  /** The edges that one piece has alone. */
  readonly looseEdges: readonly { readonly piece: number; readonly ends: readonly [Point, Point] }[];
}

/** Pages closer than this angle lie on each other. */
const SAME_ANGLE = 2e-5;

export function joinSeams(pieces: readonly Piece[], vertices: Vertices): Seams {
  const shells = new DisjointSets(2 * pieces.length);
  const looseEdges: Seams["looseEdges"][number][] = [];
  for (const { from, to, pages } of booksOf(pieces, vertices)) {
    const ends = [vertices.points[from], vertices.points[to]] as const;
    if (pages.length === 1) looseEdges.push({ piece: pages[0].piece, ends });
    const ordered = pages.length > 2 ? inOrderAround(pages, pieces, unit(subtract(ends[1], ends[0]))) : pages;
    for (const [page, next] of edgesOf(ordered)) {
      shells.join(2 * page.piece + Number(page.sense < 0), 2 * next.piece + Number(next.sense > 0));
    }
  }
  return { shells, looseEdges };
}

/** Each edge is split at the vertices that lie on it, so a T-junction joins like any other. */
function booksOf(
  pieces: readonly Piece[],
  { points, tolerance }: Vertices,
): Iterable<{ from: number; to: number; pages: Page[] }> {
  const junctions = new Junctions(points, tolerance);
  const books = new Map<number, { from: number; to: number; pages: Page[] }>();
  pieces.forEach(({ corners }, piece) => {
    for (const [first, second] of edgesOf(junctions.around(corners))) {
      const [from, to] = [Math.min(first, second), Math.max(first, second)];
      const book = books.get(from * points.length + to) ?? { from, to, pages: [] };
      books.set(from * points.length + to, book);
      book.pages.push({ piece, sense: first === from ? 1 : -1 });
    }
  });
  return books.values();
}

/** Anticlockwise about the edge. Pieces that lie on each other are taken to be pushed a little toward their own backs. */
function inOrderAround(pages: readonly Page[], pieces: readonly Piece[], edge: Point): Page[] {
  const [first, second] = axesAround(edge);
  const placed = pages.map((page) => {
    const inward = times(cross(pieces[page.piece].normal, edge), page.sense);
    // The turn by an odd angle keeps walls that lie along an axis away from where the angle starts again.
    const angle = (Math.atan2(dotProduct(inward, second), dotProduct(inward, first)) + 7) % (2 * Math.PI);
    return { page, angle, push: -page.sense * (1 + pieces[page.piece].source) };
  });
  placed.sort((a, b) => (Math.abs(a.angle - b.angle) > SAME_ANGLE ? a.angle - b.angle : a.push - b.push));
  return placed.map(({ page }) => page);
}
