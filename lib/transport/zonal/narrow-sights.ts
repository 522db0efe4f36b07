// A probe's view, through any planes of symmetry, cut into sights that one ray each can stand for.
import { indicesByKey, range } from "../../core/arrays.js";
import { DisjointSets } from "../../core/disjoint-sets.js";
import { headingOf, type Mirror, type MirroredBoundary } from "../../geometry/mirrors.js";
import {
  followedAsRay,
  lastDirection,
  sightsWithin,
  SLIVER,
  throughNextMirror,
  type Fan,
  type Sight,
} from "../../geometry/sights.js";
import { boundsOf, distance } from "../../geometry/vector.js";

/** A view is exact through this many mirrors. What lies deeper is sampled by single rays, so many radians apart. */
const EXACT_DEPTH = 12;
const DEEP_SPACING = Math.PI / 1024;

/**
 * Those rays would pass between the far images of a body smaller than this share of the model. With one, the view stays
 * exact until only a small angle is left, in radians, or until it has handled so many faces and strips.
 */
const THIN = 0.03;
const SMALL_ANGLE = 0.01;
const MOST_WORK = 500_000;

/**
 * Gives the sights of real faces that fill a fan, none of them wider than `widest` radians.
 * `isWalked` says that each will be followed from cell to cell, so that deep ones are dear.
 */
export function narrowSightsIn(boundary: MirroredBoundary, isWalked: boolean): (fan: Fan, widest: number) => Sight[] {
  const mostWork = boundary.mirrors.length > 0 && hasThinBody(boundary) ? MOST_WORK : 0;
  return (fan, widest) => {
    const narrow: Sight[] = [];
    let sights = sightsWithin(boundary, fan, EXACT_DEPTH);
    for (let depth = EXACT_DEPTH, work = 0; ; depth++) {
      const before = narrow.length;
      for (const sight of sights) if (!boundary.mirrorAt[sight.face]) divide(sight, widest, narrow);
      if (isWalked) work += (narrow.length - before) * depth;
      const open = sights.filter(({ face }) => boundary.mirrorAt[face]);
      if (work >= mostWork || open.reduce((angle, { low, high }) => angle + high - low, 0) <= SMALL_ANGLE) {
        return narrow.concat(deepSights(boundary, open, Math.min(widest, DEEP_SPACING)));
      }
      const next = throughNextMirror(boundary, open);
      work += open.length + next.views * boundary.from.length;
      sights = next.sights;
    }
  };
}

/** A body is a set of real faces that join. */
function hasThinBody({ points, from, to, size, mirrorAt }: MirroredBoundary): boolean {
  const count = points.length / 2;
  const bodies = new DisjointSets(count);
  for (const face of range(from.length)) if (!mirrorAt[face]) bodies.join(from[face], to[face]);
  const bodyOf = range(count).map((vertex) => bodies.groupOf(vertex));
  return indicesByKey(bodyOf, count).some((vertices) => {
    if (vertices.length < 2) return false;
    const { lower, upper } = boundsOf(vertices.map((vertex) => [points[2 * vertex], points[2 * vertex + 1]]));
    return distance(lower, upper) < THIN * size;
  });
}

function deepSights(boundary: MirroredBoundary, sights: readonly Sight[], spacing: number): Sight[] {
  const rays: Sight[] = [];
  for (const sight of sights) {
    const mirror = boundary.mirrorAt[sight.face];
    if (mirror) for (const side of eitherSideOfNormal(sight, mirror)) divide(side, spacing, rays);
  }
  return rays.map((ray) => followedAsRay(boundary, ray)).filter(({ face }) => !boundary.mirrorAt[face]);
}

function divide({ low, high, face, x, y, start, sense }: Sight, widest: number, parts: Sight[]): void {
  const width = high - low;
  const count = width < SLIVER ? 0 : Math.ceil(width / widest);
  for (let i = 0; i < count; i++) {
    parts.push({ low: low + (width * i) / count, high: low + (width * (i + 1)) / count, x, y, start, sense, face });
  }
}

/** Between parallel mirrors a ray along their normal would never end, and those on either side end far apart. */
function eitherSideOfNormal(sight: Sight, mirror: Mirror): Sight[] {
  const { low, high, sense } = sight;
  const cut = (low + high) / 2 + sense * Math.asin(Math.sin(headingOf(mirror) - Math.PI / 2 - lastDirection(sight)));
  return cut > low && cut < high
    ? [
        { ...sight, high: cut },
        { ...sight, low: cut },
      ]
    : [sight];
}
