// Moves a ray in a straight line from tile to tile.
import type { Ray } from "./ray.js";
import { faceAt, type Terrain } from "./terrain.js";

/** Stands for the face where a walk has ended before it met one. */
export const IN_MEDIUM = -1;

export abstract class Walker {
  /** The tiles that the last walk crossed, and the length of the ray in each, in metres. */
  readonly tiles: Int32Array;
  readonly lengths: Float64Array;
  crossed = 0;

  constructor({ cellOfTile }: Terrain) {
    // A line crosses a convex tile once. The rest is for rounding.
    this.tiles = new Int32Array(2 * cellOfTile.length + 8);
    this.lengths = new Float64Array(this.tiles.length);
  }

  /**
   * Moves the ray until it meets a face, which is returned, or until it has gone an optical `depth`.
   * `coefficients` gives the optical depth of a metre in each tile.
   */
  abstract walk(ray: Ray, coefficients: Float64Array, depth: number): number;
}

export class SlabWalker extends Walker {
  readonly #terrain: Terrain;

  constructor(terrain: Terrain) {
    super(terrain);
    this.#terrain = terrain;
  }

  override walk(ray: Ray, coefficients: Float64Array, depth: number): number {
    const { points, corners, across } = this.#terrain;
    const stretch = 1 / (ray.dx || 1e-300);
    let travelled = 0;
    let gone = 0;
    let crossed = 0;
    let beyond = ray.tile;
    while (beyond >= 0 && gone <= depth) {
      const tile = (ray.tile = beyond);
      const side = 2 * tile + (stretch > 0 ? 1 : 0);
      let length = Math.max(0, (points[corners[side]] - ray.x) * stretch - travelled);
      gone += length * coefficients[tile];
      if (gone > depth) length -= (gone - depth) / coefficients[tile];
      else beyond = across[side];
      this.tiles[crossed] = tile;
      this.lengths[crossed++] = length;
      travelled += length;
    }
    this.crossed = crossed;
    ray.x += travelled * ray.dx;
    ray.y += travelled * ray.dy;
    return beyond < 0 ? ~beyond : IN_MEDIUM;
  }
}

/**
 * A ray leaves a tile by the side that runs from its right to its left. So from the side by which it came in, it goes
 * round the tile until a corner lies on its left. Neighbours agree on which hand each corner lies, so no ray is lost
 * at a corner, or along a side.
 */
export class PlaneWalker extends Walker {
  readonly #terrain: Terrain;
  /** For each side: x and y of its end. */
  readonly #ends: Float64Array;
  /** For each side: the next one round its tile, then the side of the tile beyond that starts from the same corner. */
  readonly #links: Int32Array;

  constructor(terrain: Terrain) {
    super(terrain);
    this.#terrain = terrain;
    const { points, start, corners, across } = terrain;
    this.#ends = new Float64Array(2 * corners.length);
    this.#links = new Int32Array(2 * corners.length);
    for (let tile = 0; tile + 1 < start.length; tile++) {
      for (let side = start[tile + 1] - 1, next = start[tile]; next < start[tile + 1]; side = next++) {
        this.#ends[2 * side] = points[2 * corners[next]];
        this.#ends[2 * side + 1] = points[2 * corners[next] + 1];
        this.#links[2 * side] = next;
        if (across[side] >= 0) this.#links[2 * side + 1] = corners.indexOf(corners[side], start[across[side]]);
      }
    }
  }

  override walk(ray: Ray, coefficients: Float64Array, depth: number): number {
    const { points, corners, across, borders } = this.#terrain;
    const { tiles, lengths } = this;
    const ends = this.#ends;
    const links = this.#links;
    let side = this.#firstExit(ray);
    const { x, y, dx, dy } = ray;
    const stretch = 1 / (dx * dx + dy * dy);
    // Where the side's first corner lies from the ray: to its left, and along it.
    let fromOffset = (points[2 * corners[side] + 1] - y) * dx - (points[2 * corners[side]] - x) * dy;
    let fromAhead = (points[2 * corners[side]] - x) * dx + (points[2 * corners[side] + 1] - y) * dy;
    let tile = ray.tile;
    let travelled = 0;
    let gone = 0;
    let crossed = 0;
    let face = IN_MEDIUM;
    for (;;) {
      const toX = ends[2 * side] - x;
      const toY = ends[2 * side + 1] - y;
      const toOffset = toY * dx - toX * dy;
      const toAhead = toX * dx + toY * dy;
      if (toOffset < 0) {
        fromOffset = toOffset;
        fromAhead = toAhead;
        side = links[2 * side];
        continue;
      }
      const share = fromOffset / (fromOffset - toOffset);
      let length = (fromAhead + share * (toAhead - fromAhead)) * stretch - travelled;
      if (length < 0) length = 0;
      gone += length * coefficients[tile];
      if (gone > depth) length -= (gone - depth) / coefficients[tile];
      tiles[crossed] = tile;
      lengths[crossed++] = length;
      travelled += length;
      if (gone > depth || crossed === tiles.length) break;
      if (across[side] < 0) {
        face = borders ? faceAt(borders, ~across[side], share) : ~across[side];
        break;
      }
      tile = across[side];
      side = links[2 * side + 1];
    }
    this.crossed = crossed;
    ray.x = x + travelled * dx;
    ray.y = y + travelled * dy;
    ray.tile = tile;
    return face;
  }

  /** The side by which the ray leaves the tile that it starts in. */
  #firstExit(ray: Ray): number {
    const { start } = this.#terrain;
    const ends = this.#ends;
    const first = start[ray.tile];
    const last = start[ray.tile + 1] - 1;
    for (let attempt = 0; attempt < 2; attempt++) {
      const { x, y, dx, dy } = ray;
      let fromOffset = (ends[2 * last + 1] - y) * dx - (ends[2 * last] - x) * dy;
      for (let side = first; side <= last; side++) {
        const toOffset = (ends[2 * side + 1] - y) * dx - (ends[2 * side] - x) * dy;
        if (fromOffset < 0 && toOffset >= 0) return side;
        fromOffset = toOffset;
      }
      this.#bringWithin(ray, first, last);
    }
    throw new RangeError(`A ray from (${ray.x}, ${ray.y}) finds no way out of tile ${ray.tile}.`);
  }

  /** A ray that starts in a very corner can miss its own tile by rounding. One that runs along z never leaves it. */
  #bringWithin(ray: Ray, first: number, last: number): void {
    const { x, y } = ray;
    for (let side = first; side <= last; side++) {
      ray.x += 1e-4 * (this.#ends[2 * side] - x);
      ray.y += 1e-4 * (this.#ends[2 * side + 1] - y);
    }
    if (ray.dx === 0 && ray.dy === 0) ray.dx = 1e-9;
  }
}
