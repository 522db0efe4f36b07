// A shape as the user gave it, before anything is joined up or checked.
import type { Corners } from "./space/polygons.js";
import type { Point } from "./vector.js";

export type Facing = "inward" | "outward";

/** A polygon in space, a polyline in a plane, or a single point in a slab. */
export interface DrawnWall {
  readonly name: string;
  readonly points: readonly Point[];
}

export interface DrawnRegion {
  readonly name: string;
  readonly points: readonly Point[];
  /** The wall on the edge from each point to the next, or null where that edge is open. */
  readonly walls: readonly (string | null)[];
}

/** Which way a wall radiates, where the user has said so. */
export interface Orientation {
  readonly facing?: Facing;
  readonly twoSided?: boolean;
}

/** Elements, each with an index into a list of names. */
export interface NamedElements extends Corners {
  readonly group: Int32Array;
  readonly names: readonly string[];
}

/** A geometry from a file, cleaned: its points are welded, and each wall or region that it names has elements. */
export interface ImportedShape {
  readonly dimension: 2 | 3;
  /** In metres, with as many coordinates each as it has dimensions. */
  readonly points: Float64Array;
  /**
   * Lines in a plane, and plane simple polygons in space, where those that are joined wind alike. If there are cells,
   * their whole skin is here once, facing them, and each element is a side of a cell or a triangle of a warped side.
   */
  readonly walls: NamedElements;
  /**
   * There may be none. In a plane they are anticlockwise polygons. In space their corners are in VTK's order, with a
   * positive volume, and their number tells the kind: 4 a tetrahedron, 5 a pyramid, 6 a prism, 8 a hexahedron.
   */
  readonly cells: NamedElements;
  /** Names the file, the unit that was assumed and the size that follows, in one line. */
  readonly description: string;
}

export interface Drawing {
  readonly imported?: ImportedShape;
  /** Whether six of the walls came as a box. */
  readonly hasBox?: boolean;
  /** The thickness in metres, if this is a slab. */
  readonly slab?: number;
  /** Whether four of the walls came as a rectangle. */
  readonly hasRectangle?: boolean;
  readonly walls: readonly DrawnWall[];
  readonly regions: readonly DrawnRegion[];
  readonly orientations: ReadonlyMap<string, Orientation>;
  readonly hasSurroundings: boolean;
}
