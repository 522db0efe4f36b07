// The rule for gas flames that code_saturne names after Magnussen, Kent and Honnery.
import { pressureOutside } from "./fits.js";
import { oneGreyGas } from "./grey.js";
import { moleFraction } from "./mixture.js";
import type { GasModel, GasState } from "./model.js";

/** In 1/(m K), and in 1/m. */
const SOOT_FACTOR = 1225;
const GAS_FACTOR = 0.1;

const absorption = (state: GasState): number =>
  SOOT_FACTOR * state.soot * state.temperature + GAS_FACTOR * (moleFraction(state, "H2O") + moleFraction(state, "CO2"));

export const magnussen: GasModel = {
  name: "magnussen",
  species: ["H2O", "CO2"],
  greyGases: 1,
  // No range is published, but the rule knows nothing of pressure.
  outOfRange: (state) => pressureOutside(state),
  prepare: () => oneGreyGas(absorption),
};
