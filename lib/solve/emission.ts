// The thermal side of the loop: given what arrives everywhere, what temperature does each element take, and what does
// it emit?
import { addScaled, sumOf } from "../core/arrays.js";
import { balanceSurface, type SurfaceState } from "../physics/surface-balance.js";
import type { FieldLayout } from "../transport/field.js";
import type { Problem } from "./problem.js";
import type { ThermalNode } from "./walls.js";

export interface Response {
  /** n²σT⁴, as a field. */
  readonly power: Float64Array;
  /** The state of each of the walls' nodes. */
  readonly nodes: readonly SurfaceState[];
}

export class Emission {
  readonly #problem: Problem;
  readonly #layout: FieldLayout;
  /** For each face and then each cell, the share of what it intercepts that it absorbs: a face's absorptivity. */
  readonly #absorbedShare: Float64Array;
  /** The same for the share of its emissive power that it emits: a face's emissivity. */
  readonly #emittedShare: Float64Array;

  constructor(problem: Problem, layout: FieldLayout) {
    this.#problem = problem;
    this.#layout = layout;
    this.#absorbedShare = new Float64Array(layout.faces + layout.cells);
    this.#absorbedShare.set(problem.walls.properties.absorptivity.mean);
    this.#absorbedShare.set(
      problem.optics.albedo.map((albedo) => 1 - albedo),
      layout.faces,
    );
    this.#emittedShare = this.#absorbedShare.slice();
    this.#emittedShare.set(problem.walls.properties.emissivity.mean);
  }

  /** Whether the response is linear in the irradiation, so that one Newton step solves the problem. */
  get isLinear(): boolean {
    return this.#problem.walls.nodes.every(
      ({ balance: b }) => b.conductance === 0 && b.lowest < 0 && b.highest === Infinity,
    );
  }

  /** Whether every temperature is given, so that emission does not answer to the irradiation at all. */
  get isGiven(): boolean {
    return this.#problem.walls.nodes.length === 0 && !this.#problem.medium.isGiven.includes(0);
  }

  respond(irradiation: Float64Array): Response {
    const { walls, medium, settings } = this.#problem;
    const power = this.#followedByCells(irradiation);
    power.set(walls.givenPower);
    addScaled(power.subarray(this.#layout.faces), 1, medium.ownPower.subarray(0, power.length - this.#layout.faces));
    const nodes = walls.nodes.map((node) => {
      const state = balanceSurface(node.balance, this.#meanOver(node, irradiation), settings.refractiveIndex);
      for (const face of node.faces) power[face] = state.emissivePower;
      return state;
    });
    return { power, nodes };
  }

  /** How the emissive power changes with a small change of the irradiation, near a response. */
  powerChange({ nodes }: Response, change: Float64Array): Float64Array {
    const power = this.#followedByCells(change);
    this.#problem.walls.nodes.forEach((node, i) => {
      const { emittingArea, absorbingArea } = node.balance;
      const gain = emittingArea > 0 ? absorbingArea / emittingArea : 0;
      const own = nodes[i].sensitivity * gain * this.#meanOver(node, change);
      for (const face of node.faces) power[face] = own;
    });
    return power;
  }

  /** What a field of emissive power sends out. */
  emitted(power: Float64Array): Float64Array {
    return this.#layout.scaled(power, this.#emittedShare);
  }

  /** What each element emits beyond what it would absorb of the irradiation `level`. */
  emittedBeyond(power: Float64Array, level: number): Float64Array {
    const beyond = this.emitted(sumOf(power, -1, this.#layout.uniform(level)));
    for (let face = 0; face < this.#layout.faces; face++)
      beyond[face] += (this.#emittedShare[face] - this.#absorbedShare[face]) * level;
    return beyond;
  }

  /** For each face and then each cell, the share of a small extra irradiation that would leave it again. */
  returned({ nodes }: Response): Float64Array {
    const emittedAgain = this.#followedByCells(this.#layout.uniform(1)).subarray(0, this.#layout.startOf(1));
    this.#problem.walls.nodes.forEach(({ faces }, i) => {
      for (const face of faces) emittedAgain[face] = nodes[i].sensitivity;
    });
    return emittedAgain.map((share, element) => 1 + this.#absorbedShare[element] * (share - 1));
  }

  /** A field that copies another in the cells whose temperature is unknown, and is 0 elsewhere. */
  #followedByCells(field: Float64Array): Float64Array {
    const { faces, cells, size } = this.#layout;
    const { isGiven } = this.#problem.medium;
    const followed = new Float64Array(size);
    for (let start = faces; start < size; start += cells) {
      for (let cell = 0; cell < cells; cell++) if (!isGiven[cell]) followed[start + cell] = field[start + cell];
    }
    return followed;
  }

  #meanOver({ faces }: ThermalNode, field: Float64Array): number {
    if (faces.length === 1) return field[faces[0]];
    const areas = this.#problem.mesh.faces.size;
    return meanIrradiation(
      faces.map((face) => ({ area: areas[face], absorptivity: this.#absorbedShare[face], irradiation: field[face] })),
    );
  }
}

/** The irradiation of several surfaces, weighted by what each absorbs; or by area, if none absorbs. */
export function meanIrradiation(
  surfaces: readonly { area: number; absorptivity: number; irradiation: number }[],
): number {
  const absorbs = surfaces.some(({ absorptivity }) => absorptivity > 0);
  let [weights, excess] = [0, 0];
  for (const { area, absorptivity, irradiation } of surfaces) {
    const weight = absorbs ? area * absorptivity : area;
    weights += weight;
    excess += weight * (irradiation - surfaces[0].irradiation);
  }
  return surfaces[0].irradiation + excess / weights;
}
