import type * as Plot from "@observablehq/plot";
import * as v from "valibot";
import { checked, flag, optionsOf, type Schema } from "../core/checking.js";
import { lazy } from "../core/lazy.js";

/** How a figure is drawn. The names are those of Observable Plot, and sizes are in pixels. */
export interface FigureOptions {
  /** The width of the whole figure. Defaults to 640, or less for a tall model. */
  width?: number;
  /** The height of the plot with its axes. The title, key and caption add to it. */
  height?: number;
  /** The length of a unit of x over that of a unit of y. Defaults to 1 for a plane model; `null` fills the frame. */
  aspectRatio?: number | null;
  /** A heading above the plot. */
  title?: string;
  /** A line below the title. */
  subtitle?: string;
  /** A paragraph below the figure. */
  caption?: string;
  /** Plot's options for the horizontal axis, such as `label`, `domain`, `type`, `ticks` and `tickFormat`. */
  x?: Plot.ScaleOptions;
  /** Plot's options for the vertical axis. */
  y?: Plot.ScaleOptions;
  /** Plot's options for the colours, such as `scheme`, `range`, `domain`, `type`, `label` and `legend: false`. */
  color?: Plot.ScaleOptions & { legend?: boolean };
  /** More marks, drawn on top in the units of the axes. A function is handed Plot, so that you need not import it. */
  marks?: Plot.Markish[] | ((plot: typeof Plot) => Plot.Markish);
  /** CSS for the figure, such as `color`, `background` and `fontFamily`. `fontSize` scales lettering and lines. */
  style?: string | Record<string, string | number>;
  /** The room for the axes on every side. By default it fits their text. */
  margin?: number;
  marginTop?: number;
  marginRight?: number;
  marginBottom?: number;
  marginLeft?: number;
  /** The gap between the axes and what is drawn. */
  inset?: number;
  /** Whether to draw grid lines. */
  grid?: boolean;
  /** `null` hides both axes. */
  axis?: boolean | null;
  /** Plot's scale for the radius of added marks. */
  r?: Plot.ScaleOptions;
  /** Plot's scale for the opacity of added marks. */
  opacity?: Plot.ScaleOptions;
  /** Plot's scale for the symbols of added marks. */
  symbol?: Plot.ScaleOptions;
  /** Plot's scale for the length of added vectors. */
  length?: Plot.ScaleOptions;
  /** A class for the `svg` element. */
  className?: string;
  /** What a screen reader calls the figure. Defaults to its summary. */
  ariaLabel?: string;
  /** A longer description for screen readers. */
  ariaDescription?: string;
}

/** How a field is drawn. In a slab it is always a line. */
export interface FieldOptions extends FigureOptions {
  /** One colour for each cell, or filled contours. Defaults to "cells". */
  as?: "cells" | "contours";
  /** About how many bands of colour, or the values between them. Contours default to 10; cells, to a smooth scale. */
  levels?: number | number[];
}

const PLACE = "A figure";
const MOST_LEVELS = 100;

const isNumber = (value: unknown): value is number => Number.isFinite(value);
const isRecord = (value: unknown): boolean => typeof value === "object" && value !== null && !Array.isArray(value);
const isLevelCount = (count: unknown): boolean =>
  isNumber(count) && Number.isInteger(count) && count >= 1 && count <= MOST_LEVELS;

/** An option that may be left out. `words` completes "must be …". */
const rule = (words: string, holds: (value: unknown) => boolean): Schema<unknown> => v.optional(v.custom(holds, words));

/** A scale with these options, whose values are Plot's to judge. */
const scaleWith = (names: string): Schema<unknown> =>
  v.optional(optionsOf(Object.fromEntries(names.split(" ").map((name) => [name, v.optional(v.unknown())]))));

const ANY_SCALE = "type domain reverse label nice zero clamp exponent base constant ticks tickFormat";
const AXIS = "axis grid line transform percent tickSize tickSpacing tickPadding tickRotate labelAnchor labelArrow";

const figureRules = lazy((): Record<keyof FigureOptions, Schema<unknown>> => {
  const text = v.optional(v.string("text"));
  const size = rule("from 100 to 10000 pixels", (value) => isNumber(value) && value >= 100 && value <= 10_000);
  const gap = rule("0 or more pixels", (value) => isNumber(value) && value >= 0);
  const axis = scaleWith(`${ANY_SCALE} ${AXIS} labelOffset fontVariant ariaLabel ariaDescription`);
  const scale = rule("an object of scale options", isRecord);
  return {
    ...{ width: size, height: size, title: text, subtitle: text, caption: text, x: axis, y: axis },
    aspectRatio: rule("a positive number or null", (value) => value === null || (isNumber(value) && value > 0)),
    color: scaleWith(`${ANY_SCALE} scheme range interpolate pivot legend`),
    marks: rule(
      "an array of marks or a function of Plot",
      (value) => Array.isArray(value) || typeof value === "function",
    ),
    style: rule("CSS, as text or an object", (value) => typeof value === "string" || isRecord(value)),
    ...{ margin: gap, marginTop: gap, marginRight: gap, marginBottom: gap, marginLeft: gap, inset: gap },
    grid: v.optional(flag),
    axis: v.nullish(v.boolean("true, false or null")),
    ...{ r: scale, opacity: scale, symbol: scale, length: scale },
    ...{ className: text, ariaLabel: text, ariaDescription: text },
  };
});

/** The options of a figure that has some of its own. */
export function figureOptionsWith<const Entries extends v.ObjectEntries>(
  own: Entries,
): Schema<v.InferOutput<v.ObjectSchema<Entries, undefined>> & FigureOptions> {
  return optionsOf<Entries>({ ...own, ...figureRules() });
}

export function checkFigureOptions(options: FigureOptions, own: v.ObjectEntries = {}): void {
  checked(figureOptionsWith(own), options, PLACE);
  for (const name of ["x", "y"] as const) checkScale(name, options[name]);
}

export function checkFieldOptions(options: FieldOptions, own: v.ObjectEntries = {}): void {
  checkFigureOptions(options, {
    ...own,
    as: rule('"cells" or "contours"', (value) => value === "cells" || value === "contours"),
    levels: rule(`a count from 1 to ${MOST_LEVELS}, or a list of up to ${MOST_LEVELS} values`, (value) =>
      Array.isArray(value) ? isLevelCount(value.length) && value.every(isNumber) : isLevelCount(value),
    ),
  });
}

export function refuseOption(name: string, words: string, value: unknown): never {
  return checked(
    v.custom<never>(() => false, words),
    value,
    PLACE,
    name,
  );
}

/** Refuses what a scale of quantities cannot be. */
export function checkScale(name: string, { domain, type }: Plot.ScaleOptions = {}): void {
  const types = ["linear", "log", "sqrt", "pow", "symlog", ...(name === "color" ? ["diverging"] : [])];
  if (type != null && !types.includes(type)) refuseOption(`${name}.type`, `one of ${types.join(", ")}`, type);
  if (domain === undefined) return;
  const ends: unknown[] = Array.isArray(domain) ? domain : [];
  if (ends.length !== 2 || !ends.every(isNumber) || ends[0] === ends[1]) {
    refuseOption(`${name}.domain`, "two different numbers", domain);
  }
  if (type === "log" && ends.some((end) => end <= 0)) refuseOption(`${name}.domain`, "positive on a log scale", domain);
}
