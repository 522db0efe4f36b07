// Which method traces a model.
import { HohlraumError } from "../../core/errors.js";
import type { MediumSettings } from "../../physics/settings.js";
import type { Problem } from "../../solve/problem.js";
import { beyondZonal } from "../../transport/zonal/zonal.js";
import type { Model } from "../model.js";
import type { Driver } from "./driver.js";
import { monteCarlo } from "./monte-carlo.js";
import { stored } from "./stored.js";
import { zonal } from "./zonal.js";

export type MethodName = "zonal" | "monte-carlo";

const askedFor = ({ trace, addedRays }: Model): MethodName | undefined =>
  addedRays?.length ? "monte-carlo" : trace?.method;

/** The method that was asked for, if it can do the problem; or else the zonal method, if that can. */
export function chooseDriver(model: Model, { mesh, optics }: Problem): Driver {
  if (model.trace?.factors) return stored(model.trace.factors);
  const asked = askedFor(model);
  if (asked === "monte-carlo") return monteCarlo;
  const fault = beyondZonal(mesh, optics);
  if (!fault) return zonal;
  if (!asked) return monteCarlo;
  const remedy = 'Give .trace() the method "monte-carlo", or no method and none of the zonal options.';
  throw new HohlraumError("unsupported", `The zonal method cannot ${fault}. ${remedy}`);
}

/** Whether the mesh should suit Monte Carlo. It must be chosen before the properties are sampled on it. */
export function expectsRays(model: Model, media: readonly MediumSettings[]): boolean {
  const made = model.trace?.factors?.settings.method;
  const asked = made ? ("madeBy" in made.settings ? made.settings.madeBy : made.name) : askedFor(model);
  if (asked) return asked === "monte-carlo";
  const finishes = [...model.walls.values()].flatMap(({ condition, front, back }) =>
    condition?.kind === "symmetry" ? [] : [front, back],
  );
  return (
    finishes.some(({ specularity, emissivity = 1 }) => specularity && emissivity !== 1) ||
    media.some(({ asymmetry, scattering }) => asymmetry && scattering)
  );
}
