// The parallel lines of one direction. They pierce a plane across it in a square lattice. Each level adds the centres of
// the squares of the one before, so that the lattices of all levels fit into one another.
import { axesAround } from "../../../geometry/space/polygon.js";
import type { Corners } from "../../../geometry/space/polygons.js";
import type { Point } from "../../../geometry/vector.js";

/** Steps that fill a cube evenly: the powers of 1/g, where g⁴ = g + 1. They shift and turn each direction's lattice. */
const STEPS = [0.8191725133961645, 0.6710436067037893, 0.5497004779019703];

export class Lattice {
  readonly #points: Float64Array;
  readonly #direction: Point;
  /** The step from a line to the next in its row, and to the next row. */
  readonly #along: Float64Array;
  readonly #across: Float64Array;
  /** A point on line 0 of row 0. */
  readonly #origin: Float64Array;
  readonly #area: number;
  /** The corners in hand, counted in lines and in rows. */
  readonly #lines: number[] = [];
  readonly #rows: number[] = [];

  /** The lattice of the `index`th direction, which is `level` levels finer than one with `area` m² for each line. */
  constructor(points: Float64Array, direction: Point, index: number, area: number, level: number) {
    const [first, second] = axesAround(direction);
    const inPlane = (a: number, b: number): Float64Array =>
      Float64Array.from(first, (own, k) => a * own + b * second[k]);
    const [right, up, turn] = STEPS.map((step) => (0.5 + (index + 1) * step) % 1);
    const stepAt = (ofLevel: number, share: number, quarters: number): Float64Array => {
      // Adding the centres of the squares turns a lattice by half a right angle.
      const angle = (Math.PI / 2) * (turn + ofLevel / 2 + quarters);
      const length = share * Math.sqrt(area / 2 ** ofLevel);
      return inPlane(length * Math.cos(angle), length * Math.sin(angle));
    };
    const shift = stepAt(0, up, 1);
    this.#points = points;
    this.#direction = direction;
    this.#along = stepAt(level, 1, 0);
    this.#across = stepAt(level, 1, 1);
    this.#origin = stepAt(0, right, 0).map((own, k) => own + shift[k]);
    this.#area = area / 2 ** level;
  }

  /** Visits each line through a convex polygon, having put it into `ray`. Neighbours agree on the edge between them. */
  through(polygons: Corners, polygon: number, ray: Float64Array, visit: () => void): void {
    const count = this.#project(polygons, polygon);
    const [lines, rows] = [this.#lines, this.#rows];
    for (let row = Math.ceil(least(rows, count)), end = greatest(rows, count); row < end; row++) {
      let first = Infinity;
      let last = -Infinity;
      for (let to = 0, from = count - 1; to < count; from = to++) {
        if (rows[from] <= row === rows[to] <= row) continue;
        const line = lines[from] + ((row - rows[from]) / (rows[to] - rows[from])) * (lines[to] - lines[from]);
        if (line < first) first = line;
        if (line > last) last = line;
      }
      for (let line = Math.ceil(first); line < last; line++) this.#aim(ray, line, row, visit);
    }
  }

  /** Visits each line through the rectangle around a cell's shadow, having put it into `ray`. */
  near(cells: Corners, cell: number, ray: Float64Array, visit: () => void): void {
    const count = this.#project(cells, cell);
    const first = Math.ceil(least(this.#lines, count));
    const last = greatest(this.#lines, count);
    for (let row = Math.ceil(least(this.#rows, count)), end = greatest(this.#rows, count); row < end; row++) {
      for (let line = first; line < last; line++) this.#aim(ray, line, row, visit);
    }
  }

  #project({ start, corners }: Corners, element: number): number {
    const [points, origin, along, across] = [this.#points, this.#origin, this.#along, this.#across];
    const count = start[element + 1] - start[element];
    const perArea = 1 / this.#area;
    for (let i = 0; i < count; i++) {
      const at = 3 * corners[start[element] + i];
      const x = points[at] - origin[0];
      const y = points[at + 1] - origin[1];
      const z = points[at + 2] - origin[2];
      this.#lines[i] = (x * along[0] + y * along[1] + z * along[2]) * perArea;
      this.#rows[i] = (x * across[0] + y * across[1] + z * across[2]) * perArea;
    }
    return count;
  }

  #aim(ray: Float64Array, line: number, row: number, visit: () => void): void {
    for (let k = 0; k < 3; k++) {
      ray[k] = this.#origin[k] + line * this.#along[k] + row * this.#across[k];
      ray[3 + k] = this.#direction[k];
    }
    visit();
  }
}

function least(values: readonly number[], count: number): number {
  let found = values[0];
  for (let i = 1; i < count; i++) if (values[i] < found) found = values[i];
  return found;
}

function greatest(values: readonly number[], count: number): number {
  let found = values[0];
  for (let i = 1; i < count; i++) if (values[i] > found) found = values[i];
  return found;
}
