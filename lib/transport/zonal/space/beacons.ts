// The walls and regions that a probe may have to aim at, since they could be bright and yet look small.
import { indicesByKey, range, sum } from "../../../core/arrays.js";
import { DisjointSets } from "../../../core/disjoint-sets.js";
import { keptFor } from "../../../core/lazy.js";
import { unit } from "../../../geometry/space/polygon.js";
import { cornersOf, pointAt, type Corners } from "../../../geometry/space/polygons.js";
import { between, distance, dotProduct, subtract, type Point } from "../../../geometry/vector.js";
import type { SpaceMesh } from "../../../mesh/space/space-mesh.js";
import type { Sources } from "../sweep-memory.js";
import { CELL_RECORD } from "./sweep.js";
import type { Terrain } from "./terrain.js";

/** Rays spread evenly over the directions whose cosine to an axis is above `rim`. */
export interface Fan {
  readonly axis: Point;
  readonly rim: number;
  /** How many rays it has for each of the wide fan's. */
  readonly share: number;
}

const AIMED = 1 / 8;
const MOST_AIMED_FANS = 12;
/** A beacon looks small if its sphere's radius is below this share of its distance. */
const SMALL = 0.4;

/** A connected piece of a wall or of a region, and a sphere around it. */
interface Beacon {
  readonly kind: "faces" | "cells";
  readonly members: readonly number[];
  readonly centre: Point;
  readonly radius: number;
}

const beaconsOf: (mesh: SpaceMesh) => Beacon[] = keptFor((mesh) => {
  const { faces, cells, geometry } = mesh;
  const ofCells = geometry.regions.length > 1 ? piecesOf(cells, cells.region, mesh.points.length / 3) : [];
  return [
    ...piecesOf(faces, faces.wall, mesh.points.length / 3).map((members) => beaconOf(mesh, "faces", members)),
    ...ofCells.map((members) => beaconOf(mesh, "cells", members)),
  ];
});

/** Elements are of one piece if they are of one group, and a chain of shared corners joins them. */
function piecesOf(elements: Corners, group: Int32Array, points: number): number[][] {
  const pieces = new DisjointSets(group.length);
  const firstAt = new Map<number, number>();
  group.forEach((own, element) => {
    for (const corner of cornersOf(elements, element)) {
      const first = firstAt.get(own * points + corner);
      if (first === undefined) firstAt.set(own * points + corner, element);
      else pieces.join(first, element);
    }
  });
  const keys = group.map((_, element) => pieces.groupOf(element));
  return indicesByKey(keys, group.length).filter((members) => members.length > 0);
}

function beaconOf(mesh: SpaceMesh, kind: Beacon["kind"], members: readonly number[]): Beacon {
  const [lower, upper] = [Infinity, -Infinity].map((far) => [far, far, far]);
  for (const corner of members.flatMap((member) => cornersOf(mesh[kind], member))) {
    for (let axis = 0; axis < 3; axis++) {
      lower[axis] = Math.min(lower[axis], mesh.points[3 * corner + axis]);
      upper[axis] = Math.max(upper[axis], mesh.points[3 * corner + axis]);
    }
  }
  return { kind, members, centre: between(lower, upper, 0.5), radius: distance(lower, upper) / 2 };
}

/** The mean over a beacon's faces or cells of a value for each. */
function meanOver(mesh: SpaceMesh, { kind, members }: Beacon, valueOf: (member: number) => number): number {
  const { size } = mesh[kind];
  return sum(members.map((member) => size[member] * valueOf(member))) / sum(members.map((member) => size[member]));
}

interface BrightBeacon extends Beacon {
  /** By how much it differs from the mean of the walls, in W/m², as far as it is opaque. */
  readonly contrast: number;
}

export function brightBeacons(mesh: SpaceMesh, { isMirror }: Terrain, sources: Sources): BrightBeacon[] {
  const real = range(mesh.faces.count).filter((face) => !isMirror[face]);
  const usual = sum(real.map((face) => sources.faces[face])) / real.length;
  const contrastOf = (beacon: Beacon, member: number): number => {
    if (beacon.kind === "faces") return isMirror[member] ? 0 : Math.abs(sources.faces[member] - usual);
    const [atOrigin, x, y, z, extinction] = sources.cells.subarray(CELL_RECORD * member, CELL_RECORD * (member + 1));
    const source = atOrigin + dotProduct([x, y, z], pointAt(mesh.cells.centre, member));
    return Math.abs(source - usual) * Math.min(1, extinction * beacon.radius);
  };
  return beaconsOf(mesh)
    .map((beacon) => ({ ...beacon, contrast: meanOver(mesh, beacon, (member) => contrastOf(beacon, member)) }))
    .filter(({ contrast }) => contrast > 0);
}

export function aimedFans(beacons: readonly BrightBeacon[], point: Point): Fan[] {
  return beacons
    .map(({ centre, radius, contrast }) => ({ centre, contrast, sine: radius / distance(centre, point) }))
    .filter(({ sine }) => sine < SMALL && sine > 1e-5)
    .sort((a, b) => b.contrast * b.sine - a.contrast * a.sine)
    .slice(0, MOST_AIMED_FANS)
    .map(({ centre, sine }) => ({
      axis: unit(subtract(centre, point)),
      rim: Math.sqrt(1 - sine * sine),
      share: AIMED,
    }));
}
