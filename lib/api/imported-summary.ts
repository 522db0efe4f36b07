// How a geometry from a file shows itself.
import { HohlraumError } from "../core/errors.js";
import { counted, formatNumber } from "../core/words.js";
import { escapeMarkup } from "../display/markup.js";
import { DISPLAY, type MimeBundle } from "../display/protocol.js";
import type { ImportedShape } from "../geometry/drawing.js";
import type { ImportedGeometry } from "./imported-geometry.js";
import type { Model } from "./model.js";
import { enclosurePlots } from "./plots.js";
import { withList } from "./summaries.js";

/** A picture of more faces would hold up a notebook, so it waits to be asked for. */
const MOST_FACES_SHOWN = 20_000;

export function summariseImported({ walls, regions, notes }: ImportedGeometry, shape: ImportedShape): string {
  const depth = shape.dimension === 3 ? "" : "/m";
  const wallLines = walls.map(({ name, area, emissivity }) => {
    const finish = emissivity === undefined ? "" : `, emissivity ${emissivity}`;
    return `${name}: ${formatNumber(area)} m²${depth}${finish}`;
  });
  const regionLines = regions.map(({ name, volume }) => `${name}: ${formatNumber(volume)} m³${depth}`);
  const [faces, cells] = [counted(shape.walls.group.length, "face"), counted(shape.cells.group.length, "cell")];
  return [
    shape.description,
    withList(`${counted(walls.length, "wall")} of ${faces}`, wallLines),
    ...(regions.length > 0 ? [withList(`${counted(regions.length, "region")} of ${cells}`, regionLines)] : []),
    ...notes.map((note) => `Note: ${note}`),
  ].join("\n");
}

/** A geometry that makes no enclosure as it stands still shows its text, and the reason. */
export function pictureImported(text: string, model: Model, shape: ImportedShape): Omit<MimeBundle, "text/plain"> {
  if (shape.walls.group.length > MOST_FACES_SHOWN) return {};
  const paragraph = (words: string): string => `<p style="white-space: pre-wrap">${escapeMarkup(words)}</p>`;
  try {
    const picture = enclosurePlots(model).geometry()[DISPLAY]()["text/html"] ?? "";
    return { "text/html": `<div>${paragraph(text)}${picture}</div>` };
  } catch (error) {
    if (error instanceof HohlraumError) return { "text/html": paragraph(`${text}\n${error.message}`) };
    throw error;
  }
}
