// What arrives at a single point in space, by following rays from it through the solved field.
//
// One fan of rays covers all that the point can see, and a narrow one is aimed at each bright thing that looks small.
// A ray then stands for its solid angle among all the fans that hold it (Veach's balance heuristic).
import { range, sum } from "../../../core/arrays.js";
import { lazy } from "../../../core/lazy.js";
import { unit } from "../../../geometry/space/polygon.js";
import { pointAt } from "../../../geometry/space/polygons.js";
import { distance, dotProduct, subtract, type Point } from "../../../geometry/vector.js";
import { locateCell } from "../../../mesh/locate.js";
import type { SpaceMesh } from "../../../mesh/space/space-mesh.js";
import type { Optics } from "../../optics.js";
import type { Gatherer } from "../../transport.js";
import type { Sources } from "../sweep-memory.js";
import { beaconsOf, meanOver, type Beacon } from "./beacons.js";
import { spiral } from "./directions.js";
import { gatherInSpace } from "./sweep.js";
import type { Terrain } from "./terrain.js";
import { GIVEN_UP, SpaceTrackWriter } from "./tracks.js";

/** Rays spread evenly over the directions whose cosine to an axis is above `rim`. */
interface Fan {
  readonly axis: Point;
  readonly rim: number;
  readonly rays: number;
}

const WIDE_RAYS = 8192;
const AIMED_RAYS = 2048;
const MOST_AIMED_FANS = 12;
/** One of very many points gets this share of the rays. */
const ROUGH = 1 / 16;
/** A beacon looks small if its sphere's radius is below this share of its distance. */
const SMALL = 0.4;
/** Above every level. */
const ANY_LEVEL = 127;
/** The numbers for each cell in the sources. */
const CELL_RECORD = 5;

export function spaceGatherer(mesh: SpaceMesh, terrain: Terrain): (sources: Sources, optics: Optics) => Gatherer {
  return (sources, { extinction }) => {
    // These rays see the cells' true volumes.
    extinction.forEach((own, cell) => (sources.cells[CELL_RECORD * (cell + 1) - 1] = own));
    const writer = new SpaceTrackWriter(terrain);
    const beacons = lazy(() => brightBeacons(mesh, terrain, sources));
    const arriving = (point: Point, cell: number, normal: Point | undefined, share: number): number => {
      const wide = { axis: normal ?? [0, 0, 1], rim: normal ? 0 : -1, rays: WIDE_RAYS };
      const fans = [wide, ...aimedFans(beacons(), point)].map((fan) => ({ ...fan, rays: fan.rays * share }));
      let [brought, weights] = [0, 0];
      for (const fan of fans) {
        const directions = spiral(fan.rays, fan.axis, (place) => 1 - place * (1 - fan.rim));
        for (let ray = 0; ray < fan.rays; ray++) {
          const direction = pointAt(directions, ray);
          const weight = Math.fround((normal ? dotProduct(normal, direction) : 1) / raysPerSteradian(fans, direction));
          if (!(weight > 0)) continue;
          writer.ray.set(point);
          writer.ray.set(direction, 3);
          if (writer.walk(cell, ANY_LEVEL) === GIVEN_UP) continue;
          writer.keep(weight, 0);
          weights += weight;
          if (writer.segments > 8000) brought += gatherInSpace(sources, writer.finish());
        }
      }
      return (brought + gatherInSpace(sources, writer.finish())) / weights;
    };
    return {
      inSpace(point, isOneOfMany) {
        const found = locateCell(mesh, point);
        return found ? arriving(found.point, found.element, undefined, isOneOfMany ? ROUGH : 1) : NaN;
      },
      onFace: (face, point) => arriving(point, mesh.faces.cell[face], pointAt(mesh.faces.normal, face), 1),
    };
  };
}

function raysPerSteradian(fans: readonly Fan[], [dx, dy, dz]: Point): number {
  let density = 0;
  for (const { axis, rim, rays } of fans) {
    if (axis[0] * dx + axis[1] * dy + axis[2] * dz >= rim) density += rays / (2 * Math.PI * (1 - rim));
  }
  return density;
}

interface BrightBeacon extends Beacon {
  /** By how much it differs from the mean of the walls, in W/m², as far as it is opaque. */
  readonly contrast: number;
}

function brightBeacons(mesh: SpaceMesh, { isMirror }: Terrain, sources: Sources): BrightBeacon[] {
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

function aimedFans(beacons: readonly BrightBeacon[], point: Point): Fan[] {
  return beacons
    .map(({ centre, radius, contrast }) => ({ centre, contrast, sine: radius / distance(centre, point) }))
    .filter(({ sine }) => sine < SMALL && sine > 1e-6)
    .sort((a, b) => b.contrast * b.sine - a.contrast * a.sine)
    .slice(0, MOST_AIMED_FANS)
    .map(({ centre, sine }) => ({
      axis: unit(subtract(centre, point)),
      rim: Math.sqrt(1 - sine * sine),
      rays: AIMED_RAYS,
    }));
}
