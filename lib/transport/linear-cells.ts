// A linear function in each cell, as a record of four numbers: its mean, and its gradient along x, y and z.
import { keptFor } from "../core/lazy.js";
import type { Mesh } from "../mesh/mesh.js";
import { slopeLength, type FieldLayout } from "./field.js";

export const RECORD = 4;

export const slopeLengths: (mesh: Mesh) => Float64Array = keptFor((mesh) =>
  mesh.cells.size.map((_, cell) => slopeLength(mesh, cell)),
);

/** The cells of a field as records. Terms that the field lacks are left as they are in `records`. */
export function recordsOf(
  mesh: Mesh,
  layout: FieldLayout,
  field: Float64Array,
  records: Float64Array = new Float64Array(RECORD * layout.cells),
): Float64Array {
  const lengths = slopeLengths(mesh);
  for (let term = 0; term < layout.terms; term++) {
    const start = layout.startOf(term);
    for (let cell = 0; cell < lengths.length; cell++)
      records[RECORD * cell + term] = term === 0 ? field[start + cell] : field[start + cell] / lengths[cell];
  }
  return records;
}

/** A field from the values on its faces, and records for its cells. */
export function fieldOf(mesh: Mesh, layout: FieldLayout, onFaces: Float64Array, records: Float64Array): Float64Array {
  const lengths = slopeLengths(mesh);
  const field = new Float64Array(layout.size);
  field.set(onFaces);
  for (let term = 0; term < layout.terms; term++) {
    const start = layout.startOf(term);
    for (let cell = 0; cell < lengths.length; cell++)
      field[start + cell] = term === 0 ? records[RECORD * cell] : records[RECORD * cell + term] * lengths[cell];
  }
  return field;
}

/** The value of a cell's function at an offset from its centre, which is the three numbers from `at` on. */
export function valueAtOffset(records: Float64Array, cell: number, offsets: Float64Array, at: number): number {
  const own = RECORD * cell;
  return (
    records[own] +
    records[own + 1] * offsets[at] +
    records[own + 2] * offsets[at + 1] +
    records[own + 3] * offsets[at + 2]
  );
}

/** Adds a multiple of the symmetric tensor that begins at `at`, times a vector, to the slopes of a cell's record. */
export function addTensorProduct(
  records: Float64Array,
  cell: number,
  factor: number,
  tensors: Float64Array,
  at: number,
  x: number,
  y: number,
  z: number,
): void {
  const own = RECORD * cell;
  records[own + 1] += factor * (tensors[at] * x + tensors[at + 3] * y + tensors[at + 4] * z);
  records[own + 2] += factor * (tensors[at + 3] * x + tensors[at + 1] * y + tensors[at + 5] * z);
  records[own + 3] += factor * (tensors[at + 4] * x + tensors[at + 5] * y + tensors[at + 2] * z);
}
