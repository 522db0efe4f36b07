// Colours that tell names apart.
import type * as Plot from "@observablehq/plot";
import { loadPlot } from "#libraries";
import { range } from "../core/arrays.js";
import type { FigureOptions } from "./options.js";

/** All of middling lightness, so that they serve for text on white and on black. */
const INKS = [
  "#2f7ed8",
  "#d95f0e",
  "#1f9467",
  "#c4509b",
  "#8a6bd9",
  "#a5820a",
  "#1596a8",
  "#e0484d",
  "#6f9022",
  "#a3735a",
];

/** Beyond the list, hues a golden angle apart stay as distinct as they can be. */
export function inkOf(index: number): string {
  const hue = Math.round(index * 137.5) % 360;
  // Blue looks dark and yellow light, so the lightness leans the other way.
  const lightness = Math.round(49 + 13 * Math.cos(((hue - 270) * Math.PI) / 180));
  return INKS.at(index) ?? `hsl(${hue}, 50%, ${lightness}%)`;
}

export interface Palette {
  readonly colours: readonly string[];
  /** The same as a scale, for the user's marks. */
  readonly scale: Plot.ScaleOptions;
}

export function paletteFor(names: readonly string[], { color = {} }: FigureOptions): Palette {
  const ours = color.scheme === undefined ? { range: range(names.length).map(inkOf) } : {};
  const scale = { type: "ordinal", domain: names, unknown: "currentColor", ...ours, ...color, legend: false } as const;
  const colours = loadPlot().scale({ color: scale });
  return { colours: names.map((name) => String(colours.apply(name))), scale };
}
