// Which cells are neighbours, and which cell lies before each face of a wall.
import { extent, range } from "../../core/arrays.js";
import { DisjointSets } from "../../core/disjoint-sets.js";
import { HohlraumError } from "../../core/errors.js";
import { keptFor } from "../../core/lazy.js";
import { SIDES_BY_CORNERS } from "./cell-kinds.js";
import { cornersOf, type Corners } from "./polygons.js";

export const NO_CELL = -1;

/** The corners of each of a cell's sides, anticlockwise from outside. */
export function sidesOfCell({ start, corners }: Corners, cell: number): number[][] {
  return SIDES_BY_CORNERS[start[cell + 1] - start[cell]].map((side) =>
    side.map((corner) => corners[start[cell] + corner]),
  );
}

/** Is handed a cell's sides as seen from outside, and what lies beyond each: a cell, or ~face. The lists are used again. */
type Visitor = (cell: number, sides: readonly (readonly number[])[], beyond: readonly number[]) => void;

/** For each kind of cell, by the places a, b and c of three of its corners: the side that has them clockwise, or −1. */
const SIDE_AGAINST = new Map(
  Object.entries(SIDES_BY_CORNERS).map(([kind, sides]) => {
    const table = new Int8Array(512).fill(-1);
    sides.forEach((side, index) => {
      const twice = [...side, ...side];
      for (const first of side.keys()) {
        for (const [c, b] of side.length === 3
          ? [[1, 2]]
          : [
              [1, 2],
              [1, 3],
              [2, 3],
            ]) {
          table[64 * side[first] + 8 * twice[first + b] + twice[first + c]] = index;
        }
      }
    });
    return [Number(kind), table];
  }),
);

/** An imported mesh needs its links twice: for its geometry, and for its mesh. */
export const linksOf = keptFor((cells: Corners) => new CellLinks(cells));

class CellLinks {
  readonly #cells: Corners;
  /** The cells at each point, as the corners of that point. */
  readonly #around: Corners;
  /** The cell beyond each side, once it is found. No cell has more sides than corners, so they share `start`. */
  readonly #neighbours: Int32Array;

  constructor(cells: Corners) {
    const pointCount = Math.max(0, extent(cells.corners)[1] + 1);
    const start = new Int32Array(pointCount + 1);
    for (let at = 0; at < cells.corners.length; at++) start[cells.corners[at] + 1]++;
    for (let point = 0; point < pointCount; point++) start[point + 1] += start[point];
    const [next, corners] = [start.slice(), new Int32Array(cells.corners.length)];
    for (let cell = 0; cell + 1 < cells.start.length; cell++) {
      for (let at = cells.start[cell]; at < cells.start[cell + 1]; at++) corners[next[cells.corners[at]]++] = cell;
    }
    this.#cells = cells;
    this.#around = { start, corners };
    this.#neighbours = new Int32Array(corners.length).fill(NO_CELL);
  }

  /** The cell that a side or a triangle of one looks into, from which its corners run anticlockwise. */
  cellBefore(face: readonly number[]): number {
    const { start, corners } = this.#around;
    for (let at = start[face[0]]; at < start[face[0] + 1]; at++)
      if (this.#sideAgainst(corners[at], face) >= 0) return corners[at];
    return NO_CELL;
  }

  /** `cellOfFace` is from {@link cellBefore}, and `describe` names a point in errors. */
  visit(faces: Corners, cellOfFace: Int32Array, describe: (point: number) => string, take: Visitor): void {
    const { start, corners } = this.#cells;
    const walls = new Map<number, number[]>();
    cellOfFace.forEach((cell, face) => {
      const key = 6 * cell + this.#sideAgainst(cell, cornersOf(faces, face));
      walls.set(key, [...(walls.get(key) ?? []), face]);
    });
    const spare = range(6).map(() => [
      [0, 0, 0],
      [0, 0, 0, 0],
    ]);
    for (let cell = 0; cell + 1 < start.length; cell++) {
      const sides: number[][] = [];
      const beyond: number[] = [];
      const kind = SIDES_BY_CORNERS[start[cell + 1] - start[cell]];
      for (let index = 0; index < kind.length; index++) {
        const own = walls.get(6 * cell + index);
        if (own) {
          sides.push(...own.map((face) => cornersOf(faces, face).reverse()));
          beyond.push(...own.map((face) => ~face));
          continue;
        }
        const side = spare[index][kind[index].length - 3];
        for (let i = 0; i < side.length; i++) side[i] = corners[start[cell] + kind[index][i]];
        sides.push(side);
        beyond.push(this.#neighbour(cell, index, side, describe));
      }
      take(cell, sides, beyond);
    }
  }

  /** Cells that can be reached from each other without passing a face. */
  spaces(faces: Corners, cellOfFace: Int32Array, describe: (point: number) => string): DisjointSets {
    const spaces = new DisjointSets(this.#cells.start.length - 1);
    this.visit(faces, cellOfFace, describe, (cell, _, beyond) => {
      for (const other of beyond) if (other >= 0) spaces.join(cell, other);
    });
    return spaces;
  }

  #neighbour(cell: number, index: number, side: readonly number[], describe: (point: number) => string): number {
    const at = this.#cells.start[cell] + index;
    if (this.#neighbours[at] === NO_CELL) this.#neighbours[at] = this.cellBefore(side);
    if (this.#neighbours[at] !== NO_CELL) return this.#neighbours[at];
    const fault = `A side of cell ${cell}, at ${describe(side[0])}, has neither a wall nor a matching cell beyond it.`;
    throw new HohlraumError("invalid-geometry", `${fault} Mesh the model so that cells meet side to side.`);
  }

  /** Which of a cell's sides has all of a face's corners, in the opposite order; or −1. */
  #sideAgainst(cell: number, face: readonly number[]): number {
    const { start, corners } = this.#cells;
    const first = start[cell];
    const count = start[cell + 1] - first;
    let code = 0;
    for (let i = 0; i < face.length; i++) {
      let place = 0;
      while (place < count && corners[first + place] !== face[i]) place++;
      if (place === count) return -1;
      if (i < 3) code = 8 * code + place;
    }
    return SIDE_AGAINST.get(count)?.[code] ?? -1;
  }
}
