import { range } from "../core/arrays.js";
import { NO_WALL } from "../geometry/geometry.js";
import type { Mesh } from "./mesh.js";

/** For each face, the one-sided wall whose back it stands for in an open scene, or NO_WALL. */
export function wallsBehind(mesh: Mesh): number[] {
  if (mesh.dimension === 3) {
    const { wall, behind } = mesh.geometry.facets;
    return Array.from(mesh.faces.facet, (facet) =>
      wall[facet] === NO_WALL && behind[facet] >= 0 ? wall[behind[facet]] : NO_WALL,
    );
  }
  const { from, to, wall, count, onWalls } = mesh.faces;
  const fronts = new Map(range(onWalls).map((face) => [`${from[face]} ${to[face]}`, wall[face]]));
  return range(count).map((face) => (face < onWalls ? NO_WALL : (fronts.get(`${to[face]} ${from[face]}`) ?? NO_WALL)));
}
