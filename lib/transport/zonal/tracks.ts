// Tracks: straight lines through the mesh, stored as the cells that they cross and the length in each.
// A track that is reflected by planes of symmetry is stored as several straight legs.
import { clamp } from "../../core/arrays.js";
import { MOST_BOUNCES } from "../../geometry/mirrors.js";
import type { Cells, Faces, PlanarMesh } from "../../mesh/mesh.js";
import type { PolarRule } from "./polar.js";
import { SegmentBuffer, type Segments } from "./segments.js";
import type { MirrorFaces } from "./symmetry.js";

/** As much of a mesh as it takes to walk through it. */
export interface Walkable extends Pick<PlanarMesh, "dimension" | "points"> {
  readonly cells: Pick<Cells, "start" | "corners" | "across">;
  readonly faces: Pick<Faces, "from" | "to" | "cell">;
}

/**
 * The numbers in a leg's record: x, y, dx, dy, the track's weight, its entry face, the leg's exit face, and the number of
 * its segments. Where the track goes on, the exit is written as ~face, which is negative.
 */
export const TRACK_RECORD = 8;

/** Tracks with the same polar angles, as the kernel reads them. */
export interface TrackSet extends Segments {
  readonly rule: PolarRule;
  readonly records: Float64Array;
}

/** Collects tracks. After each `walk`, either `keep` the track or walk another in its place. */
export class TrackWriter {
  readonly segments: SegmentBuffer = new SegmentBuffer();
  readonly #mesh: Walkable;
  readonly #mirrorFaces: ReadonlySet<number>;
  #records = new Float64Array(256 * TRACK_RECORD);
  /** Where the first and the last record of the track in hand begin. */
  #record = 0;
  #leg = 0;
  /** How long the last leg was, and what it ended on: as in `cells.across`. */
  #legLength = 0;
  #legEnd = 0;

  constructor(mesh: Walkable, mirrorFaces: MirrorFaces = []) {
    this.#mesh = mesh;
    this.#mirrorFaces = new Set(mirrorFaces);
  }

  /**
   * Follows a ray from (x, y) on a side of a cell, along the unit vector (dx, dy), until it meets a real face or has gone
   * `reach` metres. Returns the width, across the ray, of the narrowest cell on the way, and gives up at one that is
   * below `tooNarrow`. In a slab y and dy are 0.
   */
  walk(x: number, y: number, dx: number, dy: number, cell: number, reach: number, tooNarrow = 0): number {
    this.#leg = this.#record;
    this.segments.begin();
    let narrowest = this.#walkLeg(x, y, dx, dy, cell, reach, tooNarrow);
    for (let bounce = 0; bounce < MOST_BOUNCES && this.#mirrorFaces.has(~this.#legEnd); bounce++) {
      reach -= this.#legLength;
      if (reach <= 0 || narrowest < tooNarrow) break;
      narrowest = Math.min(narrowest, this.#walkReflection(~this.#legEnd, reach, tooNarrow));
    }
    return narrowest;
  }

  keep(weight: number, entry: number, exit: number): void {
    this.#records[this.#leg + 6] = exit;
    for (; this.#record <= this.#leg; this.#record += TRACK_RECORD) {
      this.#records[this.#record + 4] = weight;
      this.#records[this.#record + 5] = entry;
    }
    this.segments.keep();
  }

  /** Hands over the kept tracks, and starts afresh. */
  finish(rule: PolarRule): TrackSet {
    const records = this.#records.slice(0, this.#record);
    this.#record = 0;
    return { rule, records, ...this.segments.finish() };
  }

  #walkLeg(x: number, y: number, dx: number, dy: number, cell: number, reach: number, tooNarrow: number): number {
    if (this.#leg === this.#records.length) this.#grow();
    const before = this.segments.inHand;
    this.#records[this.#leg] = x;
    this.#records[this.#leg + 1] = y;
    this.#records[this.#leg + 2] = dx;
    this.#records[this.#leg + 3] = dy;
    const narrowest =
      this.#mesh.dimension === 1
        ? this.#walkSlab(x, dx, cell, reach)
        : this.#walkPlane(x, y, dx, dy, cell, reach, tooNarrow);
    this.#records[this.#leg + 7] = this.segments.inHand - before;
    return narrowest;
  }

  /** Adds the leg that follows the last one, which has ended on a mirror. */
  #walkReflection(face: number, reach: number, tooNarrow: number): number {
    const { dimension, points, faces } = this.#mesh;
    const records = this.#records;
    const leg = this.#leg;
    const dx = records[leg + 2];
    const dy = records[leg + 3];
    records[leg + 6] = ~face;
    this.#leg += TRACK_RECORD;
    if (dimension === 1) return this.#walkLeg(points[faces.from[face]], 0, -dx, 0, faces.cell[face], reach, 0);

    const fromX = points[2 * faces.from[face]];
    const fromY = points[2 * faces.from[face] + 1];
    const alongX = points[2 * faces.to[face]] - fromX;
    const alongY = points[2 * faces.to[face] + 1] - fromY;
    const met = ((records[leg + 1] - fromY) * dx - (records[leg] - fromX) * dy) / (alongY * dx - alongX * dy);
    // From the very end of the face, the reflection might miss the face's cell.
    const share = clamp(met, 1e-9, 1 - 1e-9);
    const twiceAlong = (2 * (dx * alongX + dy * alongY)) / (alongX * alongX + alongY * alongY);
    const [x, y] = [fromX + share * alongX, fromY + share * alongY];
    return this.#walkLeg(x, y, twiceAlong * alongX - dx, twiceAlong * alongY - dy, faces.cell[face], reach, tooNarrow);
  }

  #walkSlab(x: number, dx: number, cell: number, reach: number): number {
    const { points, cells } = this.#mesh;
    let travelled = 0;
    while (cell >= 0 && travelled < reach) {
      const side = cells.start[cell] + (dx > 0 ? 1 : 0);
      const exit = Math.min(reach, (points[cells.corners[side]] - x) * dx);
      this.segments.add(cell, exit - travelled);
      travelled = exit;
      cell = cells.across[side];
    }
    this.#legLength = travelled;
    this.#legEnd = cell;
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
      exit = Math.min(exit, reach);
      if (exit > travelled) {
        this.segments.add(cell, exit - travelled);
        travelled = exit;
      }
      if (leftmost - rightmost < narrowest) narrowest = leftmost - rightmost;
      cell = across[exitSide];
    }
    this.#legLength = travelled;
    this.#legEnd = cell;
    return narrowest;
  }

  #grow(): void {
    const records = new Float64Array(2 * this.#records.length);
    records.set(this.#records);
    this.#records = records;
  }
}
