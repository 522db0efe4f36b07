// Marshak's condition: on a wall, φ is the mean of what arrives, H, and what leaves. That is what the wall sends out of
// its own, s, and the share ρ that it returns. A thin wall of unknown temperature also passes on a share c of the
// difference between its two sides:
//
//     2 φ = H + s + ρ H + c (H of the other side − H)
import { NO_TWIN, type Mesh } from "../../mesh/mesh.js";
import type { Optics } from "../optics.js";

export class MarshakWalls {
  /** For each face, the heat that it takes for each W/m² of φ upon it, and upon its other side, in m². */
  readonly conductance: Float64Array;
  readonly twinConductance: Float64Array;
  readonly #twin: Int32Array;
  /** c */
  readonly #passed: Float64Array;
  /** H is these two shares of 2φ − s: on the face itself, and on its other side. */
  readonly #own: Float64Array;
  readonly #cross: Float64Array;

  constructor({ faces }: Mesh, { reflectivity, specularReflectivity }: Optics, returned: Float64Array) {
    const twin = (this.#twin = faces.twin.map((other, face) => (other === NO_TWIN ? face : other)));
    const absorbed = reflectivity.map((share, face) => 1 - share - specularReflectivity[face]);
    // Each side emits of what both absorb in proportion to what it absorbs itself.
    const passed = (this.#passed = absorbed.map((own, face) => {
      const emittedAgain = returned[face] - 1 + own;
      const isThin = twin[face] !== face && emittedAgain > 1e-12;
      return isThin ? (emittedAgain * absorbed[twin[face]]) / (own + absorbed[twin[face]]) : 0;
    }));
    const diagonal = passed.map((share, face) => 1 + returned[face] - share);
    const determinant = diagonal.map((own, face) => own * diagonal[twin[face]] - passed[face] ** 2);
    this.#own = determinant.map((own, face) => diagonal[twin[face]] / own);
    this.#cross = determinant.map((own, face) => -passed[face] / own);
    this.conductance = faces.size.map((area, face) => area * Math.max(0, 4 * this.#own[face] - 2));
    this.twinConductance = faces.size.map((area, face) => 4 * area * this.#cross[face]);
  }

  /** H for each face, given 2φ − s. */
  arriving(excess: Float64Array): Float64Array {
    return this.#own.map((share, face) => share * excess[face] + this.#cross[face] * excess[this.#twin[face]]);
  }

  /** What each face sends out beyond s + ρ H. */
  passedOn(arriving: Float64Array): Float64Array {
    return this.#passed.map((share, face) => share * (arriving[this.#twin[face]] - arriving[face]));
  }
}
