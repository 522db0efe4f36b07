// A copy of a large scene that is small enough to travel with its figure. Points in one box of a grid become one
// (Rossignac and Borrel, 1993), but only those of the same surface or the same edge, so that the shape is kept.
import { DisjointSets } from "../../core/disjoint-sets.js";
import { distance, type Bounds } from "../../geometry/vector.js";
import { pack } from "./packing.js";
import type { Polygons, Scene } from "./scene.js";
import { boxOf, firstsBy, sidesOf, stitched, weldsOf } from "./seams.js";
import { usedPoints } from "./surfaces.js";

/** The most characters for the polygons, and about how many one takes. */
const [BUDGET, EACH] = [220_000, 20];
/** Boxes along the diagonal of the model, in the finest grid and in the coarsest that still keeps all edges. */
const [FINEST, COARSEST] = [200, 24];

export function packSmall(scene: Scene): string {
  const { bounds } = scene;
  const sizeOf = (copy: Polygons): number =>
    copy.part.length * EACH > 2 * BUDGET
      ? copy.part.length * EACH
      : pack({ ...scene, polygons: copy, strokes: [], markers: [], parts: [] }).length;
  const welded = merged(scene.polygons, weldsOf(scene.polygons.points, bounds));
  if (sizeOf(welded) <= BUDGET) return pack({ ...scene, polygons: welded });

  const whole = stitched(welded, bounds);
  let [boxes, kinds]: [number, Int32Array | undefined] = [FINEST, kindsOf(whole)];
  for (;;) {
    const copy = merged(whole, leadersOf(whole.points, bounds, boxes, kinds));
    const size = sizeOf(copy);
    // The sides of the copy are not those of the mesh, so they are not drawn.
    if (size <= BUDGET) return pack({ ...scene, polygons: copy, isCoarse: true, showsSides: false });
    boxes *= 0.93 * Math.sqrt(BUDGET / size);
    if (kinds && boxes < COARSEST) [boxes, kinds] = [FINEST, undefined];
  }
}

/** A number for each point: the same within a smooth surface, the same along an edge, and its own at a corner. */
function kindsOf(polygons: Polygons): Int32Array {
  const { points, corners, part } = polygons;
  const { polygon, to, beyond } = sidesOf(polygons);
  const surfaces = new DisjointSets(part.length);
  beyond.forEach((other, side) => surfaces.join(polygon[side], other < 0 ? polygon[side] : other));

  // The unit vectors along the edges that leave a point cancel where an edge runs straight through it.
  const [inside, onEdge] = [0, 1].map(() => new Int32Array(points.length / 3));
  const bend = new Float64Array(points.length);
  corners.forEach((from, side) => {
    inside[from] = scrambled(surfaces.groupOf(polygon[side]));
    if (beyond[side] >= 0) return;
    onEdge[from] += 2 * inside[from];
    const step = [0, 1, 2].map((axis) => points[3 * to[side] + axis] - points[3 * from + axis]);
    const length = Math.hypot(...step) || 1;
    step.forEach((along, axis) => {
      bend[3 * from + axis] += along / length;
      bend[3 * to[side] + axis] -= along / length;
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
function leadersOf(points: Float64Array, bounds: Bounds, boxes: number, kinds?: Int32Array): Int32Array {
  const size = distance(bounds.lower, bounds.upper) / boxes;
  const keyOf = (point: number): number =>
    ((kinds?.[point] ?? 0) & 0xfffffff) * (FINEST + 1) ** 3 + boxOf(points, point, bounds, size, FINEST);
  const groups = firstsBy(points.length / 3, keyOf);
  const [sums, counts] = [new Float64Array(points.length), new Int32Array(groups.length)];
  groups.forEach((group, point) => {
    counts[group]++;
    for (let axis = 0; axis < 3; axis++) sums[3 * group + axis] += points[3 * point + axis];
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

/** The loops that still have three corners. Each keeps its polygon's value, as a sample of those around it. */
function merged(polygons: Polygons, leaders: Int32Array): Polygons {
  const [start, corners, kept, trail]: number[][] = [[0], [], [], []];
  const closeLoop = (polygon: number, first: number): void => {
    if (trail.length - first >= 3) {
      start.push(corners.push(...trail.slice(first)));
      kept.push(polygon);
    }
    trail.length = first;
  };
  for (let polygon = 0; polygon < polygons.part.length; polygon++) {
    for (let corner = polygons.start[polygon]; corner < polygons.start[polygon + 1]; corner++) {
      const leader = leaders[polygons.corners[corner]];
      if (trail.includes(leader)) closeLoop(polygon, trail.indexOf(leader));
      trail.push(leader);
    }
    closeLoop(polygon, 0);
  }
  return {
    ...usedPoints(polygons.points, corners),
    start: Int32Array.from(start),
    part: Int32Array.from(kept.map((polygon) => polygons.part[polygon])),
    colour: Int32Array.from(kept.map((polygon) => polygons.colour[polygon])),
    value: Float32Array.from(kept.map((polygon) => polygons.value[polygon])),
  };
}
