// The weighted sum of four grey gases and a clear one, by Bordbar and others (2014, and 2020 for the pure gases).
import fits from "../../../data/gases/wsgg-bordbar.json" with { type: "json" };
import { keptRecently } from "../../core/recent.js";
import { heldWithin, type Limits, polynomial, pressureOutside, temperatureOutside } from "./fits.js";
import type { GasModel } from "./model.js";
import { type BlendPart, type MixtureFit, WEIGHTED_SUM_SPECIES, weightedSum } from "./weighted-sum.js";

const TEMPERATURES: Limits = [300, 2400];

/** The ratios of H2O to CO2 that the fit for mixtures covers. */
const RATIOS: Limits = [0.01, 4];

/** The ratio from which the gas is pure steam, as in RadLib. */
const PURE_STEAM = 1e8;

const mixtureFit = keptRecently(1, (ratio: number): MixtureFit => ({
  k: fits.d.map((row) => polynomial(row, ratio)),
  b: fits.c.map((gas) => gas.map((row) => polynomial(row, ratio))),
}));

/** Beyond the mixtures, linear in the ratio up to the pure gas. */
function blend(steam: number, carbonDioxide: number): BlendPart[] {
  const ratio = Math.min(steam / carbonDioxide, PURE_STEAM);
  const [driest, wettest] = RATIOS;
  const pure =
    ratio < driest
      ? { fit: fits.carbonDioxide, share: 1 - ratio / driest, pressure: carbonDioxide }
      : { fit: fits.steam, share: Math.max(0, ratio - wettest) / (PURE_STEAM - wettest), pressure: steam };
  return [pure, { fit: mixtureFit(heldWithin(ratio, RATIOS)), share: 1 - pure.share, pressure: steam + carbonDioxide }];
}

export const wsggBordbar: GasModel = {
  name: "wsgg-bordbar",
  species: WEIGHTED_SUM_SPECIES,
  greyGases: 5,
  outOfRange: (state) => temperatureOutside(state, TEMPERATURES) ?? pressureOutside(state),
  prepare: ({ reference }) => weightedSum({ temperatures: TEMPERATURES, temperatureUnit: 1200, blend }, reference),
};
