import type * as Plot from "@observablehq/plot";
import { HohlraumError } from "../core/errors.js";
import { suggest } from "../core/words.js";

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

/** What an option must be, in words and as a test. */
type Rule = readonly [string, (value: unknown) => boolean];

const MOST_LEVELS = 100;

const isNumber = (value: unknown): value is number => Number.isFinite(value);
const isRecord = (value: unknown): boolean => typeof value === "object" && value !== null && !Array.isArray(value);
const isLevelCount = (count: unknown): boolean =>
  isNumber(count) && Number.isInteger(count) && count >= 1 && count <= MOST_LEVELS;

const TEXT: Rule = ["text", (value) => typeof value === "string"];
const SIZE: Rule = ["from 100 to 10000 pixels", (value) => isNumber(value) && value >= 100 && value <= 10_000];
const GAP: Rule = ["0 or more pixels", (value) => isNumber(value) && value >= 0];
const SCALE: Rule = ["an object of scale options", isRecord];

const FIGURE_RULES: Record<keyof FigureOptions, Rule> = {
  width: SIZE,
  height: SIZE,
  aspectRatio: ["a positive number or null", (value) => value === null || (isNumber(value) && value > 0)],
  title: TEXT,
  subtitle: TEXT,
  caption: TEXT,
  x: SCALE,
  y: SCALE,
  color: SCALE,
  marks: ["an array of marks or a function of Plot", (value) => Array.isArray(value) || typeof value === "function"],
  style: ["CSS, as text or an object", (value) => typeof value === "string" || isRecord(value)],
  margin: GAP,
  marginTop: GAP,
  marginRight: GAP,
  marginBottom: GAP,
  marginLeft: GAP,
  inset: GAP,
  grid: ["true or false", (value) => typeof value === "boolean"],
  axis: ["true, false or null", (value) => typeof value === "boolean" || value === null],
  r: SCALE,
  opacity: SCALE,
  symbol: SCALE,
  length: SCALE,
  className: TEXT,
  ariaLabel: TEXT,
  ariaDescription: TEXT,
};

const FIELD_RULES: Record<keyof FieldOptions, Rule> = {
  ...FIGURE_RULES,
  as: ['"cells" or "contours"', (value) => value === "cells" || value === "contours"],
  levels: [
    `a count from 1 to ${MOST_LEVELS}, or a list of up to ${MOST_LEVELS} values`,
    (value) => (Array.isArray(value) ? isLevelCount(value.length) && value.every(isNumber) : isLevelCount(value)),
  ],
};

const ANY_SCALE = "type domain reverse label nice zero clamp exponent base constant ticks tickFormat";
const AXIS = "axis grid line transform percent tickSize tickSpacing tickPadding tickRotate labelAnchor labelArrow";
const AXIS_NAMES = `${ANY_SCALE} ${AXIS} labelOffset fontVariant ariaLabel ariaDescription`.split(" ");
const COLOUR_NAMES = `${ANY_SCALE} scheme range interpolate pivot legend`.split(" ");

export const FIGURE_OPTIONS: readonly string[] = Object.keys(FIGURE_RULES);

export function checkFigureOptions(options: FigureOptions): void {
  checkOptions(options, FIGURE_RULES);
}

export function checkFieldOptions(options: FieldOptions): void {
  checkOptions(options, FIELD_RULES);
}

export function refuseOption(name: string, rule: string, value: unknown): never {
  const shown = typeof value === "number" ? value : typeof value === "function" ? "a function" : JSON.stringify(value);
  throw new HohlraumError("invalid-option", `A figure's ${name} must be ${rule}, but got ${shown}.`);
}

function checkOptions(options: FigureOptions, rules: Record<string, Rule>): void {
  if (!isRecord(options)) refuseOption("options", "an object", options);
  checkNames(options, Object.keys(rules), "");
  for (const [name, value] of Object.entries(options)) {
    const [rule, holds] = rules[name];
    if (value !== undefined && !holds(value)) refuseOption(name, rule, value);
  }
  checkNames(options.color ?? {}, COLOUR_NAMES, "color.");
  for (const name of ["x", "y"] as const) {
    checkNames(options[name] ?? {}, AXIS_NAMES, `${name}.`);
    checkScale(name, options[name]);
  }
}

function checkNames(options: object, valid: readonly string[], prefix: string): void {
  const unknown = Object.keys(options).find((name) => !valid.includes(name));
  if (unknown === undefined) return;
  throw new HohlraumError("unknown-option", `A figure has no option "${prefix}${unknown}". ${suggest(unknown, valid)}`);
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
