// Exact exchange areas A_i F_ij between the faces of a plane enclosure, with shadows.
//
// The lines in direction φ that join two faces form strips, and the exchange area is half the integral of the strips'
// width over φ. Each side of a strip passes through a vertex v, so a width is a difference of offsets v · n(φ), where
// n is the left normal of the direction d. An offset integrates to v · d(φ). So one look around from each vertex
// gives all that it adds to any exchange area. Summed for two faces, these terms are the lengths in Hottel's rule of
// crossed strings (Hottel and Sarofim, Radiative Transfer, 1967), with the strings drawn taut around what is between.
import { indicesByKey, leastBy, lowerBound } from "../core/arrays.js";
import type { Boundary } from "./boundary.js";
import { anticlockwise } from "./vector.js";
import { NOTHING, viewFrom, type View } from "./visibility.js";

/** The space at a vertex: it opens anticlockwise from the face that leaves to the face that arrives. */
export interface Wedge {
  readonly leaving: number;
  readonly arriving: number;
  /** The direction of the leaving face, in radians. */
  readonly start: number;
  /** The opening in radians: π on a flat wall, 2π at the tip of a baffle. */
  readonly span: number;
}

/** One wedge for each face, at its start. */
export function wedgesOf({ points, from, to }: Boundary): Wedge[] {
  const arrivingAt = indicesByKey(to, points.length / 2);
  const direction = (a: number, b: number): number =>
    Math.atan2(points[2 * b + 1] - points[2 * a + 1], points[2 * b] - points[2 * a]);
  return Array.from(from, (vertex, leaving) => {
    const start = direction(vertex, to[leaving]);
    const spanTo = (face: number): number => anticlockwise(direction(vertex, from[face]) - start) || 2 * Math.PI;
    const arriving = leastBy(arrivingAt[vertex], spanTo);
    return { leaving, arriving, start, span: spanTo(arriving) };
  });
}

/** Calls `add` with each term that a wedge contributes to the exchange area of two faces, in m² for each m of depth. */
export function addWedgeTerms(
  boundary: Boundary,
  { leaving, arriving, start, span }: Wedge,
  add: (first: number, second: number, term: number) => void,
): void {
  const x = boundary.points[2 * boundary.from[leaving]];
  const y = boundary.points[2 * boundary.from[leaving] + 1];
  const along = (angle: number): number => x * Math.cos(start + angle) + y * Math.sin(start + angle);
  const bound = (first: number, second: number, sign: number, low: number, high: number): void => {
    if (high <= low || first === NOTHING || second === NOTHING || first === second) return;
    add(first, second, (sign * (along(high) - along(low))) / 2);
  };

  const view = viewFrom(boundary, x, y, start, span);
  view.faces.forEach((face, sector) => {
    const low = view.angles[sector];
    const high = view.angles[sector + 1];
    // Just to the right of a line of sight runs a strip from the leaving face; to its left, one from the arriving face.
    bound(leaving, face, 1, low, Math.min(high, Math.PI));
    bound(arriving, face, -1, Math.max(low, span - Math.PI), high);
    // Past half a turn the line grazes the vertex, and the strip beside it comes from whatever lies behind.
    if (high <= Math.PI) return;
    for (const behind of sectorsWithin(view, Math.max(low - Math.PI, 0), high - Math.PI)) {
      bound(behind.face, face, 1, behind.low + Math.PI, behind.high + Math.PI);
    }
  });
  // Lines that touch a hollow corner from outside bound the strip that cuts across it.
  bound(leaving, arriving, 1, span, Math.PI);
}

function* sectorsWithin(
  { angles, faces }: View,
  low: number,
  high: number,
): Generator<{ face: number; low: number; high: number }> {
  for (
    let sector = Math.max(0, lowerBound(angles, low) - 1);
    sector < faces.length && angles[sector] < high;
    sector++
  ) {
    yield { face: faces[sector], low: Math.max(low, angles[sector]), high: Math.min(high, angles[sector + 1]) };
  }
}
