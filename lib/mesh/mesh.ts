// The one mesh that every method works on. Positions are relative to the geometry's origin, and are stored with as
// many coordinates as the mesh has dimensions.
import { indicesByKey, range } from "../core/arrays.js";
import { keptFor } from "../core/lazy.js";
import type { PlanarGeometry } from "../geometry/geometry.js";
import { cornersOf, outlineOf, pointAt } from "../geometry/space/polygons.js";
import type { Point } from "../geometry/vector.js";
import type { SpaceMesh } from "./space/space-mesh.js";

/** What cells and faces have in common. */
export interface Elements {
  readonly count: number;
  /** A cell's volume or a face's area: for each m of depth in a plane, and for each m² of a slab. */
  readonly size: Float64Array;
  readonly centre: Float64Array;
}

/** Convex polygons in a plane, or layers of a slab. Where two grids meet, a cell may have corners on a straight side. */
export interface Cells extends Elements {
  /** An index into the geometry's regions. */
  readonly region: Int32Array;
  /** Cells have the same number here if one can be reached from the other without passing through a wall. */
  readonly space: Int32Array;
  /** The entries of cell c in `corners` and `across` run from start[c] up to start[c + 1]. */
  readonly start: Int32Array;
  /** Indices of points: anticlockwise in a plane, left and right in a slab. */
  readonly corners: Int32Array;
  /** What lies beyond the side that begins at each corner: a cell's index, or ~face (which is negative). */
  readonly across: Int32Array;
}

/** The radiating sides of walls, in the order of the walls. Those that stand for the surroundings come last. */
export interface Faces extends Elements {
  /** How many belong to walls. */
  readonly onWalls: number;
  /** An index into the geometry's walls, or NO_WALL. */
  readonly wall: Int32Array;
  /** 1 on the back of a two-sided wall. */
  readonly isBack: Uint8Array;
  /** The face on the other side of the same two-sided wall, or {@link NO_TWIN}. */
  readonly twin: Int32Array;
  /** The geometry's half-edge that it lies on. In a slab, its plane. */
  readonly halfEdge: Int32Array;
  /** The cell that it radiates into. */
  readonly cell: Int32Array;
  /** The points at its ends, with its cell on the left. In a slab they are the same point. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** The unit vector into its cell. */
  readonly normal: Float64Array;
}

export const NO_TWIN = -1;

export type Mesh = PlanarMesh | SpaceMesh;

/** The mesh of a slab or a plane. */
export interface PlanarMesh {
  readonly dimension: 1 | 2;
  readonly geometry: PlanarGeometry;
  readonly points: Float64Array;
  readonly cells: Cells;
  readonly faces: Faces;
}

/** How finely to mesh. One of `cells` and `size` is given. */
export interface Resolution {
  /** Cells along each axis. */
  readonly cells?: readonly number[];
  /** The length to aim for in a cell's edges, in metres. */
  readonly size?: number;
  /** How many times smaller the cells are at a wall than far from it. */
  readonly grading: number;
  /** For each region, how many times `size` is halved there. */
  readonly halvings?: readonly number[];
  /** Among triangles, faces follow small walls and narrow gaps down to this length, in metres. */
  readonly finestFace?: number;
  /** In space, whether there is a medium, which needs cells. */
  readonly isFilled?: boolean;
  /** How many times more faces than usual those get. The other fields have been scaled by it already. */
  readonly refinement?: number;
  /** Whether a plane mesh keeps the cells of its file. */
  readonly isImported?: boolean;
}

/** One point from a flat array of them, such as `mesh.points` or `mesh.cells.centre`. */
export function pointOf(mesh: Pick<Mesh, "dimension">, coordinates: ArrayLike<number>, index: number): Point {
  if (mesh.dimension === 3) return pointAt(coordinates, index);
  return mesh.dimension === 1 ? [coordinates[index]] : [coordinates[2 * index], coordinates[2 * index + 1]];
}

/** The integral over some cells or faces of a quantity that has a mean in each. */
export function integrate({ size }: Elements, members: readonly number[], means: Float64Array): number {
  return members.reduce((total, member) => total + size[member] * means[member], 0);
}

/** The cells of each of the geometry's regions. */
export const cellsByRegion: (mesh: Mesh) => readonly (readonly number[])[] = keptFor(({ cells, geometry }) =>
  geometry.regions.length === 1 ? [range(cells.count)] : indicesByKey(cells.region, geometry.regions.length),
);

/** The faces of each of the geometry's walls. */
export const facesByWall: (mesh: Mesh) => readonly (readonly number[])[] = keptFor(({ faces, geometry }) =>
  indicesByKey(faces.wall, geometry.walls.length),
);

export function cornersOfCell(mesh: Mesh, cell: number): Point[] {
  const { start, corners } = mesh.cells;
  return Array.from(corners.subarray(start[cell], start[cell + 1]), (corner) => pointOf(mesh, mesh.points, corner));
}

export function endsOfFace(mesh: PlanarMesh, face: number): [Point, Point] {
  return [pointOf(mesh, mesh.points, mesh.faces.from[face]), pointOf(mesh, mesh.points, mesh.faces.to[face])];
}

export function cornersOfFace(mesh: Mesh, face: number): Point[] {
  return mesh.dimension === 3 ? outlineOf(mesh.points, mesh.faces, face) : endsOfFace(mesh, face);
}

/** Indices of points. A face of a slab has one. */
export function cornerIndicesOfFace(mesh: Mesh, face: number): number[] {
  if (mesh.dimension === 3) return cornersOf(mesh.faces, face);
  return [mesh.faces.from[face], mesh.faces.to[face]].slice(0, mesh.dimension);
}

/** The space that a face radiates into. See {@link Cells.space}. */
export function spaceOfFace(mesh: Mesh, face: number): number {
  return mesh.dimension === 3
    ? mesh.geometry.facets.space[mesh.faces.facet[face]]
    : mesh.cells.space[mesh.faces.cell[face]];
}
