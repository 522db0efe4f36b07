// How much a quantity varies within each face of a mesh in space, judged from the face's neighbours.
import { keptFor } from "../../core/lazy.js";
import { boxesOf, buildHierarchy, itemsNear } from "../../geometry/space/hierarchy.js";
import { facesTouching } from "../face-neighbours.js";
import { limitedSlope } from "../face-slopes.js";
import type { SpaceMesh } from "./space-mesh.js";

/** Two lines through each face on a wall: along its longest edge, and across it. Line 2f and 2f + 1 are those of face f. */
interface Lines {
  /** For each line, the faces behind and ahead, or −1; and how far they are. */
  readonly neighbours: Int32Array;
  readonly distances: Float64Array;
  /** The face's own spread along each line, in m². */
  readonly spreads: Float64Array;
}

const linesOf = keptFor((mesh: SpaceMesh): Lines => {
  const { onWalls } = mesh.faces;
  const [neighbours, distances] = [new Int32Array(4 * onWalls).fill(-1), new Float64Array(4 * onWalls)];
  const spreads = new Float64Array(2 * onWalls);
  const [nearTo, axes] = [neighbourFinder(mesh), new Float64Array(6)];
  for (let face = 0; face < onWalls; face++) {
    writeAxes(mesh, face, axes);
    const near = nearTo(face);
    for (let line = 2 * face, at = 0; at < 6; line++, at += 3) {
      spreads[line] = spreadAlong(mesh, face, axes, at);
      for (let end = 0; end < 2; end++) {
        const other = (neighbours[2 * line + end] = nextAlong(mesh, face, near, axes, at, 2 * end - 1));
        if (other >= 0) distances[2 * line + end] = separation(mesh.faces.centre, face, other);
      }
    }
  }
  return { neighbours, distances, spreads };
});

/** The faces of cells meet corner to corner. Those of a bare surface need not. */
function neighbourFinder(mesh: SpaceMesh): (face: number) => number[] {
  if (mesh.cells.count > 0) return (face) => facesTouching(mesh, face);
  const boxes = boxesOf(mesh.points, mesh.faces, mesh.geometry.tolerance).subarray(0, 6 * mesh.faces.onWalls);
  const hierarchy = buildHierarchy(boxes);
  return (face) => itemsNear(hierarchy, boxes.subarray(6 * face, 6 * face + 6));
}

const dotAt = (a: Float64Array, i: number, b: Float64Array, j: number): number =>
  a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2];

function separation(points: Float64Array, a: number, b: number): number {
  let squared = 0;
  for (let axis = 0; axis < 3; axis++) squared += (points[3 * b + axis] - points[3 * a + axis]) ** 2;
  return Math.sqrt(squared);
}

/** The unit vectors along a face's longest edge and across it. */
function writeAxes({ points, faces: { start, corners, normal } }: SpaceMesh, face: number, axes: Float64Array): void {
  for (let corner = start[face], longest = 0; corner < start[face + 1]; corner++) {
    const from = corners[corner];
    const to = corners[corner + 1 < start[face + 1] ? corner + 1 : start[face]];
    const length = separation(points, from, to);
    if (length <= longest) continue;
    longest = length;
    for (let axis = 0; axis < 3; axis++) axes[axis] = (points[3 * to + axis] - points[3 * from + axis]) / length;
  }
  for (let axis = 0, i = 1, j = 2; axis < 3; i = j, j = axis++)
    axes[3 + axis] = normal[3 * face + i] * axes[j] - normal[3 * face + j] * axes[i];
}

/** The mean square over the corners is three times that over a parallelogram, and four times that over a triangle. */
function spreadAlong(
  { points, faces: { start, corners, centre } }: SpaceMesh,
  face: number,
  axes: Float64Array,
  at: number,
): number {
  const count = start[face + 1] - start[face];
  let squares = 0;
  for (let corner = start[face]; corner < start[face + 1]; corner++)
    squares += (dotAt(points, 3 * corners[corner], axes, at) - dotAt(centre, 3 * face, axes, at)) ** 2;
  return squares / count / (count === 3 ? 4 : 3);
}

/** The face of the same smooth wall that lies most nearly one way along an axis, or −1. */
function nextAlong(
  { faces: { wall, normal, centre } }: SpaceMesh,
  face: number,
  near: readonly number[],
  axes: Float64Array,
  at: number,
  way: number,
): number {
  let next = -1;
  for (let i = 0, best = 0.75; i < near.length; i++) {
    const other = near[i];
    if (other === face || wall[other] !== wall[face] || dotAt(normal, 3 * other, normal, 3 * face) <= 0.9) continue;
    const ahead = way * (dotAt(centre, 3 * other, axes, at) - dotAt(centre, 3 * face, axes, at));
    const cosine = ahead > 0 ? ahead / separation(centre, face, other) : 0;
    if (cosine <= best) continue;
    best = cosine;
    next = other;
  }
  return next;
}

export function spaceVariances(mesh: SpaceMesh, values: Float64Array): Float64Array {
  const { neighbours, distances, spreads } = linesOf(mesh);
  const slopeAlong = (line: number): number => {
    const behind = neighbours[2 * line];
    const ahead = neighbours[2 * line + 1];
    if (behind < 0 || ahead < 0) return 0;
    const own = values[line >> 1];
    return limitedSlope((own - values[behind]) / distances[2 * line], (values[ahead] - own) / distances[2 * line + 1]);
  };
  const variances = new Float64Array(mesh.faces.count);
  spreads.forEach((spread, line) => {
    const inner = Math.max(neighbours[2 * line], neighbours[2 * line + 1]);
    const isOnRim = inner >= 0 && Math.min(neighbours[2 * line], neighbours[2 * line + 1]) < 0;
    // At a wall's rim, the slope is that of the next face in, along the line that leads here.
    const leading = isOnRim ? neighbours.subarray(4 * inner, 4 * inner + 4).indexOf(line >> 1) : 0;
    if (leading >= 0) variances[line >> 1] += spread * slopeAlong(isOnRim ? 2 * inner + (leading >> 1) : line) ** 2;
  });
  return variances;
}
