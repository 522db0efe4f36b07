// All that view factors are found from, as plain data that can go to another thread.
import { lowerBound } from "../../../core/arrays.js";
import type { Point } from "../../vector.js";
import { pointAt } from "../polygons.js";

/** Plane convex polygons, each with its own copy of its corners. */
export interface Polygons {
  readonly count: number;
  /** Polygon i has the corners from start[i] up to start[i + 1]. */
  readonly start: Int32Array;
  /** x, y and z for each corner. */
  readonly corners: Float64Array;
  /** For each polygon, the unit normal n out of its front, and n·x on it. */
  readonly planes: Float64Array;
  /** Polygons with different numbers here never see each other. */
  readonly space: Int32Array;
}

/** What radiates: the faces in their order, each followed by its mirror images. A partly covered face may be several. */
export interface Patches extends Polygons {
  readonly face: Int32Array;
  /** Patches with the same number here lie in one plane. */
  readonly facet: Int32Array;
  /** The body that it is on, or −1. */
  readonly body: Int32Array;
}

/** What can cast a shadow, in bodies: connected sets of facets that lie behind each other's planes. */
export interface Blockers extends Polygons {
  /** Body b has the blockers from firstOfBody[b] up to firstOfBody[b + 1]. */
  readonly firstOfBody: Int32Array;
  /** The blocker of the same body that lies beyond the edge from each corner, or −1. */
  readonly neighbour: Int32Array;
  /** 1 where the edge from a corner can be the outline of a shadow: it is neither in a hollow nor on the flat. */
  readonly isSharp: Uint8Array;
}

export interface Scene {
  readonly faceCount: number;
  /** The faces of walls come first. The rest stand for the surroundings, and nobody asks what those exchange among them. */
  readonly onWalls: number;
  /** The space from which radiation can escape, or −1. Its frame has no patches: it is whatever else is in view. */
  readonly outerSpace: number;
  /** How many times each patch appears: once without planes of symmetry. The first of them is the real one. */
  readonly images: number;
  readonly patches: Patches;
  readonly blockers: Blockers;
  /** Points closer than this to a plane, in metres, lie in it. */
  readonly tolerance: number;
}

export interface Polygon {
  readonly outline: readonly Point[];
  readonly normal: Point;
  readonly space: number;
}

export function polygonsFrom(list: readonly Polygon[]): Polygons {
  const count = list.length;
  const start = new Int32Array(count + 1);
  for (let i = 0; i < count; i++) start[i + 1] = start[i] + list[i].outline.length;
  const [corners, planes] = [new Float64Array(3 * start[count]), new Float64Array(4 * count)];
  const polygons = { count, start, corners, planes, space: new Int32Array(count) };
  for (let i = 0; i < count; i++) writePolygon(polygons, i, list[i]);
  return polygons;
}

function writePolygon(all: Polygons, polygon: number, { outline, normal, space }: Polygon): void {
  const at = 3 * all.start[polygon];
  for (let axis = 0; axis < 3; axis++) {
    for (let corner = 0; corner < outline.length; corner++) all.corners[at + 3 * corner + axis] = outline[corner][axis];
    all.planes[4 * polygon + axis] = normal[axis];
    all.planes[4 * polygon + 3] += normal[axis] * outline[0][axis];
  }
  all.space[polygon] = space;
}

export const outlineIn = ({ start, corners }: Polygons, polygon: number): Point[] =>
  Array.from({ length: start[polygon + 1] - start[polygon] }, (_, i) => pointAt(corners, start[polygon] + i));

export const patchesBefore = ({ face }: Patches, first: number): number => lowerBound(face, first);

/** In an open scene, the frame's faces come after all that have patches. */
export const firstOfFrame = ({ patches }: Scene): number => patches.face[patches.count - 1] + 1;

export const mostCorners = ({ start, space }: Polygons): number =>
  space.reduce((most, _, i) => Math.max(most, start[i + 1] - start[i]), 0);

/** The corner at which the edge from another ends. */
export const cornerAfter = ({ start }: Polygons, polygon: number, corner: number): number =>
  corner + 1 < start[polygon + 1] ? corner + 1 : start[polygon];
