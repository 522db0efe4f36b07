// Filled contours, traced cell by cell. Each level fills all that lies above it, over the levels below, so that bands
// meet without seams.
import { between, type Point } from "../geometry/vector.js";
import type { PlanarMesh } from "../mesh/mesh.js";
import { drawCells } from "./cells.js";
import { chainPoints } from "./chains.js";
import type { ColourScale } from "./colour-scale.js";
import { nodesOf, type Nodes } from "./nodes.js";
import { nextCorner, type PixelMesh } from "./pixel-mesh.js";
import type { Line } from "./sketch.js";
import { layer, path } from "./svg.js";

/** A field that needs more pieces of contour than this is noise at the size of a pixel, and is drawn as cells. */
const MOST_PIECES = 40_000;

interface Field {
  readonly mesh: PixelMesh;
  readonly nodes: Nodes;
  /** 1 on the sides that bound what is drawn. */
  readonly isRim: Uint8Array;
}

/** Steps between nodes and crossings, with the higher values on their left. */
interface Steps {
  readonly from: number[];
  readonly to: number[];
}

export function drawContours(
  mesh: PlanarMesh,
  placed: PixelMesh,
  values: Float64Array,
  scale: ColourScale,
  gradients?: Float64Array,
): string {
  const nodes = nodesOf(mesh, values, gradients);
  const field = { mesh: placed, nodes, isRim: rimOf(placed, nodes) };
  const fills: string[] = [];
  const lines: string[] = [];
  let pieces = 0;
  for (const [band, fill] of scale.colours.entries()) {
    const level = band === 0 ? -Infinity : (scale.edges?.[band] ?? Infinity);
    const { contour, rim } = trace(field, level);
    pieces += contour.from.length;
    if (pieces > MOST_PIECES) return drawCells(placed, values, scale);
    const outline = { from: contour.from.concat(rim.from), to: contour.to.concat(rim.to) };
    fills.push(path(linesOf(field, outline, level), { fill }));
    lines.push(path(linesOf(field, contour, level)));
  }
  // The lines lie on the colours and not on the page, so they do not follow its text.
  const pen = { fill: "none", stroke: "#000", "stroke-opacity": 0.45, "stroke-width": 0.5, "stroke-linejoin": "round" };
  return layer("bands", {}, ...fills) + layer("contours", pen, ...lines);
}

function rimOf({ cells, shown }: PixelMesh, { isJoined }: Nodes): Uint8Array {
  const isShown = new Uint8Array(cells.count);
  for (const cell of shown) isShown[cell] = 1;
  return isJoined.map((joined, side) => Number(!joined || !isShown[cells.across[side]]));
}

/** A crossing goes by the two nodes that it lies between, and comes after all the nodes in number. */
const crossingOf = (count: number, a: number, b: number): number => (Math.min(a, b) + 1) * count + Math.max(a, b);

/** The outline of all that lies above a level: the contour itself, and the parts of the rim that close it. */
function trace({ mesh, nodes, isRim }: Field, level: number): { contour: Steps; rim: Steps } {
  const { cells } = mesh;
  const contour: Steps = { from: [], to: [] };
  const rim: Steps = { from: [], to: [] };
  const crossings: number[] = [];
  for (const cell of mesh.shown) {
    let excess = 0;
    for (let side = cells.start[cell]; side < cells.start[cell + 1]; side++) {
      const a = nodes.at[side];
      const b = nodes.at[nextCorner(cells, cell, side)];
      const startsAbove = nodes.value[a] > level;
      const endsAbove = nodes.value[b] > level;
      excess += nodes.value[a] - level;
      if (startsAbove !== endsAbove) crossings.push(crossingOf(nodes.at.length, a, b));
      if (!isRim[side] || !(startsAbove || endsAbove)) continue;
      rim.from.push(startsAbove ? a : crossingOf(nodes.at.length, a, b));
      rim.to.push(endsAbove ? b : crossingOf(nodes.at.length, a, b));
    }
    if (crossings.length === 0) continue;
    joinCrossings(contour, crossings, nodes.value[nodes.at[cells.start[cell]]] > level, excess > 0);
    crossings.length = 0;
  }
  return { contour, rim };
}

/** Round a cell, crossings go down and up by turns. At a saddle, the high corners are joined if the middle is high. */
function joinCrossings(contour: Steps, crossings: number[], firstGoesDown: boolean, isMiddleHigh: boolean): void {
  const count = crossings.length;
  for (let down = firstGoesDown ? 0 : 1; down < count; down += 2) {
    contour.from.push(crossings[down]);
    contour.to.push(crossings[(down + (isMiddleHigh ? 1 : count - 1)) % count]);
  }
}

function linesOf({ mesh, nodes }: Field, steps: Steps, level: number): Line[] {
  const count = nodes.at.length;
  const pixelOfNode = (node: number): Point => mesh.pixels[mesh.cells.corners[node]];
  const pixelOf = (point: number): Point => {
    if (point < count) return pixelOfNode(point);
    const [a, b] = [Math.floor(point / count) - 1, point % count];
    return between(pixelOfNode(a), pixelOfNode(b), (level - nodes.value[a]) / (nodes.value[b] - nodes.value[a]));
  };
  return chainPoints(steps).map((chain) => chain.map(pixelOf));
}
