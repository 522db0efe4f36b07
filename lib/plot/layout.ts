// Sizes a plot: its domains, its frame at the right aspect, and margins that fit the text of its axes.
import type * as Plot from "@observablehq/plot";
import { loadDocument, loadPlot } from "#libraries";
import { extent } from "../core/arrays.js";
import { HohlraumError } from "../core/errors.js";
import { keptFor } from "../core/lazy.js";
import { currentHost } from "../display/host.js";
import { sidesOf, ticksOf, transformOf, type AxisPlan } from "./axis.js";
import type { FigureOptions } from "./options.js";
import { LEAST_WIDTH, PADDING } from "./sheet.js";
import { styleOf } from "./style.js";
import type { Box } from "./svg.js";
import { FONT_SIZE, LINE_HEIGHT, textWidth, widest, wrap } from "./text.js";
import type { Interval, Ticks } from "./ticks.js";

export interface ChartPlan {
  readonly x: AxisPlan;
  readonly y: AxisPlan;
  /** Whether a metre is as long on one axis as on the other. */
  readonly isToScale?: boolean;
  /** The height of the frame over the width of the figure: the most, if it is to scale. */
  readonly heightShare: number;
  /** Pixels between the axes and the ends of the domains. */
  readonly inset: number;
  /** Pixels to keep free on the right, for colour bars. */
  readonly aside?: number;
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  /** Where the axes lie. */
  readonly frame: Box;
  readonly x: Plot.ScaleOptions;
  readonly y: Plot.ScaleOptions;
  readonly addedMarks: Plot.Markish;
  /** Whether the user chose a domain, so that some of the picture may lie outside the frame. */
  readonly isCropped: boolean;
}

type Scale = Plot.ScaleOptions & { domain: Interval };

const DEFAULT_WIDTH = 640;
const TICK_ROOM = 9;

/** A figure with colour bars is laid out several times, on the same scales. */
const settled = keptFor<AxisPlan, WeakMap<FigureOptions, { x: Scale; y: Scale }>>(() => new WeakMap());

export function layOut(plan: ChartPlan, options: FigureOptions): Layout {
  const { zoom } = styleOf(options);
  const addedMarks = typeof options.marks === "function" ? options.marks(loadPlot()) : options.marks;
  const known = settled(plan.x).get(options) ?? scalesOf(plan, options, addedMarks);
  settled(plan.x).set(options, known);
  const { x, y } = known;
  const inset = options.inset === undefined ? plan.inset : options.inset / zoom;
  // On a phone, a figure that was drawn wide and then shrunk would have lettering too small to read.
  const room = Math.min(DEFAULT_WIDTH, Math.max(currentHost()?.reactive?.width ?? Infinity, LEAST_WIDTH * zoom));
  const width = (options.width ?? room) / zoom;

  const fit = (margins: Box): { across: Plot.ScaleOptions; up: Plot.ScaleOptions; size: Interval; needed: Box } => {
    const roomAcross = width - (plan.aside ?? 0) - margins.left - margins.right - 2 * inset;
    const roomUp = options.height ? options.height / zoom - margins.top - margins.bottom : plan.heightShare * width;
    const size = sizeWithin([roomAcross, options.height ? roomUp - 2 * inset : roomUp], slopeOf(plan, options, x, y));
    const xTicks = ticksOf(x, x.domain, { length: size[0], isUpright: false, integer: plan.x.integer });
    const yTicks = ticksOf(y, y.domain, { length: size[1], isUpright: true });
    const across = withTicks(x, xTicks, Math.max(size[0] + 2 * inset, 160));
    const up = withTicks(y, yTicks, Math.max(size[1] + 2 * inset, 80));
    return { across, up, size, needed: marginsFor(across, up, [xTicks, yTicks], inset, options) };
  };
  // The margins depend on the ticks, and the ticks on the room that the margins leave. Two rounds settle both.
  const margins = fit({ left: 50, right: 10, top: 10, bottom: 40 }).needed;
  const { across, up, size } = fit(margins);

  const { left, top } = margins;
  const frame = { left, top, right: left + size[0] + 2 * inset, bottom: top + size[1] + 2 * inset };
  return {
    width: frame.right + margins.right,
    height: frame.bottom + margins.bottom,
    frame,
    x: { range: [left + inset, frame.right - inset], ...across },
    y: {
      range: [frame.bottom - inset, top + inset],
      labelOffset: (sidesOf(up).usual ? left : margins.right) - PADDING,
      ...up,
    },
    addedMarks,
    isCropped: options.x?.domain !== undefined || options.y?.domain !== undefined,
  };
}

/** Plot works out the domains, so that they take in the user's marks and honour `zero`, `nice` and `transform`. */
function scalesOf(plan: ChartPlan, options: FigureOptions, addedMarks: Plot.Markish): { x: Scale; y: Scale } {
  const [x, y] = (["x", "y"] as const).map((name): Plot.ScaleOptions => {
    const { label, log, nice } = plan[name];
    const isShown = label !== undefined && options.axis !== null && options.axis !== false;
    const ours = { type: log ? "log" : "linear", label, axis: isShown || null, line: true } as const;
    return {
      ...ours,
      labelAnchor: "center",
      labelArrow: "none",
      nice: nice && !options[name]?.domain,
      ...options[name],
    };
  });
  const { dot, plot } = loadPlot();
  const corners = [0, 1].map((end) => [plan.x.extent[end], plan.y.extent[end]]);
  const trial = plot({ document: loadDocument(), x, y, marks: [dot(corners), addedMarks] });
  const settled = (name: "x" | "y", scale: Plot.ScaleOptions): Scale => {
    const ends = Array.from(trial.scale(name)?.domain ?? [], Number);
    return { ...scale, domain: extent(ends), reverse: ends[0] > ends[1], nice: false, zero: false };
  };
  return { x: settled("x", x), y: settled("y", y) };
}

/** The height of the domain over its width, as drawn, or nothing if it fills whatever frame it is given. */
function slopeOf(plan: ChartPlan, options: FigureOptions, x: Scale, y: Scale): number | undefined {
  const { aspectRatio = plan.isToScale ? 1 : null } = options;
  if (aspectRatio === null) return undefined;
  // A transform, as to millimetres, changes the numbers on an axis but not the shape of the model.
  const [width, height] = [x, y].map((scale) => {
    const transform = transformOf(scale);
    return (scale.domain[1] - scale.domain[0]) / (Math.abs(transform(1) - transform(0)) || 1);
  });
  return height / width / aspectRatio;
}

function sizeWithin([width, height]: Interval, slope: number | undefined): Interval {
  if (width < 10 || height < 10) {
    const remedy = "Give it a greater width or height, or smaller margins.";
    throw new HohlraumError("invalid-option", `The axes and legend of this figure leave no room to draw in. ${remedy}`);
  }
  if (slope === undefined) return [width, height];
  return width * slope <= height ? [width, width * slope] : [height / slope, height];
}

function withTicks(scale: Scale, { values, format }: Ticks, labelRoom: number): Plot.ScaleOptions {
  const label = scale.label == null ? null : wrap(scale.label, labelRoom).join("\n");
  const tickFormat = typeof scale.tickFormat === "string" || scale.tickFormat === null ? scale.tickFormat : format;
  return { tickSize: 5, ...scale, label, ticks: values, tickFormat };
}

function marginsFor(
  x: Plot.ScaleOptions,
  y: Plot.ScaleOptions,
  ticks: Ticks[],
  inset: number,
  options: FigureOptions,
): Box {
  const [xText, yText] = ticks.map(({ values, format }) => values.map(format));
  const labelRoom = ({ label }: Plot.ScaleOptions): number => (label ? LINE_HEIGHT * label.split("\n").length + 4 : 0);
  const depth = TICK_ROOM + FONT_SIZE + labelRoom(x);
  // A format that is given as text is applied by Plot, so its width is not known here.
  const breadth = PADDING + TICK_ROOM + widest(yText) + (typeof y.tickFormat === "string" ? 24 : 0) + labelRoom(y);
  const overhang = PADDING + (x.axis ? Math.max(0, textWidth(xText.at(-1) ?? "") / 2 - inset) : 0);
  const chosen = (given: number | undefined, needed: number): number => {
    const margin = given ?? options.margin;
    return margin === undefined ? Math.ceil(needed) : margin / styleOf(options).zoom;
  };
  return {
    left: chosen(options.marginLeft, sidesOf(y).usual ? Math.max(breadth, overhang) : overhang),
    right: chosen(options.marginRight, sidesOf(y).opposite ? breadth : overhang),
    top: chosen(options.marginTop, sidesOf(x).opposite ? depth : PADDING),
    bottom: chosen(options.marginBottom, sidesOf(x).usual ? depth : PADDING),
  };
}
