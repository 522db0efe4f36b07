// A field in three dimensions: on the walls, and in slices through the cells.
import { range } from "../../core/arrays.js";
import type { SpaceMesh } from "../../mesh/space/space-mesh.js";
import { channelsOf } from "../cells.js";
import type { ColourBar } from "../colour-bar.js";
import { BLANK } from "../colour-scale.js";
import { barsFor, cleaned, describeField, type Field } from "../field-values.js";
import { Figure } from "../figure.js";
import { checkFieldOptions, checkScale, refuseOption, type FieldOptions } from "../options.js";
import type { Picture } from "../sheet.js";
import { withUnit } from "../text.js";
import { drawSpace } from "./chart.js";
import { SLICED_VIEW_RULES, viewpointOf, wallsShown, type SlicedViewOptions } from "./options.js";
import { bestSection, refuseWithoutCells, sectionsFor } from "./planes.js";
import type { Section } from "./section.js";
import { meansIn, valuesOnPlane } from "./section-values.js";
import { bandedBatch, sliceBatch } from "./slice-batch.js";
import { markSource, ringAround } from "./source.js";
import { PLAIN, wallBatch, type Batch } from "./surfaces.js";

type Options = FieldOptions & SlicedViewOptions;

/** What is in the picture. `source` has the faces, or the cells counted on from them, that are to be outlined. */
export interface Shown {
  readonly walls: readonly boolean[];
  readonly sections: readonly Section[];
  readonly source: readonly number[];
}

/** For each of two bars. With a plain colour and a clear one, they fill the palette of an image. */
const MOST_SHADES = 127;

export function plotSpaceField(mesh: SpaceMesh, field: Field, options: Options = {}): Figure {
  if (field.wallQuantity && mesh.cells.count === 0) refuseWithoutCells(`A figure of the ${field.label.toLowerCase()}`);
  const shown = shownOf(mesh, field, options);
  return new Figure(describeField(mesh, field), options, (kept) => drawSpaceField(mesh, field, shown, kept));
}

/** It checks the options too. */
export function shownOf(mesh: SpaceMesh, field: Field, options: Options, source: readonly number[] = []): Shown {
  checkFieldOptions(options, SLICED_VIEW_RULES);
  if (options.slices && !field.cells)
    refuseOption("slices", "left out where only the walls have values", options.slices);
  checkScale("color", options.color);
  const walls = wallsShown(mesh.geometry, options);
  const through = source.length === 1 && source[0] >= mesh.faces.count ? source[0] - mesh.faces.count : undefined;
  const isChosen = options.slices !== undefined || !field.cells?.length;
  const sections = isChosen ? sectionsFor(mesh, options.slices) : [bestSection(mesh, viewpointOf(options), through)];
  return { walls, sections, source };
}

export function drawSpaceField(mesh: SpaceMesh, whole: Field, shown: Shown, options: Options): Required<Picture> {
  const { geometry, points, faces } = mesh;
  const field = cleaned(onlyShown(mesh, whole, shown));
  const bars = barsFor(field, options);
  const used = [...new Set([...(field.cells ? [bars.cells] : []), ...(field.faces ? [bars.faces] : [])])];
  const { palette, colourOf } = paletteOf(used);
  const painted = (batch: Batch, bar: ColourBar, values?: Float64Array): Batch => {
    const amountOf = (member: number): number => values?.[member] ?? NaN;
    return { ...batch, amountOf, colourOf: (member) => colourOf(bar, bar.scale.classOf(amountOf(member))) };
  };

  const { label, unit } = field.wallQuantity ?? field;
  const walls = wallBatch(geometry, points, faces, shown.walls, `${withUnit(label, unit)} on the face`);
  const slices = shown.sections.flatMap((section) => {
    const { cells: values } = field;
    if (!values || !whole.cells) return [];
    const plain = sliceBatch(section, `${withUnit(field.label, field.unit)} in the cell`);
    const members = plain.members.filter((cut) => Number.isFinite(values[section.cells[cut]]));
    const marked = markSource({ ...plain, members }, shown.source, (cut) => faces.count + section.cells[cut]);
    const cells = painted(marked, bars.cells, meansIn(section, values));
    if (options.as !== "contours") return cells;
    const onPlane = valuesOnPlane(mesh.cells, section, whole.cells);
    return bandedBatch(cells, section, onPlane, bars.cells.scale, (band) => colourOf(bars.cells, band));
  });
  const batches = [
    painted(
      markSource(walls, shown.source, (face) => face),
      bars.faces,
      field.faces,
    ),
    ...slices,
  ];
  const markers = ringAround(mesh, shown.source);
  return drawSpace(geometry, { batches, palette, markers, bars: options.color?.legend === false ? [] : used }, options);
}

/** The bars span only what can come into sight. */
function onlyShown(mesh: SpaceMesh, field: Field, { walls, sections }: Shown): Field {
  const { cells: all, faces } = field;
  const cells = all && new Float64Array(all.length).fill(NaN);
  if (cells) for (const section of sections) for (const cell of section.cells) cells[cell] = all[cell];
  return { ...field, cells, faces: faces?.map((value, face) => (walls[mesh.faces.wall[face]] ? value : NaN)) };
}

function paletteOf(bars: readonly ColourBar[]): {
  palette: number[][];
  colourOf: (bar: ColourBar, shade: number) => number;
} {
  const lastOf = ({ scale }: ColourBar): number => scale.colours.length - 1;
  const stepOf = (bar: ColourBar): number => Math.max(1, lastOf(bar) / (MOST_SHADES - 1));
  const shades = bars.map((bar) =>
    range(Math.min(MOST_SHADES, lastOf(bar) + 1)).map((i) =>
      channelsOf(bar.scale.colours[Math.round(i * stepOf(bar))]),
    ),
  );
  return {
    palette: [PLAIN, ...shades.flat()],
    colourOf: (bar, shade) =>
      shade === BLANK ? 0 : 1 + (bar === bars[0] ? 0 : shades[0].length) + Math.round(shade / stepOf(bar)),
  };
}
