// The `style` option. Tools other than browsers ignore most CSS, so what matters is picked out and drawn.
import { refuseOption, type FigureOptions } from "./options.js";
import { FONT_SIZE } from "./text.js";

export interface Style {
  readonly colour: string | undefined;
  readonly background: string | undefined;
  readonly fontFamily: string | undefined;
  /** The figure is laid out for the usual font size, and then magnified by this. */
  readonly zoom: number;
  /** The other declarations. */
  readonly rest: readonly string[];
}

const DRAWN = ["color", "background", "background-color", "font-family", "font-size"];

export function styleOf({ style = {} }: FigureOptions): Style {
  const pairs =
    typeof style === "string" ? style.split(";").map((line) => line.split(/:(.*)/s)) : Object.entries(style);
  const declarations = new Map(
    pairs.filter((pair) => pair.length > 1).map(([name, value]) => [hyphenated(name), String(value).trim()]),
  );
  return {
    colour: declarations.get("color"),
    background: declarations.get("background") ?? declarations.get("background-color"),
    fontFamily: declarations.get("font-family"),
    zoom: pixelsOf(declarations.get("font-size") ?? String(FONT_SIZE)) / FONT_SIZE,
    rest: [...declarations].filter(([name]) => !DRAWN.includes(name)).map(([name, value]) => `${name}:${value}`),
  };
}

const hyphenated = (name: string): string => name.trim().replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

function pixelsOf(fontSize: string): number {
  const size = Number(fontSize.replace(/p[xt]$/, "")) * (fontSize.endsWith("pt") ? 4 / 3 : 1);
  return size >= 4 && size <= 100
    ? size
    : refuseOption("style.fontSize", "from 4 to 100 pixels, in px or pt", fontSize);
}
