// The intensities that leave planes of symmetry and specular walls. They are part of the state: one sweep's arrivals are
// the next one's departures, so directions never wait for each other.
import { range } from "../../core/arrays.js";
import { checkLimit, LIMITS } from "../../core/limits.js";
import { pointOf, type Mesh } from "../../mesh/mesh.js";
import { RECORD, slopeLengths } from "../linear-cells.js";
import type { Optics } from "../optics.js";
import type { Directions } from "./directions.js";
import { reflect, reflectionAt, type Reflection } from "./reflection.js";

/** One face that is a mirror. Its part of the state has, for each term in turn, a number for each direction that leaves. */
export interface Mirror {
  readonly face: number;
  readonly reflectivity: number;
  readonly reflection: Reflection;
  readonly start: number;
}

export class Mirrors {
  readonly list: readonly Mirror[];
  /** For each face, its place in the list, or −1. */
  readonly slots: Int32Array;
  /** Of their part of the state. */
  readonly size: number;
  /** The intensity's mean over a face, and its slopes if it has any. */
  readonly terms: number;
  readonly #mesh: Mesh;
  readonly #directions: number;

  constructor(mesh: Mesh, directions: Directions, { specularReflectivity }: Optics, terms: number) {
    const faces = range(mesh.faces.count).filter((face) => specularReflectivity[face] > 0);
    const remedy = "Use a coarser mesh, or a smaller quadrature.";
    checkLimit((faces.length * directions.count) / 2, LIMITS.reflectedBeams, "reflected beam", remedy);
    const reflections = new Map<string, Reflection>();
    let size = 0;
    this.slots = new Int32Array(mesh.faces.count).fill(-1);
    this.list = faces.map((face, slot) => {
      const normal = pointOf(mesh, mesh.faces.normal, face);
      const key = normal.map((cosine) => Math.round(1e13 * cosine)).join();
      const reflection = reflections.get(key) ?? reflectionAt(normal, directions);
      reflections.set(key, reflection);
      this.slots[face] = slot;
      const start = size;
      size += terms * reflection.leaving.length;
      return { face, reflectivity: specularReflectivity[face], reflection, start };
    });
    this.size = size;
    this.terms = terms;
    this.#mesh = mesh;
    this.#directions = directions.count;
  }

  /** Their part of the state when what arrives at each face is the same from all directions. */
  uniform(arrivingAt: (face: number) => number): Float64Array {
    const part = new Float64Array(this.size);
    for (const { face, reflectivity, reflection, start } of this.list)
      part.fill(reflectivity * arrivingAt(face), start, start + reflection.leaving.length);
    return part;
  }

  /** Their part of a state, as the kernel reads it. */
  beamsOf(part: Float64Array): Float64Array {
    const beams = new Float64Array(RECORD * this.#directions * this.list.length);
    this.list.forEach(({ face, reflection: { leaving }, start }, slot) => {
      for (let term = 0, at = start; term < this.terms; term++) {
        const length = this.#lengthOf(face, term);
        for (let i = 0; i < leaving.length; i++) beams[this.#placeOf(leaving[i], slot, term)] = part[at++] / length;
      }
    });
    return beams;
  }

  /** Their part of the next state, given the beams that have arrived. */
  reflected(beams: Float64Array): Float64Array {
    const part = new Float64Array(this.size);
    const count = this.#directions;
    const arriving = new Float64Array(count);
    this.list.forEach(({ face, reflectivity, reflection, start }, slot) => {
      const { leaving } = reflection;
      for (let term = 0; term < this.terms; term++) {
        const factor = reflectivity * this.#lengthOf(face, term);
        for (let i = 0; i < leaving.length; i++)
          arriving[i] = factor * beams[this.#placeOf((leaving[i] + count / 2) % count, slot, term)];
        part.set(reflect(reflection, arriving), start + term * leaving.length);
      }
    });
    return part;
  }

  /** For each pair of directions, each mirror and each term, the kernel has one vector. */
  #placeOf(direction: number, slot: number, term: number): number {
    return 2 * (RECORD * ((direction >> 1) * this.list.length + slot) + term) + (direction & 1);
  }

  #lengthOf(face: number, term: number): number {
    return term === 0 ? 1 : slopeLengths(this.#mesh)[this.#mesh.faces.cell[face]];
  }
}
