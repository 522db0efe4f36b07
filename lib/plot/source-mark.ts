// Marks the faces or cells that radiation leaves. They are given by their places in an exchange, faces first.
import type * as Plot from "@observablehq/plot";
import { loadPlot } from "#libraries";
import { extent } from "../core/arrays.js";
import { between, boundsOf, distance } from "../geometry/vector.js";
import { cornersOfCell, pointOf, type PlanarMesh } from "../mesh/mesh.js";
import { outlineOf } from "./cells.js";
import { chainPoints, type Links } from "./chains.js";
import { layer, path, tag, type Attributes } from "./svg.js";
import type { View } from "./view.js";

/** Neither the gas's colours nor the walls' hold this green. Its dark edge sets it off from the palest of them. */
const COLOUR = "#1fdf5a";
export const PENS = [
  { stroke: "#06270f", "stroke-width": 4 },
  { stroke: COLOUR, "stroke-width": 2 },
].map((pen) => ({ ...pen, fill: "none", "stroke-linejoin": "round", "stroke-linecap": "round" }));

/** A source that is smaller than a circle of this radius, in pixels, is ringed by it. */
export const RING = 10;

const inBothPens = (draw: (pen: Attributes) => string): string => PENS.map(draw).join("");

// prettier-ignore
export const SOURCE_SAMPLE = inBothPens((pen) => path([[[-8, 0], [8, 0]]], pen));

export function drawSource(mesh: PlanarMesh, members: readonly number[], { pixelAt }: View): string {
  const lines = chainPoints(linksOf(mesh, members)).map((chain) =>
    chain.map((point) => pixelAt(pointOf(mesh, mesh.points, point))),
  );
  const { lower, upper } = boundsOf(lines.flat());
  const [cx, cy] = between(lower, upper, 0.5);
  const isSmall = distance(lower, upper) < 1.5 * RING;
  return layer(
    "source",
    {},
    inBothPens((pen) => (isSmall ? tag("circle", { cx, cy, r: RING, ...pen }) : path(lines, pen))),
  );
}

/** Along the faces, or round the cells. */
function linksOf({ faces, cells }: PlanarMesh, members: readonly number[]): Links {
  if (members[0] < faces.count) {
    return { from: members.map((face) => faces.from[face]), to: members.map((face) => faces.to[face]) };
  }
  const own = members.map((member) => member - faces.count);
  const isOwn = new Int32Array(cells.count);
  for (const cell of own) isOwn[cell] = 1;
  return outlineOf(cells, own, isOwn);
}

/** In a slab, a plate is a line and layers are a band. */
export function slabSourceMarks(mesh: PlanarMesh, members: readonly number[]): Plot.Markish {
  const { faces, geometry } = mesh;
  const { rectX, ruleX } = loadPlot();
  const [origin] = geometry.origin;
  if (members[0] < faces.count) {
    const places = members.map((face) => origin + faces.centre[face]);
    return ruleX(places, { stroke: COLOUR, strokeWidth: 2.5, ariaLabel: () => "source" });
  }
  const [x1, x2] = extent(
    members.flatMap((member) => cornersOfCell(mesh, member - faces.count).map(([x]) => origin + x)),
  );
  return rectX([0], { x1, x2, fill: COLOUR, fillOpacity: 0.2, stroke: COLOUR, ariaLabel: () => "source" });
}
