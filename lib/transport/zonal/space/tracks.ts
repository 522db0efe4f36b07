// Tracks in space: straight lines through the mesh, stored as the cells that they cross and the length in each.
// A track that is reflected by planes of symmetry is stored as several straight legs.
import { MOST_BOUNCES } from "../../../geometry/mirrors.js";
import { doubled, SegmentBuffer, type Segments } from "../segments.js";
import type { Terrain } from "./terrain.js";

/**
 * The words in a leg's record. In single precision: its start, its direction, and the track's weight. As integers: the
 * track's entry face, the leg's exit face, and the number of its segments. Where the track goes on, the exit is ~face.
 * Last comes the leg's length.
 */
export const LEG = { direction: 3, weight: 6, entry: 7, exit: 8, segments: 9, length: 10, words: 11 } as const;

/** Tracks as the kernel reads them. */
export interface SpaceTrackSet extends Segments {
  readonly count: number;
  readonly records: Int32Array;
}

/** What a walk gives in place of a face, if it has met too fine an element, or lost its way. */
export const GIVEN_UP = -1;

/** The planes of warped sides do not quite meet, so a line may circle an edge. It is given up after so many steps. */
const MOST_IDLE_STEPS = 200;

/** A set of this size passes through the processor's cache on its way into the kernel. */
const SEGMENTS_PER_SET = 8000;

/** Collects tracks. After each `walk`, either `keep` the track or walk another in its place. */
export class SpaceTrackWriter {
  /** x, y, z, dx, dy and dz. A walk sets out along it, and leaves in it where it ended and how it arrived. */
  readonly ray: Float64Array = new Float64Array(6);
  readonly segments: SegmentBuffer = new SegmentBuffer();
  readonly #terrain: Terrain;
  #records = new Int32Array(256 * LEG.words);
  #reals = new Float32Array(this.#records.buffer);
  /** Where the records of the track in hand begin and end. */
  #record = 0;
  #leg = 0;
  #count = 0;

  constructor(terrain: Terrain) {
    this.#terrain = terrain;
  }

  /** Whether it is time to `finish`. */
  get isFull(): boolean {
    return this.segments.kept > SEGMENTS_PER_SET;
  }

  /** Follows `ray` from within a cell, and returns the real face that it meets. It gives up beyond the level `finest`. */
  walk(cell: number, finest: number): number {
    const { isMirror, faceLevel, faces } = this.#terrain;
    this.#leg = this.#record;
    this.segments.begin();
    for (let bounce = 0; bounce < MOST_BOUNCES; bounce++) {
      const face = this.#walkLeg(cell, finest);
      if (face === GIVEN_UP) break;
      this.#records[this.#leg + LEG.exit] = isMirror[face] ? ~face : face;
      this.#leg += LEG.words;
      if (!isMirror[face]) return faceLevel[face] > finest ? GIVEN_UP : face;
      reflect(this.ray, faces.normal, face);
      cell = faces.cell[face];
    }
    return GIVEN_UP;
  }

  keep(weight: number, entry: number): void {
    for (; this.#record < this.#leg; this.#record += LEG.words) {
      this.#reals[this.#record + LEG.weight] = weight;
      this.#records[this.#record + LEG.entry] = entry;
    }
    this.segments.keep();
    this.#count++;
  }

  /** Hands over the kept tracks, and starts afresh. */
  finish(): SpaceTrackSet {
    const records = this.#records.slice(0, this.#record);
    const tracks = { count: this.#count, records, ...this.segments.finish() };
    this.#record = this.#leg = this.#count = 0;
    return tracks;
  }

  /** A ray leaves a convex cell by the first of the planes that it is heading out of. */
  #walkLeg(first: number, finest: number): number {
    const { cellLevel } = this.#terrain;
    const { firstSide, across, planes } = this.#terrain.cells;
    const { ray, segments } = this;
    const x = ray[0];
    const y = ray[1];
    const z = ray[2];
    const dx = ray[3];
    const dy = ray[4];
    const dz = ray[5];
    const before = segments.inHand;
    let cell = first;
    let travelled = 0;
    for (let idle = 0; cell >= 0;) {
      if (cellLevel[cell] > finest || idle++ > MOST_IDLE_STEPS) return GIVEN_UP;
      let exit = Infinity;
      let exitSide = 0;
      for (let side = firstSide[cell], end = firstSide[cell + 1], at = 4 * side; side < end; side++, at += 4) {
        const approach = planes[at] * dx + planes[at + 1] * dy + planes[at + 2] * dz;
        if (approach <= 0) continue;
        const distance = (planes[at + 3] - planes[at] * x - planes[at + 1] * y - planes[at + 2] * z) / approach;
        if (distance >= exit) continue;
        exit = distance;
        exitSide = side;
      }
      if (exit > travelled) {
        segments.add(cell, exit - travelled);
        travelled = exit;
        idle = 0;
      }
      cell = across[exitSide];
    }
    this.#recordLeg(segments.inHand - before, travelled);
    for (let axis = 0; axis < 3; axis++) ray[axis] += travelled * ray[3 + axis];
    return ~cell;
  }

  #recordLeg(segments: number, length: number): void {
    if (this.#leg === this.#records.length)
      this.#reals = new Float32Array((this.#records = doubled(this.#records)).buffer);
    for (let i = 0; i < 6; i++) this.#reals[this.#leg + i] = this.ray[i];
    this.#records[this.#leg + LEG.segments] = segments;
    this.#reals[this.#leg + LEG.length] = length;
  }
}

function reflect(ray: Float64Array, normals: Float64Array, face: number): void {
  const twice = 2 * (ray[3] * normals[3 * face] + ray[4] * normals[3 * face + 1] + ray[5] * normals[3 * face + 2]);
  for (let axis = 0; axis < 3; axis++) ray[3 + axis] -= twice * normals[3 * face + axis];
}
