// What the elements along one track exchange with each other.
//
// A track meets a face, some cells and another face. At each polar angle, a cell of optical thickness τ along the ray
// stops the share a = 1 − exp(−τ) of it, and by Kirchhoff's law emits in the same measure; a face has a = 1. So two
// of them exchange a_i a_j times what passes between them, and a cell keeps τ − a of its own emission each way. These
// are products of positive numbers, so no digits are lost however thin or thick the cells.
import { range } from "../../core/arrays.js";
import { packedIndex, type SymmetricMatrix } from "../../core/symmetric-matrix.js";
import type { PolarRule } from "./polar.js";

/** The elements that a track meets, in order, and the optical thickness of each in the plane. A face's is infinite. */
export interface Crossings {
  readonly elements: number[];
  readonly depths: number[];
}

/** The polar angles that are followed at once. */
const LANES = 8;
/** A beam that has faded to this share of itself is followed no further. */
const FADED = 1e-30;

export class PairScorer {
  readonly #entries: Float64Array;
  readonly #rowStarts: Uint32Array;
  readonly #rule: PolarRule;
  /** For each crossing, what it stops at each angle, then what it passes. */
  #shares = new Float64Array(0);
  /** The weight of each angle in a flux. */
  readonly #weights = new Float64Array(LANES);

  /** The rule has a multiple of eight angles. */
  constructor(areas: SymmetricMatrix, rule: PolarRule) {
    this.#entries = areas.entries;
    this.#rowStarts = Uint32Array.from(range(areas.order), (row) => packedIndex(row, 0));
    this.#rule = rule;
  }

  /** Adds a track to the exchange areas. Its weight is as in families.ts. */
  add({ elements, depths }: Crossings, weight: number): void {
    const { projections, weights } = this.#rule;
    if (this.#shares.length < 2 * LANES * depths.length) this.#shares = new Float64Array(4 * LANES * depths.length);
    for (let first = 0; first < weights.length; first += LANES) {
      for (let lane = 0; lane < LANES; lane++) {
        this.#weights[lane] = weight * weights[first + lane] * projections[first + lane];
      }
      for (let i = 0; i < depths.length; i++) this.#cross(i, elements[i], depths[i], first);
      for (let i = 0; i < depths.length - 1; i++) this.#followBeam(elements, i);
    }
  }

  /** Finds a crossing's shares at the angles from `first` on, and scores what it keeps of its own emission. */
  #cross(crossing: number, element: number, planeDepth: number, first: number): void {
    let kept = 0;
    for (let lane = 0, at = 2 * LANES * crossing; lane < LANES; lane++, at++) {
      const depth = planeDepth / this.#rule.projections[first + lane];
      const passed = Math.exp(-depth);
      const own = depth < 1e-3 ? depth * depth * (1 / 2 - depth * (1 / 6 - depth / 24)) : depth - 1 + passed;
      this.#shares[at] = depth < 1e-3 ? depth - own : 1 - passed;
      this.#shares[at + LANES] = passed;
      kept += this.#weights[lane] * own;
    }
    if (planeDepth < Infinity) this.#entries[this.#rowStarts[element] + element] += 2 * kept;
  }

  /** Shares out what one crossing emits among those that follow it. Written out, the lanes stay in registers. */
  // prettier-ignore
  #followBeam(elements: number[], source: number): void {
    const entries = this.#entries, rowStarts = this.#rowStarts, s = this.#shares, w = this.#weights;
    const from = elements[source];
    let at = 2 * LANES * source;
    let a = w[0] * s[at],     b = w[1] * s[at + 1], c = w[2] * s[at + 2], d = w[3] * s[at + 3];
    let e = w[4] * s[at + 4], f = w[5] * s[at + 5], g = w[6] * s[at + 6], h = w[7] * s[at + 7];
    // The last angle is the most direct, and fades last.
    const faded = FADED * h;
    for (let i = source + 1; i < elements.length && h > faded; i++) {
      at += 2 * LANES;
      const to = elements[i];
      entries[to > from ? rowStarts[to] + from : rowStarts[from] + to] +=
        (a * s[at]     + b * s[at + 1] + c * s[at + 2] + d * s[at + 3]) +
        (e * s[at + 4] + f * s[at + 5] + g * s[at + 6] + h * s[at + 7]);
      a *= s[at + 8];  b *= s[at + 9];  c *= s[at + 10]; d *= s[at + 11];
      e *= s[at + 12]; f *= s[at + 13]; g *= s[at + 14]; h *= s[at + 15];
    }
  }
}
