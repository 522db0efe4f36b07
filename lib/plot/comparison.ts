// Methods side by side, a row for each: how far they lie from a reference, and below that how long they took.
import type * as Plot from "@observablehq/plot";
import { loadPlot } from "#libraries";
import { extent, range } from "../core/arrays.js";
import { counted, formatNumber } from "../core/words.js";
import type { Differences } from "../result/differences.js";
import type { AxisPlan } from "./axis.js";
import { drawChart } from "./chart.js";
import { Figure } from "./figure.js";
import { drawKey, type KeyEntry } from "./key.js";
import { layOut } from "./layout.js";
import { checkFigureOptions, type FigureOptions } from "./options.js";
import { paletteFor } from "./palette.js";
import type { Picture } from "./sheet.js";
import { styleOf } from "./style.js";
import { rectangle, tag, type Block } from "./svg.js";
import { shorten } from "./text.js";

export interface MethodRow {
  readonly label: string;
  /** A method that refused has none. */
  readonly seconds?: { readonly trace: number; readonly solve: number };
  /** Nor has the reference any of these. */
  readonly differences?: Differences;
}

interface Dot {
  readonly row: number;
  /** An index into QUANTITIES. */
  readonly quantity: number;
  readonly percent: number;
  readonly isLargest: boolean;
}

const QUANTITIES = [
  ["wallFlux", "wall flux"],
  ["incidentRadiation", "incident radiation"],
  ["heatRate", "wall heat rate"],
] as const;

/** Smaller differences, in per cent, are those of the solver's tolerance. They are drawn here. */
const LEAST_PERCENT = 1e-6;

/** In pixels. */
const [DIFFERENCE_ROW, TIME_ROW, AXIS_ROOM] = [38, 22, 56];
const OPACITIES = { trace: 0.3, solve: 0.7 };

export function plotComparison(rows: readonly MethodRow[], options: FigureOptions): Figure {
  checkFigureOptions(options);
  return new Figure(`Differences and times of ${counted(rows.length, "method")}`, options, (kept): Picture => {
    const names = QUANTITIES.map(([, name]) => name);
    const { colours } = paletteFor(names, kept);
    const dots = rows.flatMap(dotsOf);
    const keyed = (entries: KeyEntry[]) => (width: number) =>
      drawKey(kept.color?.legend === false ? [] : entries, width);
    return {
      plot: drawDifferences(rows, dots, colours, kept),
      below: [keyed(differenceKey(dots, colours)), () => drawTimes(rows, kept), keyed(timeKey())],
    };
  });
}

function dotsOf({ differences }: MethodRow, row: number): Dot[] {
  if (!differences) return [];
  return QUANTITIES.flatMap(([key], quantity) =>
    Object.entries<number>({ ...differences[key] })
      .filter(([, share]) => Number.isFinite(share))
      .map(([norm, share]) => ({
        row,
        quantity,
        percent: Math.max(100 * share, LEAST_PERCENT),
        isLargest: norm === "largest",
      })),
  );
}

/** A chart whose rows lie at y = 0, −1, −2 and so on, under their labels. */
function drawRows(
  rows: readonly MethodRow[],
  x: AxisPlan,
  rowHeight: number,
  marks: Plot.Markish[],
  options: FigureOptions,
): Block {
  const { zoom } = styleOf(options);
  const labelRoom = (0.35 * (options.width ?? 640)) / zoom;
  const y = {
    ticks: range(rows.length).map((row) => -row),
    tickFormat: (at: number) => shorten(rows.at(-at)?.label.replace(/\s+/g, " ") ?? "", labelRoom),
    tickSize: 0,
    grid: false,
    ...options.y,
  };
  const height = options.height ?? zoom * (rowHeight * rows.length + AXIS_ROOM);
  const own = {
    ...options,
    height,
    x: { grid: options.grid ?? true, ...options.x },
    y,
    marginRight: options.marginRight ?? 20 * zoom,
  };
  const layout = layOut({ x, y: { label: "", extent: [0.5 - rows.length, 0.5] }, heightShare: 0, inset: 0 }, own);
  return drawChart(layout, { marks }, own);
}

function drawDifferences(
  rows: readonly MethodRow[],
  dots: readonly Dot[],
  colours: readonly string[],
  options: FigureOptions,
): Block {
  const { dot, ruleY } = loadPlot();
  const [least, greatest] = dots.length > 0 ? extent(dots.map(({ percent }) => percent)) : [0.1, 1];
  const decades = [10 ** Math.floor(Math.log10(least / 1.2)), 10 ** Math.ceil(Math.log10(greatest * 1.2))] as const;
  const place = { x: "percent", y: ({ row, quantity }: Dot) => -row - 0.25 * (quantity - 1), r: 3.5 };
  const marks = colours.flatMap((colour, quantity) => {
    const own = (isLargest: boolean): Dot[] =>
      dots.filter((each) => each.quantity === quantity && each.isLargest === isLargest);
    return [dot(own(false), { ...place, stroke: colour }), dot(own(true), { ...place, fill: colour })];
  });
  const borders = ruleY(
    range(rows.length).map((row) => 0.5 - row),
    { strokeOpacity: 0.15 },
  );
  const notes = remarks(rows, ({ seconds, differences }) => (differences ? "" : seconds ? "reference" : "refused"));
  const axis = { label: "Difference from the reference (%)", extent: decades, log: true };
  return drawRows(rows, axis, DIFFERENCE_ROW, [borders, ...marks, notes], options);
}

function drawTimes(
  rows: readonly MethodRow[],
  { width, style, grid, axis, marginLeft, marginRight }: FigureOptions,
): Block {
  const { rect, text } = loadPlot();
  const bars = rows.flatMap(({ seconds }, row) =>
    seconds ? { row, trace: seconds.trace, total: seconds.trace + seconds.solve } : [],
  );
  type Bar = (typeof bars)[number];
  const band = { y1: ({ row }: Bar) => -row - 0.32, y2: ({ row }: Bar) => -row + 0.32, fill: "currentColor" };
  const marks = [
    rect(bars, { ...band, x1: 0, x2: "trace", fillOpacity: OPACITIES.trace }),
    rect(bars, { ...band, x1: "trace", x2: "total", fillOpacity: OPACITIES.solve }),
    text(bars, {
      x: "total",
      y: ({ row }: Bar) => -row,
      text: ({ total }: Bar) => formatNumber(total, 2),
      textAnchor: "start",
      dx: 5,
    }),
    remarks(rows, ({ seconds }) => (seconds ? "" : "refused")),
  ];
  // The longest bar leaves room for its number.
  const longest = 1.15 * Math.max(1e-3, ...bars.map(({ total }) => total));
  const shared = { width, style, grid, axis, marginLeft, marginRight };
  return drawRows(rows, { label: "Time (s)", extent: [0, longest] }, TIME_ROW, marks, shared);
}

/** A word at the start of each row that has nothing to draw. */
function remarks(rows: readonly MethodRow[], remarkOn: (row: MethodRow) => string): Plot.Markish {
  const made = rows.map((row, index) => ({ y: -index, text: remarkOn(row) })).filter(({ text }) => text);
  return loadPlot().text(made, { y: "y", text: "text", frameAnchor: "left", dx: 8, fontStyle: "italic" });
}

function differenceKey(dots: readonly Dot[], colours: readonly string[]): KeyEntry[] {
  if (dots.length === 0) return [];
  const swatch = (fill: string): string => rectangle({ left: -8, right: 8, top: -2, bottom: 2 }, { fill });
  return [
    ...QUANTITIES.flatMap(([, meaning], index) =>
      dots.some(({ quantity }) => quantity === index) ? { sample: swatch(colours[index]), meaning } : [],
    ),
    { sample: tag("circle", { r: 3.5 }), meaning: "largest" },
    { sample: tag("circle", { r: 3.5, fill: "none", stroke: "currentColor", "stroke-width": 1.5 }), meaning: "rms" },
  ];
}

function timeKey(): KeyEntry[] {
  return Object.entries(OPACITIES).map(([meaning, opacity]) => ({
    sample: rectangle({ left: -8, right: 8, top: -5, bottom: 5 }, { "fill-opacity": opacity }),
    meaning,
  }));
}
