// Where an edge of one polygon passes over an edge of another, and the two touch in that point alone.
import { between, distance, dotProduct, nearestOnSegment, subtract, type Point } from "../vector.js";
import { boxesOf, buildHierarchy, itemsNear } from "./hierarchy.js";
import { cross, edgesOf } from "./polygon.js";
import { cornersFrom } from "./polygons.js";

/** None of the crossings is one of the `points` already. `polygons` are lists of their indices. */
export function edgeCrossings(points: readonly Point[], polygons: readonly number[][], tolerance: number): Point[] {
  const keyOf = ([a, b]: [number, number]): number => Math.min(a, b) * points.length + Math.max(a, b);
  const edges = [...new Map(polygons.flatMap(edgesOf).map((edge) => [keyOf(edge), edge])).values()];
  const boxes = boxesOf(points.flat(), cornersFrom(edges), tolerance);
  const hierarchy = buildHierarchy(boxes);
  const known = [...points];
  edges.forEach((edge, i) => {
    for (const j of itemsNear(hierarchy, boxes.subarray(6 * i, 6 * i + 6))) {
      if (j <= i || edges[j].some((end) => edge.includes(end))) continue;
      const crossing = crossingOf(
        [...edge, ...edges[j]].map((end) => points[end]),
        tolerance,
      );
      if (crossing && known.every((point) => distance(point, crossing) > 2 * tolerance)) known.push(crossing);
    }
  });
  return known.slice(points.length);
}

function crossingOf([a, b, c, d]: readonly Point[], tolerance: number): Point | undefined {
  const isOn = (point: Point, from: Point, to: Point): boolean =>
    nearestOnSegment(from, to, point).distance <= 2 * tolerance;
  const across = cross(subtract(b, a), subtract(d, c));
  const share = dotProduct(cross(subtract(c, a), subtract(d, c)), across) / dotProduct(across, across);
  if (!(share > 0 && share < 1) || !isOn(between(a, b, share), c, d)) return undefined;
  // Edges that end on each other, or run along each other, are joined at those ends.
  return isOn(a, c, d) || isOn(b, c, d) || isOn(c, a, b) || isOn(d, a, b) ? undefined : between(a, b, share);
}
