import * as v from "valibot";
import { FIGURE_OPTIONS, type FigureOptions } from "../plot/options.js";
import { optionsOf, type Schema } from "./checking.js";

/** @internal A figure's own options beside the common ones, whose values the figure checks. A typo is matched to either kind. */
export function figureOptionsWith<const Entries extends v.ObjectEntries>(
  own: Entries,
): Schema<v.InferOutput<v.ObjectSchema<Entries, undefined>> & FigureOptions> {
  const common = Object.fromEntries(FIGURE_OPTIONS.map((name) => [name, v.optional(v.unknown())]));
  return optionsOf({ ...own, ...common });
}
