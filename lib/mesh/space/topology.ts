// A mesh in space from its cells and the faces on its walls.
import { HohlraumError } from "../../core/errors.js";
import { formatPoint } from "../../core/words.js";
import type { SpaceGeometry } from "../../geometry/geometry.js";
import { CellLinks, NO_CELL, sidesOfCell, type Link } from "../../geometry/space/cell-links.js";
import { measureCell } from "../../geometry/space/cell-volume.js";
import { pointAt, type Corners } from "../../geometry/space/polygons.js";
import { add } from "../../geometry/vector.js";
import { facesOf, type FaceDraft } from "./faces.js";
import type { SpaceCells, SpaceFaces, SpaceMesh } from "./space-mesh.js";

/** Corners are in VTK's order, and `group` is the region. */
export type CellDraft = Corners & { readonly group: Int32Array };

/** `points` are relative to the geometry's origin. Each face is a side of a cell, or a triangle of a warped side. */
export function meshOfCells(
  geometry: SpaceGeometry,
  points: Float64Array,
  cells: CellDraft,
  faceDraft: FaceDraft,
): SpaceMesh {
  const links = new CellLinks(cells, points.length / 3);
  const faces = facesOf(geometry, points, faceDraft, (corners) => links.cellBefore(corners));
  const count = cells.group.length;
  const [size, centre, firstSide] = [new Float64Array(count), new Float64Array(3 * count), new Int32Array(count + 1)];
  const most = cells.corners.length + faces.count;
  const [across, planes] = [new Int32Array(most), new Float64Array(4 * most)];
  const describe = (point: number): string => formatPoint(add(pointAt(points, point), geometry.origin));

  links.visit(faces, faces.cell, describe, (cell, own) => {
    const { volume, centre: middle } = measureCell(
      points,
      own.map(({ corners }) => corners),
    );
    if (!(volume > 0)) {
      const fault = `Cell ${cell}, at ${describe(sidesOfCell(cells, cell)[0][0])}, has no volume or is inside out.`;
      throw new HohlraumError("invalid-geometry", `${fault} Mesh the model again.`);
    }
    size[cell] = volume;
    centre.set(middle, 3 * cell);
    firstSide[cell + 1] = firstSide[cell] + own.length;
    own.forEach((link, i) => {
      const side = firstSide[cell] + i;
      across[side] = link.beyond;
      const isKnown = link.beyond >= 0 && link.beyond < cell;
      const mirror = isKnown ? across.indexOf(cell, firstSide[link.beyond]) : 0;
      if (isKnown) for (let k = 0; k < 4; k++) planes[4 * side + k] = -planes[4 * mirror + k];
      else planes.set(planeOf(points, link), 4 * side);
    });
  });
  const sides = firstSide[count];
  const joined = { count, size, centre, firstSide, across: across.slice(0, sides), planes: planes.slice(0, 4 * sides) };
  const space = spacesOf(geometry, joined, faces);
  return {
    dimension: 3,
    geometry,
    points,
    faces,
    cells: { ...joined, start: cells.start, corners: cells.corners, region: cells.group, space },
  };
}

export function meshOfFaces(geometry: SpaceGeometry, points: Float64Array, draft: FaceDraft): SpaceMesh {
  const [none, noNumbers, start] = [new Int32Array(0), new Float64Array(0), new Int32Array(1)];
  const cells = { count: 0, size: noNumbers, centre: noNumbers, planes: noNumbers, start, firstSide: start };
  const faces = facesOf(geometry, points, draft, () => NO_CELL);
  return {
    dimension: 3,
    geometry,
    points,
    faces,
    cells: { ...cells, region: none, space: none, corners: none, across: none },
  };
}

/** At right angles to both diagonals, and through the mean of the corners. A triangle is a quadrilateral with a corner twice. */
function planeOf(points: Float64Array, { corners }: Link): number[] {
  const [a, b, c, d] = [corners[0], corners[1], corners[2], corners[3 % corners.length]].map((point) => 3 * point);
  const [ux, uy, uz] = [points[c] - points[a], points[c + 1] - points[a + 1], points[c + 2] - points[a + 2]];
  const [vx, vy, vz] = [points[d] - points[b], points[d + 1] - points[b + 1], points[d + 2] - points[b + 2]];
  const [x, y, z] = [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
  const length = Math.sqrt(x * x + y * y + z * z);
  let offset = 0;
  for (const point of corners) offset += x * points[3 * point] + y * points[3 * point + 1] + z * points[3 * point + 2];
  return [x / length, y / length, z / length, offset / length / corners.length];
}

/** Spreads the numbers of the facets' spaces from the walls inward. */
function spacesOf(
  { facets }: SpaceGeometry,
  { count, firstSide, across }: Pick<SpaceCells, "count" | "firstSide" | "across">,
  faces: SpaceFaces,
): Int32Array {
  const space = new Int32Array(count).fill(-1);
  faces.cell.forEach((cell, face) => (space[cell] = facets.space[faces.facet[face]]));
  const front = [...faces.cell];
  for (const cell of front) {
    for (let side = firstSide[cell]; side < firstSide[cell + 1]; side++) {
      if (across[side] < 0 || space[across[side]] >= 0) continue;
      space[across[side]] = space[cell];
      front.push(across[side]);
    }
  }
  return space;
}
