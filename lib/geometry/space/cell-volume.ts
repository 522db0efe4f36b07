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
  const offset = (point: number, axis: number): number => points[3 * point + axis] - points[apex + axis];
  const sums = { volume: 0, x: 0, y: 0, z: 0 };
  for (const side of sides) {
    let cx = 0;
    let cy = 0;
    let cz = 0;
    for (const point of side) {
      cx += offset(point, 0) / side.length;
      cy += offset(point, 1) / side.length;
      cz += offset(point, 2) / side.length;
    }
    for (let i = 0; i < side.length; i++) {
      const next = side[(i + 1) % side.length];
      const ax = offset(side[i], 0);
      const ay = offset(side[i], 1);
      const az = offset(side[i], 2);
      const bx = offset(next, 0);
      const by = offset(next, 1);
      const bz = offset(next, 2);
      const own = (ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx)) / 6;
      sums.volume += own;
      sums.x += (own * (ax + bx + cx)) / 4;
      sums.y += (own * (ay + by + cy)) / 4;
      sums.z += (own * (az + bz + cz)) / 4;
    }
  }
  const { volume, x, y, z } = sums;
  return { volume, centre: [points[apex] + x / volume, points[apex + 1] + y / volume, points[apex + 2] + z / volume] };
}
