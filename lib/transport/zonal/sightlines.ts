// The rays that a probe gathers.
//
// They are aimed by the point's exact view of the walls: at least one to every face that it sees, weighted by just the
// angle under which it sees it. So shadows are sharp, and the result is free of the tracks' own few directions.
import { leastBy, range } from "../../core/arrays.js";
import { distanceToFace, type Boundary } from "../../geometry/boundary.js";
import { NO_WALL } from "../../geometry/geometry.js";
import { fanFrom, lastDirection, type Sight } from "../../geometry/sights.js";
import type { Point } from "../../geometry/vector.js";
import { NOTHING } from "../../geometry/visibility.js";
import { faceSlopes } from "../../mesh/face-slopes.js";
import type { PlanarMesh } from "../../mesh/mesh.js";
import { narrowSightsIn } from "./narrow-sights.js";
import { mirroredBoundaryOf, type MirrorFaces } from "./symmetry.js";

/** A ray from a real face to the point, by way of any planes of symmetry. */
export interface Sightline {
  /** Where it starts, and the unit vector along it. */
  readonly x: number;
  readonly y: number;
  readonly dx: number;
  readonly dy: number;
  readonly face: number;
  readonly length: number;
  readonly radiosity: number;
  /** Its share of the view. */
  readonly share: number;
}

type Sightlines = (point: Point, face?: number) => Sightline[];

export function slabSightlines({ faces }: PlanarMesh, mirrorFaces: MirrorFaces, radiosities: Float64Array): Sightlines {
  const rayTo = (x: number, dx: number): Pick<Sightline, "face" | "dx" | "length"> => {
    const lengthFrom = (face: number): number => (x - faces.centre[face]) * dx;
    const facing = range(faces.count).filter((face) => faces.normal[face] === dx && lengthFrom(face) > 0);
    const face = leastBy(facing, lengthFrom);
    if (!mirrorFaces.includes(face)) return { face, dx, length: lengthFrom(face) };
    const before = rayTo(faces.centre[face], -dx);
    return { ...before, length: before.length + lengthFrom(face) };
  };
  return ([x], receiver) => {
    const directions = receiver === undefined ? [1, -1] : [-faces.normal[receiver]];
    return directions.map((dx) => {
      const ray = rayTo(x, dx);
      const share = 1 / directions.length;
      return { ...ray, x: faces.centre[ray.face], y: 0, dy: 0, radiosity: radiosities[ray.face], share };
    });
  };
}

/**
 * `widestAt` gives the greatest angle, in radians, that one ray to a point may stand for.
 * `isWalked` says that each ray will be followed from cell to cell, through a medium.
 */
export function planeSightlines(
  mesh: PlanarMesh,
  mirrorFaces: MirrorFaces,
  radiosities: Float64Array,
  widestAt: (point: Point) => number,
  isWalked = false,
): Sightlines {
  const boundary = mirroredBoundaryOf(mesh, mirrorFaces);
  const { mirrorAt } = boundary;
  // Slopes are held within the range of the radiosities, which a mirror's 0 must not widen.
  const anyReal = radiosities[mirrorAt.indexOf(undefined)];
  const slopes = faceSlopes(
    mesh,
    radiosities.map((own, face) => (mirrorAt[face] ? anyReal : own)),
  );
  const walls = { boundary, faces: mesh.faces, radiosities, slopes };
  const { normal, wall } = mesh.faces;
  const narrowSights = narrowSightsIn(boundary, isWalked);
  const beyond = wall.indexOf(NO_WALL);

  return (point, receiver) => {
    const [x, y] = point;
    // A face looks over half a turn, from its own direction.
    const isFlat = receiver !== undefined;
    const start = isFlat ? Math.atan2(-normal[2 * receiver], normal[2 * receiver + 1]) : 0;
    const lines: Sightline[] = [];
    const fan = fanFrom(x, y, start, isFlat ? Math.PI : 2 * Math.PI);
    narrowSights(fan, widestAt(point)).forEach((sight) => {
      const share = shareOf(sight.low, sight.high, isFlat);
      if (sight.face !== NOTHING) lines.push(sightline(walls, sight, share));
      // Only a point far out in an open scene looks past every face, and it sees the surroundings there.
      else if (beyond >= 0)
        lines.push({ x, y, dx: 1, dy: 0, face: beyond, length: 0, radiosity: radiosities[beyond], share });
    });
    return lines;
  };
}

/** A flat receiver weighs each angle from its surface by its sine. */
function shareOf(low: number, high: number, isFlat: boolean): number {
  return isFlat ? (Math.cos(low) - Math.cos(high)) / 2 : (high - low) / (2 * Math.PI);
}

interface RadiatingWalls {
  readonly boundary: Boundary;
  readonly faces: PlanarMesh["faces"];
  readonly radiosities: Float64Array;
  readonly slopes: Float64Array;
}

/** The ray along the middle of a sight, from its face to the eye. */
function sightline(walls: RadiatingWalls, sight: Sight, share: number): Sightline {
  const { face, x, y } = sight;
  const { centre, normal } = walls.faces;
  const dx = -Math.cos(lastDirection(sight));
  const dy = -Math.sin(lastDirection(sight));
  const length = -distanceToFace(walls.boundary, face, x, y, dx, dy);
  const fromX = x - length * dx;
  const fromY = y - length * dy;
  const along = (fromX - centre[2 * face]) * normal[2 * face + 1] - (fromY - centre[2 * face + 1]) * normal[2 * face];
  const radiosity = walls.radiosities[face] + walls.slopes[face] * along;
  return { x: fromX, y: fromY, dx, dy, face, length, radiosity, share };
}
