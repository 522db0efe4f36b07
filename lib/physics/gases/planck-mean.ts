// The Planck means of the TNF Workshop, fitted to RADCAL. They hold for a gas that is optically thin.
import fits from "../../../data/gases/planck-mean.json" with { type: "json" };
import { heldWithin, type Limits, polynomial, temperatureOutside } from "./fits.js";
import { oneGreyGas } from "./grey.js";
import { atmospheresOf } from "./mixture.js";
import type { GasModel, GasState } from "./model.js";
import { sootMeanAbsorption } from "./soot.js";

const TEMPERATURES: Limits = [300, 2500];

/** In 1/m, without the soot. */
export function planckMeanAbsorption(state: GasState): number {
  const temperature = heldWithin(state.temperature, TEMPERATURES);
  return (
    atmospheresOf(state, "H2O") * polynomial(fits.H2O, 1000 / temperature) +
    atmospheresOf(state, "CO2") * polynomial(fits.CO2, 1000 / temperature) +
    atmospheresOf(state, "CO") * polynomial(temperature <= 750 ? fits.coolCO : fits.hotCO, temperature) +
    atmospheresOf(state, "CH4") * polynomial(fits.CH4, temperature)
  );
}

export const planckMean: GasModel = {
  name: "planck-mean",
  species: ["H2O", "CO2", "CO", "CH4"],
  greyGases: 1,
  outOfRange: (state) => temperatureOutside(state, TEMPERATURES),
  prepare: () => oneGreyGas((state) => planckMeanAbsorption(state) + sootMeanAbsorption(state.soot, state.temperature)),
};
