// How the polygons of a scene hang together. A mesh's faces need not share their corners, nor meet corner to corner.
import { range } from "../../core/arrays.js";
import { boxesOf, buildHierarchy, itemsNear } from "../../geometry/space/hierarchy.js";
import type { Bounds } from "../../geometry/vector.js";
import { isCrease, normalsOf } from "./normals.js";
import { grainOf, GRAINS } from "./packing.js";
import type { Polygons } from "./scene.js";

/** A side goes by the entry of `corners` at which it begins. */
export interface Sides {
  readonly polygon: Int32Array;
  /** The point at which it ends. */
  readonly to: Int32Array;
  /** The polygon beyond it, or −1 where a part ends or has a crease. */
  readonly beyond: Int32Array;
}

export function sidesOf(polygons: Polygons): Sides {
  const { points, start, corners, part } = polygons;
  const normals = normalsOf(points, polygons);
  const [polygon, to, earlier] = [0, 1, 2].map(() => new Int32Array(corners.length));
  // The sides that leave a point form a chain, from the latest by way of each earlier one.
  const latest = new Int32Array(points.length / 3).fill(-1);
  for (let own = 0; own < part.length; own++) {
    for (let side = start[own]; side < start[own + 1]; side++) {
      polygon[side] = own;
      to[side] = corners[side + 1 < start[own + 1] ? side + 1 : start[own]];
      earlier[side] = latest[corners[side]];
      latest[corners[side]] = side;
    }
  }
  const beyond = polygon.map((own, side) => {
    for (let back = latest[to[side]]; back >= 0; back = earlier[back]) {
      const other = polygon[back];
      if (to[back] === corners[side] && part[other] === part[own] && !isCrease(normals, own, other)) return other;
    }
    return -1;
  });
  return { polygon, to, beyond };
}

/** For each point, the first that packing would put in the same place. */
export function weldsOf(points: Float64Array, bounds: Bounds): Int32Array {
  const grain = grainOf(bounds);
  return firstsBy(points.length / 3, (point) => boxOf(points, point, bounds, grain, GRAINS));
}

/** The number of the box of a grid that a point lies in. There are up to `most` + 1 along each axis. */
export function boxOf(points: Float64Array, point: number, { lower }: Bounds, size: number, most: number): number {
  let box = 0;
  for (let axis = 0; axis < 3; axis++)
    box = box * (most + 1) + Math.round((points[3 * point + axis] - lower[axis]) / size);
  return box;
}

/** For each index, the first with the same key. */
export function firstsBy(count: number, keyOf: (index: number) => number): Int32Array {
  const firsts = new Map<number, number>();
  return new Int32Array(count).map((_, index) => {
    const key = keyOf(index);
    const first = firsts.get(key) ?? index;
    if (first === index) firsts.set(key, index);
    return first;
  });
}

/** Gives each side the corners of other polygons that lie on it, so that no gap opens when those corners move. */
export function stitched(polygons: Polygons, bounds: Bounds): Polygons {
  const { points, start, corners } = polygons;
  const { to, beyond } = sidesOf(polygons);
  const tolerance = grainOf(bounds) / 4;
  const ends = Int32Array.from(new Set(corners.filter((_, side) => beyond[side] < 0)));
  const hierarchy = buildHierarchy(
    boxesOf(points, { start: Int32Array.from(range(ends.length + 1)), corners: ends }, tolerance),
  );
  const box = new Float64Array(6);
  const pointsOn = (a: number, b: number): number[] => {
    for (let axis = 0; axis < 3; axis++) {
      box[axis] = Math.min(points[3 * a + axis], points[3 * b + axis]);
      box[axis + 3] = Math.max(points[3 * a + axis], points[3 * b + axis]);
    }
    const shareOf = (point: number): number => shareAlong(points, a, b, point, tolerance);
    const near = itemsNear(hierarchy, box).map((item) => ends[item]);
    return near.filter((point) => shareOf(point) > 0 && shareOf(point) < 1).sort((p, q) => shareOf(p) - shareOf(q));
  };
  const all: number[] = [];
  const starts = start.map((first, polygon) => {
    const own = all.length;
    for (let side = first; side < start[polygon + 1]; side++) {
      all.push(corners[side]);
      if (beyond[side] < 0) all.push(...pointsOn(corners[side], to[side]));
    }
    return own;
  });
  return { ...polygons, start: starts, corners: Int32Array.from(all) };
}

/** How far along the line from a to b a point lies, or NaN if it is off that line. */
function shareAlong(points: Float64Array, a: number, b: number, point: number, tolerance: number): number {
  let along = 0;
  let length = 0;
  let reach = 0;
  for (let axis = 0; axis < 3; axis++) {
    const side = points[3 * b + axis] - points[3 * a + axis];
    const step = points[3 * point + axis] - points[3 * a + axis];
    along += side * step;
    length += side * side;
    reach += step * step;
  }
  return reach - (along * along) / length <= tolerance * tolerance ? along / length : NaN;
}
