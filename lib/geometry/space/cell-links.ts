// Which cells are neighbours, and which cell lies before each face of a wall.
import { DisjointSets } from "../../core/disjoint-sets.js";
import { HohlraumError } from "../../core/errors.js";
import { SIDES_BY_CORNERS } from "./cell-kinds.js";
import { cornersOf, type Corners } from "./polygons.js";

export const NO_CELL = -1;

/** The corners of each of a cell's sides, anticlockwise from outside. */
export function sidesOfCell({ start, corners }: Corners, cell: number): number[][] {
  return SIDES_BY_CORNERS[start[cell + 1] - start[cell]].map((side) =>
    side.map((corner) => corners[start[cell] + corner]),
  );
}

/** One side of a cell, with what lies beyond it: a cell, or ~face. */
export interface Link {
  readonly corners: readonly number[];
  readonly beyond: number;
}

export class CellLinks {
  readonly #cells: Corners;
  /** The cells at each point, as the corners of that point. */
  readonly #around: Corners;

  constructor(cells: Corners, pointCount: number) {
    const start = new Int32Array(pointCount + 1);
    for (const point of cells.corners) start[point + 1]++;
    for (let point = 0; point < pointCount; point++) start[point + 1] += start[point];
    const [next, corners] = [start.slice(), new Int32Array(cells.corners.length)];
    for (let cell = 0; cell + 1 < cells.start.length; cell++) {
      for (let at = cells.start[cell]; at < cells.start[cell + 1]; at++) corners[next[cells.corners[at]]++] = cell;
    }
    this.#cells = cells;
    this.#around = { start, corners };
  }

  /** The cell that a side or a triangle of one looks into, from which its corners run anticlockwise. */
  cellBefore(face: readonly number[]): number {
    const { start, corners } = this.#around;
    for (let at = start[face[0]]; at < start[face[0] + 1]; at++) {
      const cell = corners[at];
      if (!face.every((point) => this.#has(cell, point))) continue;
      if (sidesOfCell(this.#cells, cell).some((side) => runsAgainst(side, face))) return cell;
    }
    return NO_CELL;
  }

  /** Visits each cell with its links. `cellOfFace` is from {@link cellBefore}, and `describe` names a point in errors. */
  visit(
    faces: Corners,
    cellOfFace: Int32Array,
    describe: (point: number) => string,
    take: (cell: number, links: Link[]) => void,
  ): void {
    const facesAt = new Map<number, number[]>();
    cellOfFace.forEach((cell, face) => facesAt.set(cell, [...(facesAt.get(cell) ?? []), face]));
    for (let cell = 0; cell + 1 < this.#cells.start.length; cell++) {
      const own = (facesAt.get(cell) ?? []).map((face): Link => ({
        corners: cornersOf(faces, face).reverse(),
        beyond: ~face,
      }));
      const links = sidesOfCell(this.#cells, cell).flatMap((side) => {
        const walls = own.filter(({ corners }) => corners.every((point) => side.includes(point)));
        if (walls.length > 0) return walls;
        const beyond = this.cellBefore(side);
        if (beyond !== NO_CELL) return { corners: side, beyond };
        const fault = `A side of cell ${cell}, at ${describe(side[0])}, has neither a wall nor a matching cell beyond it.`;
        throw new HohlraumError("invalid-geometry", `${fault} Mesh the model so that cells meet side to side.`);
      });
      take(cell, links);
    }
  }

  /** Cells that can be reached from each other without passing a face. */
  spaces(faces: Corners, cellOfFace: Int32Array, describe: (point: number) => string): DisjointSets {
    const spaces = new DisjointSets(this.#cells.start.length - 1);
    this.visit(faces, cellOfFace, describe, (cell, links) => {
      for (const { beyond } of links) if (beyond >= 0) spaces.join(cell, beyond);
    });
    return spaces;
  }

  #has(cell: number, point: number): boolean {
    const { start, corners } = this.#cells;
    for (let at = start[cell]; at < start[cell + 1]; at++) if (corners[at] === point) return true;
    return false;
  }
}

/** Whether a face's corners are among those of a side, in the opposite order. */
function runsAgainst(side: readonly number[], face: readonly number[]): boolean {
  const places = face.map((point) => side.indexOf(point));
  const stepsTo = (place: number): number => (place - places[0] + side.length) % side.length;
  return !places.includes(-1) && stepsTo(places[1]) > stepsTo(places[2]);
}
