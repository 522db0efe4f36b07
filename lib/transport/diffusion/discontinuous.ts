// The diffusion equation for a φ that is linear in each cell, and may jump between them. It is what a sweep tends to in
// a thick medium, jumps included, and so can speed one up at any thickness. This is the modified interior penalty form
// (Wang and Ragusa, Nuclear Science and Engineering 166, 2010).
import type { Sides } from "../../mesh/sides.js";
import { sidesOf } from "../../mesh/sides.js";
import { addTensorProduct, RECORD, valueAtOffset } from "../linear-cells.js";
import { weighted, type DiffusionEquation } from "./equation.js";

/** The form is positive on any convex cell once this exceeds the dimension. */
const PENALTY = 4;

export const lengthAt = (vectors: Float64Array, at: number): number =>
  Math.sqrt(vectors[at] * vectors[at] + vectors[at + 1] * vectors[at + 1] + vectors[at + 2] * vectors[at + 2]);

/** How far a side's plane is from its cell's centre. */
export function depthOf({ area, offset }: Sides, side: number): number {
  const at = 3 * side;
  const projected = area[at] * offset[at] + area[at + 1] * offset[at + 1] + area[at + 2] * offset[at + 2];
  return Math.abs(projected) / lengthAt(area, at);
}

/** Half the harmonic mean, so that clear space beside a thick medium does not swamp it. */
const sharedConductivity = (own: number, other: number): number => (own * other) / (own + other);

export class DiscontinuousMatrix {
  readonly #equation: DiffusionEquation;
  readonly #sides: Sides;
  /** For each side, the heat that a jump of 1 W/m² drives through it, in m². On a wall, φ is the jump. */
  readonly #penalties: Float64Array;

  constructor(equation: DiffusionEquation) {
    const { conductivity, wallConductance } = (this.#equation = equation);
    const sides = (this.#sides = sidesOf(equation.mesh));
    const { first, across, opposite, area } = sides;
    this.#penalties = new Float64Array(across.length);
    conductivity.forEach((own, cell) => {
      for (let side = first[cell]; side < first[cell + 1]; side++) {
        const other = across[side];
        if (other < 0) {
          this.#penalties[side] = wallConductance[~other];
          continue;
        }
        const softness = 1 / (own * depthOf(sides, side)) + 1 / (conductivity[other] * depthOf(sides, opposite[side]));
        const needed = PENALTY * sharedConductivity(own, conductivity[other]) ** 2 * softness;
        // Between two opaque cells, a jump drives what it would between black plates.
        this.#penalties[side] = lengthAt(area, 3 * side) * Math.max(1, needed);
      }
    });
  }

  multiply(records: Float64Array): Float64Array {
    const { mesh, conductivity, removal } = this.#equation;
    const { first, across, offset } = this.#sides;
    const image = weighted(mesh, removal, records);
    for (let cell = 0; cell < conductivity.length; cell++) {
      const conductance = conductivity[cell] * mesh.cells.size[cell];
      for (let at = RECORD * cell + 1; at < RECORD * (cell + 1); at++) image[at] += conductance * records[at];
      for (let side = first[cell]; side < first[cell + 1]; side++) {
        if (across[side] > cell) this.#addJoint(image, records, cell, side);
        else if (across[side] < 0)
          addAtOffset(
            image,
            cell,
            this.#penalties[side] * valueAtOffset(records, cell, offset, 3 * side),
            offset,
            3 * side,
          );
      }
    }
    return image;
  }

  #addJoint(image: Float64Array, records: Float64Array, cell: number, side: number): void {
    const { across, opposite, area, offset, spread, joinsSimplices } = this.#sides;
    const { conductivity } = this.#equation;
    const other = across[side];
    const own = RECORD * cell + 1;
    const theirs = RECORD * other + 1;
    const shared = sharedConductivity(conductivity[cell], conductivity[other]);
    const jump =
      valueAtOffset(records, cell, offset, 3 * side) - valueAtOffset(records, other, offset, 3 * opposite[side]);
    let heat = this.#penalties[side] * jump;
    for (let axis = 0; axis < 3; axis++) {
      const conductance = shared * area[3 * side + axis];
      heat -= conductance * (records[own + axis] + records[theirs + axis]);
      image[own + axis] -= conductance * jump;
      image[theirs + axis] -= conductance * jump;
    }
    addAtOffset(image, cell, heat, offset, 3 * side);
    addAtOffset(image, other, -heat, offset, 3 * opposite[side]);
    // Elsewhere a sweep lets go of the slopes along a side as the cells grow thick.
    if (!joinsSimplices[side]) return;
    const x = records[own] - records[theirs];
    const y = records[own + 1] - records[theirs + 1];
    const z = records[own + 2] - records[theirs + 2];
    const size = lengthAt(area, 3 * side);
    addTensorProduct(image, cell, size, spread, 6 * side, x, y, z);
    addTensorProduct(image, other, -size, spread, 6 * side, x, y, z);
  }

  /** Writes the matrix's four rows and columns for one cell, row by row. */
  writeBlock(cell: number, block: Float64Array): void {
    const { mesh, conductivity, removal } = this.#equation;
    const { first, across, area, offset, spread, joinsSimplices, cellMoments } = this.#sides;
    const addTensor = (factor: number, tensors: Float64Array, at: number): void => {
      for (let row = 1; row < RECORD; row++)
        addTensorProduct(block, row, factor, tensors, at, Number(row === 1), Number(row === 2), Number(row === 3));
    };
    block.fill(0);
    for (let term = 0; term < RECORD; term++)
      block[(RECORD + 1) * term] = (term === 0 ? removal : conductivity)[cell] * mesh.cells.size[cell];
    addTensor(removal[cell], cellMoments, 6 * cell);
    for (let side = first[cell]; side < first[cell + 1]; side++) {
      const shared = across[side] < 0 ? 0 : sharedConductivity(conductivity[cell], conductivity[across[side]]);
      for (let row = 0; row < RECORD; row++) {
        const value = row === 0 ? 1 : offset[3 * side + row - 1];
        const flow = row === 0 ? 0 : shared * area[3 * side + row - 1];
        addAtOffset(block, row, this.#penalties[side] * value - flow, offset, 3 * side);
        for (let axis = 0; axis < 3; axis++) block[RECORD * row + 1 + axis] -= value * shared * area[3 * side + axis];
      }
      if (joinsSimplices[side]) addTensor(lengthAt(area, 3 * side), spread, 6 * side);
    }
  }
}

/** Adds to a cell's load some heat that is given at an offset from its centre. */
export function addAtOffset(load: Float64Array, cell: number, heat: number, offsets: Float64Array, at: number): void {
  const own = RECORD * cell;
  load[own] += heat;
  load[own + 1] += heat * offsets[at];
  load[own + 2] += heat * offsets[at + 1];
  load[own + 3] += heat * offsets[at + 2];
}
