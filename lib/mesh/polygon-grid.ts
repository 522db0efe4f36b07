import { range } from "../core/arrays.js";

/** Convex polygons that do not overlap, laid out as the cells of a mesh. */
export interface Polygons {
  readonly points: Float64Array;
  readonly start: Int32Array;
  readonly corners: Int32Array;
}

/** A grid of square bins, each of which lists the few polygons that may hold a point in it. */
export interface Bins {
  readonly lower: readonly number[];
  /** Bins in a metre. */
  readonly density: number;
  readonly columns: number;
  readonly rows: number;
  /** Row after row. */
  readonly bins: readonly (readonly number[])[];
}

export function binsOver(polygons: Polygons): Bins {
  const count = polygons.start.length - 1;
  const [left, bottom, right, top] = boxAround(polygons, 0, count);
  const density = Math.sqrt((8 * Math.max(count, 256)) / ((right - left) * (top - bottom)));
  const [columns, rows] = [Math.ceil((right - left) * density), Math.ceil((top - bottom) * density)];
  const bins = range(columns * rows).map((): number[] => []);
  // The margin is for points that rounding has put just outside.
  const span = (low: number, high: number, most: number): number[] => [
    Math.max(0, Math.floor(low * density - 1e-6)),
    Math.min(most - 1, Math.floor(high * density + 1e-6)),
  ];
  for (let polygon = 0; polygon < count; polygon++) {
    const box = boxAround(polygons, polygon, polygon + 1);
    const [firstColumn, lastColumn] = span(box[0] - left, box[2] - left, columns);
    const [firstRow, lastRow] = span(box[1] - bottom, box[3] - bottom, rows);
    for (let row = firstRow; row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) bins[row * columns + column].push(polygon);
    }
  }
  return { lower: [left, bottom], density, columns, rows, bins };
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
