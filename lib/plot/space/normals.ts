import type { Corners } from "../../geometry/space/polygons.js";

/** The unit normal of each polygon, from a fan of triangles. It is zero for one without area. */
export function normalsOf(points: Float64Array, { start, corners }: Corners): Float32Array {
  const normals = new Float32Array(3 * (start.length - 1));
  for (let polygon = 0; polygon + 1 < start.length; polygon++) {
    const apex = 3 * corners[start[polygon]];
    let x = 0;
    let y = 0;
    let z = 0;
    for (let corner = start[polygon] + 2; corner < start[polygon + 1]; corner++) {
      const a = 3 * corners[corner - 1];
      const b = 3 * corners[corner];
      x += minor(points, apex, a, b, 1, 2);
      y += minor(points, apex, a, b, 2, 0);
      z += minor(points, apex, a, b, 0, 1);
    }
    const length = Math.sqrt(x * x + y * y + z * z) || 1;
    normals[3 * polygon] = x / length;
    normals[3 * polygon + 1] = y / length;
    normals[3 * polygon + 2] = z / length;
  }
  return normals;
}

/** Twice the signed area of a triangle's shadow on the plane of two axes. */
export const minor = (points: Float64Array, apex: number, a: number, b: number, i: number, j: number): number =>
  (points[a + i] - points[apex + i]) * (points[b + j] - points[apex + j]) -
  (points[a + j] - points[apex + j]) * (points[b + i] - points[apex + i]);

export const cosineBetween = (normals: Float32Array, a: number, b: number): number =>
  normals[3 * a] * normals[3 * b] + normals[3 * a + 1] * normals[3 * b + 1] + normals[3 * a + 2] * normals[3 * b + 2];

/** Polygons that meet at a sharper angle than 35° have an edge between them, and are not one curved surface. */
const CREASE = Math.cos((35 * Math.PI) / 180);

export const isCrease = (normals: Float32Array, a: number, b: number): boolean => cosineBetween(normals, a, b) < CREASE;
