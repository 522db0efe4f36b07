// A field as one colour for each cell.
import { loadPlot } from "#libraries";
import { indicesByKey } from "../core/arrays.js";
import type { Cells } from "../mesh/mesh.js";
import { chainPoints } from "./chains.js";
import { BLANK, type ColourScale } from "./colour-scale.js";
import { nextCorner, type PixelMesh } from "./pixel-mesh.js";
import { drawImage, NO_CELL, rasterise } from "./raster.js";
import { layer, seamless } from "./svg.js";

/** Beyond this many sides between colours, cells are a few pixels wide and an image is far smaller. */
const MOST_SIDES = 24_000;

export function drawCells(mesh: PixelMesh, values: Float64Array, scale: ColourScale): string {
  const classes = new Int32Array(values.length).fill(BLANK);
  for (const cell of mesh.shown) classes[cell] = scale.classOf(values[cell]);
  const outlines = indicesByKey(classes, scale.colours.length).map((members) =>
    outlineOf(mesh.cells, members, classes),
  );
  if (outlines.reduce((count, { from }) => count + from.length, 0) > MOST_SIDES) {
    return layer("cells", {}, drawAsImage(mesh, classes, scale.colours));
  }
  const shapes = outlines.map((links, i) => ({
    colour: scale.colours[i],
    rings: chainPoints(links).map((ring) => ring.map((point) => mesh.pixels[point])),
  }));
  return layer("cells", {}, seamless("plot-cells", shapes));
}

/** The sides of cells of one colour that do not lie between two of them. */
export function outlineOf(
  cells: Cells,
  members: readonly number[],
  classes: Int32Array,
): { from: number[]; to: number[] } {
  const from: number[] = [];
  const to: number[] = [];
  for (const cell of members) {
    for (let side = cells.start[cell]; side < cells.start[cell + 1]; side++) {
      if (cells.across[side] >= 0 && classes[cells.across[side]] === classes[cell]) continue;
      from.push(cells.corners[side]);
      to.push(cells.corners[nextCorner(cells, cell, side)]);
    }
  }
  return { from, to };
}

function drawAsImage(mesh: PixelMesh, classes: Int32Array, colours: readonly string[]): string {
  const { width, height, cellAt } = rasterise(mesh, 2);
  const pixels = new Uint8Array(cellAt.length);
  for (let dot = 0; dot < pixels.length; dot++) if (cellAt[dot] !== NO_CELL) pixels[dot] = classes[cellAt[dot]] + 1;
  return drawImage(mesh, { width, height, pixels, palette: [[128, 128, 128, 0], ...colours.map(channelsOf)] });
}

/** Blending a colour with itself makes Plot write it as rgb() or rgba(), however it was given. */
export function channelsOf(colour: string): number[] {
  const blend = loadPlot().scale({ color: { type: "linear", domain: [0, 1], range: [colour, colour] } });
  const [red = 0, green = 0, blue = 0, alpha = 1] = (String(blend.apply(0)).match(/[\d.]+/g) ?? []).map(Number);
  return [red, green, blue, Math.round(255 * alpha)];
}
