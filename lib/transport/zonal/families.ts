// The directions of the tracks, and the strips of space that the tracks in each direction must cover.
//
// Strips end at every vertex of the boundary, so each direction sees each face with its exact width. A track's weight
// is such that Σ weight × Σ w s over the tracks that meet a face is its area, where w and s are the polar weights and
// projections, and that Σ weight × length / 2 over the tracks through a cell is its volume.
//
// A strip that meets a plane of symmetry goes on in its reflection, so strips start and end on real faces only.
import { leastBy, range } from "../../core/arrays.js";
import type { Boundary } from "../../geometry/boundary.js";
import type { PlaneGeometry } from "../../geometry/geometry.js";
import { headingOf, type MirroredBoundary } from "../../geometry/mirrors.js";
import type { Path } from "../../geometry/paths.js";
import { stripsAlong, type Strip } from "../../geometry/strips.js";
import { distance, heading } from "../../geometry/vector.js";
import type { PlanarMesh } from "../../mesh/mesh.js";
import type { PolarGroup, PolarRule } from "./polar.js";
import { keepsAzimuths, mirroredBoundaryOf, pathsBetweenWalls, type MirrorFaces } from "./symmetry.js";

/** A strip, by the ends of its foot on the face that it starts from. */
export interface WeightedStrip {
  readonly entry: number;
  readonly exit: number;
  /** The cell beside the entry face. */
  readonly cell: number;
  /** The middle of its foot. */
  readonly x: number;
  readonly y: number;
  /** From one end of the foot to the other. */
  readonly footX: number;
  readonly footY: number;
  /** The unit vector along which it sets out. */
  readonly dx: number;
  readonly dy: number;
  weight: number;
}

/** Strips that set out in parallel. Without planes of symmetry, they cover the space once. */
export interface Family {
  readonly rule: PolarRule;
  readonly strips: readonly WeightedStrip[];
}

/** One strip across each gap of a slab, for each group of polar angles. */
export function slabFamilies({ faces }: PlanarMesh, mirrorFaces: MirrorFaces, groups: readonly PolarGroup[]): Family[] {
  const inOrder = range(faces.count).sort(
    (a, b) => faces.centre[a] - faces.centre[b] || faces.normal[a] - faces.normal[b],
  );
  const gaps = range(faces.count / 2).map((gap) => {
    // Beside a plane of symmetry a strip comes back to where it started, and so covers its gap twice.
    const ends = inOrder.slice(2 * gap, 2 * gap + 2).filter((face) => !mirrorFaces.includes(face));
    const [entry, exit = entry] = ends;
    const foot = { cell: faces.cell[entry], x: faces.centre[entry], y: 0, footX: 0, footY: 0 };
    return { entry, exit, ...foot, dx: faces.normal[entry], dy: 0, weight: ends.length };
  });
  return groups.map(({ rule, share }) => ({
    rule,
    strips: gaps.map((gap) => ({ ...gap, weight: gap.weight * share })),
  }));
}

/** Families at even steps over half a turn; each is swept both ways. They take the groups of polar angles in turn. */
export function* planeFamilies(
  mesh: PlanarMesh,
  geometry: PlaneGeometry,
  { azimuths, mirrorFaces, faceDepth }: Aim,
  groups: readonly PolarGroup[],
): Generator<Family, void> {
  const boundary = mirroredBoundaryOf(mesh, mirrorFaces);
  const step = Math.PI / azimuths;
  const reference = mirrorFaces.length > 0 ? headingOf(boundary.mirrors[0]) : longestWallHeading(geometry);
  const isFoundTwice = keepsAzimuths(boundary, azimuths);
  for (const azimuth of range(azimuths)) {
    const angle = reference + (azimuth + 0.5) * step;
    const { rule, share } = groups[azimuth % groups.length];
    // The chord of the step in place of its arc integrates the cosine on a face exactly.
    const weightPerWidth = (4 / Math.PI) * Math.sin(step / 2) * share * groups.length;
    const strips =
      mirrorFaces.length > 0
        ? mirroredStrips(mesh, boundary, pathsBetweenWalls(boundary, angle, faceDepth), weightPerWidth, isFoundTwice)
        : straightStrips(mesh, boundary, angle, weightPerWidth);
    yield { rule, strips };
  }
}

export interface Aim {
  readonly azimuths: number;
  readonly mirrorFaces: MirrorFaces;
  /** In so many planes of symmetry, a path meets each face with its exact width. */
  readonly faceDepth?: number;
}

/** Measuring azimuths from a wall makes the answer the same however the model is turned. */
function longestWallHeading({ vertices, halfEdges, tolerance }: PlaneGeometry): number {
  const walls = halfEdges.filter(({ surface }) => surface && surface.wall >= 0);
  const length = ({ from, to }: (typeof halfEdges)[number]): number => distance(vertices[from], vertices[to]);
  if (walls.length === 0) return 0;
  const longest = length(leastBy(walls, (wall) => -length(wall)));
  const [{ from, to }] = walls.filter((wall) => length(wall) > longest - tolerance);
  return heading(vertices[from], vertices[to]);
}

function straightStrips(mesh: PlanarMesh, boundary: Boundary, angle: number, weightPerWidth: number): WeightedStrip[] {
  const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
  return stripsAlong(boundary, dx, dy).map((strip) => onFoot(mesh, boundary, strip, dx, dy, weightPerWidth));
}

/**
 * Paths set out from every real face, so each exchange is found from both of its ends, and each end has half the say.
 * Where both ends find the very same paths, one of them is enough.
 */
function mirroredStrips(
  mesh: PlanarMesh,
  boundary: MirroredBoundary,
  paths: readonly Path[],
  weightPerWidth: number,
  isFoundTwice: boolean,
): WeightedStrip[] {
  return paths.flatMap((path) => {
    const say = isFoundTwice ? (1 + Math.sign(path.exit - path.entry)) / 2 : 1 / 2;
    return say > 0 ? [onFoot(mesh, boundary, path, path.dx, path.dy, say * weightPerWidth)] : [];
  });
}

function onFoot(
  { faces }: PlanarMesh,
  { points, from, to }: Boundary,
  { entry, exit, low, high }: Strip,
  dx: number,
  dy: number,
  weightPerWidth: number,
): WeightedStrip {
  const startX = points[2 * from[entry]];
  const startY = points[2 * from[entry] + 1];
  const alongX = points[2 * to[entry]] - startX;
  const alongY = points[2 * to[entry] + 1] - startY;
  const faceWidth = alongY * dx - alongX * dy;
  const middle = ((low + high) / 2 - (startY * dx - startX * dy)) / faceWidth;
  const share = (high - low) / faceWidth;
  return {
    entry,
    exit,
    cell: faces.cell[entry],
    x: startX + middle * alongX,
    y: startY + middle * alongY,
    footX: share * alongX,
    footY: share * alongY,
    dx,
    dy,
    weight: weightPerWidth * (high - low),
  };
}
