// Casts rays and cuts them into pieces. A piece ends on a wall, or where its ray leaves its part of the mesh.
import { RayWalker, type Walkable } from "../../mesh/ray-walker.js";
import { BatchWriter, type Batch } from "./batch.js";
import type { Fan } from "./fan.js";

/** Plain data. An element is a face, or the number of faces plus a cell. */
export interface Scene {
  readonly mesh: Walkable;
  readonly faceCentres: Float64Array;
  readonly cellCentres: Float64Array;
  /** 1 for each face on a plane of symmetry. */
  readonly isMirror: Uint8Array;
  readonly fan: Fan;
  readonly listsEnds: boolean;
  /** The part of each cell, if the mesh is split. */
  readonly partOf: Int32Array | undefined;
  /** With sharing: 1 for each cell that has rays to join. */
  readonly isJoinable: Uint8Array | undefined;
}

/** What ties a batch's pieces to the rest of the trace. */
export interface Links {
  /** For each piece, ~face if it ends on one. Otherwise it goes on, and the trace decides what the number means. */
  readonly next: Int32Array;
  /** The elements whose rays begin here. Those of the i-th are the pieces from start[i] up to start[i + 1]. */
  readonly elements: Int32Array;
  readonly start: Int32Array;
  /** Each of those rays' weight. */
  readonly weights: Float32Array;
}

export interface Cast {
  readonly batch: Batch;
  readonly links: Links;
  readonly segments: number;
  /** A record for each ray that another part must go on with. */
  readonly handed: Float64Array;
  /** The face on which each ray that is finished has ended, with repeats, if the scene asks for that. */
  readonly ends: Int32Array;
  /** The rays that found no wall. */
  readonly trapped: number;
}

/** The record of a ray that is handed on: the walker's ray, its cell, and the piece that leads to it. */
export const HANDED = { words: 9, cell: 7, piece: 8 };

/** A ray that is reflected more often runs between two planes of symmetry, square to both. */
const MOST_REFLECTIONS = 2000;

/** As a share of the distance between the cells at the border. It gave the least error for the segments stored. */
const DEEPEST_SHIFT = 0.15;

export class Caster {
  readonly #scene: Scene;
  readonly #walker: RayWalker;
  readonly #writer = new BatchWriter();
  #next: number[] = [];
  #handed: number[] = [];
  #trapped = 0;

  constructor(scene: Scene) {
    this.#scene = scene;
    this.#walker = new RayWalker(scene.mesh);
  }

  /** A cell casts the whole fan from its centre, and a face the half that is before it. */
  cast(elements: Int32Array): Cast {
    const { mesh, faceCentres, cellCentres, fan } = this.#scene;
    const { dimension, faceCells } = mesh;
    const [start, weights] = [[0], new Array<number>()];
    for (const element of elements) {
      const cell = element - faceCells.length;
      const point = cell < 0 ? faceCentres.subarray(dimension * element) : cellCentres.subarray(dimension * cell);
      for (let heading = 0; heading < fan.weights.length; heading++) {
        const cosine = cell < 0 ? this.#cosineAt(element, heading) : 1;
        if (!(cosine > 1e-12)) continue;
        weights.push(fan.weights[heading] * cosine);
        this.#walker.start(cell < 0 ? faceCells[element] : cell, point, fan.headings, 3 * heading);
        this.#follow(heading);
      }
      start.push(weights.length);
    }
    return this.#finish(elements, start, weights);
  }

  /** Goes on with rays that have been handed over. Each makes one piece, in their order. */
  resume(rays: Float64Array): Cast {
    for (let at = 0; at < rays.length; at += HANDED.words) {
      this.#walker.ray.set(rays.subarray(at, at + HANDED.cell));
      this.#walker.place = rays[at + HANDED.cell];
      this.#follow(-1);
    }
    return this.#finish(new Int32Array(0), [0], []);
  }

  #cosineAt(face: number, heading: number): number {
    const { mesh, fan } = this.#scene;
    let cosine = 0;
    for (let axis = 0; axis < mesh.dimension; axis++)
      cosine += mesh.faceNormals[mesh.dimension * face + axis] * fan.headings[3 * heading + axis];
    return cosine;
  }

  #follow(heading: number): void {
    this.#next.push(this.#walk(heading));
    this.#writer.endPiece();
  }

  /** Writes one piece, and returns what comes after it. */
  #walk(heading: number): number {
    const walker = this.#walker;
    const { mesh, isMirror, partOf, isJoinable } = this.#scene;
    const part = partOf ? partOf[walker.place] : 0;
    let lastOwn = walker.place;
    let firstForeign = -1;
    // Among warped cells a ray could circle an edge for ever, but no straight path has more steps than there are cells.
    for (let reflections = 0, steps = 0; reflections < MOST_REFLECTIONS && steps < mesh.first.length; steps++) {
      const cell = walker.place;
      if (partOf && partOf[cell] !== part) {
        if (!isJoinable) return this.#handOver();
        if (firstForeign < 0) firstForeign = cell;
        if (reflections === 0 && isJoinable[cell] && this.#bridge(cell, lastOwn, firstForeign))
          return cell * this.#scene.fan.weights.length + heading;
      } else if (firstForeign < 0) lastOwn = cell;
      this.#writer.add(cell, walker.step());
      if (walker.place >= 0) continue;
      if (!isMirror[~walker.place]) return walker.place;
      walker.reflect();
      reflections++;
      steps = 0;
    }
    this.#trapped++;
    return ~Math.max(0, isMirror.indexOf(0));
  }

  #handOver(): number {
    const { ray, place } = this.#walker;
    for (let word = 0; word < HANDED.cell; word++) this.#handed.push(ray[word]);
    this.#handed.push(place, this.#next.length);
    return 0;
  }

  /**
   * Writes the stretch from where the ray enters a cell to abreast of its centre, where the cell's own ray begins. So
   * joining shifts a ray sideways, but does not change its length. Joining in the very first cell would always shift it
   * deeper into the new part, so it goes on until the shift that way is small. `from` and `to` are the cells at the border.
   */
  #bridge(cell: number, from: number, to: number): boolean {
    const { cellCentres: centres } = this.#scene;
    const { dimension } = this.#scene.mesh;
    const { ray } = this.#walker;
    let abreast = 0;
    for (let axis = 0; axis < dimension; axis++)
      abreast += (centres[dimension * cell + axis] - ray[axis]) * ray[3 + axis];
    let deeper = 0;
    let squared = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const across = centres[dimension * to + axis] - centres[dimension * from + axis];
      deeper += across * (centres[dimension * cell + axis] - ray[axis] - abreast * ray[3 + axis]);
      squared += across * across;
    }
    if (abreast <= ray[6] || deeper > DEEPEST_SHIFT * squared) return false;
    this.#writer.add(cell, abreast - ray[6]);
    return true;
  }

  #finish(elements: Int32Array, start: readonly number[], weights: readonly number[]): Cast {
    const links = {
      next: new Int32Array(this.#next),
      elements,
      start: new Int32Array(start),
      weights: new Float32Array(weights),
    };
    const [{ segments }, handed, trapped] = [this.#writer, new Float64Array(this.#handed), this.#trapped];
    [this.#next, this.#handed, this.#trapped] = [[], [], 0];
    const ends = this.#scene.listsEnds ? links.next.filter((next) => next < 0).map((next) => ~next) : new Int32Array(0);
    return { batch: this.#writer.finish(), links, segments, handed, ends, trapped };
  }
}
