import { DisjointSets } from "../core/disjoint-sets.js";
import { keptFor } from "../core/lazy.js";
import type { Mesh } from "./mesh.js";

/** For each cell, the lowest-numbered cell that can be reached from it without passing through a wall. */
export const spacesOf: (mesh: Mesh) => Int32Array = keptFor(({ cells }) => {
  const spaces = new DisjointSets(cells.count);
  for (let cell = 0; cell < cells.count; cell++) {
    for (let side = cells.start[cell]; side < cells.start[cell + 1]; side++) {
      if (cells.across[side] > cell) spaces.join(cell, cells.across[side]);
    }
  }
  return cells.region.map((_, cell) => spaces.groupOf(cell));
});
