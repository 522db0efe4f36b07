// The direction numbers of Sobol's sequence, for kernel/sequence.as.ts.
import { range } from "../../core/arrays.js";
import { lazy } from "../../core/lazy.js";

/** Primitive polynomials and first direction numbers: Joe and Kuo, SIAM Journal on Scientific Computing 30, 2008. */
const POLYNOMIALS = [
  { polynomial: 0b11, first: [1] },
  { polynomial: 0b111, first: [1, 3] },
  { polynomial: 0b1011, first: [1, 3, 1] },
  { polynomial: 0b1101, first: [1, 1, 1] },
  { polynomial: 0b10011, first: [1, 1, 3, 3] },
  { polynomial: 0b11001, first: [1, 3, 5, 13] },
  { polynomial: 0b100101, first: [1, 1, 5, 5, 17] },
];

/** For each bit of a point's index, what it adds to each coordinate, with the bits in reverse. */
export const directionNumbers: () => Int32Array = lazy(() => {
  const axes = [range(32).map((bit) => 1 << bit), ...POLYNOMIALS.map(alongAxis)];
  return Int32Array.from(range(32).flatMap((bit) => axes.map((numbers) => numbers[bit])));
});

function alongAxis({ polynomial, first }: (typeof POLYNOMIALS)[number]): number[] {
  const degree = first.length;
  const numbers = first.map((odd, bit) => odd << (31 - bit));
  for (let bit = degree; bit < 32; bit++) {
    numbers[bit] = numbers[bit - degree] >>> degree;
    for (let back = 1; back <= degree; back++) {
      if ((polynomial >> (degree - back)) & 1) numbers[bit] ^= numbers[bit - back];
    }
  }
  return numbers.map((bits) => range(32).reduce((reversed, bit) => (reversed << 1) | ((bits >>> bit) & 1), 0));
}
