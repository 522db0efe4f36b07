import { addScaled } from "../core/arrays.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Arrival, Operator, Optics } from "./transport.js";

/**
 * How a scalar field on a mesh lies in one flat array: a value for each face, then each term for all the cells.
 * Term 0 is a cell's mean. The next terms are its slopes along each axis, times its {@link slopeLength}.
 */
export class FieldLayout {
  readonly faces: number;
  readonly cells: number;
  /** 0 where cells take no part, 1 for flat cells, and 1 + the dimension for linear ones. */
  readonly terms: number;
  readonly size: number;

  constructor(mesh: Mesh, terms: number) {
    this.faces = mesh.faces.count;
    this.cells = mesh.cells.count;
    this.terms = terms;
    this.size = this.faces + terms * this.cells;
  }

  /** Where a term of the first cell lies. */
  startOf(term: number): number {
    return this.faces + term * this.cells;
  }

  /** A field with one value everywhere. */
  uniform(value: number): Float64Array {
    return new Float64Array(this.size).fill(value, 0, this.startOf(1));
  }

  /** The field times a factor for each face and for each cell. */
  scaled(field: Float64Array, byFace: Float64Array, byCell: Float64Array): Float64Array {
    const product = new Float64Array(this.size);
    for (let face = 0; face < this.faces; face++) product[face] = byFace[face] * field[face];
    for (let start = this.faces; start < this.size; start += this.cells) {
      for (let cell = 0; cell < this.cells; cell++) product[start + cell] = byCell[cell] * field[start + cell];
    }
    return product;
  }
}

/** The length that gives a cell's slopes the units of its mean, and about the same weight in a norm. */
export function slopeLength({ cells, dimension }: Mesh, cell: number): number {
  return (dimension === 1 ? cells.size[cell] : Math.sqrt(cells.size[cell])) / Math.sqrt(12);
}

/** The parts of an operator that are the same for all methods whose state is a field of diffuse radiation. */
export function diffuseState(layout: FieldLayout): Pick<Operator, "layout" | "stateSize" | "addEmission"> {
  return { layout, stateSize: layout.size, addEmission: (emission, state) => addScaled(state, 1, emission) };
}

/** Diffuse reflection and isotropic scattering. */
export function diffuseArrival(
  layout: FieldLayout,
  optics: Optics,
  irradiation: Float64Array,
): Omit<Arrival, "warnings"> {
  return { irradiation, redirected: layout.scaled(irradiation, optics.reflectivity, optics.albedo) };
}
