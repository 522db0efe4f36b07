// The geometry of an imported mesh of cells. The cells say where the space is, so nothing needs joining.
import { range } from "../../core/arrays.js";
import { HohlraumError } from "../../core/errors.js";
import { quoted } from "../../core/words.js";
import type { Drawing, ImportedShape } from "../drawing.js";
import type { SpaceGeometry } from "../geometry.js";
import { verticesAround } from "../strokes.js";
import { boundsOf, subtract } from "../vector.js";
import { linksOf, NO_CELL, sidesOfCell } from "./cell-links.js";
import { measureCell } from "./cell-volume.js";
import { facetsFrom, measureWalls } from "./facets.js";
import { cornersFrom, cornersOf, pointAt } from "./polygons.js";

/** With further walls, or as a body that faces outward, only the walls of a file count. */
export function keepsCells({ walls, orientations }: Drawing, { cells }: ImportedShape): boolean {
  if (cells.group.length === 0) return false;
  if (walls.length === 0 && ![...orientations.values()].some(({ facing }) => facing === "outward")) return true;
  if (cells.names.length === 1) return false;
  const fault = `The regions ${quoted(cells.names)} would be lost, since the file's cells do not fit walls that are added or turned.`;
  throw new HohlraumError("invalid-geometry", `${fault} Make that change in the file.`);
}

export function filledGeometry({ points: given, walls, cells }: ImportedShape): SpaceGeometry {
  const all = range(given.length / 3).map((point) => pointAt(given, point));
  const vertices = verticesAround(all);
  const { origin, tolerance } = vertices;
  const points = given.map((value, i) => value - origin[i % 3]);
  const links = linksOf(cells);

  const sides = range(2 * walls.group.length).flatMap((side) => {
    const drawn = cornersOf(walls, side >> 1);
    const corners = side % 2 === 0 ? drawn : drawn.reverse();
    const cell = links.cellBefore(corners);
    return cell === NO_CELL ? [] : { side, corners, cell, wall: walls.group[side >> 1] };
  });
  const faces = cornersFrom(sides.map(({ corners }) => corners));
  const cellOfFace = Int32Array.from(sides, ({ cell }) => cell);
  const spaces = links.spaces(faces, cellOfFace, (point) => vertices.describe(pointAt(points, point)));
  const facets = facetsFrom(
    sides.map((own, i) => ({
      ...own,
      isBack: own.side % 2 === 1 && sides[i - 1]?.side === own.side - 1,
      space: spaces.groupOf(own.cell),
    })),
  );

  const regions = cells.names.map((name) => ({ name, volume: 0 }));
  cells.group.forEach(
    (region, cell) => (regions[region].volume += measureCell(points, sidesOfCell(cells, cell)).volume),
  );
  const bounds = { lower: [0, 0, 0], upper: subtract(boundsOf(all).upper, origin) };
  const common = { dimension: 3, origin, bounds, tolerance, regions, points, facets, cells } as const;
  return {
    ...common,
    walls: measureWalls(walls.names, points, facets),
    isOpen: false,
    isBox: false,
    looseEdges: [],
    notes: [],
  };
}
