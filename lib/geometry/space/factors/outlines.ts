// How the outlines of polygons meet. An edge goes by the corner at which it begins.
import type { Polygons } from "./scene.js";

export class Outlines {
  /** The polygon of each corner. */
  readonly owner: Int32Array;
  /** The corner at which each edge ends. */
  readonly next: Int32Array;
  readonly #corners: Float64Array;
  /** The corners at one point, and rarely a few others, form a chain. This is the last corner in each, by its key. */
  readonly #last = new Map<number, number>();
  /** The corner before each in its chain, or −1. */
  readonly #before: Int32Array;

  constructor({ count, start, corners }: Polygons) {
    this.#corners = corners;
    this.owner = new Int32Array(start[count]);
    this.next = new Int32Array(start[count]);
    this.#before = new Int32Array(start[count]);
    for (let polygon = 0; polygon < count; polygon++) this.#add(polygon, start[polygon], start[polygon + 1]);
  }

  /** The edges that run between the very same points as this one, but the other way. */
  reversesOf(edge: number): number[] {
    const found: number[] = [];
    const end = this.next[edge];
    for (let other = this.#last.get(this.#keyOf(end)) ?? -1; other >= 0; other = this.#before[other])
      if (this.#isSame(this.next[other], edge) && this.#isSame(other, end)) found.push(other);
    return found;
  }

  #add(polygon: number, first: number, end: number): void {
    for (let corner = first; corner < end; corner++) {
      const key = this.#keyOf(corner);
      this.owner[corner] = polygon;
      this.next[corner] = corner + 1 < end ? corner + 1 : first;
      this.#before[corner] = this.#last.get(key) ?? -1;
      this.#last.set(key, corner);
    }
  }

  #keyOf(corner: number): number {
    const corners = this.#corners;
    return corners[3 * corner] + Math.SQRT2 * corners[3 * corner + 1] + Math.PI * corners[3 * corner + 2];
  }

  #isSame(a: number, b: number): boolean {
    const corners = this.#corners;
    for (let axis = 0; axis < 3; axis++) if (corners[3 * a + axis] !== corners[3 * b + axis]) return false;
    return true;
  }
}
