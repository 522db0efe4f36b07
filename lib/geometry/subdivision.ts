// The pieces into which edges cut the plane.
import { indicesByKey, range, sum } from "../core/arrays.js";
import { DisjointSets } from "../core/disjoint-sets.js";
import { opposite } from "./geometry.js";
import { contains, signedArea } from "./polygon.js";
import { heading, type Point } from "./vector.js";

interface Link {
  readonly from: number;
  readonly to: number;
}

export interface Piece {
  /** Closed chains of half-edges with the piece on their left. A bounded piece has its outline first. */
  readonly rings: number[][];
  /** m², less any holes. The unbounded piece has minus the area of the others. */
  readonly area: number;
}

/** The index of the piece that lies around all the others. */
export const UNBOUNDED = 0;

export interface Subdivision {
  readonly pieces: readonly Piece[];
  /** The piece on the left of each half-edge. */
  readonly pieceOf: Int32Array;
}

export function subdivide(points: readonly Point[], halfEdges: readonly Link[]): Subdivision {
  const connected = new DisjointSets(points.length);
  for (const { from, to } of halfEdges) connected.join(from, to);
  const rings = traceRings(points, halfEdges).map((chain) => {
    const polygon = chain.map((halfEdge) => points[halfEdges[halfEdge].from]);
    return { chain, polygon, area: signedArea(polygon), cluster: connected.groupOf(halfEdges[chain[0]].from) };
  });

  // Each cluster of connected edges has one ring that runs around its outside, clockwise: the one of least signed area.
  const outsides = new Map<number, (typeof rings)[number]>();
  for (const ring of rings)
    if (ring.area < (outsides.get(ring.cluster)?.area ?? Infinity)) outsides.set(ring.cluster, ring);
  const outlines = rings.filter((ring) => outsides.get(ring.cluster) !== ring);

  // That ring is a hole in the smallest outline that holds it.
  const members = [[], ...outlines.map((outline) => [outline])];
  const bySize = range(outlines.length).sort((a, b) => outlines[a].area - outlines[b].area);
  for (const hole of outsides.values()) {
    const holder = bySize.find(
      (i) => outlines[i].cluster !== hole.cluster && contains(outlines[i].polygon, hole.polygon[0]),
    );
    members[holder === undefined ? UNBOUNDED : holder + 1].push(hole);
  }

  const pieces = members.map((own) => ({
    rings: own.map(({ chain }) => chain),
    area: sum(own.map(({ area }) => area)),
  }));
  const pieceOf = new Int32Array(halfEdges.length);
  pieces.forEach((piece, index) => piece.rings.flat().forEach((halfEdge) => (pieceOf[halfEdge] = index)));
  return { pieces, pieceOf };
}

/** Follows the half-edges, always taking the sharpest left turn, until each is in a ring. */
function traceRings(points: readonly Point[], halfEdges: readonly Link[]): number[][] {
  const headings = halfEdges.map(({ from, to }) => heading(points[from], points[to]));
  const starts = halfEdges.map(({ from }) => from);
  const next = new Int32Array(halfEdges.length);
  for (const fan of indicesByKey(starts, points.length)) {
    fan.sort((a, b) => headings[a] - headings[b]);
    fan.forEach((leaving, i) => (next[opposite(leaving)] = fan[(i + fan.length - 1) % fan.length]));
  }

  const rings: number[][] = [];
  const isUsed = new Uint8Array(halfEdges.length);
  for (const first of range(halfEdges.length)) {
    const ring: number[] = [];
    for (let halfEdge = first; !isUsed[halfEdge]; halfEdge = next[halfEdge]) {
      isUsed[halfEdge] = 1;
      ring.push(halfEdge);
    }
    if (ring.length > 0) rings.push(ring);
  }
  return rings;
}
