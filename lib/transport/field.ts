import { addScaled, extent } from "../core/arrays.js";
import type { Mesh } from "../mesh/mesh.js";
import { diffusedShares, stoppedShares, type Optics } from "./optics.js";
import type { Operator } from "./transport.js";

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

  /** The field times a factor for each face and then each cell. */
  scaled(field: Float64Array, factors: Float64Array): Float64Array {
    const { faces, cells, size } = this;
    const product = new Float64Array(size);
    for (let face = 0; face < faces; face++) product[face] = factors[face] * field[face];
    for (let start = faces; start < size; start += cells) {
      for (let cell = 0; cell < cells; cell++) product[start + cell] = factors[faces + cell] * field[start + cell];
    }
    return product;
  }
}

/** The length that gives a cell's slopes the units of its mean, and about the same weight in a norm. */
export function slopeLength({ cells, dimension }: Mesh, cell: number): number {
  const size = cells.size[cell];
  return (dimension === 1 ? size : dimension === 2 ? Math.sqrt(size) : Math.cbrt(size)) / Math.sqrt(12);
}

/**
 * The parts of an operator that are the same for all methods whose state is a field of diffuse radiation.
 * The state is what leaves an element diffusely, over its stopped share: in an enclosure at one temperature that is
 * the emissive power, at a half-silvered wall too. Where nothing is stopped it is 0.
 */
export const diffuseState = (layout: FieldLayout, optics: Optics): StateAlgebra =>
  stateOfShares(layout, stoppedShares(optics), diffusedShares(optics));

export type StateAlgebra = Pick<Operator, "layout" | "stateSize" | "addEmission" | "uniformState" | "redirected">;

/** The same, given the shares that each face and then each cell stops, and sends out again diffusely. */
export function stateOfShares(layout: FieldLayout, stopped: Float64Array, diffused: Float64Array): StateAlgebra {
  // As a rule nothing is followed, and the state is simply what leaves.
  const perStopped = extent(stopped)[0] < 1 ? stopped.map((share) => (share > 0 ? 1 / share : 0)) : undefined;
  const asState = (leaving: Float64Array): Float64Array => (perStopped ? layout.scaled(leaving, perStopped) : leaving);
  return {
    layout,
    stateSize: layout.size,
    addEmission: (emission, state) => addScaled(state, 1, asState(emission)),
    uniformState: (level) =>
      perStopped ? layout.scaled(layout.uniform(level), stopped.map(Math.sign)) : layout.uniform(level),
    redirected: ({ irradiation }) => asState(layout.scaled(irradiation, diffused)),
  };
}
