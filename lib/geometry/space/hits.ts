// Where a single ray meets some convex polygons.
import { add, dotProduct, subtract, type Point } from "../vector.js";
import { search, type Hierarchy } from "./hierarchy.js";
import { cross, edgesOf, measure, times } from "./polygon.js";

/** A direction that no drawing is likely to line up with. */
export const ODD_DIRECTION: Point = [0.5377, 0.3188, 0.7805];

export interface Hit {
  readonly polygon: number;
  readonly reach: number;
  /** Whether the ray arrives at its front. */
  readonly isFront: boolean;
}

/** All the polygons that a ray meets, the nearest first. */
export function hitsAlong(
  hierarchy: Hierarchy,
  outlineOf: (polygon: number) => Point[],
  start: Point,
  direction: Point,
): Hit[] {
  const meets = (boxes: Float64Array, at: number): boolean => {
    let [entry, exit] = [0, Infinity];
    for (let axis = 0; axis < 3; axis++) {
      const [a, b] = [0, 3].map((end) => (boxes[at + end + axis] - start[axis]) / direction[axis]);
      [entry, exit] = [Math.max(entry, Math.min(a, b)), Math.min(exit, Math.max(a, b))];
    }
    return entry <= exit;
  };
  const hits: Hit[] = [];
  search(hierarchy, meets, (polygon) => {
    const outline = outlineOf(polygon);
    const { normal } = measure(outline);
    const reach = dotProduct(subtract(outline[0], start), normal) / dotProduct(direction, normal);
    const point = add(start, times(direction, reach));
    const isWithin = edgesOf(outline).every(
      ([a, b]) => dotProduct(cross(subtract(b, a), subtract(point, a)), normal) >= 0,
    );
    if (reach > 0 && isWithin) hits.push({ polygon, reach, isFront: dotProduct(direction, normal) < 0 });
  });
  return hits.sort((a, b) => a.reach - b.reach);
}
