// Where the radiation from one source lands, drawn on the geometry. It is shown for each unit of area and of volume,
// so that the picture does not depend on the sizes of the elements.
import { extent, range, sum } from "../core/arrays.js";
import { formatNumber } from "../core/words.js";
import { facesByWall, type Mesh, type PlanarMesh } from "../mesh/mesh.js";
import { cleaned, type Field } from "./field-values.js";
import { drawPlane, slabSeries } from "./field.js";
import { Figure } from "./figure.js";
import { drawKey } from "./key.js";
import { drawLines } from "./lines.js";
import { checkFieldOptions, checkScale, type FieldOptions } from "./options.js";
import type { Picture } from "./sheet.js";
import { drawSource, SOURCE_SAMPLE, slabSourceMarks } from "./source-mark.js";
import { drawSpaceField, shownOf } from "./space/field.js";
import type { SlicedViewOptions } from "./space/options.js";
import type { Block } from "./svg.js";

export interface Landing {
  /** What happens to the radiation where it lands, such as "intercepted". */
  readonly fate: string;
  /** For each face and then each cell, the share that lands there. It is NaN for those that take no part. */
  readonly shares: Float64Array;
  readonly source: { readonly description: string; readonly members: readonly number[] };
}

/** The gas takes a log scale if its values span more than the first of these, and that spans the second at most. */
const LOG_SPANS = [30, 1e4];
const PLATES_LISTED = 12;

export function plotLanding(mesh: Mesh, landing: Landing, options: FieldOptions & SlicedViewOptions = {}): Figure {
  const subject = `Where the radiation from ${landing.source.description} is ${landing.fate}`;
  const { members } = landing.source;
  const field = fieldOf(mesh, landing);
  const inColour = (draw: (kept: FieldOptions) => Required<Picture>): Figure =>
    new Figure(subject, options, (kept) => {
      const { plot, below } = draw({ ...kept, color: coloursFor(field, kept) });
      return { plot, below: [...below, keyOf(landing, totalsOf(mesh, field, landing))] };
    });
  if (mesh.dimension === 3) {
    const shown = shownOf(mesh, field, options, members);
    return inColour((kept) => drawSpaceField(mesh, field, shown, kept));
  }
  checkFieldOptions(options);
  if (mesh.dimension === 1) return new Figure(subject, options, (kept) => inSlab(mesh, landing, kept));
  checkScale("color", options.color);
  return inColour((kept) => drawPlane(mesh, field, kept, (view) => drawSource(mesh, members, view)));
}

function fieldOf({ faces, cells }: Mesh, { fate, shares }: Landing): Field {
  const perArea = { label: `Share ${fate} by walls`, unit: "1/m²" };
  const perVolume = { label: `Share ${fate} by the gas`, unit: "1/m³" };
  const field = cleaned({
    ...perArea,
    faces: shares.slice(0, faces.onWalls).map((share, face) => share / faces.size[face]),
    cells: shares.slice(faces.count).map((share, cell) => share / cells.size[cell]),
    noise: 0,
  });
  return field.cells ? { ...field, ...perVolume, wallQuantity: field.faces && perArea } : field;
}

const percent = (share: number): string => `${formatNumber(100 * share, 3)} %`;

const totalOf = ({ shares }: Landing, first: number, end?: number): string =>
  percent(sum(shares.slice(first, end).map((share) => share || 0)));

/** Names the source, and says what the shares add up to. */
function keyOf({ source }: Landing, totals: readonly string[]): (width: number) => Block {
  const meaning = `From ${source.description}: ${totals.join(", ")}`;
  return (width) => drawKey([{ sample: SOURCE_SAMPLE, meaning }], width);
}

function totalsOf({ faces, geometry }: Mesh, field: Field, landing: Landing): string[] {
  return [
    ...(field.faces ? [`${totalOf(landing, 0, faces.onWalls)} to walls`] : []),
    ...(field.cells ? [`${totalOf(landing, faces.count)} to the gas`] : []),
    ...(geometry.isOpen ? [`${totalOf(landing, faces.onWalls, faces.count)} escapes`] : []),
  ];
}

/** Around a small source the values fall off steeply. */
function coloursFor({ cells }: Field, { color = {}, levels }: FieldOptions): FieldOptions["color"] {
  const [least, greatest] = extent(cells?.filter((value) => value > 0) ?? []);
  const isChosen = (color.type ?? color.domain ?? color.pivot ?? color.zero) !== undefined || Array.isArray(levels);
  if (isChosen || !(greatest > LOG_SPANS[0] * least)) return color;
  return { ...color, type: "log", domain: [Math.max(least, greatest / LOG_SPANS[1]), greatest] };
}

/** The gas is a line. Shares for each m² of plate have another unit, so with a gas they are listed below. */
function inSlab(mesh: PlanarMesh, landing: Landing, options: FieldOptions): Picture {
  const { label, unit, cells, faces } = fieldOf(mesh, landing);
  const { series, span } = slabSeries(mesh, cells ? { cells } : { faces });
  const { marks: own } = options;
  const { plot, below = [] } = drawLines(
    { x: { label: "x", unit: "m" }, y: { label, unit }, series },
    {
      ...options,
      y: { zero: options.y?.type !== "log", ...options.y },
      color: { legend: false, ...options.color },
      marks: (plot) => [slabSourceMarks(mesh, landing.source.members), typeof own === "function" ? own(plot) : own],
    },
    span,
  );
  const inGas = cells ? [`${totalOf(landing, mesh.faces.count)} to the gas`] : [];
  return { plot, below: [...below, keyOf(landing, [...inGas, ...plateTotals(mesh, landing)])] };
}

function plateTotals(mesh: PlanarMesh, { shares }: Landing): string[] {
  const totals = facesByWall(mesh).map((faces) => sum(faces.map((face) => shares[face])));
  const reached = range(totals.length).filter((wall) => totals[wall] > 0);
  const listed = reached.sort((a, b) => totals[b] - totals[a]).slice(0, PLATES_LISTED);
  return listed.map((wall) => `${percent(totals[wall])} to ${mesh.geometry.walls[wall].name}`);
}
