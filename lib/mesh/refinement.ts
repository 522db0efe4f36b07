// Delaunay refinement (Ruppert, Journal of Algorithms 18, 1995), in rounds: each round adds all the points that do not
// disturb each other, and the library then triangulates again.
import { distance } from "../geometry/vector.js";
import type { Draft } from "./draft.js";
import { nextSide, triangleOf, type Segment, type Triangulation } from "./triangulation.js";

/** The greatest ratio of circumradius to shortest side: no angle below 27°. */
const WORST_SHAPE = 1.1;

/** The greatest ratio of circumradius to the size asked for. An equilateral triangle has 0.58. */
const LARGEST_RADIUS = 0.75;

export interface Circle {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
  /** The radius over the triangle's shortest side. */
  readonly shape: number;
}

export function circumcircle(coordinates: readonly number[], corners: Uint32Array, triangle: number): Circle {
  const a = 2 * corners[3 * triangle];
  const bx = coordinates[2 * corners[3 * triangle + 1]] - coordinates[a];
  const by = coordinates[2 * corners[3 * triangle + 1] + 1] - coordinates[a + 1];
  const cx = coordinates[2 * corners[3 * triangle + 2]] - coordinates[a];
  const cy = coordinates[2 * corners[3 * triangle + 2] + 1] - coordinates[a + 1];
  const bSquared = bx * bx + by * by;
  const cSquared = cx * cx + cy * cy;
  const fourAreas = 2 * (bx * cy - by * cx);
  const x = (cy * bSquared - by * cSquared) / fourAreas;
  const y = (bx * cSquared - cx * bSquared) / fourAreas;
  const radius = Math.sqrt(x * x + y * y);
  const shortest = Math.sqrt(Math.min(bSquared, cSquared, (bx - cx) ** 2 + (by - cy) ** 2));
  return {
    x: coordinates[a] + x,
    y: coordinates[a + 1] + y,
    radius,
    shape: fourAreas > 0 ? radius / shortest : Infinity,
  };
}

/**
 * Adds points to the draft where triangles are too large or too thin, and says how many.
 * `sizes` has the size for each patch to be filled. No segment is cut below `shortestSegment`, since a sharp corner
 * or a hairline gap would draw the refinement on without end.
 */
export function refine(
  draft: Draft,
  mesh: Triangulation,
  sizes: ReadonlyMap<number, number>,
  shortestSegment: number,
): number {
  const { coordinates } = draft;
  const before = coordinates.length;
  const isTaken = new Uint8Array(mesh.patches.length);
  const toSplit = new Set<Segment>();

  mesh.patches.forEach((patch, triangle) => {
    const size = sizes.get(patch);
    if (size === undefined || isTaken[triangle]) return;
    const circle = circumcircle(coordinates, mesh.corners, triangle);
    if (circle.shape <= WORST_SHAPE && circle.radius <= LARGEST_RADIUS * size) return;

    const { cavity, encroached } = cavityOf(draft, mesh, triangle, circle);
    if (cavity.some((member) => isTaken[member])) return;
    const splittable = encroached.filter((segment) => lengthOf(draft, segment) > 2 * shortestSegment);
    if (encroached.length > 0 && splittable.length === 0) return;
    for (const member of cavity) isTaken[member] = 1;
    for (const segment of splittable) toSplit.add(segment);
    if (encroached.length === 0) draft.addPoint(circle.x, circle.y);
  });

  // From the end of each chain, so that the links still to be split keep their numbers.
  for (const { edge, link } of [...toSplit].sort((a, b) => b.link - a.link)) {
    const chain = draft.chains[edge];
    chain.splice(link + 1, 0, draft.addBetween(chain[link], chain[link + 1], 0.5));
  }
  return (coordinates.length - before) / 2;
}

function lengthOf(draft: Draft, { edge, link }: Segment): number {
  return distance(draft.point(draft.chains[edge][link]), draft.point(draft.chains[edge][link + 1]));
}

/** The triangles that a new point would replace, and the segments that it would come too close to or lie beyond. */
function cavityOf(
  draft: Draft,
  mesh: Triangulation,
  first: number,
  { x, y }: Circle,
): { cavity: number[]; encroached: Segment[] } {
  const cavity = [first];
  const encroached: Segment[] = [];
  for (const triangle of cavity) {
    for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
      const segment = mesh.segments.get(side);
      const neighbour = triangleOf(mesh.twins[side]);
      if (segment) {
        const [[ax, ay], [bx, by]] = [draft.point(mesh.corners[side]), draft.point(mesh.corners[nextSide(side)])];
        const isWithinDiameter = (ax - x) * (bx - x) + (ay - y) * (by - y) < 0;
        const isInFront = (bx - ax) * (y - ay) - (by - ay) * (x - ax) > 0;
        if (isWithinDiameter || !isInFront) encroached.push(segment);
      } else if (!cavity.includes(neighbour)) {
        const circle = circumcircle(draft.coordinates, mesh.corners, neighbour);
        if (Math.hypot(circle.x - x, circle.y - y) < circle.radius) cavity.push(neighbour);
      }
    }
  }
  return { cavity, encroached };
}
