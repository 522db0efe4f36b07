import type * as Plot from "@observablehq/plot";
import { loadPlot } from "#libraries";
import { extent, leastBy, range } from "../core/arrays.js";
import type { Point } from "../geometry/vector.js";
import type { AxisPlan } from "./axis.js";
import { drawChart } from "./chart.js";
import { Figure } from "./figure.js";
import { drawKey, type KeyEntry } from "./key.js";
import { layOut } from "./layout.js";
import { checkFigureOptions, type FigureOptions } from "./options.js";
import { paletteFor, type Palette } from "./palette.js";
import { dotLayer } from "./readouts.js";
import type { Picture } from "./sheet.js";
import { path, tag } from "./svg.js";
import { withUnit } from "./text.js";
import { isUniform, type Interval } from "./ticks.js";

export interface Axis {
  readonly label: string;
  readonly unit?: string;
  readonly log?: boolean;
}

/** Points joined in their order. NaN breaks the line. */
export interface Series {
  readonly name?: string;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  /** Defaults to a line, with dots if it has few points. Rings take the colour of the series before; a guide has none. */
  readonly as?: "dots" | "rings" | "guide";
}

export interface Lines {
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
}

/** A series as it is drawn. */
interface Curve {
  readonly points: Point[];
  /** The x of each point that a log axis cannot show, because its y is zero or less. */
  readonly below: number[];
  readonly as: Series["as"];
}

const FEW_POINTS = 30;
const MOST_POINTS = 4000;
const INSET = 8;
const DASHES = "5 3";
/** Positions are given, not solved for, and a small model far from the origin differs only in their late digits. */
const POSITION_ROUNDING = 1e-12;
// prettier-ignore
const TRIANGLE: Point[] = [[-4, -3], [4, -3], [0, 4], [-4, -3]];

/** Profiles and histories. */
export function plotLines(lines: Lines, options: FigureOptions = {}): Figure {
  checkFigureOptions(options);
  const [x, y] = [lines.x, lines.y].map(({ label, unit }) => withUnit(label, unit));
  const series = lines.series.map((each) => ({ ...each, x: Float64Array.from(each.x), y: Float64Array.from(each.y) }));
  const subject = `${y} against ${x}${series.length > 1 ? `, ${series.length} series` : ""}`;
  return new Figure(subject, options, (kept) => drawLines({ ...lines, series }, kept));
}

/** `span` is a range of x to keep in view, whether or not there are points at its ends. */
export function drawLines({ x, y, series }: Lines, options: FigureOptions, span?: Interval): Picture {
  const [isLogX, isLogY] = [options.x?.type ?? x.log, options.y?.type ?? y.log].map(
    (type) => type === true || type === "log",
  );
  const curves = series.map((each) => curveOf(each, isLogX, isLogY));
  const points = curves.flatMap((curve) => curve.points).filter(isDrawable);
  const below = curves.flatMap((curve) => curve.below);
  const across = [...points.map((point) => point[0]), ...below, ...(span ?? []).filter((end) => !isLogX || end > 0)];
  const up = points.map((point) => point[1]);
  // Points below the axis get a decade to themselves, so that they are not mistaken for the least of the others.
  if (below.length > 0 && up.length > 0) up.push(extent(up)[0] / 10);
  const integer = !x.unit && across.every(Number.isInteger);
  const plan = {
    x: { ...axisPlan(x, across, isLogX, POSITION_ROUNDING), integer },
    y: { ...axisPlan(y, up, isLogY), nice: true },
  };
  const layout = layOut({ ...plan, heightShare: 0.5, inset: INSET }, options);

  const { colours, scale } = coloursOf(series, options);
  const marks = curves.map((curve, i) => marksOf(curve, colours[i]));
  const labels = [plan.x.label ?? "", plan.y.label ?? ""] as const;
  const layers = curves.flatMap(({ points: own, as }, i) =>
    as === "guide" ? [] : dotLayer(layout, labels, own.filter(isDrawable), series[i].name),
  );
  const isKeyed = options.color?.legend ?? (series.length > 1 || series.some(({ as }) => as === "dots"));
  const entries: KeyEntry[] = [
    ...(isKeyed ? keyOf(series, colours) : []),
    ...(below.length > 0
      ? [{ sample: path([TRIANGLE], { fill: "none", stroke: "currentColor" }), meaning: "zero or less" }]
      : []),
  ];
  return {
    plot: drawChart(layout, { marks, layers, color: scale }, { grid: true, ...options }),
    below: [(width) => drawKey(entries, width)],
  };
}

const hasOwnColour = ({ as }: Series): boolean => as !== "rings" && as !== "guide";

function coloursOf(series: readonly Series[], options: FigureOptions): Palette {
  const owners = series.filter(hasOwnColour);
  const { colours, scale } = paletteFor(
    owners.map(({ name }, i) => name ?? String(i + 1)),
    options,
  );
  const latest = (i: number): string => colours[series.slice(0, i + 1).filter(hasOwnColour).length - 1];
  return { colours: series.map(({ as }, i) => (as === "guide" ? "currentColor" : latest(i))), scale };
}

/** Series without a colour of their own come last, and once for each name. */
function keyOf(series: readonly Series[], colours: readonly string[]): KeyEntry[] {
  const entryOf = ({ as, name = "" }: Series, colour: string): KeyEntry => ({
    sample: sampleOf(as, colour),
    meaning: name,
  });
  const own = series.flatMap((each, i) => (hasOwnColour(each) ? entryOf(each, colours[i]) : []));
  const rest = new Map(series.filter((each) => !hasOwnColour(each)).map((each) => [each.name, each]));
  return [...own, ...Array.from(rest.values(), (each) => entryOf(each, "currentColor"))].filter(
    ({ meaning }) => meaning,
  );
}

const isDrawable = (point: Point): boolean => point.every(Number.isFinite);

function curveOf({ x, y, as }: Series, isLogX: boolean, isLogY: boolean): Curve {
  const given = range(x.length).map((i) => [isLogX && x[i] <= 0 ? NaN : x[i], y[i]]);
  const isBelow = (point: Point): boolean => isLogY && point[1] <= 0 && isDrawable(point);
  const points = given.map((point) => (isBelow(point) || !isDrawable(point) ? [NaN, NaN] : point));
  return {
    points: thinned(points),
    below: thinned(given.filter(isBelow)).map((point) => point[0]),
    as,
  };
}

/** Of each short run of a very long series, keeps the lowest point, the highest, and one break if it has any. */
function thinned(points: Point[]): Point[] {
  if (points.length <= MOST_POINTS) return points;
  const length = Math.ceil((2 * points.length) / MOST_POINTS);
  const kept = range(Math.ceil(points.length / length)).flatMap((run) => {
    const members = range(Math.min(length, points.length - run * length)).map((i) => run * length + i);
    const extremes = [1, -1].map((sign) =>
      leastBy(members, (i) => (isDrawable(points[i]) ? sign * points[i][1] : Infinity)),
    );
    return [...extremes, ...members.filter((i) => !isDrawable(points[i])).slice(0, 1)];
  });
  return [...new Set([0, ...kept, points.length - 1])].sort((a, b) => a - b).map((i) => points[i]);
}

function axisPlan({ label, unit }: Axis, values: readonly number[], log: boolean, rounding?: number): AxisPlan {
  return { label: withUnit(label, unit), log, extent: extentToShow(values, log, rounding) };
}

/** Equal values get some room around them, so that their rounding errors do not fill the frame. */
function extentToShow(values: readonly number[], log: boolean, rounding?: number): Interval {
  const [least, greatest] = values.length > 0 ? extent(values) : [1, 1];
  if (!isUniform([least, greatest], rounding)) return [least, greatest];
  const spare = Math.abs(least) / 20 || 1;
  return log ? [least / 2, least * 2] : [least - spare, least + spare];
}

function marksOf({ points, below, as }: Curve, colour: string): Plot.Markish {
  const { dot, line } = loadPlot();
  if (as === "guide") return line(points, { stroke: colour, strokeWidth: 1, strokeDasharray: DASHES });
  const isDots = as !== undefined;
  const drawable = points.filter(isDrawable);
  // A point between two breaks has no line to show it.
  const isAlone = (i: number): boolean => [i - 1, i + 1].every((near) => !isDrawable(points[near] ?? [NaN]));
  const dots =
    isDots || drawable.length <= FEW_POINTS ? drawable : points.filter((point, i) => isDrawable(point) && isAlone(i));
  const symbol = { draw: drawTriangle };
  return [
    isDots ? null : line(points, { stroke: colour, strokeWidth: 1.75 }),
    dot(dots, { [as === "rings" ? "stroke" : "fill"]: colour, r: isDots ? 4 : 2.75 }),
    dot(below, { x: (at: number) => at, frameAnchor: "bottom", dy: -INSET, symbol, stroke: colour, strokeWidth: 1.25 }),
  ];
}

function drawTriangle(pen: CanvasPath): void {
  TRIANGLE.forEach(([x, y], i) => (i === 0 ? pen.moveTo(x, y) : pen.lineTo(x, y)));
}

function sampleOf(as: Series["as"], colour: string): string {
  if (as === "dots") return tag("circle", { r: 4, fill: colour });
  if (as === "rings") return tag("circle", { r: 4, fill: "none", stroke: colour, "stroke-width": 1.5 });
  const pen = as === "guide" ? { "stroke-dasharray": DASHES } : { "stroke-width": 2 };
  return tag("line", { x1: -10, x2: 10, stroke: colour, ...pen });
}
