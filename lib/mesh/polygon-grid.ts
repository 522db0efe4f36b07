/** Convex polygons that do not overlap, laid out as the cells of a mesh. */
export interface Polygons {
  readonly points: Float64Array;
  readonly start: Int32Array;
  readonly corners: Int32Array;
}

/** Finds which polygon holds a point, for millions of points: a grid of bins lists the few that are near each. */
export class PolygonGrid {
  readonly #polygons: Polygons;
  readonly #lower: number[];
  readonly #binsPerMetre: number;
  readonly #columns: number;
  readonly #rows: number;
  readonly #bins: number[][];

  constructor(polygons: Polygons) {
    const count = polygons.start.length - 1;
    const [left, bottom, right, top] = boxAround(polygons, 0, count);
    this.#polygons = polygons;
    this.#lower = [left, bottom];
    this.#binsPerMetre = Math.sqrt((8 * Math.max(count, 256)) / ((right - left) * (top - bottom)));
    this.#columns = Math.ceil((right - left) * this.#binsPerMetre);
    this.#rows = Math.ceil((top - bottom) * this.#binsPerMetre);
    this.#bins = Array.from({ length: this.#columns * this.#rows }, () => []);
    for (let polygon = 0; polygon < count; polygon++) this.#enter(polygon);
  }

  /** The polygon that holds a point. One that rounding has put just outside goes to the nearest in its bin, or to −1. */
  find(x: number, y: number): number {
    const bin = this.#bins[this.#row(y) * this.#columns + this.#column(x)];
    let nearest = -1;
    let deepest = -Infinity;
    for (let i = 0; i < bin.length && deepest < 0; i++) {
      const depth = bin.length === 1 ? 0 : depthWithin(this.#polygons, bin[i], x, y);
      if (depth <= deepest) continue;
      nearest = bin[i];
      deepest = depth;
    }
    return nearest;
  }

  #enter(polygon: number): void {
    const [left, bottom, right, top] = boxAround(this.#polygons, polygon, polygon + 1);
    const margin = 1e-6 / this.#binsPerMetre;
    for (let row = this.#row(bottom - margin); row <= this.#row(top + margin); row++) {
      for (let column = this.#column(left - margin); column <= this.#column(right + margin); column++) {
        this.#bins[row * this.#columns + column].push(polygon);
      }
    }
  }

  #column(x: number): number {
    return Math.max(0, Math.min(this.#columns - 1, ((x - this.#lower[0]) * this.#binsPerMetre) | 0));
  }

  #row(y: number): number {
    return Math.max(0, Math.min(this.#rows - 1, ((y - this.#lower[1]) * this.#binsPerMetre) | 0));
  }
}

/** The least x and y of the polygons from `first` up to `end`, then the greatest. */
export function boxAround({ points, start, corners }: Polygons, first: number, end: number): number[] {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (let corner = start[first]; corner < start[end]; corner++) {
    for (let axis = 0; axis < 2; axis++) {
      const value = points[2 * corners[corner] + axis];
      box[axis] = Math.min(box[axis], value);
      box[axis + 2] = Math.max(box[axis + 2], value);
    }
  }
  return box;
}

/** Negative outside the polygon, and the more so the further out. */
function depthWithin({ points, start, corners }: Polygons, polygon: number, x: number, y: number): number {
  let least = Infinity;
  for (let side = start[polygon + 1] - 1, corner = start[polygon]; corner < start[polygon + 1]; side = corner++) {
    const from = 2 * corners[side];
    const to = 2 * corners[corner];
    const left = (points[from] - x) * (points[to + 1] - y) - (points[from + 1] - y) * (points[to] - x);
    if (left < least) least = left;
  }
  return least;
}
