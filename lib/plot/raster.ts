// Meshes whose cells are too many to write one by one become an image inside the SVG.
import { pngAddress, type IndexedImage } from "./png.js";
import { nextCorner, type PixelMesh } from "./pixel-mesh.js";
import { tag, type Attributes, type Box } from "./svg.js";

export const NO_CELL = -1;

/** Which cell lies at the centre of each dot of an image that covers the frame. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  readonly cellAt: Int32Array;
}

const MOST_DOTS = 8e6;

/** `density` is the number of dots to a pixel of the figure, along each axis. */
export function rasterise(mesh: PixelMesh, density: number): Raster {
  const { left, right, top, bottom } = mesh.frame;
  const scale = Math.min(density, Math.sqrt(MOST_DOTS / ((right - left) * (bottom - top))));
  const [width, height] = [right - left, bottom - top].map((length) => Math.ceil(scale * length));
  const x = Float64Array.from(mesh.pixels, (pixel) => ((pixel[0] - left) * width) / (right - left) - 0.5);
  const y = Float64Array.from(mesh.pixels, (pixel) => ((pixel[1] - top) * height) / (bottom - top) - 0.5);
  const raster = { width, height, cellAt: new Int32Array(width * height).fill(NO_CELL) };
  for (const cell of mesh.shown) fillCell(raster, mesh, cell, x, y);
  return raster;
}

/** A cell is convex, so it covers one run of each row. */
function fillCell(raster: Raster, { cells }: PixelMesh, cell: number, x: Float64Array, y: Float64Array): void {
  const { start, corners } = cells;
  let top = Infinity;
  for (let corner = start[cell]; corner < start[cell + 1]; corner++) top = Math.min(top, y[corners[corner]]);
  for (let row = Math.max(0, Math.ceil(top)); row < raster.height; row++) {
    let left = Infinity;
    let right = -Infinity;
    for (let corner = start[cell]; corner < start[cell + 1]; corner++) {
      // Both cells along a side take its ends in the same order, so they round alike and leave no gap.
      const a = Math.min(corners[corner], corners[nextCorner(cells, cell, corner)]);
      const b = Math.max(corners[corner], corners[nextCorner(cells, cell, corner)]);
      if (y[a] > row === y[b] > row) continue;
      const crossing = Math.ceil(x[a] + ((row - y[a]) / (y[b] - y[a])) * (x[b] - x[a]));
      left = Math.min(left, crossing);
      right = Math.max(right, crossing);
    }
    if (left > right) return;
    const first = row * raster.width;
    if (right > 0) raster.cellAt.fill(cell, first + Math.max(0, left), first + Math.min(raster.width, right));
  }
}

export function drawImage({ frame }: { frame: Box }, image: IndexedImage, attributes: Attributes = {}): string {
  const place = { x: frame.left, y: frame.top, width: frame.right - frame.left, height: frame.bottom - frame.top };
  return tag("image", { ...place, ...attributes, preserveAspectRatio: "none", "xlink:href": pngAddress(image) });
}
