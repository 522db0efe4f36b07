// Recognising a mesh that is a plain lattice of bricks, rectangles or layers, in which x changes fastest.
import { keptFor } from "../core/lazy.js";
import type { Mesh } from "./mesh.js";

/** Plain data. */
export interface Lattice {
  /** Along each of three axes, the width of each layer of cells. An axis that the mesh lacks has one, of width 0. */
  readonly widths: readonly Float64Array[];
  /** For each axis, the faces at its lower end and then those at its upper end, in the order of their cells. */
  readonly faces: readonly Int32Array[];
}

/** Lengths that differ by less than this share of the model are the same but for rounding. */
const ROUNDING = 1e-14;

export const latticeOf: (mesh: Mesh) => Lattice | undefined = keptFor((mesh) => {
  const { dimension, cells, faces } = mesh;
  const lines: number[][] = [];
  for (let axis = 0, stride = 1; axis < dimension; stride *= lines[axis++].length - 1)
    lines.push(linesAlong(mesh, axis, stride));
  const counts = [0, 1, 2].map((axis) => (axis < dimension ? lines[axis].length - 1 : 1));
  const ends = counts.map((count, axis) => new Int32Array(axis < dimension ? (2 * cells.count) / count : 0));
  const tolerance = ROUNDING * Math.max(...lines.map((own) => Math.max(-own[0], own[own.length - 1])));
  // A wall within the lattice, or a side with two faces, would make more faces than its ends have.
  const fits =
    counts[0] * counts[1] * counts[2] === cells.count &&
    ends[0].length + ends[1].length + ends[2].length === faces.count &&
    liesOnLines(mesh, lines, tolerance);
  if (!fits) return undefined;
  listEnds(mesh, counts, ends);
  const widths = counts.map((_, axis) => (axis < dimension ? widthsOf(lines[axis], tolerance) : new Float64Array(1)));
  return { widths, faces: ends };
});

/** Where the cells 0, stride, 2 × stride … begin and end, for as long as each begins where the last ended. */
function linesAlong({ dimension, points, cells }: Mesh, axis: number, stride: number): number[] {
  const lines: number[] = [];
  for (let cell = 0; cell < cells.count; cell += stride) {
    const own = Array.from(
      cells.corners.subarray(cells.start[cell], cells.start[cell + 1]),
      (point) => points[dimension * point + axis],
    );
    if (cell === 0) lines.push(Math.min(...own));
    else if (Math.min(...own) !== lines[lines.length - 1]) break;
    lines.push(Math.max(...own));
  }
  return lines;
}

/** Whether each cell has the corners of its own place in the lattice. */
function liesOnLines({ dimension, points, cells }: Mesh, lines: readonly number[][], tolerance: number): boolean {
  const { start, corners, count } = cells;
  if (corners.length !== 2 ** dimension * count) return false;
  for (let axis = 0, stride = 1; axis < dimension; stride *= lines[axis++].length - 1) {
    const own = lines[axis];
    for (let cell = 0; cell < count; cell++) {
      const layer = Math.floor(cell / stride) % (own.length - 1);
      for (let corner = start[cell]; corner < start[cell + 1]; corner++) {
        const position = points[dimension * corners[corner] + axis];
        if (Math.abs(position - own[layer]) > tolerance && Math.abs(position - own[layer + 1]) > tolerance)
          return false;
      }
    }
  }
  return true;
}

function listEnds({ dimension, faces }: Mesh, counts: readonly number[], ends: readonly Int32Array[]): void {
  for (let axis = 0, stride = 1; axis < dimension; stride *= counts[axis++]) {
    for (let face = 0; face < faces.count; face++) {
      const inward = faces.normal[dimension * face + axis];
      const cell = faces.cell[face];
      const place = (cell % stride) + stride * Math.floor(cell / (stride * counts[axis]));
      if (Math.abs(inward) > 0.5) ends[axis][place + (inward > 0 ? 0 : ends[axis].length / 2)] = face;
    }
  }
}

/** Equal widths are made the very same, so that work done for one cell serves the next. */
function widthsOf(lines: readonly number[], tolerance: number): Float64Array {
  const widths = Float64Array.from(lines.slice(1), (end, layer) => end - lines[layer]);
  const mean = (lines[widths.length] - lines[0]) / widths.length;
  return widths.every((width) => Math.abs(width - mean) <= tolerance) ? widths.fill(mean) : widths;
}
