// Has Plot draw the axes and marks, and writes the result out as XML.
import type * as Plot from "@observablehq/plot";
import { loadDocument, loadPlot } from "#libraries";
import type { Layer } from "../display/readout.js";
import type { Layout } from "./layout.js";
import type { FigureOptions } from "./options.js";
import { readoutOf } from "./readouts.js";
import { rectangle, tag, type Block } from "./svg.js";
import { lettering } from "./text.js";

export interface Content {
  /** Markup in pixels, for shapes too many or too irregular for marks. It lies below the marks. */
  readonly drawn?: string;
  readonly marks?: Plot.Markish[];
  /** The colour scale, which the user's marks share. */
  readonly color?: Plot.ScaleOptions;
  /** The values to show under a pointer, with its position unless the axes have no units. */
  readonly layers?: readonly Layer[];
  readonly isUnitless?: boolean;
}

export function drawChart(layout: Layout, content: Content, options: FigureOptions): Block {
  const { width, height, frame, x, y, isCropped } = layout;
  const { drawn = "", marks, layers = [], isUnitless } = content;
  const document = loadDocument();
  const slot = document.createElementNS("http://www.w3.org/2000/svg", "g");
  const { grid, r, length } = options;
  // Plot's own legends are HTML, and some need a canvas.
  const [color, opacity, symbol] = [content.color, options.opacity, options.symbol].map(
    (scale) => scale && { ...scale, legend: false },
  );
  const svg = loadPlot().plot({
    ...{ document, width, height, x, y, color, grid, r, opacity, symbol, length },
    marginLeft: frame.left,
    marginTop: frame.top,
    marginRight: width - frame.right,
    marginBottom: height - frame.bottom,
    clip: isCropped || undefined,
    figure: false,
    marks: [() => slot, marks, layout.addedMarks],
  });
  const picture = isCropped ? cropped(drawn, layout) : drawn;
  const parts = Array.from(svg.childNodes, (node) => (node === slot ? picture : serialise(node)));
  const readout = readoutOf(layout, layers, !isUnitless);
  return { markup: tag("g", { "text-anchor": "middle", "data-readout": readout }, ...parts), width, height };
}

function cropped(markup: string, { frame }: Layout): string {
  const outline = tag("clipPath", { id: "plot-frame" }, rectangle(frame));
  return outline + tag("g", { "clip-path": "url(#plot-frame)" }, markup);
}

/**
 * Linkedom writes HTML, which leaves < and & unescaped in attributes. Plot's style sheet is dropped because it would
 * reach the whole page, so the one variable that it defines is filled in.
 */
function serialise(node: Node): string {
  if (node.nodeType === node.TEXT_NODE) return lettering(node.textContent ?? "");
  const { localName, attributes, childNodes } = node as Element;
  if (node.nodeType !== node.ELEMENT_NODE || localName === "style") return "";
  const pairs = Array.from(
    attributes,
    ({ name, value }) => [name, value.replace("var(--plot-background)", "#fff")] as const,
  );
  return tag(localName, Object.fromEntries(pairs), ...Array.from(childNodes, serialise));
}
