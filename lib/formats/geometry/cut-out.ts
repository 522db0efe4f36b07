// Takes one convex polygon out of others in its plane.
import { cross, edgesOf, measure, partAbove, unit } from "../../geometry/space/polygon.js";
import { distance, dotProduct, subtract, type Point } from "../../geometry/vector.js";

/** Of the size of the hole: how far it may lie from the plane, since typed coordinates have few digits. */
const OFF_PLANE = 1e-3;
const ON_EDGE = 1e-9;

/** What is left of convex pieces, again as convex pieces. Each edge of the hole in turn cuts off what lies beyond it. */
export function cutOut(pieces: readonly Point[][], hole: readonly Point[]): Point[][] {
  const { normal, area } = measure(hole);
  const size = Math.sqrt(area);
  const edges = edgesOf(hole).filter(([a, b]) => distance(a, b) > 0);
  return pieces.flatMap((piece) => {
    const own = measure(piece);
    if (!hole.every((point) => Math.abs(dotProduct(subtract(point, own.centre), own.normal)) <= OFF_PLANE * size))
      return [piece];
    const outside: Point[][] = [];
    let inside = piece;
    for (const [a, b] of edges) {
      const outward = unit(cross(subtract(b, a), normal));
      const heights = inside
        .map((point) => dotProduct(subtract(point, a), outward))
        .map((height) => (Math.abs(height) < ON_EDGE * size ? 0 : height));
      outside.push(partAbove(inside, heights));
      inside = partAbove(
        inside,
        heights.map((height) => -height),
      );
    }
    return inside.length === 0 ? [piece] : outside.filter(({ length }) => length > 0);
  });
}
