// Follows a ray from cell to cell, in any dimension, with the exact length of its path in each.
import { keptFor } from "../core/lazy.js";
import type { Mesh } from "./mesh.js";
import { firstSides } from "./side-shape.js";

/** What a walk needs of a mesh, in plain data. */
export interface Walkable {
  readonly dimension: number;
  readonly first: Int32Array;
  readonly across: Int32Array;
  /** For each side: in a slab its x, in a plane the x and y where it begins, and in space its outward normal n and n·x. */
  readonly sides: Float64Array;
  readonly faceNormals: Float64Array;
  readonly faceCells: Int32Array;
}

export const walkableOf: (mesh: Mesh) => Walkable = keptFor((mesh) => {
  const { dimension, points, faces, cells } = mesh;
  const sides =
    mesh.dimension === 3
      ? mesh.cells.planes
      : new Float64Array(dimension * cells.corners.length).map(
          (_, i) => points[dimension * cells.corners[Math.floor(i / dimension)] + (i % dimension)],
        );
  return {
    dimension,
    first: firstSides(mesh),
    across: cells.across,
    sides,
    faceNormals: faces.normal,
    faceCells: faces.cell,
  };
});

/** More steps of no length than a ray takes through any corner. */
const MOST_STALLS = 24;

export class RayWalker {
  /**
   * Where the ray set out or was last reflected, its direction, and how far it has come from there. Lengths are measured
   * from that one point, so no error adds up. In a slab or a plane the direction may point out of the mesh, but not only so.
   */
  readonly ray = new Float64Array(7);
  /** The cell that the ray is about to cross, or ~face once it has met one. */
  place = 0;
  readonly #mesh: Walkable;
  #stalls = 0;

  constructor(mesh: Walkable) {
    this.#mesh = mesh;
  }

  /** Sets out from a point in a cell, along the unit vector that begins at `at`. */
  start(cell: number, point: ArrayLike<number>, directions: ArrayLike<number>, at = 0): void {
    for (let axis = 0; axis < 3; axis++) {
      this.ray[axis] = axis < this.#mesh.dimension ? point[axis] : 0;
      this.ray[3 + axis] = directions[at + axis];
    }
    this.ray[6] = 0;
    this.place = cell;
    this.#stalls = 0;
  }

  /** Crosses the cell, and returns the length of the path in it. */
  step(): number {
    const { dimension } = this.#mesh;
    const before = this.ray[6];
    if (dimension === 3) this.#leavePolyhedron();
    else if (dimension === 2) this.#leavePolygon();
    else this.#leaveLayer();
    // Rounding at an edge, or a warped side, can put an exit a little behind the entry.
    this.#stalls = this.ray[6] > before ? 0 : this.#stalls + 1;
    if (this.#stalls > 0) this.ray[6] = before;
    return this.ray[6] - before;
  }

  /** Turns the ray at the face that it has met, as a mirror would. */
  reflect(): void {
    const { dimension, faceNormals, faceCells } = this.#mesh;
    const { ray } = this;
    const at = dimension * ~this.place;
    let cosine = 0;
    for (let axis = 0; axis < dimension; axis++) cosine += ray[3 + axis] * faceNormals[at + axis];
    for (let axis = 0; axis < dimension; axis++) {
      ray[axis] += ray[6] * ray[3 + axis];
      ray[3 + axis] -= 2 * cosine * faceNormals[at + axis];
    }
    ray[6] = 0;
    this.place = faceCells[~this.place];
  }

  #leaveLayer(): void {
    const { across, sides } = this.#mesh;
    const side = 2 * this.place + Number(this.ray[3] > 0);
    this.ray[6] = (sides[side] - this.ray[0]) / this.ray[3];
    this.place = across[side];
  }

  /** By the side that begins on the ray's right and ends on its left. Neighbours agree on that, however near a corner it passes. */
  #leavePolygon(): void {
    const { first, across, sides } = this.#mesh;
    const { ray } = this;
    const start = first[this.place];
    const end = first[this.place + 1];
    let exit = -1;
    let share = 0;
    let nearest = start;
    for (let side = end - 1, next = start, nextLeft = this.#leftOf(start); side >= start; next = side--) {
      const left = this.#leftOf(side);
      if (left < 0 && nextLeft >= 0 && (exit < 0 || this.#ahead(side) > this.#ahead(exit))) {
        exit = side;
        share = left / (left - nextLeft);
        nearest = next;
      }
      nextLeft = left;
    }
    if (exit < 0) nearest = exit = this.#grazedSide(start, end);
    const x = sides[2 * exit] + share * (sides[2 * nearest] - sides[2 * exit]) - ray[0];
    const y = sides[2 * exit + 1] + share * (sides[2 * nearest + 1] - sides[2 * exit + 1]) - ray[1];
    ray[6] = (x * ray[3] + y * ray[4]) / (ray[3] * ray[3] + ray[4] * ray[4]);
    this.place = across[exit];
  }

  /** A ray that sets out on a cell's very rim may pass all its corners on one side. It leaves at the nearest. */
  #grazedSide(start: number, end: number): number {
    let nearest = start;
    for (let side = start; side < end; side++)
      if (Math.abs(this.#leftOf(side)) < Math.abs(this.#leftOf(nearest))) nearest = side;
    return nearest;
  }

  #leftOf(corner: number): number {
    const { sides } = this.#mesh;
    const { ray } = this;
    return ray[3] * (sides[2 * corner + 1] - ray[1]) - ray[4] * (sides[2 * corner] - ray[0]);
  }

  #ahead(corner: number): number {
    const { sides } = this.#mesh;
    return this.ray[3] * sides[2 * corner] + this.ray[4] * sides[2 * corner + 1];
  }

  /**
   * By the first of the planes that it approaches. Those of warped sides do not quite meet in their edges, and a ray in
   * the gap would circle there for ever. So one that has stalled passes over the planes that are behind it already.
   */
  #leavePolyhedron(): void {
    if (this.#stalls <= MOST_STALLS || !this.#leaveBeyond(this.ray[6])) this.#leaveBeyond(-Infinity);
  }

  /** Whether there is a plane beyond a given length of the ray. */
  #leaveBeyond(nearest: number): boolean {
    const { first, across, sides } = this.#mesh;
    const { ray } = this;
    const x = ray[0];
    const y = ray[1];
    const z = ray[2];
    const towardX = ray[3];
    const towardY = ray[4];
    const towardZ = ray[5];
    let exit = first[this.place];
    let reach = Infinity;
    for (let side = exit, at = 4 * side, end = first[this.place + 1]; side < end; side++, at += 4) {
      const approach = sides[at] * towardX + sides[at + 1] * towardY + sides[at + 2] * towardZ;
      if (approach <= 0) continue;
      const gap = sides[at + 3] - sides[at] * x - sides[at + 1] * y - sides[at + 2] * z;
      if (gap >= reach * approach || gap / approach <= nearest) continue;
      reach = gap / approach;
      exit = side;
    }
    if (reach === Infinity) return false;
    ray[6] = reach;
    this.place = across[exit];
    return true;
  }
}
