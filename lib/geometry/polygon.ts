import { range, sum } from "../core/arrays.js";
import { distance, dotProduct, leftOf, subtract, type Point } from "./vector.js";

/** The area of a plane polygon in m², positive where its points run anticlockwise. */
export function signedArea(polygon: readonly Point[]): number {
  return sum(polygon.map((point, i) => leftOf(polygon[0], point, polygon[(i + 1) % polygon.length]))) / 2;
}

/** Whether a point is inside, by counting the edges to its right. */
export function contains(polygon: readonly Point[], [x, y]: Point): boolean {
  let inside = false;
  polygon.forEach((a, i) => {
    const b = polygon[(i + 1) % polygon.length];
    if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0])) inside = !inside;
  });
  return inside;
}

/**
 * The indices of the four corners, if an anticlockwise polygon is a convex quadrilateral. Points that lie within
 * `tolerance` of a straight side are not corners.
 */
export function quadrilateralCorners(polygon: readonly Point[], tolerance: number): number[] | undefined {
  const corners: number[] = [];
  for (const i of range(polygon.length)) {
    const [before, point, after] = [-1, 0, 1].map((step) => polygon[(i + step + polygon.length) % polygon.length]);
    const bulge = leftOf(before, point, after) / distance(before, after);
    const goesOn = dotProduct(subtract(point, before), subtract(after, point)) > 0;
    if (bulge > tolerance) corners.push(i);
    else if (!goesOn || bulge < -tolerance) return undefined;
  }
  return corners.length === 4 ? corners : undefined;
}
