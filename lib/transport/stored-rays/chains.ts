// Where the mesh is split, a ray is a chain of pieces that lie in different parts. Each brings what it emits, and what it
// transmits of the next. A piece's address is 65,536 times the number of its batch, plus its place there.
import { sum } from "../../core/arrays.js";
import type { Links } from "./caster.js";

export const addressOf = (batch: number, piece: number): number => batch * 65_536 + piece;

export class Chains {
  readonly #next: readonly Int32Array[];
  /** The pieces that go on in another, each after that other. */
  readonly #order: Int32Array;

  /** `next` must hold addresses by now. */
  constructor(batches: readonly Links[]) {
    const next = (this.#next = batches.map((links) => links.next));
    const order = new Int32Array(sum(next.map(({ length }) => length)));
    const isListed = next.map(({ length }) => new Uint8Array(length));
    let count = 0;
    next.forEach((own, batch) => {
      for (let piece = 0; piece < own.length; piece++) {
        const first = count;
        for (let at = addressOf(batch, piece); next[at >> 16][at & 65_535] >= 0 && !isListed[at >> 16][at & 65_535];) {
          isListed[at >> 16][at & 65_535] = 1;
          order[count++] = at;
          at = next[at >> 16][at & 65_535];
        }
        if (count > first + 1) order.subarray(first, count).reverse();
      }
    });
    this.#order = order.slice(0, count);
  }

  /** Turns what each piece emits into all that it brings. Those that end on a wall must have that already. */
  resolve(values: readonly Float64Array[]): void {
    const [order, next] = [this.#order, this.#next];
    for (let i = 0; i < order.length; i++) {
      const own = values[order[i] >> 16];
      const piece = order[i] & 65_535;
      const after = next[order[i] >> 16][piece];
      own[2 * piece] += own[2 * piece + 1] * values[after >> 16][2 * (after & 65_535)];
    }
  }
}
