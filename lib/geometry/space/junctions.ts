// The vertices at which other polygons end on one: along its edges, as in a T-junction, or within it.
import { distance, nearestOnSegment, type Point } from "../vector.js";
import { boxesOf, buildHierarchy, itemsNear, type Hierarchy } from "./hierarchy.js";
import { edgesOf, measure, nearestOnPolygon } from "./polygon.js";
import { cornersFrom } from "./polygons.js";

export class Junctions {
  readonly #points: readonly Point[];
  readonly #coordinates: readonly number[];
  readonly #hierarchy: Hierarchy;
  /** Welding may have moved both the vertex and the polygon by the tolerance. */
  readonly #reach: number;

  constructor(points: readonly Point[], tolerance: number) {
    this.#points = points;
    this.#coordinates = points.flat();
    this.#reach = 2 * tolerance;
    this.#hierarchy = buildHierarchy(boxesOf(this.#coordinates, cornersFrom(points.map((_, i) => [i])), this.#reach));
  }

  /** A polygon's corners, with the vertices that lie on each edge in their places between them. */
  around(corners: readonly number[]): number[] {
    const points = this.#points;
    return edgesOf(corners).flatMap(([start, end]) => {
      const within = this.#near([start, end])
        .filter((vertex) => !corners.includes(vertex))
        .map((vertex) => ({ vertex, ...nearestOnSegment(points[start], points[end], points[vertex]) }))
        .filter(({ distance: gap, fraction }) => gap <= this.#reach && fraction > 0 && fraction < 1);
      return [start, ...within.sort((p, q) => p.fraction - q.fraction).map(({ vertex }) => vertex)];
    });
  }

  /** All the vertices on a convex polygon. */
  on(corners: readonly number[]): number[] {
    const points = this.#points;
    const outline = corners.map((corner) => points[corner]);
    const { normal } = measure(outline);
    return this.#near(corners).filter(
      (vertex) => distance(nearestOnPolygon(outline, normal, points[vertex]), points[vertex]) <= this.#reach,
    );
  }

  #near(corners: readonly number[]): number[] {
    return itemsNear(this.#hierarchy, boxesOf(this.#coordinates, cornersFrom([corners])));
  }
}
