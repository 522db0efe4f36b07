// Which facets can cast shadows, and how they join into convex bodies, whose shadows are cast in one piece.
import { indicesByKey, range } from "../../../core/arrays.js";
import { dotProduct } from "../../vector.js";
import { boxesOf, buildHierarchy, search, type Hierarchy } from "../hierarchy.js";
import { ABOVE, BELOW, sidesOf } from "./from-point.js";
import { Outlines } from "./outlines.js";
import { polygonsFrom, type Blockers, type Polygon, type Polygons } from "./scene.js";

export const hierarchyOf = ({ start, corners, count }: Polygons, margin = 0): Hierarchy =>
  buildHierarchy(boxesOf(corners, { start, corners: new Int32Array(start[count]).map((_, corner) => corner) }, margin));

/** The sides of one polygon's plane that another reaches. */
export const sidesBetween = (all: Polygons, polygon: number, plane: number, tolerance: number): number =>
  sidesOf(
    all.corners,
    3 * all.start[polygon],
    all.start[polygon + 1] - all.start[polygon],
    all.planes,
    4 * plane,
    tolerance,
  );

/** `bodyOf` has each facet's body, or −1 where it hides nothing. A convex enclosure has no blockers. */
export function findBlockers(
  facets: readonly Polygon[],
  tolerance: number,
): { blockers: Blockers; bodyOf: Int32Array } {
  const all = polygonsFrom(facets);
  const outlines = new Outlines(all);
  const { owner } = outlines;
  const edgesOf = (facet: number): number[] => range(facets[facet].outline.length).map((i) => all.start[facet] + i);
  // The other side of a sheet has the same edges too, but does not carry the surface on.
  const beyond = (edge: number): number[] =>
    outlines
      .reversesOf(edge)
      .map((other) => owner[other])
      .filter((other) => all.space[other] === all.space[owner[edge]])
      .filter((other) => dotProduct(facets[other].normal, facets[owner[edge]].normal) > 1e-9 - 1);
  const isHollow = (edge: number): boolean =>
    beyond(edge).some((other) => !(sidesBetween(all, other, owner[edge], tolerance) & BELOW));

  const { bodyOf, bodies } = growBodies(all, (facet) => edgesOf(facet).flatMap(beyond), tolerance);
  const byBody = indicesByKey(bodyOf, bodies);
  const order = byBody.flat();
  const placeOf = new Map(order.map((facet, blocker) => [facet, blocker]));
  const firstOfBody = new Int32Array(bodies + 1);
  byBody.forEach((members, body) => (firstOfBody[body + 1] = firstOfBody[body] + members.length));
  const edges = order.flatMap(edgesOf);
  const neighbourOver = (edge: number): number =>
    placeOf.get(beyond(edge).find((other) => bodyOf[other] === bodyOf[owner[edge]]) ?? -1) ?? -1;
  const blockers = {
    ...polygonsFrom(order.map((facet) => facets[facet])),
    firstOfBody,
    neighbour: Int32Array.from(edges, neighbourOver),
    isSharp: Uint8Array.from(edges, (edge) => Number(!isHollow(edge))),
  };
  return { blockers, bodyOf };
}

/** Each body grows from a facet that can block, across edges, for as long as it stays convex. */
function growBodies(
  all: Polygons,
  neighboursOf: (facet: number) => number[],
  tolerance: number,
): { bodyOf: Int32Array; bodies: number } {
  const hierarchy = hierarchyOf(all);
  const canBlock = range(all.count).map((facet) => hasAnyBehind(all, hierarchy, facet, tolerance));
  const bodyOf = new Int32Array(all.count).fill(-1);
  let bodies = 0;
  for (const seed of range(all.count)) {
    if (!canBlock[seed] || bodyOf[seed] >= 0) continue;
    const members = [seed];
    bodyOf[seed] = bodies;
    for (const member of members) {
      for (const next of neighboursOf(member)) {
        if (!canBlock[next] || bodyOf[next] >= 0 || !staysConvex(all, members, next, tolerance)) continue;
        bodyOf[next] = bodies;
        members.push(next);
      }
    }
    bodies++;
  }
  return { bodyOf, bodies };
}

function hasAnyBehind(all: Polygons, hierarchy: Hierarchy, facet: number, tolerance: number): boolean {
  const { planes, space } = all;
  let isFound = false;
  const reachesBehind = (boxes: Float64Array, at: number): boolean => {
    let lowest = -planes[4 * facet + 3];
    for (let axis = 0; axis < 3; axis++)
      lowest += planes[4 * facet + axis] * boxes[at + axis + (planes[4 * facet + axis] > 0 ? 0 : 3)];
    return !isFound && lowest < -tolerance;
  };
  search(hierarchy, reachesBehind, (other) => {
    isFound ||= space[other] === space[facet] && (sidesBetween(all, other, facet, tolerance) & BELOW) !== 0;
  });
  return isFound;
}

/** The newest members are the nearest, and the likeliest to refuse. */
function staysConvex(all: Polygons, members: readonly number[], added: number, tolerance: number): boolean {
  for (let i = members.length - 1; i >= 0; i--) {
    const sides = sidesBetween(all, added, members[i], tolerance) | sidesBetween(all, members[i], added, tolerance);
    if (sides & ABOVE) return false;
  }
  return true;
}
