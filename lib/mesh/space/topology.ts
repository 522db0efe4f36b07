// A mesh in space from its cells and the faces on its walls.
import { HohlraumError } from "../../core/errors.js";
import { lazy } from "../../core/lazy.js";
import { formatPoint } from "../../core/words.js";
import type { SpaceGeometry } from "../../geometry/geometry.js";
import { linksOf, NO_CELL, type CellLinks } from "../../geometry/space/cell-links.js";
import { measureCell } from "../../geometry/space/cell-volume.js";
import { pointAt, type Corners } from "../../geometry/space/polygons.js";
import { add } from "../../geometry/vector.js";
import { facesOf, type FaceDraft } from "./faces.js";
import type { SpaceCells, SpaceFaces, SpaceMesh } from "./space-mesh.js";

/** Corners are in VTK's order, and `group` is the region. */
export type CellDraft = Corners & { readonly group: Int32Array };

/** What is known of cells from their making, so that they need neither measuring nor checking. */
type Measured = Pick<SpaceCells, "size" | "centre" | "space">;

type Joined = Pick<SpaceCells, "size" | "centre" | "firstSide" | "across" | "planes" | "space">;

/**
 * `points` are relative to the geometry's origin. Each face is a side of a cell, or a triangle of a warped side.
 * Cells that come `measured` are joined only when their sides are first asked for, which view factors and sweeps never do.
 */
export function meshOfCells(
  geometry: SpaceGeometry,
  points: Float64Array,
  draft: CellDraft,
  faceDraft: FaceDraft,
  measured?: Measured,
): SpaceMesh {
  const links = linksOf(draft);
  const faces = facesOf(geometry, points, faceDraft, (corners) => links.cellBefore(corners));
  const joined = lazy(() => joinCells({ geometry, points, faces }, draft, links));
  return { dimension: 3, geometry, points, faces, cells: new JoinedOnDemand(draft, measured ?? joined(), joined) };
}

class JoinedOnDemand implements SpaceCells {
  readonly count: number;
  readonly start: Int32Array;
  readonly corners: Int32Array;
  readonly region: Int32Array;
  readonly size: Float64Array;
  readonly centre: Float64Array;
  readonly space: Int32Array;
  readonly #joined: () => Joined;

  constructor({ start, corners, group }: CellDraft, { size, centre, space }: Measured, joined: () => Joined) {
    [this.count, this.start, this.corners, this.region] = [group.length, start, corners, group];
    [this.size, this.centre, this.space, this.#joined] = [size, centre, space, joined];
  }

  get firstSide(): Int32Array {
    return this.#joined().firstSide;
  }

  get across(): Int32Array {
    return this.#joined().across;
  }

  get planes(): Float64Array {
    return this.#joined().planes;
  }
}

function joinCells(
  { geometry, points, faces }: Pick<SpaceMesh, "geometry" | "points" | "faces">,
  cells: CellDraft,
  links: CellLinks,
): Joined {
  const count = cells.group.length;
  const [size, centre, firstSide] = [new Float64Array(count), new Float64Array(3 * count), new Int32Array(count + 1)];
  const most = cells.corners.length + faces.count;
  const [across, planes] = [new Int32Array(most), new Float64Array(4 * most)];
  const describe = (point: number): string => formatPoint(add(pointAt(points, point), geometry.origin));

  links.visit(faces, faces.cell, describe, (cell, own, beyond) => {
    const { volume, centre: middle } = measureCell(points, own);
    if (!(volume > 0)) {
      const fault = `Cell ${cell}, at ${describe(own[0][0])}, has no volume or is inside out.`;
      throw new HohlraumError("invalid-geometry", `${fault} Mesh the model again.`);
    }
    size[cell] = volume;
    centre.set(middle, 3 * cell);
    firstSide[cell + 1] = firstSide[cell] + own.length;
    for (let i = 0, side = firstSide[cell]; i < own.length; i++, side++) {
      const other = (across[side] = beyond[i]);
      if (other < 0 || other > cell) setPlane(planes, side, points, own[i]);
      else {
        const mirror = across.indexOf(cell, firstSide[other]);
        for (let k = 0; k < 4; k++) planes[4 * side + k] = -planes[4 * mirror + k];
      }
    }
  });
  const sides = firstSide[count];
  const joined = { count, size, centre, firstSide, across: across.slice(0, sides), planes: planes.slice(0, 4 * sides) };
  return { ...joined, space: spacesOf(geometry, joined, faces) };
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
function setPlane(planes: Float64Array, side: number, points: Float64Array, corners: readonly number[]): void {
  const diagonal = (from: number, axis: number): number =>
    points[3 * corners[(from + 2) % corners.length] + axis] - points[3 * corners[from] + axis];
  const x = diagonal(0, 1) * diagonal(1, 2) - diagonal(0, 2) * diagonal(1, 1);
  const y = diagonal(0, 2) * diagonal(1, 0) - diagonal(0, 0) * diagonal(1, 2);
  const z = diagonal(0, 0) * diagonal(1, 1) - diagonal(0, 1) * diagonal(1, 0);
  const length = Math.sqrt(x * x + y * y + z * z);
  let offset = 0;
  for (const point of corners) offset += x * points[3 * point] + y * points[3 * point + 1] + z * points[3 * point + 2];
  planes.set([x / length, y / length, z / length, offset / length / corners.length], 4 * side);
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
