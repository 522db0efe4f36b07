// Gathers the polygons of a scene: facets or faces of walls, and slices.
import { range } from "../../core/arrays.js";
import type { Facets, SpaceGeometry } from "../../geometry/geometry.js";
import type { Corners } from "../../geometry/space/polygons.js";
import type { Part, Polygons, Scene } from "./scene.js";

/** Some of the polygons in one list, and how each looks. */
export interface Batch {
  readonly points: Float64Array;
  readonly outlines: Corners;
  readonly members: readonly number[];
  /** Members of one part give the same object. */
  readonly partOf: (member: number) => Part;
  readonly colourOf: (member: number) => number;
  readonly amountOf?: (member: number) => number;
}

/** For what has no value. The page shows through it, so that it suits a light one and a dark one. */
export const PLAIN = [150, 150, 150, 56];

/** The sides of the walls that are shown, in the palette's first colour. What stands for the surroundings is left out. */
export function wallBatch(
  { walls }: SpaceGeometry,
  points: Float64Array,
  sides: Omit<Facets, "behind" | "space">,
  isShown: readonly boolean[],
  quantity?: string,
): Batch {
  const parts = walls.map(({ name, twoSided }) =>
    ["front", "back"].map((side) => ({ name: twoSided ? `${name}, ${side}` : name, quantity })),
  );
  return {
    points,
    outlines: sides,
    members: range(sides.count).filter((side) => isShown[sides.wall[side]]),
    partOf: (side) => parts[sides.wall[side]][sides.isBack[side]],
    colourOf: () => 0,
  };
}

export function surfacesOf(batches: readonly Batch[]): Pick<Scene, "polygons" | "parts"> {
  const [start, corners] = [[0], [] as number[]];
  const points = new Float64Array(batches.reduce((total, batch) => total + batch.points.length, 0));
  let offset = 0;
  for (const { points: own, outlines, members } of batches) {
    points.set(own, 3 * offset);
    for (const member of members) {
      for (let corner = outlines.start[member]; corner < outlines.start[member + 1]; corner++)
        corners.push(offset + outlines.corners[corner]);
      start.push(corners.length);
    }
    offset += own.length / 3;
  }
  const each = <Item>(of: (batch: Batch, member: number) => Item): Item[] =>
    batches.flatMap((batch) => batch.members.map((member) => of(batch, member)));
  const owners = each((batch, member) => batch.partOf(member));
  const numbers = new Map([...new Set(owners)].map((part, index) => [part, index]));
  const polygons = {
    ...usedPoints(points, corners),
    start: Int32Array.from(start),
    part: Int32Array.from(owners, (part) => numbers.get(part) ?? 0),
    colour: Int32Array.from(each((batch, member) => batch.colourOf(member))),
    value: Float32Array.from(each((batch, member) => batch.amountOf?.(member) ?? NaN)),
  };
  return { polygons, parts: [...numbers.keys()] };
}

/** The points that some corners use, numbered in the order of their first use. */
export function usedPoints(points: Float64Array, corners: readonly number[]): Pick<Polygons, "points" | "corners"> {
  const numbers = new Int32Array(points.length / 3).fill(-1);
  const used: number[] = [];
  for (const point of corners) {
    if (numbers[point] < 0)
      numbers[point] = used.push(points[3 * point], points[3 * point + 1], points[3 * point + 2]) / 3 - 1;
  }
  return { points: new Float64Array(used), corners: new Int32Array(corners).map((point) => numbers[point]) };
}
