// The option `quadrature` of .trace().
import * as v from "valibot";
import { LIMITS } from "../../core/limits.js";
import { counted } from "../../core/words.js";
import { directionCount, type Quadrature } from "../../transport/ordinates/quadrature.js";
import { optionsOf, wholeNumber, type Schema } from "../checking.js";

/** Beyond this order, weights of the level-symmetric sets come close to 0. */
const HIGHEST_S = 32;
const HIGHEST_T = Math.floor(Math.sqrt(LIMITS.ordinates / 8));

function isNamedSet(input: unknown): boolean {
  const [, family, digits] = (typeof input === "string" && /^([ST])([1-9]\d*)$/.exec(input)) || [];
  const order = Number(digits);
  return family === "S" ? order % 2 === 0 && order >= 4 && order <= HIGHEST_S : order <= HIGHEST_T;
}

const NAMED = v.custom<string>(
  isNamedSet,
  `"S4", "S6" and so on up to "S${HIGHEST_S}"; "T1" to "T${HIGHEST_T}"; or a product set { polar, azimuthal }`,
);

const PRODUCT = v.pipe(
  optionsOf({
    polar: v.pipe(wholeNumber(4, 256), v.multipleOf(2, "an even number")),
    azimuthal: v.pipe(wholeNumber(4), v.multipleOf(4, "a multiple of 4")),
  }),
  v.check(
    (set) => directionCount(set) <= LIMITS.ordinates,
    `a set of at most ${counted(LIMITS.ordinates, "direction")}`,
  ),
);

export const QUADRATURE: Schema<Quadrature> = v.lazy((input) => (typeof input === "object" && input ? PRODUCT : NAMED));
