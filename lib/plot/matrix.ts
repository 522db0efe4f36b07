// A matrix as a heat map, with its rows and columns in named groups.
import type * as Plot from "@observablehq/plot";
import { loadPlot } from "#libraries";
import { sum } from "../core/arrays.js";
import { counted } from "../core/words.js";
import { drawChart } from "./chart.js";
import type { ColourBar } from "./colour-bar.js";
import { colourScaleFor } from "./colour-scale.js";
import { Figure } from "./figure.js";
import { drawKey } from "./key.js";
import type { ChartPlan, Layout } from "./layout.js";
import { matrixAxis, membersByDot, type MatrixAxis, type Section } from "./matrix-axis.js";
import { drawDots, largestByDot, MOST_DOTS, ZERO_COLOUR } from "./matrix-image.js";
import { matrixLayer, type DottedAxis } from "./matrix-readout.js";
import { checkFigureOptions, checkScale, refuseOption, type FigureOptions } from "./options.js";
import type { Picture } from "./sheet.js";
import { layer, rectangle } from "./svg.js";
import { isUniform, type Interval } from "./ticks.js";
import { layOutWithBars, withBars } from "./with-bars.js";
import { drawPartings, drawSectionNames, withNames, type Axes } from "./matrix-names.js";

/** A matrix with no negative entries. */
export interface Matrix {
  readonly label: string;
  readonly rows: readonly Section[];
  readonly columns: readonly Section[];
  /** A member's row, in which the columns' members are the places. */
  readonly row: (member: number) => Float64Array;
}

/** A log scale spans no more than this, or the far tail of an exponential would take up all its colours. */
const LEAST_SHOWN = 1e-6;

const PLAN: ChartPlan = {
  x: { label: "To", extent: [0, 1] },
  y: { label: "From", extent: [0, 1] },
  isToScale: true,
  heightShare: 0.72,
  inset: 0,
};

export function plotMatrix(matrix: Matrix, options: FigureOptions): Figure {
  checkFigureOptions(options);
  checkScale("color", options.color);
  for (const name of ["x", "y"] as const) {
    const { type } = options[name] ?? {};
    if (type != null && type !== "linear") refuseOption(`${name}.type`, "linear for a matrix", type);
  }
  const axes = { x: matrixAxis(matrix.columns), y: matrixAxis(matrix.rows) };
  const countOf = ({ groups }: MatrixAxis): number => sum(groups.map(({ members }) => members.length));
  const subject = `${matrix.label}, ${counted(countOf(axes.y), "row")} by ${counted(countOf(axes.x), "column")}`;
  return new Figure(subject, options, (kept) => drawMatrix(matrix, axes, kept));
}

function drawMatrix(matrix: Matrix, axes: Axes, given: FigureOptions): Picture {
  const positive = positiveExtent(matrix, axes);
  const bar = barFor(matrix.label, positive ?? [1, 1], given);
  const isKeyed = given.color?.legend !== false;
  const bars = isKeyed && positive ? [bar] : [];
  const options = withNames(axes, given, (trial) => layOutWithBars(PLAN, bars, trial).layout);
  let hasZeros = false;
  const { plot, below } = withBars(PLAN, bars, options, (layout) => {
    const [across, down] = dottedAxes(axes, layout);
    const dots = largestByDot(matrix.row, down.dots, across.dots);
    const layers = [matrixLayer(matrix.label, layout.frame, dots, across, down)];
    hasZeros = dots.values.includes(0);
    const drawn = layer("matrix", {}, drawDots(layout.frame, dots, bar.scale)) + drawPartings(axes, layout);
    const chart = drawChart(layout, { drawn, layers, isUnitless: true, color: bar.scale.options }, options);
    return { ...chart, markup: chart.markup + drawSectionNames(axes, layout, options) };
  });
  const zero = {
    sample: rectangle({ left: -6, top: -6, right: 6, bottom: 6 }, { fill: ZERO_COLOUR }),
    meaning: "zero",
  };
  return { plot, below: [...below, (width) => drawKey(hasZeros && isKeyed ? [zero] : [], width)] };
}

function dottedAxes(axes: Axes, { frame, x, y }: Layout): DottedAxis[] {
  const along = (axis: MatrixAxis, scale: Plot.ScaleOptions, first: number, last: number): DottedAxis => {
    const placed = loadPlot().scale({ x: scale });
    const [from, to] = [first, last].map((pixel) => placed.invert?.(pixel) as number);
    return { axis, dots: membersByDot(axis, from, to, Math.min(MOST_DOTS, Math.floor(last - first))) };
  };
  return [along(axes.x, x, frame.left, frame.right), along(axes.y, y, frame.top, frame.bottom)];
}

function barFor(label: string, [least, greatest]: Interval, options: FigureOptions): ColourBar {
  const color = { type: "log", ...options.color } as const;
  const isLog = color.type === "log";
  const scale = colourScaleFor({
    color,
    extent: isLog ? [isUniform([least, greatest]) ? greatest : least, greatest] : [0, greatest],
    floor: isLog ? LEAST_SHOWN * greatest : 0,
    schemes: [{ scheme: "inferno" }, { scheme: "burd" }],
  });
  return { scale, color, label: color.label === undefined ? label : (color.label ?? "") };
}

/** The least and the greatest of the entries above 0, if there are any. */
function positiveExtent({ row }: Matrix, axes: Axes): Interval | undefined {
  const [rows, columns] = [axes.y, axes.x].map(({ groups }) => groups.flatMap(({ members }) => members));
  let [least, greatest] = [Infinity, 0];
  for (const member of rows) {
    const entries = row(member);
    for (const column of columns) {
      if (entries[column] > 0) least = Math.min(least, entries[column]);
      greatest = Math.max(greatest, entries[column]);
    }
  }
  return greatest > 0 ? [least, greatest] : undefined;
}
