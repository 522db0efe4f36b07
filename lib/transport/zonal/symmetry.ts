// Planes of symmetry, which the zonal method follows as perfect mirrors.
import { range } from "../../core/arrays.js";
import { withMirrors, headingOf, type MirroredBoundary } from "../../geometry/mirrors.js";
import { pathsAlong, type Path } from "../../geometry/paths.js";
import { boundaryOf } from "../../mesh/boundary.js";
import { spaceOfFace, type Mesh, type PlanarMesh } from "../../mesh/mesh.js";
import type { Optics } from "../optics.js";

/** The faces on planes of symmetry, in order. */
export type MirrorFaces = readonly number[];

export const mirrorFacesOf = ({ isSymmetry }: Optics): MirrorFaces =>
  range(isSymmetry.length).filter((face) => isSymmetry[face]);

export const mirroredBoundaryOf = (mesh: PlanarMesh, mirrorFaces: MirrorFaces): MirroredBoundary =>
  withMirrors(boundaryOf(mesh), mirrorFaces);

/** Each face's area, or 0 on a plane of symmetry. */
export function realAreas({ faces }: Mesh, mirrorFaces: MirrorFaces): Float64Array {
  const areas = faces.size.slice();
  for (const face of mirrorFaces) areas[face] = 0;
  return areas;
}

/** The paths from real face to real face that set out at an angle, or against it. */
export function pathsBetweenWalls(boundary: MirroredBoundary, angle: number, faceDepth = 0): Path[] {
  const isReal = (face: number): boolean => !boundary.mirrorAt[face];
  return pathsAlong(boundary, angle, { isStart: isReal, faceDepth }).filter(({ exit }) => isReal(exit));
}

/** Where lines pass more planes than this between two walls, on average, too few tracks are left to fill the space. */
const MOST_MEAN_BOUNCES = 1000;
/** A path that passes this many times more planes than the mean is a stray. A few directions have one by chance. */
const STRAY = 200;
const TRIAL_DIRECTIONS = 12;

/**
 * Whether radiation hardly ever finds a wall in some part of the space: where there is next to none, or where many
 * planes make a curve that leads it round and round. Paths from the walls would then miss that part.
 */
export function trapsRadiation(mesh: Mesh, mirrorFaces: MirrorFaces): boolean {
  if (mirrorFaces.length === 0) return false;
  const mean = meanBounces(mesh, mirrorFaces);
  if (mean > MOST_MEAN_BOUNCES) return true;
  if (mesh.dimension !== 2) return false;
  const boundary = mirroredBoundaryOf(mesh, mirrorFaces);
  if (boundary.mirrors.length <= 4) return false;
  const rules = { isStart: (face: number) => !boundary.mirrorAt[face], mostBounces: Math.ceil(STRAY * (1 + mean)) };
  const hasStray = (radians: number): boolean =>
    pathsAlong(boundary, headingOf(boundary.mirrors[0]) + 1 + radians, rules).some(
      ({ exit }) => boundary.mirrorAt[exit],
    );
  return range(TRIAL_DIRECTIONS).filter(hasStray).length > TRIAL_DIRECTIONS / 3;
}

/**
 * The mean number of planes that a line meets between two walls, in the space where that is greatest. Lines cross all
 * faces equally densely, so it is the ratio of the areas.
 */
function meanBounces(mesh: Mesh, mirrorFaces: MirrorFaces): number {
  const spaces = new Map<number, { mirrors: number; walls: number }>();
  const spaceOf = (face: number): number => spaceOfFace(mesh, face);
  const isMirror = new Set(mirrorFaces);
  for (const face of mirrorFaces) spaces.set(spaceOf(face), { mirrors: 0, walls: 0 });
  mesh.faces.size.forEach((area, face) => {
    const space = spaces.get(spaceOf(face));
    if (space) space[isMirror.has(face) ? "mirrors" : "walls"] += area;
  });
  return [...spaces.values()].reduce((most, { mirrors, walls }) => Math.max(most, mirrors / walls), 0);
}

/** The direction of one of so many azimuths in half a turn. They are measured from the first mirror. */
export const azimuthAngle = ({ mirrors }: MirroredBoundary, azimuth: number, azimuths: number): number =>
  headingOf(mirrors[0]) + ((azimuth + 0.5) * Math.PI) / azimuths;

/** Whether every mirror turns each of so many azimuths into another of them. */
export function keepsAzimuths({ mirrors }: MirroredBoundary, azimuths: number): boolean {
  return mirrors.every((mirror) => {
    const steps = (2 * (headingOf(mirror) - headingOf(mirrors[0])) * azimuths) / Math.PI;
    return Math.abs(steps - Math.round(steps)) < 1e-5;
  });
}
