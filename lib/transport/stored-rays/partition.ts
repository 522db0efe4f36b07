import { extent, leastBy, range } from "../../core/arrays.js";
import type { Mesh } from "../../mesh/mesh.js";

/** The part of each cell. The cells are cut across their longest extent, and so on, into compact parts of equal counts. */
export function partition({ dimension, cells }: Mesh, parts: number): Int32Array {
  const partOf = new Int32Array(cells.count);
  const cut = (members: Int32Array, first: number, count: number): void => {
    if (count === 1) {
      for (const cell of members) partOf[cell] = first;
      return;
    }
    const along = (axis: number, cell: number): number => cells.centre[dimension * cell + axis];
    const spans = range(dimension).map((axis) => extent(Float64Array.from(members, (cell) => along(axis, cell))));
    const axis = leastBy(range(dimension), (each) => spans[each][0] - spans[each][1]);
    members.sort((a, b) => along(axis, a) - along(axis, b) || a - b);
    const lower = count >> 1;
    const middle = Math.round((members.length * lower) / count);
    cut(members.subarray(0, middle), first, lower);
    cut(members.subarray(middle), first + lower, count - lower);
  };
  cut(Int32Array.from(range(cells.count)), 0, parts);
  return partOf;
}
