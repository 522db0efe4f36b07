// Sets a plot with its title, legends and caption on one sheet, and writes that as SVG.
import { sum } from "../core/arrays.js";
import { hashOf } from "../core/hash.js";
import { withoutScripts } from "../display/markup.js";
import type { FigureOptions } from "./options.js";
import { styleOf } from "./style.js";
import { layer, moved, tag, type Attributes, type Block } from "./svg.js";
import { FONT_FAMILY, FONT_SIZE, text, wrap } from "./text.js";

export const PADDING = 8;
const GAP = 7;

/** A plot, and the legends that go below it. They are given the width that they may fill. */
export interface Picture {
  readonly plot: Block;
  readonly below?: readonly ((width: number) => Block)[];
}

/** A tall model leaves a narrow plot, but titles and keys still need room. */
export const LEAST_WIDTH = 320;

export function composeSheet({ plot, below = [] }: Picture, options: FigureOptions): Block {
  const width = options.width ? options.width / styleOf(options).zoom : Math.max(Math.ceil(plot.width), LEAST_WIDTH);
  const room = width - 2 * PADDING;
  const blocks = [
    paragraph("title", options.title, room, 15, { "font-weight": "bold" }),
    paragraph("subtitle", options.subtitle, room, 13),
    plot,
    ...below.map((legend) => legend(room)),
    paragraph("caption", options.caption, room, FONT_SIZE),
  ].filter(({ height }) => height > 0);

  const topOf = (index: number): number => PADDING + sum(blocks.slice(0, index).map(({ height }) => height + GAP));
  const placed = blocks.map((block, i) => moved(block.markup, (width - block.width) / 2, topOf(i)));
  return { markup: withOwnIds(placed.join("")), width, height: Math.ceil(topOf(blocks.length)) };
}

function paragraph(name: string, content = "", width: number, size: number, attributes: Attributes = {}): Block {
  const leading = 1.35 * size;
  const lines = wrap(content, "font-weight" in attributes ? width / 1.08 : width, size);
  const written = lines.map((line, i) => text(line, [0, (i + 0.5) * leading]));
  const markup = layer(name, { "font-size": size, ...attributes }, ...written);
  return { markup, width, height: lines.length * leading };
}

/** A finger that sets off sideways turns the figure. One that sets off up or down still scrolls the page. */
const TURNABLE = ["cursor:grab", "touch-action:pan-y pinch-zoom", "user-select:none", "-webkit-user-select:none"];

const ID = /( id="|="#|="url\(#)(plot-[\w-]+)/g;

/**
 * Plot numbers its ids by how many figures came before. Naming them after the content instead gives the same bytes
 * each time, and two figures on a page share an id only if they are the same figure.
 */
function withOwnIds(markup: string): string {
  const ids = [...new Set(Array.from(markup.matchAll(ID), (match) => match[2]))];
  if (ids.length === 0) return markup;
  const renamed = (prefix: string): string =>
    markup.replace(ID, (_, lead: string, id: string) => `${lead}${prefix}-${ids.indexOf(id)}`);
  return renamed(`hohlraum-${hashOf(renamed(""))}`);
}

/**
 * Inline, a figure takes the colour of the page's text. A file or an image cannot know what lies behind it, so it
 * brings its own paper and ink.
 */
export function writeSheet(sheet: Block, summary: string, options: FigureOptions, place: "inline" | "file"): string {
  const style = styleOf(options);
  const isFile = place === "file";
  const background = style.background ?? (isFile ? "#fff" : undefined);
  const inPage = ["max-width:100%", "height:auto", ...(sheet.markup.includes(' data-scene="') ? TURNABLE : [])];
  const css = [...(isFile ? [] : inPage), ...style.rest];
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    width: sheet.width * style.zoom,
    height: sheet.height * style.zoom,
    viewBox: `0 0 ${Number(sheet.width.toFixed(2))} ${sheet.height}`,
    role: "img",
    "aria-label": options.ariaLabel ?? summary,
    "aria-description": options.ariaDescription,
    class: options.className,
    color: style.colour ?? (isFile ? "#1a1a1a" : undefined),
    fill: "currentColor",
    "font-family": style.fontFamily ?? FONT_FAMILY,
    "font-size": FONT_SIZE,
    style: css.join(";") || undefined,
  };
  const paper = background ? tag("rect", { width: "100%", height: "100%", fill: background }) : "";
  return tag("svg", attributes, paper, isFile ? withoutScripts(sheet.markup) : sheet.markup);
}
