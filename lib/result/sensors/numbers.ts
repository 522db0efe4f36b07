// The numbers that steer one ray. The first are a point of Halton's sequence, shifted at random so that replicates are
// independent. The rest are pseudo-random.
import { combine } from "../../core/hash.js";

const BASES = [2, 3, 5, 7, 11, 13, 17, 19];

const asShare = (bits: number): number => ((bits >>> 0) + 0.5) / 2 ** 32;

export class RayNumbers {
  #stream = 0;
  #index = 0;
  #spread = 0;
  #drawn = 0;

  /** Turns to the ray of this index in a stream. */
  begin(stream: number, index: number): void {
    this.#stream = stream;
    this.#index = index;
    this.#spread = this.#drawn = 0;
  }

  /** For a choice that gains from being spread evenly over the rays of a stream. */
  even(): number {
    if (this.#spread === BASES.length) return this.random();
    const axis = this.#spread++;
    return (radicalInverse(this.#index, BASES[axis]) + asShare(combine(this.#stream, ~axis))) % 1;
  }

  random(): number {
    return asShare(combine(combine(this.#stream, this.#index), this.#drawn++));
  }
}

function radicalInverse(index: number, base: number): number {
  let inverse = 0;
  for (let rest = index, place = 1 / base; rest > 0; rest = (rest / base) | 0, place /= base)
    inverse += (rest % base) * place;
  return inverse;
}

/** Writes the unit vector at this cosine to a unit `axis`, and a `share` of a turn around it. */
export function directionAround(axis: ArrayLike<number>, cosine: number, share: number, direction: Float64Array): void {
  const x = axis[0];
  const y = axis[1];
  const z = axis[2];
  const sine = Math.sqrt(Math.max(0, 1 - cosine * cosine));
  const first = sine * Math.cos(2 * Math.PI * share);
  const second = sine * Math.sin(2 * Math.PI * share);
  const sign = z < 0 ? -1 : 1;
  const scale = -1 / (sign + z);
  direction[0] = cosine * x + first * (1 + sign * x * x * scale) + second * x * y * scale;
  direction[1] = cosine * y + first * sign * x * y * scale + second * (sign + y * y * scale);
  direction[2] = cosine * z - first * sign * x - second * y;
}
