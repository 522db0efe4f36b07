// The numbers between 0 and 1 that decide each ray's fate.
//
// A ray takes them one after another, so it is a point in a cube of many dimensions. Pseudo-random points leave clumps
// and gaps; Sobol's fill the cube evenly, and converge faster. Owen's scrambling makes each of them uniformly random
// again while keeping the set even. So estimates have no bias, and differently scrambled sets show their error.
import { range } from "../../core/arrays.js";
import { combine, mix } from "../../core/hash.js";

/** Primitive polynomials and first direction numbers: Joe and Kuo, SIAM Journal on Scientific Computing 30, 2008. */
const SOBOL = [
  { polynomial: 0b11, first: [1] },
  { polynomial: 0b111, first: [1, 3] },
  { polynomial: 0b1011, first: [1, 3, 1] },
  { polynomial: 0b1101, first: [1, 1, 1] },
  { polynomial: 0b10011, first: [1, 1, 3, 3] },
  { polynomial: 0b11001, first: [1, 3, 5, 13] },
  { polynomial: 0b100101, first: [1, 1, 5, 5, 17] },
];

/** Enough for a ray's start and its first scattering. Later numbers are pseudo-random. */
const DIMENSIONS = 1 + SOBOL.length;

/** For each dimension, what each bit of a point's index adds to its coordinate. Their bits are stored in reverse. */
const DIRECTIONS = Int32Array.from([range(32).map((bit) => 1 << bit), ...SOBOL.map(directionNumbers)].flat());

function directionNumbers({ polynomial, first }: (typeof SOBOL)[number]): number[] {
  const degree = first.length;
  const numbers = first.map((odd, bit) => odd << (31 - bit));
  for (let bit = degree; bit < 32; bit++) {
    numbers[bit] = numbers[bit - degree] >>> degree;
    for (let back = 1; back <= degree; back++)
      if ((polynomial >> (degree - back)) & 1) numbers[bit] ^= numbers[bit - back];
  }
  return numbers.map(reversed);
}

export class Sequence {
  /** How many numbers of each point are Sobol's. */
  readonly #even: number;
  /** Two for each dimension, and two for the pseudo-random numbers. */
  readonly #keys = new Int32Array(2 * DIMENSIONS + 2);
  readonly #point = new Int32Array(DIMENSIONS);
  #index = 0;
  #taken = 0;

  constructor(isLowDiscrepancy: boolean) {
    this.#even = isLowDiscrepancy ? DIMENSIONS : 0;
  }

  /** Goes to a point of the stream that a seed and two labels name. It is the same on any thread, in any order. */
  start(seed: number, label: number, replicate: number, index: number): void {
    const [low, high] = [seed | 0, Math.floor(seed / 2 ** 32)];
    const keyOf = (salt: number): number => combine(combine(combine(combine(salt, high), low), label), replicate);
    const [first, second] = [keyOf(0), keyOf(1)];
    for (let key = 0; key < this.#keys.length; key++) this.#keys[key] = combine(first + key, second);
    this.#point.fill(0);
    // In the order of the Gray code, each point differs from the one before by a single direction number.
    for (let bit = 0, code = index ^ (index >>> 1); code !== 0; bit++, code >>>= 1) if (code & 1) this.#flip(bit);
    this.#index = index;
    this.#taken = 0;
  }

  nextPoint(): void {
    const index = ++this.#index;
    this.#flip(31 - Math.clz32(index & -index));
    this.#taken = 0;
  }

  /** The point's next coordinate. It is never 0 or 1. */
  next(): number {
    return (this.#nextBits() + 2147483648.5) / 4294967296;
  }

  /** Whole numbers pass between functions for nothing, while fractions would each be an object to collect. */
  #nextBits(): number {
    const keys = this.#keys;
    const taken = this.#taken++;
    return taken < this.#even
      ? reversed(scrambled(this.#point[taken], keys[2 * taken], keys[2 * taken + 1]))
      : mix((mix(this.#index ^ keys[2 * DIMENSIONS]) + Math.imul(taken, 0x9e3779b9)) ^ keys[2 * DIMENSIONS + 1]);
  }

  #flip(bit: number): void {
    const point = this.#point;
    for (let axis = 0; axis < DIMENSIONS; axis++) point[axis] ^= DIRECTIONS[32 * axis + bit];
  }
}

/**
 * Flips each bit or not, by the keys and the bits below it. On reversed bits that is Owen's scrambling. The multipliers
 * are Laine and Karras's, as given by Burley, Journal of Computer Graphics Techniques 9, 2020.
 */
function scrambled(bits: number, offset: number, factor: number): number {
  bits = (bits + offset) | 0;
  bits ^= Math.imul(bits, 0x6c50b47c);
  bits = Math.imul(bits, factor | 1);
  bits ^= Math.imul(bits, 0xb82f1e52);
  return bits ^ Math.imul(bits, 0xc7afe638);
}

function reversed(bits: number): number {
  bits = ((bits >>> 1) & 0x55555555) | ((bits & 0x55555555) << 1);
  bits = ((bits >>> 2) & 0x33333333) | ((bits & 0x33333333) << 2);
  bits = ((bits >>> 4) & 0x0f0f0f0f) | ((bits & 0x0f0f0f0f) << 4);
  bits = ((bits >>> 8) & 0x00ff00ff) | ((bits & 0x00ff00ff) << 8);
  return (bits >>> 16) | (bits << 16);
}
