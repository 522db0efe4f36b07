// What the weighted sums of grey gases share: fits for a few mixtures, which are blended for those between.
import { heldWithin, type Limits, polynomial } from "./fits.js";
import { atmospheresOf } from "./mixture.js";
import type { GasState, GreyGases } from "./model.js";
import { absorbingState } from "./reference.js";
import { sootMeanAbsorption } from "./soot.js";

export const WEIGHTED_SUM_SPECIES: readonly string[] = ["H2O", "CO2"];

/** The fit for one mixture. The clear gas is left out. */
export interface MixtureFit {
  /** For each grey gas, in 1/(atm m). */
  readonly k: readonly number[];
  /** For each grey gas, its weight as a polynomial in the temperature. */
  readonly b: readonly (readonly number[])[];
}

/** A fit's `share` in a blend, and the partial pressure in atm that its absorption is for. */
export interface BlendPart {
  readonly fit: MixtureFit;
  readonly share: number;
  readonly pressure: number;
}

export interface WeightedSum {
  /** In K. */
  readonly temperatures: Limits;
  /** The polynomials are in the temperature over this, in K. */
  readonly temperatureUnit: number;
  /** For partial pressures in atm, which are not both zero. */
  readonly blend: (steam: number, carbonDioxide: number) => readonly BlendPart[];
}

export function weightedSum({ temperatures, temperatureUnit, blend }: WeightedSum, reference: GasState): GreyGases {
  const partsOf = (state: GasState): readonly BlendPart[] => {
    const steam = atmospheresOf(state, "H2O");
    const carbonDioxide = atmospheresOf(state, "CO2");
    return steam + carbonDioxide > 0 ? blend(steam, carbonDioxide) : [];
  };
  return {
    absorption(state, into) {
      into.fill(sootMeanAbsorption(state.soot, state.temperature));
      for (const { fit, share, pressure } of partsOf(state))
        for (let gas = 0; gas < fit.k.length; gas++) into[gas + 1] += share * pressure * fit.k[gas];
    },
    weights(state, temperature, into) {
      const scaled = heldWithin(temperature, temperatures) / temperatureUnit;
      into.fill(0);
      for (const { fit, share } of partsOf(absorbingState(WEIGHTED_SUM_SPECIES, state, reference)))
        for (let gas = 0; gas < fit.b.length; gas++) into[gas + 1] += share * polynomial(fit.b[gas], scaled);
      giveRestToClearGas(into);
    },
  };
}

/** Near the ends of their range the fits can stray below 0, or sum to more than 1. */
function giveRestToClearGas(weights: Float64Array): void {
  let sum = 0;
  for (let gas = 1; gas < weights.length; gas++) sum += weights[gas] = Math.max(0, weights[gas]);
  if (sum > 1) for (let gas = 1; gas < weights.length; gas++) weights[gas] /= sum;
  weights[0] = Math.max(0, 1 - sum);
}
