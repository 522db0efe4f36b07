// The diffusion, or P-1, approximation (Modest, Radiative Heat Transfer, the chapter on spherical harmonics). With φ a
// quarter of the incident radiation, the flux is −k ∇φ, where k = 4 / (3 β (1 − ω g)), and
//
//     −∇·(k ∇φ) + 4 β (1 − ρ) φ = 4 β s
//
// Here s is what a cell sends out of its own, and ρ the share of its irradiation that it returns. On a wall, Marshak's
// condition makes φ the mean of what arrives, H, and what leaves, s + ρ H.
import { distance } from "../../geometry/vector.js";
import type { Mesh } from "../../mesh/mesh.js";
import { sidesOf } from "../../mesh/sides.js";
import type { FieldLayout } from "../field.js";
import { addTensorProduct, fieldOf, RECORD, recordsOf } from "../linear-cells.js";
import type { Optics } from "../optics.js";

/** A record for each cell and a number for each face: the values of φ, or the heat that their equations are given. */
export interface OnElements {
  readonly cells: Float64Array;
  readonly faces: Float64Array;
}

/** Clear space would conduct without limit. It gets this optical thickness across the model. */
export const THINNEST = 1e-3;

/** For each cell, the extinction that hinders diffusion, in 1/m. What is scattered forward goes on, and hinders nothing. */
export function transportExtinction(mesh: Mesh, { extinction, albedo, asymmetry }: Optics): Float64Array {
  const least = leastExtinction(mesh);
  return extinction.map((total, cell) => Math.max(least, total * (1 - albedo[cell] * asymmetry[cell])));
}

export const leastExtinction = ({ geometry: { bounds } }: Mesh): number =>
  THINNEST / distance(bounds.lower, bounds.upper);

export class DiffusionEquation {
  readonly mesh: Mesh;
  /** k for each cell, in m. */
  readonly conductivity: Float64Array;
  /** 4 β (1 − ρ) for each cell, in 1/m. */
  readonly removal: Float64Array;
  /** For each face, the heat that it takes for each W/m² of φ upon it, in m². */
  readonly wallConductance: Float64Array;
  readonly #layout: FieldLayout;
  readonly #returned: Float64Array;
  /** 4 β for each cell. */
  readonly #interception: Float64Array;

  /** `returned` has ρ for each face and then each cell. */
  constructor(mesh: Mesh, layout: FieldLayout, optics: Optics, returned: Float64Array) {
    this.mesh = mesh;
    this.#layout = layout;
    this.#returned = returned;
    this.#interception = optics.extinction.map((total) => 4 * total);
    this.conductivity = transportExtinction(mesh, optics).map((hindering) => 4 / (3 * hindering));
    this.removal = this.#interception.map((own, cell) => own * Math.max(0, 1 - returned[layout.faces + cell]));
    this.wallConductance = mesh.faces.size.map(
      (area, face) => (2 * area * Math.max(0, 1 - returned[face])) / (1 + returned[face]),
    );
  }

  /** The right side for a field of s. */
  loadOf(sent: Float64Array): OnElements {
    const { mesh } = this;
    return {
      cells: weighted(mesh, this.#interception, recordsOf(mesh, this.#layout, sent)),
      faces: mesh.faces.size.map((area, face) => (2 * area * sent[face]) / (1 + this.#returned[face])),
    };
  }

  /** What arrives everywhere, given the φ that a field of s has brought about. */
  irradiation(solution: OnElements, sent: Float64Array): Float64Array {
    const incident = solution.faces.map((mean, face) => (2 * mean - sent[face]) / (1 + this.#returned[face]));
    return fieldOf(this.mesh, this.#layout, incident, solution.cells);
  }
}

/** The integrals over each cell of a factor times its linear function, alone and times x, y and z. */
export function weighted(mesh: Mesh, factors: Float64Array, records: Float64Array): Float64Array {
  const { cellMoments } = sidesOf(mesh);
  const volumes = mesh.cells.size;
  const integrals = new Float64Array(records.length);
  for (let cell = 0, at = 0; cell < factors.length; cell++, at += RECORD) {
    if (factors[cell] === 0) continue;
    integrals[at] = factors[cell] * volumes[cell] * records[at];
    addTensorProduct(
      integrals,
      cell,
      factors[cell],
      cellMoments,
      6 * cell,
      records[at + 1],
      records[at + 2],
      records[at + 3],
    );
  }
  return integrals;
}
