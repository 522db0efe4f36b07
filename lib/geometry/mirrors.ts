// A boundary with perfect mirrors among its faces, such as planes of symmetry.
import type { Boundary } from "./boundary.js";

/** The line of the points p with p · normal = offset. Its unit normal points into the space. */
export interface Mirror {
  readonly normalX: number;
  readonly normalY: number;
  readonly offset: number;
}

export interface MirroredBoundary extends Boundary {
  /** The mirror of each face that is one. Faces in one line, and on the same side of it, share theirs. */
  readonly mirrorAt: readonly (Mirror | undefined)[];
  readonly mirrors: readonly Mirror[];
}

/** A point within this share of the boundary's size from a mirror's line lies on it. */
export const ON_LINE = 1e-10;

/** A path that has met so many mirrors, and nothing else, is given up. It stands for next to nothing. */
export const MOST_BOUNCES = 1_000_000;

export function withMirrors(boundary: Boundary, mirrorFaces: readonly number[]): MirroredBoundary {
  const { points, from, to, size } = boundary;
  const mirrorAt = new Array<Mirror | undefined>(from.length).fill(undefined);
  const mirrors: Mirror[] = [];
  for (const face of mirrorFaces) {
    const own = lineOf(boundary, face);
    const holds = (mirror: Mirror, vertex: number): boolean =>
      Math.abs(heightAbove(mirror, points[2 * vertex], points[2 * vertex + 1])) <= ON_LINE * size;
    const facesAlike = ({ normalX, normalY }: Mirror): boolean => normalX * own.normalX + normalY * own.normalY > 0;
    const known = mirrors.find((mirror) => facesAlike(mirror) && holds(mirror, from[face]) && holds(mirror, to[face]));
    if (!known) mirrors.push(own);
    mirrorAt[face] = known ?? own;
  }
  // A spread would give each copy a new shape, and the engine would compile all that reads it again.
  return { points, from, to, size, mirrorAt, mirrors };
}

function lineOf({ points, from, to }: Boundary, face: number): Mirror {
  const [x, y] = [points[2 * from[face]], points[2 * from[face] + 1]];
  const [alongX, alongY] = [points[2 * to[face]] - x, points[2 * to[face] + 1] - y];
  const length = Math.hypot(alongX, alongY);
  const [normalX, normalY] = [-alongY / length, alongX / length];
  return { normalX, normalY, offset: x * normalX + y * normalY };
}

/** How far in front of a mirror a point lies. */
export const heightAbove = ({ normalX, normalY, offset }: Mirror, x: number, y: number): number =>
  x * normalX + y * normalY - offset;

/** The direction along a mirror, in radians. A ray in the direction φ is reflected into twice this, less φ. */
export const headingOf = ({ normalX, normalY }: Mirror): number => Math.atan2(-normalX, normalY);
