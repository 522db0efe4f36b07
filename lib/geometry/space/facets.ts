// Puts the radiating sides of polygons in the order that a geometry has them in.
import { NO_WALL, type Facets, type Wall } from "../geometry.js";
import type { Bounds, Point } from "../vector.js";
import { SIDES_BY_CORNERS } from "./cell-kinds.js";
import { measure } from "./polygon.js";
import { cornersFrom, outlineOf } from "./polygons.js";

export interface LooseFacet {
  /** Anticlockwise from the space. */
  readonly corners: readonly number[];
  readonly wall: number;
  readonly isBack: boolean;
  readonly space: number;
  /** Facets 2n and 2n + 1 lie back to back. */
  readonly side: number;
}

export function facetsFrom(loose: readonly LooseFacet[]): Facets {
  const rankOf = ({ wall, isBack }: LooseFacet): number => (wall === NO_WALL ? 2 ** 31 : 2 * wall + Number(isBack));
  const sorted = loose.toSorted((a, b) => rankOf(a) - rankOf(b));
  const placeOf = new Map(sorted.map(({ side }, facet) => [side, facet]));
  const spaces = new Map([...new Set(sorted.map(({ space }) => space))].map((space, number) => [space, number]));
  const { start, corners } = cornersFrom(sorted.map((facet) => facet.corners));
  return {
    start,
    corners,
    count: sorted.length,
    wall: Int32Array.from(sorted, ({ wall }) => wall),
    isBack: Uint8Array.from(sorted, ({ isBack }) => Number(isBack)),
    behind: Int32Array.from(sorted, ({ side }) => placeOf.get(side ^ 1) ?? -1),
    space: Int32Array.from(sorted, ({ space }) => spaces.get(space) ?? 0),
  };
}

export function measureWalls(names: readonly string[], points: Float64Array, facets: Facets): Wall[] {
  const walls = names.map((name) => ({ name, area: 0, twoSided: false }));
  facets.wall.forEach((wall, facet) => {
    if (wall === NO_WALL) return;
    if (facets.isBack[facet]) walls[wall].twoSided = true;
    else walls[wall].area += measure(outlineOf(points, facets, facet)).area;
  });
  return walls;
}

/** The steps from a square's first corner to each, anticlockwise. */
// prettier-ignore
export const AROUND_SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]];

/** In the order of a hexahedron's. */
export function cornersOfBox({ lower, upper }: Bounds): Point[] {
  return [0, 1].flatMap((up) =>
    AROUND_SQUARE.map((step) => [...step, up].map((end, axis) => (end ? upper : lower)[axis])),
  );
}

/** The corners of a box's sides, anticlockwise from within: at the least and greatest z, then front, right, back and left. */
export const SIDES_OF_BOX: readonly number[][] = SIDES_BY_CORNERS[8].map((side) => side.toReversed());
