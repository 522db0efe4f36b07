import { leastBy } from "../core/arrays.js";
import { counted, formatNumber, formatPoint, quoted } from "../core/words.js";
import { NO_WALL, opposite, SURROUNDINGS, type HalfEdge, type PlaneGeometry, type SpaceGeometry } from "./geometry.js";
import { add, between, distance, nearestOnSegment, type Point } from "./vector.js";

/** Says where radiation leaves an open scene, for someone who meant it to be closed. */
export function describeGap(geometry: PlaneGeometry | SpaceGeometry): string {
  return geometry.dimension === 2 ? gapInPlane(geometry) : gapInSpace(geometry);
}

function gapInSpace({ looseEdges, origin, walls }: SpaceGeometry): string {
  if (looseEdges.length === 0) {
    const names = quoted(walls.map(({ name }) => name));
    return `No one closed surface of ${names} holds all the rest and faces inward, so some walls look out on nothing.`;
  }
  const [from, to] = leastBy(looseEdges, (ends) => -distance(...ends)).map((end) => formatPoint(add(end, origin)));
  return `There is a gap: no other wall meets ${counted(looseEdges.length, "edge")}, of which the longest runs from ${from} to ${to}.`;
}

function gapInPlane(geometry: PlaneGeometry): string {
  const { vertices, halfEdges, patches, regions, walls, looseEnds } = geometry;
  const place = (point: Point): string => formatPoint(add(point, geometry.origin));
  const regionOf = ({ patch }: HalfEdge): string | undefined =>
    patch < 0 ? undefined : regions[patches[patch].region].name;
  const wallOf = (i: number): number => Math.max(...[i, opposite(i)].map((j) => halfEdges[j].surface?.wall ?? NO_WALL));

  const open = halfEdges.findIndex((edge) => !edge.surface && regionOf(edge) === SURROUNDINGS);
  if (open >= 0) {
    const edge = halfEdges[opposite(open)];
    const span = `from ${place(vertices[edge.from])} to ${place(vertices[edge.to])}`;
    return `There is a gap ${span}, where an open edge of region "${regionOf(edge)}" meets no other region.`;
  }

  if (looseEnds.length === 0) {
    const outward = halfEdges.flatMap((edge, i) =>
      regionOf(edge) === SURROUNDINGS && wallOf(i) >= 0 ? wallOf(i) : [],
    );
    const names = [...new Set(outward)].map((wall) => walls[wall].name);
    return `No one loop holds all the rest and faces inward, so these walls look out on nothing: ${quoted(names)}.`;
  }

  const { end, target } = leastBy(candidateGaps(geometry), (gap) => distance(vertices[gap.end], gap.target));
  const wall = walls[wallOf(halfEdges.findIndex(({ from }) => from === end))].name;
  const width = formatNumber(distance(vertices[end], target), 3);
  return `There is a gap of ${width} m between the end of wall "${wall}" at ${place(vertices[end])} and ${place(target)}.`;
}

/** Ways to close a loose end: to another loose end, or to an edge that it all but touches. */
function* candidateGaps({
  vertices,
  halfEdges,
  looseEnds,
  bounds,
}: PlaneGeometry): Generator<{ end: number; target: Point }> {
  const nearMiss = looseEnds.length === 1 ? Infinity : 0.01 * distance(bounds.lower, bounds.upper);
  // The ends of a few walls tell the story, and a scene may have thousands.
  for (const end of looseEnds.slice(0, 50)) {
    for (const other of looseEnds) if (other !== end) yield { end, target: vertices[other] };
    for (const { from, to } of halfEdges) {
      const nearest = nearestOnSegment(vertices[from], vertices[to], vertices[end]);
      if (from === end || to === end || nearest.distance > nearMiss) continue;
      const isOwnNeighbour = looseEnds.length > 1 && nearest.fraction % 1 === 0;
      if (!isOwnNeighbour) yield { end, target: between(vertices[from], vertices[to], nearest.fraction) };
    }
  }
}
