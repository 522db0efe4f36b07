import type * as Plot from "@observablehq/plot";
import { range } from "../core/arrays.js";
import { ticksOf } from "./axis.js";
import type { ColourScale } from "./colour-scale.js";
import { layer, path, type Block } from "./svg.js";
import { FONT_SIZE, LINE_HEIGHT, text, textWidth, upwardText, widest, wrap } from "./text.js";
import { formatFor, type Ticks } from "./ticks.js";

export interface ColourBar {
  readonly scale: ColourScale;
  readonly label: string;
  /** The user's options for its ticks. */
  readonly color?: Plot.ScaleOptions;
}

const THICKNESS = 13;
const TICK_END = THICKNESS + 4;
/** The length of the point on an end beyond which there are more values. */
const POINT = 10;

/** A bar that stands beside a plot, or lies below it. */
export function drawColourBar(bar: ColourBar, length: number, isUpright: boolean): Block {
  const { scale } = bar;
  const [start, end] = [scale.overflow[0] ? POINT : 0, scale.overflow[1] ? length - POINT : length];
  const at = (along: number, across: number): number[] => (isUpright ? [across, length - along] : [along, across]);
  const alongOf = (share: number): number => start + share * (end - start);
  const outline = [at(start, 0), at(end, 0), at(length, THICKNESS / 2), at(end, THICKNESS), at(start, THICKNESS)];

  // Each colour runs on under the next, so that no seams show.
  const count = Math.min(scale.colours.length, 128);
  const strips = range(count).map((strip) => {
    const [from, to] = [strip, Math.min(count, strip + 2)].map((edge) => alongOf(edge / count));
    const [near, far] = [strip === 0 ? 0 : from, strip === count - 1 ? length : to];
    const ring = [at(from, 0), at(to, 0), at(far, THICKNESS / 2), at(to, THICKNESS), at(from, THICKNESS)];
    const fill = scale.colours[Math.round((strip * (scale.colours.length - 1)) / Math.max(1, count - 1))];
    return path([[...ring, at(near, THICKNESS / 2)]], { fill });
  });

  const { values, format } = barTicks(bar, end - start, isUpright);
  const places = values.map((value) => alongOf(scale.shareOf(value)));
  const lines = [
    [...outline, at(0, THICKNESS / 2), outline[0]],
    ...places.map((along) => [at(along, THICKNESS), at(along, TICK_END)]),
  ];
  const numbers = values.map((value, i) => text(format(value), at(places[i], TICK_END + (isUpright ? 3 : 9))));
  const labelStart = TICK_END + (isUpright ? widest(values.map(format)) + 7 : LINE_HEIGHT + 2);
  const label = wrap(bar.label, length).map((line, i) =>
    (isUpright ? upwardText : text)(line, at(length / 2, labelStart + (i + 0.5) * LINE_HEIGHT)),
  );

  const pen = { fill: "none", stroke: "currentColor", "stroke-width": 0.75 };
  const anchor = { "text-anchor": isUpright ? "start" : "middle" };
  const markup = layer("colour bar", anchor, ...strips, path(lines, pen), ...numbers, ...label);
  const depth = labelStart + label.length * LINE_HEIGHT;
  return isUpright ? { markup, width: depth, height: length } : { markup, width: length, height: depth };
}

function barTicks({ scale, color = {} }: ColourBar, length: number, isUpright: boolean): Ticks {
  const { domain, edges } = scale;
  const isUniform = domain[0] === domain[1];
  const listed = isUniform ? [Number(domain[0].toPrecision(5))] : edges && roundEdges(edges, length, isUpright);
  const ticks = isUniform ? listed : (color.ticks ?? listed);
  const { values, format } = ticksOf({ ...color, ticks }, domain, { length, isUpright });
  const slack = 1e-6 * (domain[1] - domain[0]);
  return {
    values: values.filter((value) => isUniform || (value >= domain[0] - slack && value <= domain[1] + slack)),
    format,
  };
}

/** Every edge, or every few if their text would collide. Ends that are merely the extremes of the field go unmarked. */
function roundEdges(edges: readonly number[], length: number, isUpright: boolean): number[] {
  const digitsOf = (edge: number): number =>
    Math.abs(Number(edge.toPrecision(12)))
      .toExponential()
      .indexOf("e");
  const mostDigits = Math.max(4, ...edges.slice(1, -1).map((edge) => digitsOf(edge) + 1));
  const marked = edges.filter((edge) => edges.length === 2 || digitsOf(edge) <= mostDigits);
  const labels = marked.map(formatFor(marked));
  const needed = isUpright ? FONT_SIZE + 6 : Math.max(0, ...labels.map((label) => textWidth(label))) + 10;
  const stride = Math.ceil((needed * (edges.length - 1)) / length);
  const anchor = Math.max(0, marked.indexOf(0));
  return marked.filter((_, i) => (i - anchor) % stride === 0);
}
