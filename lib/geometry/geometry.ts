// A shape that has been joined up and checked: it knows which side of each wall radiates, and into which region.
import type { ImportedShape } from "./drawing.js";
import type { Run } from "./runs.js";
import type { Corners } from "./space/polygons.js";
import type { Bounds, Point } from "./vector.js";

/** The region that fills what no drawn region covers. */
export const DEFAULT_REGION = "medium";

/** The name of what lies beyond an open scene, and of the transparent region around its walls. */
export const SURROUNDINGS = "surroundings";

export type Side = "front" | "back";

export interface Wall {
  readonly name: string;
  /** The area of one side: m² for each m of depth in a plane, 1 in a slab. */
  readonly area: number;
  /** Whether both sides of any part of it radiate. */
  readonly twoSided: boolean;
}

export interface Region {
  readonly name: string;
  /** m³ for each m of depth in a plane, or for each m² of a slab. */
  readonly volume: number;
}

/** What radiation meets at one side of an edge. */
export interface Surface {
  /** An index into the walls, or {@link NO_WALL}. */
  readonly wall: number;
  readonly side: Side;
}

/**
 * Stands for the wall where radiation leaves an open scene: at the frame around it, or at the back of a one-sided
 * wall. Both are black at the temperature of the surroundings, so an open scene is solved as a closed one.
 */
export const NO_WALL = -1;

interface CommonGeometry {
  /** All positions are relative to this one, so that a small model far from (0, 0) keeps its digits. */
  readonly origin: Point;
  /** The box around all that was drawn. */
  readonly bounds: Bounds;
  /** Points closer than this, in metres, are the same point. */
  readonly tolerance: number;
  readonly walls: readonly Wall[];
  readonly regions: readonly Region[];
  /** Whether radiation can leave for the surroundings. */
  readonly isOpen: boolean;
}

export interface SlabGeometry extends CommonGeometry {
  readonly dimension: 1;
  /** The walls from left to right: the two plates, and any shields between them. A shield's front looks left. */
  readonly planes: readonly { readonly position: number; readonly wall: number }[];
}

/** One side of a straight edge. Half-edges 2n and 2n + 1 run along the same edge, in opposite directions. */
export interface HalfEdge {
  /** Indices into the vertices. */
  readonly from: number;
  readonly to: number;
  /** The patch on its left, or {@link SOLID}. */
  readonly patch: number;
  /** What that patch sees here. An open edge has none, nor does a side that lies in a solid. */
  readonly surface: Surface | undefined;
}

/** Stands for the patch where there is no space to mesh: inside a body, or outside an enclosure. */
export const SOLID = -1;

/** A connected piece of one region that no edge divides. */
export interface Patch {
  readonly region: number;
  /** Closed chains of half-edges with the patch on their left: its outline first, then its holes and free baffles. */
  readonly rings: readonly (readonly number[])[];
  /** m³ for each m of depth. */
  readonly volume: number;
  /** The direction in radians of its region's first edge, or 0 where no region was drawn. A grid starts along it. */
  readonly heading: number;
}

export interface PlaneGeometry extends CommonGeometry {
  readonly dimension: 2;
  readonly vertices: readonly Point[];
  readonly halfEdges: readonly HalfEdge[];
  readonly patches: readonly Patch[];
  /** The vertices of an open scene at which a wall ends without meeting another. */
  readonly looseEnds: readonly number[];
  /** An imported mesh whose cells fill it. In a sound one, each of the runs is the edge of the same index. */
  readonly imported?: { readonly shape: ImportedShape; readonly runs: readonly Run[] };
}

/**
 * The surfaces that bound the space, as plane convex polygons that are as large as the drawing allows. Each radiates
 * from its front alone, so a two-sided wall has every polygon twice, back to back. They close the space completely,
 * though not always corner to corner: in an open scene the last ones, of NO_WALL, are the backs of one-sided walls and
 * then the six sides of a frame around it all.
 */
export interface Facets extends Corners {
  readonly count: number;
  readonly wall: Int32Array;
  /** 1 on the back of a two-sided wall. */
  readonly isBack: Uint8Array;
  /** The facet on the other side of the same polygon, or −1. The back of a one-sided wall counts here. */
  readonly behind: Int32Array;
  /** Facets have the same number here if one can be reached from the other without passing through a wall. */
  readonly space: Int32Array;
}

export interface SpaceGeometry extends CommonGeometry {
  readonly dimension: 3;
  /** x, y and z for each. */
  readonly points: Float64Array;
  readonly facets: Facets;
  /** The cells of an imported mesh, on the same points. Each facet is then a side of one. `group` is the region. */
  readonly cells?: Corners & { readonly group: Int32Array };
  /** Whether it is a `.box()` and nothing else. */
  readonly isBox: boolean;
  /** Edges of an open scene at which a wall ends without meeting another. */
  readonly looseEdges: readonly (readonly [Point, Point])[];
  /** What was mended on the way from the drawing. */
  readonly notes: readonly string[];
}

/** A slab or a plane: a model that is the same all along z. */
export type PlanarGeometry = SlabGeometry | PlaneGeometry;

export type Geometry = PlanarGeometry | SpaceGeometry;

/** The other side of the same edge. */
export const opposite = (halfEdge: number): number => halfEdge ^ 1;
