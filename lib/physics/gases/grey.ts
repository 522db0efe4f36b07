import type { GasState, GreyGases } from "./model.js";

/** One grey gas that fills the spectrum, with an absorption in 1/m. */
export function oneGreyGas(absorptionOf: (state: GasState) => number): GreyGases {
  return {
    absorption: (state, into) => void (into[0] = absorptionOf(state)),
    weights: (_state, _temperature, into) => void (into[0] = 1),
  };
}

/** The absorption in 1/m of the grey gas that has this emissivity over a path in m. */
export const absorptionFromEmissivity = (emissivity: number, pathLength: number): number =>
  -Math.log1p(-Math.min(emissivity, 0.999)) / pathLength;
