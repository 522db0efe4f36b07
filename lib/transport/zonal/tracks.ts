// Tracks: straight lines through the mesh, stored as the cells that they cross and the length in each.
import type { Cells, Mesh } from "../../mesh/mesh.js";
import type { PolarRule } from "./polar.js";

/** As much of a mesh as it takes to walk through it. */
export interface Walkable extends Pick<Mesh, "dimension" | "points"> {
  readonly cells: Pick<Cells, "start" | "corners" | "across">;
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
  #records = new Float64Array(256 * TRACK_RECORD);
  #cells = new Int32Array(8192);
  #lengths = new Float32Array(this.#cells.buffer);
  /** Where the record of the track in hand begins, and where its segments begin and end. */
  #record = 0;
  #kept = 0;
  #used = 0;
  #longest = 0;

  constructor(mesh: Walkable) {
    this.#mesh = mesh;
  }

  /** How many segments the kept tracks have. */
  get segments(): number {
    return this.#kept >> 1;
  }

  /**
   * Follows a ray from (x, y) on a side of a cell, along the unit vector (dx, dy), until it meets a face or has gone
   * `reach` metres. Returns the width, across the ray, of the narrowest cell on the way, and gives up at one that is
   * below `tooNarrow`. In a slab y and dy are 0.
   */
  walk(x: number, y: number, dx: number, dy: number, cell: number, reach: number, tooNarrow = 0): number {
    if (this.#record === this.#records.length) this.#grow();
    this.#records[this.#record] = x;
    this.#records[this.#record + 1] = y;
    this.#records[this.#record + 2] = dx;
    this.#records[this.#record + 3] = dy;
    this.#used = this.#kept;
    return this.#mesh.dimension === 1
      ? this.#walkSlab(x, dx, cell, reach)
      : this.#walkPlane(x, y, dx, dy, cell, reach, tooNarrow);
  }

  /** Calls `visit` with each segment of the track that was last walked. */
  eachInHand(visit: (cell: number, length: number) => void): void {
    for (let at = this.#kept; at < this.#used; at += 2) visit(this.#cells[at], this.#lengths[at + 1]);
  }

  keep(weight: number, entry: number, exit: number): void {
    const count = (this.#used - this.#kept) >> 1;
    this.#records[this.#record + 4] = weight;
    this.#records[this.#record + 5] = entry;
    this.#records[this.#record + 6] = exit;
    this.#records[this.#record + 7] = count;
    this.#record += TRACK_RECORD;
    this.#kept = this.#used;
    if (count > this.#longest) this.#longest = count;
  }

  /** Hands over the kept tracks, and starts afresh. */
  finish(rule: PolarRule): TrackSet {
    const records = this.#records.slice(0, this.#record);
    const tracks = { rule, records, segments: this.#cells.slice(0, this.#kept), longest: this.#longest };
    this.#record = this.#kept = this.#used = this.#longest = 0;
    return tracks;
  }

  #walkSlab(x: number, dx: number, cell: number, reach: number): number {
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
  #walkPlane(x: number, y: number, dx: number, dy: number, cell: number, reach: number, tooNarrow: number): number {
    const { points } = this.#mesh;
    const { start, corners, across } = this.#mesh.cells;
    let narrowest = Infinity;
    let travelled = 0;
    while (cell >= 0 && travelled < reach && narrowest >= tooNarrow) {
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
    if (this.#used === this.#cells.length) this.#grow();
    this.#cells[this.#used++] = cell;
    this.#lengths[this.#used++] = length;
  }

  /** Doubles whichever array is full. */
  #grow(): void {
    const [records, cells] = [this.#records, this.#cells];
    if (this.#record === records.length) (this.#records = new Float64Array(2 * records.length)).set(records);
    if (this.#used === cells.length) (this.#cells = new Int32Array(2 * cells.length)).set(cells);
    this.#lengths = new Float32Array(this.#cells.buffer);
  }
}
