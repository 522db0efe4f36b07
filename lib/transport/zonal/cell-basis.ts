// Linear functions on each cell, as the tracks see it.
//
// Tracks sample a cell, so they give it a volume, a centre and second moments that are slightly off. Projecting with
// these, and not with the true ones, returns a linear field exactly. The true volume comes back in by scaling the
// extinction, so that each cell absorbs and emits what it should.
import { passableArray } from "../../compute/parts.js";
import type { Mesh } from "../../mesh/mesh.js";
import { FieldLayout, slopeLength } from "../field.js";
import { CELL_RECORD, type Sources, type Tallies } from "./sweep.js";
import { MOMENT_RECORD } from "./track-part.js";

export class CellBasis {
  readonly layout: FieldLayout;
  /** The volume of each cell by its tracks. */
  readonly volume: Float64Array;
  readonly #mesh: Mesh;
  /** x and y for each cell. */
  readonly #centre: Float64Array;
  /** xx, xy and yy of the inverse of the second moments, for each cell. */
  readonly #inverse: Float64Array;
  readonly #length: Float64Array;

  constructor(mesh: Mesh, moments: Float64Array) {
    const { count, centre } = mesh.cells;
    this.layout = new FieldLayout(mesh, 1 + mesh.dimension);
    this.volume = new Float64Array(count);
    this.#mesh = mesh;
    this.#centre = new Float64Array(2 * count);
    this.#inverse = new Float64Array(3 * count);
    this.#length = this.volume.map((_, cell) => slopeLength(mesh, cell));
    for (let cell = 0, at = 0; cell < count; cell++, at += MOMENT_RECORD) {
      // A cell that no track has met takes no part. That is reported as a warning.
      const volume = (this.volume[cell] = moments[at] || Infinity);
      const x = moments[at + 1] / volume;
      const y = moments[at + 2] / volume;
      const xx = moments[at + 3] - volume * x * x;
      const xy = moments[at + 4] - volume * x * y;
      const yy = mesh.dimension === 1 ? 1 : moments[at + 5] - volume * y * y;
      const determinant = xx * yy - xy * xy;
      this.#centre[2 * cell] = centre[mesh.dimension * cell] + x;
      this.#centre[2 * cell + 1] = mesh.dimension === 1 ? 0 : centre[2 * cell + 1] + y;
      // A sliver gets no slopes: rounding would swamp the one across it.
      if (!(determinant > 1e-8 * xx * yy)) continue;
      this.#inverse[3 * cell] = yy / determinant;
      this.#inverse[3 * cell + 1] = -xy / determinant;
      this.#inverse[3 * cell + 2] = xx / determinant;
    }
  }

  /** Room for the sources of a sweep, or for its tallies. */
  records(threads: number): Sources & Tallies {
    return {
      cells: passableArray(CELL_RECORD * this.layout.cells, threads),
      faces: passableArray(this.layout.faces, threads),
    };
  }

  /** A state, in the form that the kernel reads. It is written over the arrays of `room`. */
  sources(state: Float64Array, extinction: Float64Array, room: Sources): Sources {
    const { faces, cells: count, terms } = this.layout;
    const { cells } = room;
    const trueVolume = this.#mesh.cells.size;
    for (let cell = 0, at = 0; cell < count; cell++, at += CELL_RECORD) {
      const slopeX = state[faces + count + cell] / this.#length[cell];
      const slopeY = terms > 2 ? state[faces + 2 * count + cell] / this.#length[cell] : 0;
      cells[at] = state[faces + cell] - slopeX * this.#centre[2 * cell] - slopeY * this.#centre[2 * cell + 1];
      cells[at + 1] = slopeX;
      cells[at + 2] = slopeY;
      cells[at + 3] = (extinction[cell] * trueVolume[cell]) / this.volume[cell];
    }
    room.faces.set(state.subarray(0, faces));
    // A new object, since the kernel goes by identity in deciding what it holds already.
    return { cells, faces: room.faces };
  }

  /** What arrives is what leaves, plus the excess that the sweep has tallied. */
  irradiation(state: Float64Array, tallies: Tallies): Float64Array {
    const { faces, cells: count, terms } = this.layout;
    const field = state.slice();
    const inverse = this.#inverse;
    const areas = this.#mesh.faces.size;
    for (let face = 0; face < faces; face++) field[face] += tallies.faces[face] / areas[face];
    for (let cell = 0, at = 0; cell < count; cell++, at += CELL_RECORD) {
      const excess = tallies.cells[at] / 4;
      const x = tallies.cells[at + 2] / 4 - excess * this.#centre[2 * cell];
      const y = tallies.cells[at + 3] / 4 - excess * this.#centre[2 * cell + 1];
      field[faces + cell] += excess / this.volume[cell];
      field[faces + count + cell] += this.#length[cell] * (inverse[3 * cell] * x + inverse[3 * cell + 1] * y);
      if (terms === 2) continue;
      field[faces + 2 * count + cell] += this.#length[cell] * (inverse[3 * cell + 1] * x + inverse[3 * cell + 2] * y);
    }
    return field;
  }
}
