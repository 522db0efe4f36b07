import { counted } from "../core/words.js";
import type { PlanarMesh } from "../mesh/mesh.js";
import { chainPoints } from "./chains.js";
import { drawChart } from "./chart.js";
import { Figure } from "./figure.js";
import { layOut } from "./layout.js";
import { checkFigureOptions, type FigureOptions } from "./options.js";
import { boundsWith, nextCorner, pixelMeshOf, type PixelMesh } from "./pixel-mesh.js";
import { drawImage, NO_CELL, rasterise } from "./raster.js";
import type { Picture } from "./sheet.js";
import { drawBodies, drawOpenEdges, drawOutline, sketchOf, type Line } from "./sketch.js";
import { layer, path } from "./svg.js";
import { planFor, viewOf, type View } from "./view.js";

/** Beyond this many straight lines, an image is the smaller. */
const MOST_LINES = 20_000;

/** The cells, with the walls on top. */
export function plotMesh(mesh: PlanarMesh, options: FigureOptions = {}): Figure {
  checkFigureOptions(options);
  const parts = `${counted(mesh.cells.count, "cell")} and ${counted(mesh.faces.onWalls, "wall face")}`;
  return new Figure(`mesh of ${parts}`, options, (kept) => drawMesh(mesh, kept));
}

function drawMesh(mesh: PlanarMesh, options: FigureOptions): Picture {
  const layout = layOut(
    planFor(
      mesh.geometry,
      boundsWith(mesh, () => true),
      10,
    ),
    options,
  );
  const view = viewOf(mesh.geometry, layout);
  const sketch = sketchOf(mesh.geometry, view);
  const cells =
    mesh.dimension === 1
      ? drawLayers(mesh, view)
      : drawSides(
          mesh,
          pixelMeshOf(mesh, view, () => true),
        );
  const drawn = [layer("cells", {}, cells), drawBodies(sketch), drawOpenEdges(sketch, 1.25), drawOutline(sketch, 2)];
  return { plot: drawChart(layout, { drawn: drawn.join(""), color: options.color }, options) };
}

/** Lines grow finer as cells shrink, so that a fine mesh does not turn black. */
function drawLines(lines: readonly Line[], cellSize: number): string {
  const width = Math.max(0.15, Math.min(0.6, cellSize / 8));
  return path(lines, { fill: "none", stroke: "currentColor", "stroke-opacity": 0.6, "stroke-width": width });
}

function drawLayers({ points }: PlanarMesh, { pixelAt, frame }: View): string {
  const lines = Array.from(points, (x) => [pixelAt([x, 0]), pixelAt([x, 1])]);
  // Lines within a quarter of a pixel of each other cannot be told apart.
  const apart = new Map(lines.map((line) => [Math.round(4 * line[0][0]), line]));
  const inView = [...apart.values()].filter(([[x]]) => x >= frame.left && x <= frame.right);
  return drawLines(inView, (frame.right - frame.left) / inView.length);
}

function drawSides(mesh: PlanarMesh, placed: PixelMesh): string {
  const { pixels, shown, frame } = placed;
  const lines = straightRuns(mesh, placed);
  if (lines.length > MOST_LINES) return drawSidesAsImage(placed);
  const cellSize = Math.sqrt(((frame.right - frame.left) * (frame.bottom - frame.top)) / shown.length);
  return drawLines(
    lines.map((ends) => ends.map((point) => pixels[point])),
    cellSize,
  );
}

/** The ends of the longest straight lines that sides make up. A grid needs only one for each row and column. */
function straightRuns({ cells, faces }: PlanarMesh, { pixels, shown }: PixelMesh): number[][] {
  const isShown = new Uint8Array(cells.count);
  for (const cell of shown) isShown[cell] = 1;
  const byHeading = new Map<number, { from: number[]; to: number[] }>();
  for (const cell of shown) {
    for (let side = cells.start[cell]; side < cells.start[cell + 1]; side++) {
      const beyond = cells.across[side];
      if (beyond < 0 ? ~beyond < faces.onWalls : beyond < cell && isShown[beyond]) continue;
      const [a, b] = [cells.corners[side], cells.corners[nextCorner(cells, cell, side)]];
      const heading = Math.round(
        (1e4 / Math.PI) * Math.atan2(pixels[b][1] - pixels[a][1], pixels[b][0] - pixels[a][0]),
      );
      const key = (heading + 1e4) % 1e4;
      const links = byHeading.get(key) ?? { from: [], to: [] };
      byHeading.set(key, links);
      links.from.push(heading === key ? a : b);
      links.to.push(heading === key ? b : a);
    }
  }
  return [...byHeading.values()].flatMap(chainPoints).map((chain) => [chain[0], chain[chain.length - 1]]);
}

/** An image cannot take the colour of the page's text, so its lines are a grey that shows on light and dark. */
function drawSidesAsImage(placed: PixelMesh): string {
  const { width, height, cellAt } = rasterise(placed, 3);
  const pixels = new Uint8Array(cellAt.length);
  for (let dot = 0; dot < cellAt.length - width; dot++) {
    const cell = cellAt[dot];
    pixels[dot] = Number(cell !== NO_CELL && (cell !== cellAt[dot + 1] || cell !== cellAt[dot + width]));
  }
  const palette = [0, 255].map((alpha) => [128, 128, 128, alpha]);
  return drawImage(placed, { width, height, pixels, palette });
}
