// What a view in three dimensions shows, as plain data. The same code draws it here and, when it is turned, in a page.
import type { Corners } from "../../geometry/space/polygons.js";
import type { Bounds, Point } from "../../geometry/vector.js";
import type { Box, Stamp } from "../svg.js";

/** Where the eye is, in degrees. */
export interface Viewpoint {
  /** The axis that points up the page. */
  readonly up: "y" | "z";
  /** Anticlockwise about that axis: from x if it is z, and from z if it is y. */
  readonly azimuth: number;
  /** Above the plane of the other two. */
  readonly elevation: number;
}

/** Polygons that belong together: one side of a wall, or a slice. A line is drawn where two parts meet. */
export interface Part {
  readonly name: string;
  /** What its values are, with their unit. */
  readonly quantity?: string;
  /** A slice is seen from both sides. Any other polygon is cut away where it turns its back. */
  readonly isSlice?: boolean;
  /** Whether it is outlined as the source of some radiation. */
  readonly isSource?: boolean;
}

/** Convex, and anticlockwise as seen from the side that radiates. */
export interface Polygons extends Corners {
  /** x, y and z for each, relative to the geometry's origin. */
  readonly points: Float64Array;
  readonly part: Int32Array;
  /** An index into the palette. */
  readonly colour: Int32Array;
  /** NaN where there is none. */
  readonly value: Float32Array;
}

/** Lines through points, in the colour of the text. */
export interface Strokes {
  readonly name: string;
  readonly lines: readonly (readonly Point[])[];
  readonly width: number;
  readonly opacity: number;
}

/** One shape at each of some points. */
export interface Markers extends Stamp {
  readonly name: string;
  readonly places: readonly Point[];
}

export interface Scene {
  readonly polygons: Polygons;
  readonly parts: readonly Part[];
  /** Red, green, blue and alpha, for up to 255 colours. */
  readonly palette: readonly (readonly number[])[];
  readonly strokes: readonly Strokes[];
  readonly markers: readonly Markers[];
  /** The box that stays in view, relative to the origin. */
  readonly bounds: Bounds;
  readonly origin: Point;
  /** Colours that are read against a bar are shaded only where a surface turns away. */
  readonly shading: "full" | "rims" | "none";
  readonly cutsAway: boolean;
  readonly showsSides: boolean;
  readonly showsNames: boolean;
  /** Whether the polygons are a coarser copy of the model's. */
  readonly isCoarse: boolean;
  readonly frame: Box;
  /** The text beside the axes, which lie below the frame. Without it there are none. */
  readonly size?: string;
  readonly home: Viewpoint;
}
