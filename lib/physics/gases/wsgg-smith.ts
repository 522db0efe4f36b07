// The weighted sum of three grey gases and a clear one, by Smith, Shen and Friedman (1982).
import fits from "../../../data/gases/wsgg-smith.json" with { type: "json" };
import { type Limits, outside, pressureOutside, temperatureOutside } from "./fits.js";
import { atmospheresOf } from "./mixture.js";
import type { GasModel, GasState } from "./model.js";
import { type BlendPart, type MixtureFit, WEIGHTED_SUM_SPECIES, weightedSum } from "./weighted-sum.js";

const TEMPERATURES: Limits = [600, 2400];

/** Linear in the share of steam between the five fits, since choosing the nearest would make the absorption jump. */
function blend(steam: number, carbonDioxide: number): BlendPart[] {
  const pressure = steam + carbonDioxide;
  const wetness = steam / pressure;
  const part = (fit: MixtureFit, share: number): BlendPart => ({ fit, share, pressure });
  if (wetness <= 1 / 2) return [part(fits.carbonDioxide, 1 - 2 * wetness), part(fits.ratioOne, 2 * wetness)];
  if (wetness <= 2 / 3) return [part(fits.ratioOne, 4 - 6 * wetness), part(fits.ratioTwo, 6 * wetness - 3)];
  const alone = 3 * wetness - 2;
  const pure = Math.min(1, steam);
  return [
    part(fits.ratioTwo, 1 - alone),
    part(fits.diluteSteam, alone * (1 - pure)),
    part(fits.pureSteam, alone * pure),
  ];
}

function pathOutside(state: GasState, pathLength: number): string | undefined {
  const path = (atmospheresOf(state, "H2O") + atmospheresOf(state, "CO2")) * pathLength;
  return path > 0 ? outside("pressure path of H2O and CO2", path, [0.001, 10], "atm m") : undefined;
}

export const wsggSmith: GasModel = {
  name: "wsgg-smith",
  species: WEIGHTED_SUM_SPECIES,
  greyGases: 4,
  outOfRange: (state, pathLength) =>
    temperatureOutside(state, TEMPERATURES) ?? pressureOutside(state) ?? pathOutside(state, pathLength),
  prepare: ({ reference }) => weightedSum({ temperatures: TEMPERATURES, temperatureUnit: 1, blend }, reference),
};
