// The state of the ordinates in one band, and how it becomes a sweep and comes back from one. It has three parts:
// the field of what leaves diffusely, the harmonics of what each cell scatters, and the beams that leave mirrors.
// None grows with the cells times the directions.
import { product } from "../../core/arrays.js";
import type { Mesh } from "../../mesh/mesh.js";
import { FieldLayout, stateOfShares, type StateAlgebra } from "../field.js";
import { fieldOf, RECORD, recordsOf } from "../linear-cells.js";
import type { Optics } from "../optics.js";
import type { Arrival } from "../transport.js";
import { halfRangeFluxes, type Directions } from "./directions.js";
import { Mirrors } from "./mirrors.js";
import { scatteringOf, type Scattering } from "./scattering.js";
import type { Radiation } from "./sweeper.js";
import { pairsOf, type Sweep } from "./sweeps.js";

/** What arrives, with what the harmonics and the mirrors send on of it. */
export interface SweptArrival extends Arrival {
  readonly directed: readonly [moments: Float64Array, beams: Float64Array];
}

export class OrdinateState implements StateAlgebra {
  readonly mesh: Mesh;
  readonly optics: Optics;
  readonly directions: Directions;
  readonly layout: FieldLayout;
  readonly scattering: Scattering;
  readonly mirrors: Mirrors;
  /** For each face and then each cell, the share of what it intercepts that is neither mirrored nor in the forward peak. */
  readonly stopped: Float64Array;
  /** For each cell, without the forward peak, in 1/m. */
  readonly extinction: Float64Array;
  /** Where the mirrors' part begins. The harmonics' begins at the end of the field. */
  readonly mirrorStart: number;
  readonly stateSize: number;
  readonly #diffuse: StateAlgebra;
  readonly #halfRange: Float64Array;
  readonly #pairs: Float64Array;
  readonly #records: Float64Array;

  /** `allocate` makes the large arrays that go to the threads. */
  constructor(
    mesh: Mesh,
    optics: Optics,
    directions: Directions,
    isFlat: boolean,
    allocate = (length: number): Float64Array => new Float64Array(length),
  ) {
    [this.mesh, this.optics, this.directions] = [mesh, optics, directions];
    const layout = (this.layout = new FieldLayout(mesh, isFlat ? 1 : 1 + mesh.dimension));
    const { peak, shares, harmonics } = (this.scattering = scatteringOf(optics, directions, mesh.dimension));
    this.mirrors = new Mirrors(mesh, directions, optics, mesh.dimension === 1 ? 1 : layout.terms);
    this.mirrorStart = layout.size + shares.length;
    this.stateSize = this.mirrorStart + this.mirrors.size;

    const unpeaked = peak.map((share) => 1 - share);
    this.stopped = joined(
      optics.specularReflectivity.map((share) => 1 - share),
      unpeaked,
    );
    const diffused = joined(
      optics.reflectivity,
      optics.albedo.map((albedo, cell) => albedo - peak[cell]),
    );
    this.#diffuse = stateOfShares(layout, this.stopped, diffused);
    this.extinction = allocate(layout.cells);
    this.extinction.set(product(optics.extinction, unpeaked));
    this.#records = allocate(RECORD * layout.cells);
    this.#halfRange = halfRangeFluxes(mesh, directions);
    this.#pairs = pairsOf(
      directions,
      harmonics.map(({ values }) => values),
    );
  }

  /** Whether the state has more than the field. */
  get isDirected(): boolean {
    return this.stateSize > this.layout.size;
  }

  addEmission(emission: Float64Array, state: Float64Array): void {
    this.#diffuse.addEmission(emission, state);
  }

  uniformState(level: number): Float64Array {
    const moments = new Float64Array(this.scattering.shares.length);
    return joined(
      this.#diffuse.uniformState(level),
      moments,
      this.mirrors.uniform(() => level),
    );
  }

  redirected(arrival: Arrival): Float64Array {
    const field = this.#diffuse.redirected(arrival);
    return this.isDirected ? joined(field, ...(arrival as SweptArrival).directed) : field;
  }

  /** It lasts until the next is made. The state may end with its faces. */
  sweepOf(state: Float64Array): Sweep {
    const { mesh, layout, mirrors } = this;
    return {
      pairs: this.#pairs,
      harmonics: this.scattering.harmonics.length,
      isFlat: layout.terms === 1,
      extinction: this.extinction,
      slots: mirrors.slots,
      sources: {
        cells: state.length > layout.faces ? recordsOf(mesh, layout, state, this.#records) : new Float64Array(RECORD),
        moments: state.slice(layout.size, this.mirrorStart),
        faces: product(state.subarray(0, layout.faces), this.stopped),
        beams: mirrors.beamsOf(state.subarray(this.mirrorStart)),
      },
    };
  }

  /** An arrival that is the same from all directions. */
  isotropicArrival(irradiation: Float64Array): SweptArrival {
    const moments = new Float64Array(this.scattering.shares.length);
    return { irradiation, directed: [moments, this.mirrors.uniform((face) => irradiation[face])], warnings: () => [] };
  }

  incidentFluxes(state: Float64Array, tallies: Radiation): Float64Array {
    const incident = incidentFluxes(state, tallies.faces, this.#halfRange);
    // A perfect mirror has no state to measure from.
    for (const { face } of this.mirrors.list)
      if (this.stopped[face] === 0) incident[face] = tallies.faces[face] / this.#halfRange[face];
    return incident;
  }

  arrivalOf(state: Float64Array, tallies: Radiation): Omit<SweptArrival, "warnings"> {
    return {
      irradiation: fieldOf(this.mesh, this.layout, this.incidentFluxes(state, tallies), tallies.cells),
      directed: [product(tallies.moments, this.scattering.shares), this.mirrors.reflected(tallies.beams)],
    };
  }
}

/**
 * The directions see a tilted face as a little larger or smaller than it is. So only the difference between what arrives
 * and what leaves is taken from them. A uniform temperature then stays uniform, and energy is conserved, both exactly.
 */
export function incidentFluxes(leaving: Float64Array, arrivals: Float64Array, halfRange: Float64Array): Float64Array {
  const incident = new Float64Array(arrivals.length);
  for (let face = 0; face < incident.length; face++)
    incident[face] = leaving[face] + 4 * (arrivals[face] - halfRange[face] * leaving[face]);
  return incident;
}

function joined(...parts: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((start, part) => (whole.set(part, start), start + part.length), 0);
  return whole;
}

/** The field of a state in which all that a face sends out, mirrored or not, leaves it diffusely. */
export function diffusedLike(
  { layout, mirrors, stopped }: OrdinateState,
  state: Float64Array,
  irradiation: Float64Array,
): Float64Array {
  const field = state.slice(0, layout.size);
  for (const { face, reflectivity } of mirrors.list)
    field[face] = stopped[face] * state[face] + reflectivity * irradiation[face];
  return field;
}
