// The Planck means that ABLATE names after Zimmer.
import fits from "../../../data/gases/zimmer.json" with { type: "json" };
import { heldWithin, type Limits, polynomial, temperatureOutside } from "./fits.js";
import { oneGreyGas } from "./grey.js";
import { atmospheresOf } from "./mixture.js";
import type { GasModel, GasState } from "./model.js";
import { sootMeanAbsorption } from "./soot.js";

const TEMPERATURES: Limits = [500, 2500];

/** In 1/m, without the soot, from the fits at a `temperature` in K. */
export function zimmerAbsorption(state: GasState, temperature: number): number {
  return (
    atmospheresOf(state, "H2O") * 10 ** polynomial(fits.H2O, temperature / 300) +
    atmospheresOf(state, "CO2") * 10 ** polynomial(fits.CO2, temperature / 300) +
    atmospheresOf(state, "CO") * polynomial(temperature <= 750 ? fits.coolCO : fits.hotCO, temperature) +
    atmospheresOf(state, "CH4") * polynomial(fits.CH4, temperature)
  );
}

export const zimmer: GasModel = {
  name: "zimmer",
  species: ["H2O", "CO2", "CO", "CH4"],
  greyGases: 1,
  outOfRange: (state) => temperatureOutside(state, TEMPERATURES),
  prepare: () =>
    oneGreyGas(
      (state) =>
        zimmerAbsorption(state, heldWithin(state.temperature, TEMPERATURES)) +
        sootMeanAbsorption(state.soot, state.temperature),
    ),
};
