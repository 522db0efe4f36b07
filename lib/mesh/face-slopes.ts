import { clamp, extent } from "../core/arrays.js";
import { keptFor } from "../core/lazy.js";
import { NO_WALL } from "../geometry/geometry.js";
import type { PlanarMesh } from "./mesh.js";

/** The next face along the same side of the same wall, and the one before; −1 where the wall ends or turns sharply. */
const neighboursAlongWalls = keptFor(({ faces }: PlanarMesh): { before: Int32Array; after: Int32Array } => {
  const { count, from, to, wall, normal } = faces;
  const leaving = new Map<number, number[]>();
  for (let face = 0; face < count; face++) leaving.set(from[face], [...(leaving.get(from[face]) ?? []), face]);
  const before = new Int32Array(count).fill(-1);
  const after = new Int32Array(count).fill(-1);
  for (let face = 0; face < count; face++) {
    const cosine = (other: number): number =>
      normal[2 * face] * normal[2 * other] + normal[2 * face + 1] * normal[2 * other + 1];
    const candidates = leaving.get(to[face]) ?? [];
    // Where a baffle ends on a wall, two faces leave the point, and the wall goes on in another light.
    const isBranch = candidates.some((other) => wall[other] !== wall[face] && to[other] !== from[face]);
    const next = candidates.find((other) => wall[other] === wall[face] && cosine(other) > 0.9);
    if (next === undefined || isBranch || wall[face] === NO_WALL) continue;
    after[face] = next;
    before[next] = face;
  }
  return { before, after };
});

/** Van Leer's mean of two slopes, which is zero at a peak and makes no overshoot at a step. */
export const limitedSlope = (behind: number, ahead: number): number =>
  behind * ahead > 0 ? (2 * behind * ahead) / (behind + ahead) : 0;

/**
 * The slope of a quantity along each face of a plane mesh, per metre in the face's own direction, from its neighbours.
 * No face reaches beyond the range of the values.
 */
export function faceSlopes(mesh: PlanarMesh, values: Float64Array): Float64Array {
  const { size } = mesh.faces;
  const { before, after } = neighboursAlongWalls(mesh);
  const [least, greatest] = extent(values);
  const rise = (a: number, b: number): number =>
    a < 0 || b < 0 ? 0 : (2 * (values[b] - values[a])) / (size[a] + size[b]);
  return size.map((_, face) => {
    // At a wall's end, the slope is that of the next face in.
    const middle = before[face] < 0 ? after[face] : after[face] < 0 ? before[face] : face;
    if (middle < 0) return 0;
    const behind = rise(before[middle], middle);
    const ahead = rise(middle, after[middle]);
    const slope = limitedSlope(behind, ahead);
    const steepest = (2 * Math.min(values[face] - least, greatest - values[face])) / size[face];
    return clamp(slope, -steepest, steepest);
  });
}
