// A shape as the user gave it, before anything is joined up or checked.
import type { Point } from "./vector.js";

export type Facing = "inward" | "outward";

/** A polyline in a plane, or a single point in a slab. */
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

export interface Drawing {
  /** The thickness in metres, if this is a slab. */
  readonly slab?: number;
  /** Whether four of the walls came as a rectangle. */
  readonly hasRectangle?: boolean;
  readonly walls: readonly DrawnWall[];
  readonly regions: readonly DrawnRegion[];
  readonly orientations: ReadonlyMap<string, Orientation>;
  readonly hasSurroundings: boolean;
}
