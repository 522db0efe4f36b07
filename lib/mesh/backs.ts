import { range } from "../core/arrays.js";
import { NO_WALL } from "../geometry/geometry.js";
import type { Mesh } from "./mesh.js";

/** For each face, the one-sided wall whose back it stands for in an open scene, or NO_WALL. */
export function wallsBehind({ faces: { from, to, wall, count, onWalls } }: Mesh): number[] {
  const fronts = new Map(range(onWalls).map((face) => [`${from[face]} ${to[face]}`, wall[face]]));
  return range(count).map((face) => (face < onWalls ? NO_WALL : (fronts.get(`${to[face]} ${from[face]}`) ?? NO_WALL)));
}
