// A mesh in three dimensions. A drawn or imported surface has faces alone until it is filled with gas.
import type { SpaceGeometry } from "../../geometry/geometry.js";
import type { Corners } from "../../geometry/space/polygons.js";
import type { Cells, Faces } from "../mesh.js";

/** Convex, or nearly so. Corners are in VTK's order, and their number tells the kind: see geometry/space/cell-kinds.ts. */
export interface SpaceCells extends Pick<Cells, "count" | "size" | "centre" | "region" | "space">, Corners {
  /** The entries of cell c in `across` run from firstSide[c] up to firstSide[c + 1]. */
  readonly firstSide: Int32Array;
  /** What lies beyond each side: a cell's index, or ~face. A warped side on a wall counts as two, one for each face. */
  readonly across: Int32Array;
  /**
   * Four numbers for each side: its outward unit normal n, and n·x on it. Two cells have the very same plane between
   * them, with opposite signs, also where their side is warped.
   */
  readonly planes: Float64Array;
}

/** Plane convex polygons, anticlockwise as seen from the space. `cell` is −1 in a mesh without cells. */
export interface SpaceFaces extends Omit<Faces, "halfEdge" | "from" | "to">, Corners {
  /** The geometry's facet that it lies in. The faces of a facet cover it once. */
  readonly facet: Int32Array;
}

export interface SpaceMesh {
  readonly dimension: 3;
  readonly geometry: SpaceGeometry;
  readonly points: Float64Array;
  readonly cells: SpaceCells;
  readonly faces: SpaceFaces;
}
