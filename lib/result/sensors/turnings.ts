// The stretches of a ray in which radiation was scattered into it anisotropically. One point of them stands for all.
import { lowerBound } from "../../core/arrays.js";

/** A ray as the walker has it at the stretch's end, then the stretch's length, optical thickness and cell. */
const STRIDE = 10;

export class Turnings {
  /** The share of the reading that all of them stand for. */
  total = 0;
  /** The chosen point, and the ray's direction there. */
  readonly point: Float64Array = new Float64Array(3);
  readonly direction: Float64Array = new Float64Array(3);
  #count = 0;
  #stretches = new Float64Array(64 * STRIDE);
  #runningTotals = new Float64Array(64);

  clear(): void {
    this.total = this.#count = 0;
  }

  add(share: number, ray: Float64Array, length: number, thickness: number, cell: number): void {
    if (this.#count === this.#runningTotals.length) this.#grow();
    const stretches = this.#stretches;
    const at = STRIDE * this.#count;
    for (let entry = 0; entry < 7; entry++) stretches[at + entry] = ray[entry];
    stretches[at + 7] = length;
    stretches[at + 8] = thickness;
    stretches[at + 9] = cell;
    this.#runningTotals[this.#count++] = this.total += share;
  }

  /** Chooses the point before which this share of the total lies, and returns its cell. */
  choose(share: number): number {
    const [totals, stretches] = [this.#runningTotals, this.#stretches];
    const index = Math.min(this.#count - 1, lowerBound(totals.subarray(0, this.#count), share * this.total));
    const before = index > 0 ? totals[index - 1] : 0;
    const within = (share * this.total - before) / (totals[index] - before) || 0;
    const at = STRIDE * index;
    const depth = Math.min(1, -Math.log1p(within * Math.expm1(-stretches[at + 8])) / stretches[at + 8]);
    const reach = stretches[at + 6] - stretches[at + 7] + depth * stretches[at + 7];
    for (let axis = 0; axis < 3; axis++) {
      this.direction[axis] = stretches[at + 3 + axis];
      this.point[axis] = stretches[at + axis] + reach * this.direction[axis];
    }
    return stretches[at + 9];
  }

  #grow(): void {
    const [stretches, totals] = [this.#stretches, this.#runningTotals];
    (this.#stretches = new Float64Array(2 * stretches.length)).set(stretches);
    (this.#runningTotals = new Float64Array(2 * totals.length)).set(totals);
  }
}
