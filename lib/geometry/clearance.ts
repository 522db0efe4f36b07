import type { PlaneGeometry } from "./geometry.js";
import { between, distance, leftOf, nearestOnSegment, type Point } from "./vector.js";

/**
 * The width of the gap in front of a point of a half-edge, in metres; Infinity if that is beyond `reach`.
 * Only walls within 60° of its normal count, and none that it touches, so that bends and corners are not gaps.
 */
export function clearanceBefore(geometry: PlaneGeometry, halfEdge: number, reach: number): (point: Point) => number {
  const { vertices, halfEdges } = geometry;
  const own = halfEdges[halfEdge];
  const [start, end] = [vertices[own.from], vertices[own.to]];
  const isNear = (a: Point, b: Point, axis: number): boolean =>
    Math.min(a[axis], b[axis]) < Math.max(start[axis], end[axis]) + reach &&
    Math.max(a[axis], b[axis]) > Math.min(start[axis], end[axis]) - reach;
  const others = halfEdges
    .filter(
      ({ from, to, surface }) =>
        surface && isNear(vertices[from], vertices[to], 0) && isNear(vertices[from], vertices[to], 1),
    )
    .filter(({ from, to }) => ![from, to].some((vertex) => vertex === own.from || vertex === own.to));

  return (point) =>
    others.reduce((narrowest, { from, to }) => {
      const nearest = nearestOnSegment(vertices[from], vertices[to], point);
      if (nearest.distance >= narrowest) return narrowest;
      const height = leftOf(start, end, between(vertices[from], vertices[to], nearest.fraction)) / distance(start, end);
      return height > nearest.distance / 2 ? nearest.distance : narrowest;
    }, Infinity);
}
