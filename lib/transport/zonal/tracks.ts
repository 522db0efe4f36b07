// Tracks: straight lines through the mesh, stored as the cells that they cross and the length in each.
import type { Cells, Mesh } from "../../mesh/mesh.js";
import type { PolarRule } from "./polar.js";

/** As much of a mesh as it takes to walk through it. */
export interface Walkable extends Pick<Mesh, "dimension" | "points"> {
  readonly cells: Pick<Cells, "start" | "corners" | "across">;
}

/** A starting point and a unit vector. In a slab y and dy are 0. */
export interface Ray {
  readonly x: number;
  readonly y: number;
  readonly dx: number;
  readonly dy: number;
}

/** The numbers in a track's record: x, y, dx, dy, weight, entry face, exit face, number of segments. */
export const TRACK_RECORD = 8;

/** Tracks with the same polar angles, as the kernel reads them. */
export interface TrackSet {
  readonly rule: PolarRule;
  readonly records: Float64Array;
  /** For each segment of each track in turn: its cell, then the bits of its length as a single-precision number. */
  readonly segments: Int32Array;
  /** The most segments that one track has. */
  readonly longest: number;
}

/** Collects tracks. After each `walk`, either `keep` the track or walk another in its place. */
export class TrackWriter {
  readonly #mesh: Walkable;
  #records: number[] = [];
  #cells = new Int32Array(1024);
  #lengths = new Float32Array(this.#cells.buffer);
  /** Entries of the segment arrays that belong to kept tracks, and that are in use. */
  #kept = 0;
  #used = 0;
  #longest = 0;

  constructor(mesh: Walkable) {
    this.#mesh = mesh;
  }

  /**
   * Follows a ray from a side of a cell until it meets a face or has gone `reach` metres.
   * Returns the width, across the ray, of the narrowest cell on the way.
   */
  walk(ray: Ray, cell: number, reach: number): number {
    this.#used = this.#kept;
    return this.#mesh.dimension === 1 ? this.#walkSlab(ray, cell, reach) : this.#walkPlane(ray, cell, reach);
  }

  keep({ x, y, dx, dy }: Ray, weight: number, entry: number, exit: number): void {
    const count = (this.#used - this.#kept) / 2;
    this.#records.push(x, y, dx, dy, weight, entry, exit, count);
    this.#longest = Math.max(this.#longest, count);
    this.#kept = this.#used;
  }

  /** Hands over the kept tracks, and starts afresh. */
  finish(rule: PolarRule): TrackSet {
    const records = new Float64Array(this.#records);
    const tracks = { rule, records, segments: this.#cells.slice(0, this.#kept), longest: this.#longest };
    this.#records = [];
    this.#kept = this.#used = this.#longest = 0;
    return tracks;
  }

  #walkSlab({ x, dx }: Ray, cell: number, reach: number): number {
    const { points, cells } = this.#mesh;
    for (let travelled = 0; cell >= 0 && travelled < reach;) {
      const side = cells.start[cell] + (dx > 0 ? 1 : 0);
      const exit = Math.min(reach, (points[cells.corners[side]] - x) * dx);
      this.#addSegment(cell, exit - travelled);
      travelled = exit;
      cell = cells.across[side];
    }
    return Infinity;
  }

  /**
   * A ray leaves a cell by the side that runs from its right to its left. Neighbours agree on which hand each corner
   * lies, so no ray is lost at a corner, or along a side.
   */
  #walkPlane({ x, y, dx, dy }: Ray, cell: number, reach: number): number {
    const { points } = this.#mesh;
    const { start, corners, across } = this.#mesh.cells;
    let narrowest = Infinity;
    let travelled = 0;
    while (cell >= 0 && travelled < reach) {
      let side = start[cell + 1] - 1;
      let fromX = points[2 * corners[side]] - x;
      let fromY = points[2 * corners[side] + 1] - y;
      let fromOffset = fromY * dx - fromX * dy;
      let leftmost = fromOffset;
      let rightmost = fromOffset;
      let exitSide = -1;
      let exit = -Infinity;
      for (let corner = start[cell]; corner < start[cell + 1]; side = corner++) {
        const toX = points[2 * corners[corner]] - x;
        const toY = points[2 * corners[corner] + 1] - y;
        const toOffset = toY * dx - toX * dy;
        if (fromOffset < 0 && toOffset >= 0) {
          const share = fromOffset / (fromOffset - toOffset);
          const distance = (fromX + share * (toX - fromX)) * dx + (fromY + share * (toY - fromY)) * dy;
          if (distance > exit) {
            exit = distance;
            exitSide = side;
          }
        }
        if (toOffset > leftmost) leftmost = toOffset;
        if (toOffset < rightmost) rightmost = toOffset;
        fromX = toX;
        fromY = toY;
        fromOffset = toOffset;
      }
      if (exitSide < 0) break;
      if (exit > reach) exit = reach;
      if (exit > travelled) {
        this.#addSegment(cell, exit - travelled);
        travelled = exit;
      }
      if (leftmost - rightmost < narrowest) narrowest = leftmost - rightmost;
      cell = across[exitSide];
    }
    return narrowest;
  }

  #addSegment(cell: number, length: number): void {
    if (this.#used === this.#cells.length) {
      const larger = new Int32Array(2 * this.#used);
      larger.set(this.#cells);
      this.#cells = larger;
      this.#lengths = new Float32Array(larger.buffer);
    }
    this.#cells[this.#used++] = cell;
    this.#lengths[this.#used++] = length;
  }
}
