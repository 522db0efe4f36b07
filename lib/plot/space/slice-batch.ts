// A slice as polygons in a scene.
import { extent, range } from "../../core/arrays.js";
import { partAbove } from "../../geometry/space/polygon.js";
import { cornersFrom } from "../../geometry/space/polygons.js";
import type { Point } from "../../geometry/vector.js";
import { cornersOfCell, pointOf } from "../../mesh/mesh.js";
import type { ColourScale } from "../colour-scale.js";
import { nodesOf } from "../nodes.js";
import { lifted, type Section } from "./section.js";
import type { OnPlane } from "./section-values.js";
import type { Batch } from "./surfaces.js";

/** A polygon for each cell that is cut. */
export function sliceBatch(section: Section, quantity?: string): Batch {
  const { flat, name } = section;
  const points = range(flat.points.length / 2).flatMap((point) => lifted(section, pointOf(flat, flat.points, point)));
  const part = { name: `slice at ${name}`, quantity, isSlice: true };
  const members = range(flat.cells.count);
  return { points: Float64Array.from(points), outlines: flat.cells, members, partOf: () => part, colourOf: () => 0 };
}

/** The same cells, each cut into the bands of a scale that it reaches into. */
export function bandedBatch(
  cells: Batch,
  section: Section,
  onPlane: OnPlane,
  scale: ColourScale,
  colourOf: (band: number) => number,
): Batch {
  const { flat } = section;
  const { edges = [] } = scale;
  const nodes = nodesOf(flat, onPlane.cells, onPlane.gradients);
  const pieces = cells.members.flatMap((cell) => {
    // A corner carries its value as a third coordinate, which is then interpolated with the others.
    const outline = cornersOfCell(flat, cell).map((point, i) => [
      ...point,
      nodes.value[nodes.at[flat.cells.start[cell] + i]],
    ]);
    const [first, last] = extent(outline.map((corner) => scale.classOf(corner[2])));
    const beyond = (corners: Point[], level: number, way: number): Point[] =>
      partAbove(
        corners,
        corners.map((corner) => way * (corner[2] - level)),
      );
    return range(last - first + 1).map((i) => {
      const band = first + i;
      const above = band > first ? beyond(outline, edges[band], 1) : outline;
      return { cell, band, corners: band < last ? beyond(above, edges[band + 1], -1) : above };
    });
  });
  let count = 0;
  return {
    points: Float64Array.from(pieces.flatMap(({ corners }) => corners.flatMap(([u, v]) => lifted(section, [u, v])))),
    outlines: cornersFrom(pieces.map(({ corners }) => corners.map(() => count++))),
    members: range(pieces.length).filter((piece) => pieces[piece].corners.length >= 3),
    partOf: (piece) => cells.partOf(pieces[piece].cell),
    colourOf: (piece) => colourOf(pieces[piece].band),
    amountOf: (piece) => cells.amountOf?.(pieces[piece].cell) ?? NaN,
  };
}
