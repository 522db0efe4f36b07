// Cuts strokes where they meet, so that edges touch only at their ends. Crossings and overlaps are found here.
import { HohlraumError } from "../core/errors.js";
import { describeStroke, type Stroke, type Vertices } from "./strokes.js";
import { between, distance, leftOf, nearestOnSegment } from "./vector.js";

/** One side of an edge, as it was drawn. As in a geometry, 2n and 2n + 1 are the two sides of one edge. */
export interface DrawnHalfEdge {
  readonly from: number;
  readonly to: number;
  /** The wall's name, or null for an open edge. */
  readonly wall: string | null;
  /** Whether its left is the wall's front. */
  readonly isFront: boolean;
  /** The stroke of the region whose outline has the region on this side. */
  readonly outline: Stroke | undefined;
  /** Whether a drawn wall lies here, and not only the outlines of regions. */
  readonly isDrawn: boolean;
}

/** A stroke that covers an edge, and whether it runs the same way. */
interface Cover {
  readonly stroke: Stroke;
  readonly isForward: boolean;
}

export function joinStrokes(strokes: readonly Stroke[], vertices: Vertices): DrawnHalfEdge[] {
  const stops = new Map(strokes.map((stroke) => [stroke, new Set([stroke.from, stroke.to])]));
  for (const [first, second] of nearbyPairs(strokes, vertices)) {
    for (const [stroke, vertex] of meetings(first, second, vertices)) stops.get(stroke)?.add(vertex);
  }

  const edges = new Map<string, { from: number; to: number; covers: Cover[] }>();
  for (const [stroke, onStroke] of stops) {
    const along = (vertex: number): number => distance(vertices.points[stroke.from], vertices.points[vertex]);
    const chain = [...onStroke].sort((a, b) => along(a) - along(b));
    chain.slice(1).forEach((to, i) => {
      const from = chain[i];
      const key = `${Math.min(from, to)} ${Math.max(from, to)}`;
      const edge = edges.get(key) ?? { from, to, covers: [] };
      edge.covers.push({ stroke, isForward: edge.from === from });
      edges.set(key, edge);
    });
  }
  return [...edges.values()].flatMap(({ from, to, covers }) => {
    checkOverlap(covers, () => vertices.span({ from, to }));
    return [halfEdge(from, to, covers, true), halfEdge(to, from, covers, false)];
  });
}

/** The pairs of strokes whose boxes touch, by a sweep from left to right. */
function* nearbyPairs(strokes: readonly Stroke[], { points, tolerance }: Vertices): Generator<[Stroke, Stroke]> {
  const boxes = strokes.map((stroke) => {
    const [[left, right], [bottom, top]] = [0, 1].map((axis) => {
      const [a, b] = [points[stroke.from][axis], points[stroke.to][axis]];
      return [Math.min(a, b) - tolerance, Math.max(a, b) + tolerance];
    });
    return { stroke, left, right, bottom, top };
  });
  boxes.sort((a, b) => a.left - b.left);
  for (const [i, box] of boxes.entries()) {
    for (let j = i + 1; j < boxes.length && boxes[j].left <= box.right; j++) {
      if (boxes[j].bottom <= box.top && box.bottom <= boxes[j].top) yield [box.stroke, boxes[j].stroke];
    }
  }
}

/** The vertices at which either of two strokes must be cut because of the other. */
function meetings(first: Stroke, second: Stroke, vertices: Vertices): [Stroke, number][] {
  const { points, tolerance } = vertices;
  const endsOn = (stroke: Stroke, other: Stroke): [Stroke, number][] =>
    [other.from, other.to]
      .filter((end) => nearestOnSegment(points[stroke.from], points[stroke.to], points[end]).distance <= tolerance)
      .map((end) => [stroke, end]);
  const touches = [...endsOn(first, second), ...endsOn(second, first)];
  if (touches.length > 0) return touches;

  const [a, b, c, d] = [first.from, first.to, second.from, second.to].map((vertex) => points[vertex]);
  const [startSide, endSide] = [leftOf(c, d, a), leftOf(c, d, b)];
  if (startSide * endSide >= 0 || leftOf(a, b, c) * leftOf(a, b, d) >= 0) return [];
  const crossing = between(a, b, startSide / (startSide - endSide));

  // A drawn wall may pass from one region into the next.
  const passes = (wall: Stroke, edge: Stroke): boolean => wall.region === undefined && edge.wall === null;
  if (passes(first, second) || passes(second, first)) return [first, second].map((s) => [s, vertices.at(crossing)]);

  const [one, other] = [first, second].map(describeStroke);
  throw new HohlraumError(
    "invalid-geometry",
    `At ${vertices.describe(crossing)}, ${one} crosses ${one === other ? "itself" : other}. Walls may end on one ` +
      "another, and regions may share an edge, but neither may cross or overlap: end one of them at that point.",
  );
}

/** An edge may be the outline of a region on each side. It may be drawn as a wall once, where those leave it open. */
function checkOverlap(covers: readonly Cover[], span: () => string): void {
  for (const [i, { stroke: first, isForward }] of covers.entries()) {
    for (const { stroke: second, isForward: isSecondForward } of covers.slice(i + 1)) {
      const areOutlines = first.region !== undefined && second.region !== undefined;
      if (areOutlines && first.run && second.run) {
        if (first.run === second.run) continue;
        const fault = `The cells of the imported mesh overlap, or do not meet corner to corner, ${span()}.`;
        throw new HohlraumError("invalid-geometry", `${fault} Mesh it so that neighbours share their points there.`);
      }
      const overlap = areOutlines
        ? isForward === isSecondForward || first.region === second.region
        : first.wall !== null && second.wall !== null;
      if (overlap) {
        const [one, other] = [first, second].map(describeStroke);
        const fault = `There is an overlap ${span()}, of ${one} with ${one === other ? "itself" : other}.`;
        const remedy =
          "Draw each stretch once. To stand a body on a wall, end the wall at the body, and draw only the body's exposed sides.";
        throw new HohlraumError("invalid-geometry", `${fault} ${remedy}`);
      }
      if (areOutlines && (first.wall === null) !== (second.wall === null)) {
        const [open, solid] = first.wall === null ? [first, second] : [second, first];
        throw new HohlraumError(
          "invalid-geometry",
          `The edge ${span()} is open in region "${open.region}", but is wall "${solid.wall}" in region ` +
            `"${solid.region}". Make it null in both, or name it in both.`,
        );
      }
    }
  }
}

function halfEdge(from: number, to: number, covers: readonly Cover[], isForward: boolean): DrawnHalfEdge {
  const outline = covers.find((cover) => cover.stroke.region !== undefined && cover.isForward === isForward)?.stroke;
  const walls = covers.filter(({ stroke }) => stroke.wall !== null);
  // Two regions may give the edge between them two names: then two walls stand back to back.
  const wall = outline?.wall ?? walls.at(0)?.stroke.wall ?? null;
  const isFront = walls.find(({ stroke }) => stroke.wall === wall)?.isForward === isForward;
  return { from, to, wall, isFront, outline, isDrawn: covers.some(({ stroke }) => stroke.region === undefined) };
}
