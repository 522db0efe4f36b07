// Pearson's (2014) correlation for F(C): the share of a black body's power in those parts of the spectrum where a
// species has a cross-section below C, in m²/mol. F = ½ + ½ tanh z, and z is a polynomial in ξ = ln C.
import fits from "../../../data/gases/pearson.json" with { type: "json" };
import { heldWithin, type Limits, polynomial, pressureOutside, temperatureOutside } from "./fits.js";
import { ATMOSPHERE, moleFraction } from "./mixture.js";
import type { GasState } from "./model.js";

export const PEARSON_SPECIES = ["H2O", "CO2", "CO"] as const;
export type PearsonSpecies = (typeof PEARSON_SPECIES)[number];

/** In K, atm and m²/mol. */
export const PEARSON_TEMPERATURES: Limits = [300, 3000];
const PRESSURES: Limits = [0.1, 50];
export const CROSS_SECTIONS: Limits = [1e-4, 1e3];

export const outsidePearson = (state: GasState): string | undefined =>
  temperatureOutside(state, PEARSON_TEMPERATURES) ?? pressureOutside(state, PRESSURES);

const cubic = (c: Float64Array, x: number): number => c[0] + x * (c[1] + x * (c[2] + x * c[3]));

/** The correlation for one species, which is moved from state to state. */
export class PearsonFit {
  readonly #species: PearsonSpecies;
  /** Two cubics: z at one atmosphere, and the shift that pressure causes. */
  readonly #shape = new Float64Array(4);
  readonly #shift = new Float64Array(4);

  constructor(species: PearsonSpecies) {
    this.#species = species;
  }

  /** The temperatures of the gas and of the black body are in K, and within the range. */
  moveTo(state: GasState, gasTemperature: number, sourceTemperature: number): void {
    const { b, u } = fits[this.#species];
    const gas = gasTemperature / 2500;
    const source = sourceTemperature / 2500;
    const selfBroadening = this.#species === "H2O" ? 1 + 8.17 * moleFraction(state, "H2O") : 1;
    const psi = Math.log(100 * heldWithin(state.pressure / ATMOSPHERE, PRESSURES) * selfBroadening) / 10;
    for (let power = 0; power < 4; power++) {
      let shape = 0;
      let shift = 0;
      for (let inner = 3; inner >= 0; inner--) {
        shape = shape * source + polynomial(b[power][inner], gas);
        shift = (shift + polynomial(u[inner][power], gas * source)) * psi;
      }
      this.#shape[power] = shape;
      this.#shift[power] = shift;
    }
  }

  /** z at ξ. */
  argument(logarithm: number): number {
    const shift = cubic(this.#shift, logarithm);
    return this.#species === "CO" ? cubic(this.#shape, logarithm) - shift : cubic(this.#shape, logarithm - shift);
  }
}
