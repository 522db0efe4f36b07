// A copy of a large scene that is small enough to travel with its figure. Points in one box of a grid become one
// (Rossignac and Borrel, 1993), but only those of the same surface or the same edge, so that the shape is kept.
import { DisjointSets } from "../../core/disjoint-sets.js";
import { distance, type Bounds } from "../../geometry/vector.js";
import { isCrease, normalsOf } from "./normals.js";
import { pack } from "./packing.js";
import type { Polygons, Scene } from "./scene.js";

/** The most characters for the polygons, and the fewest that one takes. */
const [BUDGET, LEAST_EACH] = [240_000, 10];
/** Boxes along the diagonal of the model, in the finest grid and in the coarsest that still keeps all edges. */
const [FINEST, COARSEST] = [256, 24];

export function packSmall(scene: Scene): string {
  const { polygons, bounds } = scene;
  const sizeOf = (copy: Polygons): number =>
    copy.part.length * LEAST_EACH > BUDGET
      ? copy.part.length * 2 * LEAST_EACH
      : pack({ ...scene, polygons: copy, strokes: [], markers: [], parts: [] }).length;
  if (sizeOf(polygons) <= BUDGET) return pack(scene);
  const kinds = kindsOf(polygons);
  for (let [boxes, keepsEdges] = [FINEST, true]; ;) {
    const copy = merged(polygons, leadersOf(polygons.points, bounds, boxes, keepsEdges ? kinds : undefined));
    const size = sizeOf(copy);
    // The sides of the copy are not those of the mesh, so they are not drawn.
    if (size <= BUDGET) return pack({ ...scene, polygons: copy, isCoarse: true, showsSides: false });
    boxes *= Math.min(0.9, Math.sqrt(BUDGET / size));
    if (keepsEdges && boxes < COARSEST) [boxes, keepsEdges] = [FINEST, false];
  }
}

function forEachSide({ start, corners }: Polygons, visit: (polygon: number, from: number, to: number) => void): void {
  for (let polygon = 0; polygon + 1 < start.length; polygon++) {
    for (let corner = start[polygon]; corner < start[polygon + 1]; corner++)
      visit(polygon, corners[corner], corners[corner + 1 < start[polygon + 1] ? corner + 1 : start[polygon]]);
  }
}

/** A number for each point: the same within a smooth surface, the same along an edge, and its own at a corner. */
function kindsOf(polygons: Polygons): Int32Array {
  const { points, part } = polygons;
  const count = points.length / 3;
  const normals = normalsOf(points, polygons);
  const owners = new Map<number, number[]>();
  forEachSide(polygons, (polygon, from, to) =>
    owners.set(from * count + to, [...(owners.get(from * count + to) ?? []), polygon]),
  );
  const beyond = (polygon: number, from: number, to: number): number | undefined =>
    owners.get(to * count + from)?.find((other) => part[other] === part[polygon] && !isCrease(normals, polygon, other));
  const surfaces = new DisjointSets(part.length);
  forEachSide(polygons, (polygon, from, to) => surfaces.join(polygon, beyond(polygon, from, to) ?? polygon));

  // The unit vectors along the edges that leave a point cancel where an edge runs straight through it.
  const [inside, onEdge, bend] = [new Int32Array(count), new Int32Array(count), new Float64Array(3 * count)];
  forEachSide(polygons, (polygon, from, to) => {
    inside[from] = scrambled(surfaces.groupOf(polygon));
    if (beyond(polygon, from, to) !== undefined) return;
    const step = [0, 1, 2].map((axis) => points[3 * to + axis] - points[3 * from + axis]);
    const length = Math.hypot(...step) || 1;
    onEdge[from] += 2 * inside[from];
    step.forEach((along, axis) => {
      bend[3 * from + axis] += along / length;
      bend[3 * to + axis] -= along / length;
    });
  });
  const isCorner = (point: number): boolean =>
    Math.hypot(bend[3 * point], bend[3 * point + 1], bend[3 * point + 2]) > 0.5;
  return inside.map((kind, point) => (isCorner(point) ? scrambled(part.length + point) : onEdge[point] || kind));
}

/** So that sums over different sets of surfaces differ. */
function scrambled(index: number): number {
  const spread = Math.imul(index + 1, 0x9e3779b1);
  return Math.imul(spread ^ (spread >>> 15), 0x85ebca6b) >> 4;
}

/** For each point, the one that stands for it: that of its box and kind which is nearest to their mean. */
function leadersOf(points: Float64Array, { lower, upper }: Bounds, boxes: number, kinds?: Int32Array): Int32Array {
  const size = distance(lower, upper) / boxes;
  const firsts = new Map<number, number>();
  const [sums, counts] = [new Float64Array(points.length), new Int32Array(points.length / 3)];
  const groups = counts.map((_, point) => {
    let key = (kinds?.[point] ?? 0) & 0x3ffffff;
    for (let axis = 0; axis < 3; axis++)
      key = key * (FINEST + 2) + Math.round((points[3 * point + axis] - lower[axis]) / size);
    const group = firsts.get(key) ?? point;
    if (group === point) firsts.set(key, point);
    counts[group]++;
    for (let axis = 0; axis < 3; axis++) sums[3 * group + axis] += points[3 * point + axis];
    return group;
  });
  const [best, least] = [new Int32Array(groups.length), new Float64Array(groups.length).fill(Infinity)];
  groups.forEach((group, point) => {
    let apart = 0;
    for (let axis = 0; axis < 3; axis++)
      apart += (points[3 * point + axis] - sums[3 * group + axis] / counts[group]) ** 2;
    // The margin settles ties alike in every box, which keeps a regular grid regular.
    if (apart < least[group] - 1e-9 * size * size) [best[group], least[group]] = [point, apart];
  });
  return groups.map((group) => best[group]);
}

/** The polygons that still have three corners. Each keeps its own value, as a sample of those around it. */
function merged(polygons: Polygons, leaders: Int32Array): Polygons {
  const [start, corners, kept] = [[0], [] as number[], [] as number[]];
  for (let polygon = 0; polygon < polygons.part.length; polygon++) {
    const first = corners.length;
    for (let corner = polygons.start[polygon]; corner < polygons.start[polygon + 1]; corner++) {
      const leader = leaders[polygons.corners[corner]];
      if (!corners.includes(leader, first)) corners.push(leader);
    }
    if (corners.length - first < 3) corners.length = first;
    else [start[start.length], kept[kept.length]] = [corners.length, polygon];
  }
  return {
    ...usedPoints(polygons.points, corners),
    start: Int32Array.from(start),
    part: Int32Array.from(kept, (polygon) => polygons.part[polygon]),
    colour: Int32Array.from(kept, (polygon) => polygons.colour[polygon]),
    value: Float32Array.from(kept, (polygon) => polygons.value[polygon]),
  };
}

/** The points that some corners use, numbered in the order of their first use. */
export function usedPoints(
  points: ArrayLike<number>,
  corners: readonly number[],
): Pick<Polygons, "points" | "corners"> {
  const numbers = new Int32Array(points.length / 3).fill(-1);
  const used: number[] = [];
  for (const point of corners) {
    if (numbers[point] < 0)
      numbers[point] = used.push(points[3 * point], points[3 * point + 1], points[3 * point + 2]) / 3 - 1;
  }
  return { points: Float64Array.from(used), corners: Int32Array.from(corners, (point) => numbers[point]) };
}
