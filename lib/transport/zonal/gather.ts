// What arrives at a single point, by following rays to it through the solved field.
//
// The rays are aimed by the point's exact view of the walls: at least one to every face that it sees, weighted by just
// the angle under which it sees it. So shadows are sharp, and the result is free of the tracks' own few directions.
import { leastBy, range, sum } from "../../core/arrays.js";
import { LIMITS } from "../../core/limits.js";
import { distanceToFace, type Boundary } from "../../geometry/boundary.js";
import { NO_WALL } from "../../geometry/geometry.js";
import { between, boundsOf, distance, type Point } from "../../geometry/vector.js";
import { NOTHING, viewFrom, type View } from "../../geometry/visibility.js";
import { boundaryOf } from "../../mesh/boundary.js";
import { faceSlopes } from "../../mesh/face-slopes.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Gatherer } from "../transport.js";
import { PLANE_RULE, slabRules } from "./polar.js";
import { gather, type Sources } from "./sweep.js";
import { TrackWriter } from "./tracks.js";

/** A ray from a face to the point. */
interface Sightline {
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

/** This is 1, except in a hairline crack, where rounding can hide a wall. What is seen then stands for the rest. */
const coverage = (lines: readonly Sightline[]): number => sum(lines.map(({ share }) => share));

/** For transparent space. */
export function clearGatherer(mesh: Mesh, radiosities: Float64Array): Gatherer {
  const sightlines = planeSightlines(mesh, radiosities, () => Math.PI / 32);
  const arriving = (point: Point, face?: number): number => {
    const lines = sightlines(point, face);
    return sum(lines.map(({ share, radiosity }) => share * radiosity)) / coverage(lines);
  };
  return { inSpace: (point) => arriving(point), onFace: (face, point) => arriving(point, face) };
}

/** For a medium. */
export function trackGatherer(mesh: Mesh, sources: Sources, azimuths: number): Gatherer {
  const isSlab = mesh.dimension === 1;
  const sightlines = isSlab
    ? slabSightlines(mesh, sources.faces)
    : planeSightlines(mesh, sources.faces, raySpacing(mesh, azimuths));
  const rules = isSlab ? slabRules() : [{ rule: PLANE_RULE, share: 1 }];
  // The polar weights of a flux sum to 1/2 in a slab, and to π/4 in a plane.
  const fluxScale = isSlab ? 2 : 4 / Math.PI;
  const writer = new TrackWriter(mesh);
  const follow = ({ x, y, dx, dy, face, length, share, radiosity }: Sightline): void => {
    writer.walk(x, y, dx, dy, mesh.faces.cell[face], length);
    writer.keep(share, radiosity, 0);
  };

  const arriving = (point: Point, face?: number): number => {
    const lines = sightlines(point, face);
    lines.forEach(follow);
    const tracks = writer.finish(PLANE_RULE);
    const asFlux = face !== undefined;
    return (
      ((asFlux ? fluxScale : 1) / coverage(lines)) *
      sum(rules.map(({ rule, share }) => share * gather(sources, { ...tracks, rule }, asFlux)))
    );
  };
  return { inSpace: (point) => arriving(point), onFace: (face, point) => arriving(point, face) };
}

function slabSightlines({ faces }: Mesh, radiosities: Float64Array): Sightlines {
  return ([x], receiver) => {
    const directions = receiver === undefined ? [1, -1] : [-faces.normal[receiver]];
    return directions.map((dx) => {
      const lengthFrom = (face: number): number => (x - faces.centre[face]) * dx;
      const facing = range(faces.count).filter((face) => faces.normal[face] === dx && lengthFrom(face) > 0);
      const face = leastBy(facing, lengthFrom);
      const share = 1 / directions.length;
      return {
        x: faces.centre[face],
        y: 0,
        dx,
        dy: 0,
        face,
        length: lengthFrom(face),
        radiosity: radiosities[face],
        share,
      };
    });
  };
}

/** Rays lie at least as close as the tracks' azimuths, and close enough for 64 of them to cross any region. */
function raySpacing({ geometry }: Mesh, azimuths: number): (point: Point) => number {
  const widest = Math.PI / Math.max(64, azimuths);
  if (geometry.dimension === 1 || geometry.regions.length === 1) return () => widest;
  const { patches, halfEdges, vertices } = geometry;
  const targets = patches.map(({ rings, volume }) => {
    const { lower, upper } = boundsOf(rings[0].map((halfEdge) => vertices[halfEdges[halfEdge].from]));
    return { centre: between(lower, upper, 0.5), step: Math.sqrt(volume) / 64 };
  });
  return (point) => {
    const needed = targets.reduce((least, { centre, step }) => Math.min(least, step / distance(centre, point)), widest);
    return Math.max(needed, Math.PI / LIMITS.azimuths);
  };
}

/** `widestAt` gives the greatest angle, in radians, that one ray to a point may stand for. */
function planeSightlines(mesh: Mesh, radiosities: Float64Array, widestAt: (point: Point) => number): Sightlines {
  const walls = { boundary: boundaryOf(mesh), faces: mesh.faces, radiosities, slopes: faceSlopes(mesh, radiosities) };
  const { normal, wall } = mesh.faces;
  const beyond = wall.indexOf(NO_WALL);

  return (point, receiver) => {
    const [x, y] = point;
    // A face looks over half a turn, from its own direction.
    const isFlat = receiver !== undefined;
    const start = isFlat ? Math.atan2(-normal[2 * receiver], normal[2 * receiver + 1]) : 0;
    const view = viewFrom(walls.boundary, x, y, start, isFlat ? Math.PI : 2 * Math.PI);
    const { angles, faces } = divided(view, widestAt(point));
    const lines: Sightline[] = [];
    faces.forEach((face, sector) => {
      const share = shareOf(angles[sector], angles[sector + 1], isFlat);
      const direction = start + (angles[sector] + angles[sector + 1]) / 2;
      if (angles[sector + 1] - angles[sector] < 1e-12) return;
      if (face !== NOTHING) lines.push(sightline(walls, face, x, y, direction, share));
      // Only a point far out in an open scene looks past every face, and it sees the surroundings there.
      else if (beyond >= 0)
        lines.push({ x, y, dx: 1, dy: 0, face: beyond, length: 0, radiosity: radiosities[beyond], share });
    });
    return lines;
  };
}

/** A view whose sectors are no wider than `widest` radians. */
function divided({ angles, faces }: View, widest: number): View {
  const finer: View = { angles: angles.slice(0, 1), faces: [] };
  for (let sector = 0; sector < faces.length; sector++) {
    const width = angles[sector + 1] - angles[sector];
    const count = Math.ceil(width / widest);
    for (let i = 1; i <= count; i++) {
      finer.angles.push(angles[sector] + (width * i) / count);
      finer.faces.push(faces[sector]);
    }
  }
  return finer;
}

/** A flat receiver weighs each angle from its surface by its sine. */
function shareOf(low: number, high: number, isFlat: boolean): number {
  return isFlat ? (Math.cos(low) - Math.cos(high)) / 2 : (high - low) / (2 * Math.PI);
}

interface RadiatingWalls {
  readonly boundary: Boundary;
  readonly faces: Mesh["faces"];
  readonly radiosities: Float64Array;
  readonly slopes: Float64Array;
}

/** The ray that reaches (x, y) from the face that it sees in a direction. */
function sightline(
  walls: RadiatingWalls,
  face: number,
  x: number,
  y: number,
  direction: number,
  share: number,
): Sightline {
  const { centre, normal } = walls.faces;
  const dx = -Math.cos(direction);
  const dy = -Math.sin(direction);
  const length = -distanceToFace(walls.boundary, face, x, y, dx, dy);
  const fromX = x - length * dx;
  const fromY = y - length * dy;
  const along = (fromX - centre[2 * face]) * normal[2 * face + 1] - (fromY - centre[2 * face + 1]) * normal[2 * face];
  const radiosity = walls.radiosities[face] + walls.slopes[face] * along;
  return { x: fromX, y: fromY, dx, dy, face, length, radiosity, share };
}
