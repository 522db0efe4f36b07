// The faces of a mesh in space, from their corners and the facets that they lie in.
import { range } from "../../core/arrays.js";
import { NO_WALL, type SpaceGeometry } from "../../geometry/geometry.js";
import { measure } from "../../geometry/space/polygon.js";
import { cornersFrom, cornersOf, outlineOf, type Corners } from "../../geometry/space/polygons.js";
import { NO_TWIN } from "../mesh.js";
import type { SpaceFaces } from "./space-mesh.js";

/** Polygons in any order, each anticlockwise from the space. Those on the two sides of a wall have the same corners. */
export interface FaceDraft extends Corners {
  readonly facet: ArrayLike<number>;
}

/** They are put in the order of their facets. `cellBefore` gives the cell at a face's corners. */
export function facesOf(
  { facets }: SpaceGeometry,
  points: Float64Array,
  draft: FaceDraft,
  cellBefore: (corners: number[]) => number,
): SpaceFaces {
  const order = range(draft.facet.length).sort((a, b) => draft.facet[a] - draft.facet[b]);
  const lists = order.map((face) => cornersOf(draft, face));
  const facet = new Int32Array(order.map((face) => draft.facet[face]));
  const wall = facet.map((own) => facets.wall[own]);

  const twin = new Int32Array(order.length).fill(NO_TWIN);
  const unpaired = new Map<string, number>();
  facet.forEach((own, face) => {
    if (wall[face] === NO_WALL || facets.behind[own] < 0) return;
    const key = lists[face].toSorted().join();
    const other = unpaired.get(key);
    if (other === undefined) unpaired.set(key, face);
    else if (wall[other] === wall[face]) [twin[face], twin[other]] = [other, face];
  });
  const [{ start, corners }, { size, centre, normal }] = [cornersFrom(lists), measuresOf(points, draft, order)];
  const onWalls = wall.includes(NO_WALL) ? wall.indexOf(NO_WALL) : order.length;
  const isBack = Uint8Array.from(facet, (own) => facets.isBack[own]);
  const cell = new Int32Array(lists.map((own) => cellBefore(own)));
  // Without a spread, all meshes have one hidden class, and code that was compiled for one serves the next.
  return { count: order.length, onWalls, start, corners, size, centre, normal, isBack, cell, wall, twin, facet };
}

function measuresOf(
  points: Float64Array,
  draft: Corners,
  order: readonly number[],
): Pick<SpaceFaces, "size" | "centre" | "normal"> {
  const [size, centre, normal] = [1, 3, 3].map((width) => new Float64Array(width * order.length));
  for (let face = 0; face < order.length; face++) {
    const own = measure(outlineOf(points, draft, order[face]));
    size[face] = own.area;
    centre.set(own.centre, 3 * face);
    normal.set(own.normal, 3 * face);
  }
  return { size, centre, normal };
}
