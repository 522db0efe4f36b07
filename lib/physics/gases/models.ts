// The gas models that come with the library, by name.
import { HohlraumError } from "../../core/errors.js";
import { suggest } from "../../core/words.js";
import { adf50, adf8 } from "./adf.js";
import { fsck } from "./fsck.js";
import { leckner } from "./leckner.js";
import { magnussen } from "./magnussen.js";
import { modak } from "./modak.js";
import type { GasModel } from "./model.js";
import { planckMean } from "./planck-mean.js";
import { slw } from "./slw.js";
import { wsggBordbar } from "./wsgg-bordbar.js";
import { wsggSmith } from "./wsgg-smith.js";
import { zimmer } from "./zimmer.js";

export type GasModelName =
  "planck-mean" | "zimmer" | "modak" | "leckner" | "magnussen" | "wsgg-smith" | "wsgg-bordbar" | "slw" | "fsck" | "adf";

/** Of several with one name, the first is the default. */
export const GAS_MODELS: readonly GasModel[] = [
  planckMean,
  zimmer,
  modak,
  leckner,
  magnussen,
  wsggSmith,
  wsggBordbar,
  slw,
  fsck,
  adf8,
  adf50,
];

/** The model of that name, or the user's own, with so many grey gases if that is given. `place` starts an error. */
export function findGasModel(model: string | GasModel, place: string, greyGases?: number): GasModel {
  const choices = typeof model === "string" ? modelsNamed(model, place) : [model];
  const found = greyGases === undefined ? choices[0] : choices.find((choice) => choice.greyGases === greyGases);
  if (found) return found;
  const counts = choices.map((choice) => choice.greyGases).join(" or ");
  const fault = `greyGases must be ${counts} for "${choices[0].name}", but got ${String(greyGases)}.`;
  throw new HohlraumError("invalid-option", `${place}: ${fault}`);
}

function modelsNamed(name: string, place: string): GasModel[] {
  const models = GAS_MODELS.filter((model) => model.name === name);
  if (models.length > 0) return models;
  const names = [...new Set(GAS_MODELS.map((model) => model.name))];
  throw new HohlraumError("unknown-name", `${place}: there is no gas model "${name}". ${suggest(name, names)}`);
}
