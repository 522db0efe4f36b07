// What the elements along one track exchange with each other.
//
// A track meets a face, some cells and another face. At each polar angle, a cell of optical thickness τ along the ray
// stops the share a = 1 − exp(−τ) of it, and by Kirchhoff's law emits in the same measure; a face has a = 1. So two
// of them exchange a_i a_j times what passes between them, and a cell keeps τ − a of its own emission each way. These
// are products of positive numbers, so no digits are lost however thin or thick the cells.
import { range } from "../../core/arrays.js";
import { packedIndex, type SymmetricMatrix } from "../../core/symmetric-matrix.js";
import type { PolarRule } from "./polar.js";
import type { SegmentBuffer } from "./segments.js";

/** The elements that a track meets, in order, and the optical thickness of each in the plane. A face's is infinite. */
export interface Crossings {
  readonly elements: number[];
  readonly depths: number[];
  /** The sum of those of the cells. */
  readonly depth: number;
}

/** Those of the track that was last walked. In the matrix, so many `faces` come before the cells. */
export function crossingsOf(
  segments: SegmentBuffer,
  entry: number,
  exit: number,
  faces: number,
  extinction: Float64Array,
): Crossings {
  const [elements, depths] = [[entry], [Infinity]];
  let depth = 0;
  segments.eachInHand((crossed, length) => {
    if (extinction[crossed] === 0) return;
    elements.push(faces + crossed);
    depths.push(extinction[crossed] * length);
    depth += extinction[crossed] * length;
  });
  elements.push(exit);
  depths.push(Infinity);
  return { elements, depths, depth };
}

/** A beam that has faded to this share of itself is followed no further. */
const FADED = 1e-30;
/** Steps of the golden ratio fill [0, 1) evenly, and never keep time with a mesh. */
const GOLDEN_STEP = (Math.sqrt(5) - 1) / 2;

export class PairScorer {
  readonly #entries: Float64Array;
  readonly #rowStarts: Uint32Array;
  /** For each crossing, what it stops at each of the four angles, then what it passes. */
  #shares = new Float64Array(0);
  /** The weight of each angle in a flux along the track in hand. */
  readonly #weights = new Float64Array(4);
  #luck = 0;

  constructor(areas: SymmetricMatrix) {
    this.#entries = areas.entries;
    this.#rowStarts = Uint32Array.from(range(areas.order), (row) => packedIndex(row, 0));
  }

  /**
   * Adds a track to the exchange areas. Its weight is as in families.ts. What a cell sends to cells more than
   * `exactReach` crossings away is only sampled.
   */
  add({ elements, depths }: Crossings, { projections, weights }: PolarRule, weight: number, exactReach: number): void {
    const last = elements.length - 1;
    if (this.#shares.length < 8 * elements.length) this.#shares = new Float64Array(16 * elements.length);
    for (let lane = 0; lane < 4; lane++) this.#weights[lane] = weight * weights[lane] * projections[lane];
    for (let i = 0; i <= last; i++) this.#cross(i, elements[i], depths[i], projections);
    this.#followBeam(elements, 0, 1, last, last);
    this.#followBeam(elements, last, -1, last - 1, last);
    for (let i = 1; i < last; i++) this.#followBeam(elements, i, 1, last - 1 - i, Math.min(exactReach, last));
  }

  /** Finds a crossing's shares, and scores what a cell keeps of its own emission. */
  #cross(crossing: number, element: number, planeDepth: number, projections: readonly number[]): void {
    let kept = 0;
    for (let lane = 0, at = 8 * crossing; lane < 4; lane++, at++) {
      const depth = planeDepth / projections[lane];
      const isThin = depth < 1e-3;
      const passed = Math.exp(-depth);
      const own = isThin ? depth * depth * (1 / 2 - depth * (1 / 6 - depth / 24)) : depth - 1 + passed;
      this.#shares[at] = isThin ? depth - own : 1 - passed;
      this.#shares[at + 4] = passed;
      kept += this.#weights[lane] * own;
    }
    if (planeDepth < Infinity) this.#entries[this.#rowStarts[element] + element] += 2 * kept;
  }

  /**
   * Shares out what one crossing emits among the next `count`, a `step` apart. Between mirrors a track can be so long
   * that its pairs are too many. So at `exactReach`, and each time that the distance has doubled, half of the beams end
   * and the rest count twice (Russian roulette).
   */
  #followBeam(elements: number[], source: number, step: number, count: number, exactReach: number): void {
    const [entries, rowStarts, shares, from] = [this.#entries, this.#rowStarts, this.#shares, elements[source]];
    let first = this.#weights[0] * shares[8 * source];
    let second = this.#weights[1] * shares[8 * source + 1];
    let third = this.#weights[2] * shares[8 * source + 2];
    let fourth = this.#weights[3] * shares[8 * source + 3];
    // The last angle is the most direct, and fades last.
    const faded = FADED * fourth;
    let luck = (this.#luck = (this.#luck + GOLDEN_STEP) % 1);
    for (let passed = 0, i = source + step; passed < count && fourth > faded; passed++, i += step) {
      if (passed === exactReach) {
        if ((luck *= 2) >= 1) return;
        exactReach *= 2;
        first *= 2;
        second *= 2;
        third *= 2;
        fourth *= 2;
      }
      const at = 8 * i;
      const to = elements[i];
      const stopped = first * shares[at] + second * shares[at + 1] + third * shares[at + 2] + fourth * shares[at + 3];
      // Through a mirror an element may see itself, and then both ways count.
      entries[to > from ? rowStarts[to] + from : rowStarts[from] + to] += to === from ? 2 * stopped : stopped;
      first *= shares[at + 4];
      second *= shares[at + 5];
      third *= shares[at + 6];
      fourth *= shares[at + 7];
    }
  }
}
