import type { PlaneGeometry } from "./geometry.js";
import { between, distance, leftOf, type Point } from "./vector.js";

/**
 * How far a half-edge looks before it sees a wall, in metres: the median from three points along it, so that a corner
 * at one end does not count as a narrow gap.
 */
export function clearanceOf(geometry: PlaneGeometry, halfEdge: number): number {
  const { from, to } = geometry.halfEdges[halfEdge];
  const [start, end] = [geometry.vertices[from], geometry.vertices[to]];
  const length = distance(start, end);
  const reaches = [0.25, 0.5, 0.75].map((fraction) => {
    const foot = between(start, end, fraction);
    return reachFrom(geometry, foot, [foot[0] + (start[1] - end[1]) / length, foot[1] + (end[0] - start[0]) / length]);
  });
  return reaches.sort((a, b) => a - b)[1];
}

/** `ahead` is one metre along the ray. */
function reachFrom({ vertices, halfEdges, tolerance }: PlaneGeometry, foot: Point, ahead: Point): number {
  let nearest = Infinity;
  for (const { from, to, surface } of halfEdges) {
    const [a, b] = [vertices[from], vertices[to]];
    if (!surface || leftOf(foot, ahead, a) > 0 || leftOf(foot, ahead, b) <= 0) continue;
    const height = leftOf(a, b, foot);
    const reach = height / (height - leftOf(a, b, ahead));
    if (reach > tolerance && reach < nearest) nearest = reach;
  }
  return nearest;
}
