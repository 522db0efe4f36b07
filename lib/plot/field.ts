import { range } from "../core/arrays.js";
import type { Layer } from "../display/readout.js";
import type { PlanarMesh } from "../mesh/mesh.js";
import { drawCells } from "./cells.js";
import { drawChart } from "./chart.js";
import { drawContours } from "./contours.js";
import { barsFor, cleaned, describeField, type Bars, type Field } from "./field-values.js";
import { Figure } from "./figure.js";
import { drawLines, type Series } from "./lines.js";
import { checkFieldOptions, checkScale, type FieldOptions } from "./options.js";
import { boundsWith, pixelMeshOf } from "./pixel-mesh.js";
import { cellLayer } from "./readouts.js";
import type { Picture } from "./sheet.js";
import { drawBodies, drawOutline, sketchOf } from "./sketch.js";
import { layer, path } from "./svg.js";
import { withUnit } from "./text.js";
import type { Interval } from "./ticks.js";
import { planFor, viewOf, type View } from "./view.js";
import { bandLayer, drawWallBands, wallBands } from "./wall-bands.js";
import { withBars } from "./with-bars.js";

export type { Field } from "./field-values.js";

/** A field in colour, with the values of the walls along them. In a slab it is a line, with the walls as dots. */
export function plotField(mesh: PlanarMesh, field: Field, options: FieldOptions = {}): Figure {
  checkFieldOptions(options);
  if (mesh.dimension === 2) checkScale("color", options.color);
  const subject = describeField(mesh, field);
  const values = cleaned(field);
  return new Figure(subject, options, (kept) => (mesh.dimension === 1 ? drawSlab : drawPlane)(mesh, values, kept));
}

/** `overlay` draws on top of the field. */
export function drawPlane(
  mesh: PlanarMesh,
  field: Field,
  options: FieldOptions,
  overlay?: (view: View) => string,
): Required<Picture> {
  const bars = barsFor(field, options);
  const isBlank = !field.cells && !field.faces;
  const shown = isBlank || options.color?.legend === false ? [] : [...new Set([bars.cells, bars.faces])];
  const bounds = boundsWith(mesh, (cell) => Number.isFinite(field.cells?.[cell]));
  const plan = planFor(mesh.geometry, bounds, field.faces ? bandWidth(field) + 8 : 8);
  return withBars(plan, shown, options, (layout) => {
    const view = viewOf(mesh.geometry, layout);
    const { drawn, layers } = drawValues(mesh, field, bars, view, options);
    return drawChart(
      layout,
      { drawn: drawn + (overlay?.(view) ?? ""), layers, color: bars.cells.scale.options },
      options,
    );
  });
}

/** Where the walls are the whole picture, they are drawn wider. */
const bandWidth = ({ cells }: Field): number => (cells ? 7 : 11);

interface Drawn {
  readonly drawn: string;
  readonly layers: Layer[];
}

function drawValues(mesh: PlanarMesh, field: Field, bars: Bars, view: View, options: FieldOptions): Drawn {
  const { cells, faces, wallQuantity = field } = field;
  const sketch = sketchOf(mesh.geometry, view);
  const drawMedium = (values: Float64Array): Drawn => {
    const placed = pixelMeshOf(mesh, view, (cell) => Number.isFinite(values[cell]));
    const { scale } = bars.cells;
    const drawn =
      options.as === "contours"
        ? drawContours(mesh, placed, values, scale, field.gradients)
        : drawCells(placed, values, scale);
    return { drawn, layers: [cellLayer(`${withUnit(field.label, field.unit)} in the cell`, placed, values)] };
  };
  const drawWalls = (values: Float64Array): Drawn => {
    const bands = wallBands(mesh, view, values, bars.faces.scale, bandWidth(field));
    const label = `${withUnit(wallQuantity.label, wallQuantity.unit)} on the face`;
    return { drawn: drawWallBands(bands, values, bars.faces.scale), layers: [bandLayer(label, bands, values)] };
  };
  const [medium, walls] = [cells && drawMedium(cells), faces && drawWalls(faces)];
  const faint = { fill: "currentColor", "fill-opacity": 0.05, "fill-rule": "evenodd" };
  const parts = [
    medium?.drawn ?? layer("space", faint, ...sketch.patches.map(({ rings }) => path(rings))),
    drawBodies(sketch),
    walls?.drawn,
    drawOutline(sketch, faces ? 1.25 : 1.5),
  ];
  return { drawn: parts.join(""), layers: [...(walls?.layers ?? []), ...(medium?.layers ?? [])] };
}

function drawSlab(mesh: PlanarMesh, { label, unit, ...values }: Field, options: FieldOptions): Picture {
  const { series, span } = slabSeries(mesh, values);
  return drawLines({ x: { label: "x", unit: "m" }, y: { label, unit }, series }, options, span);
}

/** A line for the medium and dots for the walls, and the range of x between the plates. */
export function slabSeries(
  mesh: PlanarMesh,
  { cells, faces }: Pick<Field, "cells" | "faces">,
): { series: Series[]; span: Interval } {
  const [origin] = mesh.geometry.origin;
  const series: Series[] = [];
  if (cells) {
    // A gap at each shield keeps the line from bridging the jump there.
    const order = range(cells.length).flatMap((cell) => (mesh.cells.across[2 * cell + 1] < 0 ? [cell, NaN] : [cell]));
    const x = order.map((cell) => origin + mesh.cells.centre[cell]);
    series.push({ name: "medium", x, y: order.map((cell) => (Number.isNaN(cell) ? NaN : cells[cell])) });
  }
  if (faces) series.push({ name: "walls", x: mesh.faces.centre.map((x) => origin + x), y: faces, as: "dots" });
  return { series, span: [origin, origin + mesh.geometry.bounds.upper[0]] };
}
