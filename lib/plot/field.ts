import { range, sum } from "../core/arrays.js";
import { counted } from "../core/words.js";
import type { Mesh } from "../mesh/mesh.js";
import { drawCells } from "./cells.js";
import { drawChart } from "./chart.js";
import { drawColourBar, type ColourBar } from "./colour-bar.js";
import { drawContours } from "./contours.js";
import { barsFor, cleaned, type Bars, type Field } from "./field-values.js";
import { Figure } from "./figure.js";
import { layOut, type ChartPlan, type Layout } from "./layout.js";
import { drawLines, type Series } from "./lines.js";
import { checkFieldOptions, checkScale, type FieldOptions } from "./options.js";
import { boundsWith, pixelMeshOf } from "./pixel-mesh.js";
import { PADDING, type Picture } from "./sheet.js";
import { drawBodies, drawOutline, sketchOf } from "./sketch.js";
import { layer, moved, path, type Block } from "./svg.js";
import { withUnit } from "./text.js";
import { planFor, viewOf, type View } from "./view.js";
import { drawWallBands } from "./wall-bands.js";

export type { Field } from "./field-values.js";

/** Beside a frame lower than this, colour bars would be too short to read, so they lie below it. */
const LEAST_BAR = 170;
const BAR_GAP = 12;

/** A field in colour, with the values of the walls along them. In a slab it is a line, with the walls as dots. */
export function plotField(mesh: Mesh, field: Field, options: FieldOptions = {}): Figure {
  checkFieldOptions(options);
  if (mesh.dimension === 2) checkScale("color", options.color);
  const parts = [
    ...(field.cells ? [counted(mesh.cells.count, "cell")] : []),
    ...(field.faces ? [counted(mesh.faces.onWalls, "wall face")] : []),
  ];
  const subject = `${withUnit(field.label, field.unit)} on ${parts.join(" and ") || "no cells or faces"}`;
  const values = cleaned(field);
  return new Figure(subject, options, (kept) => (mesh.dimension === 1 ? drawSlab : drawPlane)(mesh, values, kept));
}

function drawPlane(mesh: Mesh, field: Field, options: FieldOptions): Picture {
  const bars = barsFor(field, options);
  const isBlank = !field.cells && !field.faces;
  const shown = isBlank || options.color?.legend === false ? [] : [...new Set([bars.cells, bars.faces])];
  const bounds = boundsWith(mesh, (cell) => Number.isFinite(field.cells?.[cell]));
  const plan = planFor(mesh.geometry, bounds, field.faces ? bandWidth(field) + 8 : 8);
  const { layout, beside } = layOutWithBars(plan, shown, options);
  const drawn = drawValues(mesh, field, bars, viewOf(mesh.geometry, layout), options);
  const chart = drawChart(layout, { drawn, color: bars.cells.scale.options }, options);
  if (beside) return { plot: withBeside(chart, beside, layout.frame.top) };
  return { plot: chart, below: shown.map((bar) => (width) => drawColourBar(bar, Math.min(400, width - 50), false)) };
}

/** Where the walls are the whole picture, they are drawn wider. */
const bandWidth = ({ cells }: Field): number => (cells ? 7 : 11);

function drawValues(mesh: Mesh, field: Field, bars: Bars, view: View, options: FieldOptions): string {
  const { cells, faces } = field;
  const sketch = sketchOf(mesh.geometry, view);
  const drawMedium = (values: Float64Array): string => {
    const placed = pixelMeshOf(mesh, view, (cell) => Number.isFinite(values[cell]));
    const { scale } = bars.cells;
    return options.as === "contours" ? drawContours(mesh, placed, values, scale) : drawCells(placed, values, scale);
  };
  const faint = { fill: "currentColor", "fill-opacity": 0.05, "fill-rule": "evenodd" };
  return [
    cells ? drawMedium(cells) : layer("space", faint, ...sketch.patches.map(({ rings }) => path(rings))),
    drawBodies(sketch),
    faces ? drawWallBands(mesh, view, faces, bars.faces.scale, bandWidth(field)) : "",
    drawOutline(sketch, faces ? 1.25 : 1.5),
  ].join("");
}

function layOutWithBars(
  plan: ChartPlan,
  bars: ColourBar[],
  options: FieldOptions,
): { layout: Layout; beside?: Block[] } {
  const standing = ({ frame }: Layout): Block[] =>
    bars.map((bar) => drawColourBar(bar, frame.bottom - frame.top, true));
  const roomFor = (blocks: Block[]): number => sum(blocks.map(({ width }) => width + BAR_GAP)) + PADDING;
  const alone = layOut(plan, options);
  const isTall = ({ frame }: Layout): boolean => frame.bottom - frame.top >= LEAST_BAR;
  if (bars.length === 0 || !isTall(alone)) return { layout: alone };

  // A bar's width depends on its length, by its ticks and the lines of its label. So it is measured twice.
  const trial = layOut({ ...plan, aside: roomFor(standing(alone)) }, options);
  if (!isTall(trial)) return { layout: alone };
  const layout = layOut({ ...plan, aside: roomFor(standing(trial)) }, options);
  return { layout, beside: standing(layout) };
}

function withBeside(chart: Block, bars: readonly Block[], top: number): Block {
  const leftOf = (index: number): number => chart.width + sum(bars.slice(0, index).map(({ width }) => width + BAR_GAP));
  const placed = bars.map((bar, i) => moved(bar.markup, leftOf(i) + BAR_GAP, top));
  return { markup: chart.markup + placed.join(""), width: leftOf(bars.length) + PADDING, height: chart.height };
}

function drawSlab(mesh: Mesh, { label, unit, cells, faces }: Field, options: FieldOptions): Picture {
  const [origin] = mesh.geometry.origin;
  const series: Series[] = [];
  if (cells) {
    // A gap at each shield keeps the line from bridging the jump there.
    const order = range(cells.length).flatMap((cell) => (mesh.cells.across[2 * cell + 1] < 0 ? [cell, NaN] : [cell]));
    const x = order.map((cell) => origin + mesh.cells.centre[cell]);
    series.push({ name: "medium", x, y: order.map((cell) => (Number.isNaN(cell) ? NaN : cells[cell])) });
  }
  if (faces) series.push({ name: "walls", x: mesh.faces.centre.map((x) => origin + x), y: faces, as: "dots" });
  const span = [origin, origin + mesh.geometry.bounds.upper[0]] as const;
  return drawLines({ x: { label: "x", unit: "m" }, y: { label, unit }, series }, options, span);
}
