import { add, dotProduct, subtract, type Point } from "../vector.js";
import { cross, edgesOf, times } from "./polygon.js";

export interface Tetrahedron {
  readonly corners: readonly Point[];
  /** m³ */
  readonly volume: number;
}

export const meanPoint = (points: readonly Point[]): Point => times(points.reduce(add), 1 / points.length);

/**
 * A cell as tetrahedra from a point within, given its sides as seen from outside. A quadrilateral side is a fan from its
 * middle, so that the cells on both sides of a warped one agree on where it lies.
 */
export function tetrahedraOf(sides: readonly (readonly Point[])[], apex: Point): Tetrahedron[] {
  const triangles = sides.flatMap((side) =>
    side.length === 3 ? [side] : edgesOf(side).map((edge) => [...edge, meanPoint(side)]),
  );
  return triangles.map((triangle) => {
    const [a, b, c] = triangle.map((point) => subtract(point, apex));
    return { corners: [apex, ...triangle], volume: dotProduct(a, cross(b, c)) / 6 };
  });
}

/** The same tetrahedra, summed without making them. `points` holds x, y and z for each. */
export function measureCell(
  points: Float64Array,
  sides: readonly (readonly number[])[],
): { volume: number; centre: Point } {
  const apex = 3 * sides[0][0];
  let [volume, x, y, z] = [0, 0, 0, 0];
  for (const side of sides) {
    let [cx, cy, cz] = [-points[apex], -points[apex + 1], -points[apex + 2]];
    for (const point of side) {
      cx += points[3 * point] / side.length;
      cy += points[3 * point + 1] / side.length;
      cz += points[3 * point + 2] / side.length;
    }
    for (let i = 0; i < side.length; i++) {
      const [a, b] = [3 * side[i], 3 * side[(i + 1) % side.length]];
      const [ax, ay, az] = [
        points[a] - points[apex],
        points[a + 1] - points[apex + 1],
        points[a + 2] - points[apex + 2],
      ];
      const [bx, by, bz] = [
        points[b] - points[apex],
        points[b + 1] - points[apex + 1],
        points[b + 2] - points[apex + 2],
      ];
      const own = (ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx)) / 6;
      volume += own;
      x += (own * (ax + bx + cx)) / 4;
      y += (own * (ay + by + cy)) / 4;
      z += (own * (az + bz + cz)) / 4;
    }
  }
  return { volume, centre: [points[apex] + x / volume, points[apex + 1] + y / volume, points[apex + 2] + z / volume] };
}
