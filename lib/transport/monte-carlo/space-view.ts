// The rays from a point in space.
//
// Each face that looks toward the point gets rays of its own, so none is missed for being small or far. Such a ray
// counts if that face is the first in its way. So every direction counts once, however faces hide one another.
import { sum } from "../../core/arrays.js";
import { combine } from "../../core/hash.js";
import { cross, lengthOf, partAbove, times, unit } from "../../geometry/space/polygon.js";
import { outlineOf, pointAt } from "../../geometry/space/polygons.js";
import { add, distance, dotProduct, subtract, type Point } from "../../geometry/vector.js";
import { locateCell } from "../../mesh/locate.js";
import type { SpaceMesh } from "../../mesh/space/space-mesh.js";
import type { SpaceScene } from "./scene.js";
import { outsetInSpace, outsetOnFace, type Outset } from "./surface.js";
import type { Tracer } from "./tracer.js";
import { raysInSector, type View } from "./view.js";

interface Start extends Outset {
  /** Of the face that it lies on, if any. */
  readonly normal: Point | undefined;
}

/** The directions toward part of a face, as a flat triangle whose corners are unit vectors. */
interface Sector {
  readonly seen: number;
  readonly corner: Point;
  /** From that corner to the second, and on to the third. */
  readonly first: Point;
  readonly second: Point;
  /** Its area times its plane's distance. Over the cube of a point's distance, that is the solid angle that a ray there stands for. */
  readonly size: number;
}

/** With sides up to this long, the rays of a sector stand for nearly equal solid angles. */
const WIDEST = 0.5;

/** A sector with fewer rays than this has its numbers shifted. More are spread evenly as they are. */
const FEW = 8;

/** `rays` and `mostRays` are for each replicate. */
export function spaceView(
  mesh: SpaceMesh,
  scene: SpaceScene,
  point: Point,
  face: number | undefined,
  rays: number,
  mostRays: number,
): View {
  const findCell = (): number => locateCell(mesh, point)?.element ?? -1;
  const { place, tile } = face === undefined ? outsetInSpace(scene, point, findCell) : outsetOnFace(scene, face, point);
  const normal = face === undefined ? undefined : pointAt(mesh.faces.normal, face);
  const start = { place, tile, normal };
  const triangles = mesh.faces.corners.length - 2 * mesh.faces.count;
  if (triangles > mostRays) return { score: (tracer) => sampleBlindly(tracer, start, face, rays), isAimed: false };

  const sectors = sectorsAt(mesh, start);
  const counts = sectors.map((sector) => raysInSector(rays, shareOf(sector, normal), sectors.length));
  const { boxes } = scene.surface.hierarchy;
  const isFarOut = place.some((value, axis) => value < boxes[axis] || value > boxes[axis + 3]);
  const score = (tracer: Tracer): void => {
    sectors.forEach((sector, i) => {
      const endsThere = scene.isEmpty && scene.mirror[sector.seen] === 0;
      sample(tracer, start, sector, counts[i], endsThere);
    });
    // From beyond the frame of an open scene, the rest of the view is the surroundings.
    if (isFarOut) tracer.scores[mesh.faces.count - 1] += 1 - sum(tracer.scores);
  };
  return { score, isAimed: true };
}

function sectorsAt({ points, faces }: SpaceMesh, { place, normal }: Start): Sector[] {
  const sectors: Sector[] = [];
  for (let seen = 0; seen < faces.count; seen++) {
    if (dotProduct(subtract(place, pointAt(faces.centre, seen)), pointAt(faces.normal, seen)) <= 0) continue;
    const whole = outlineOf(points, faces, seen).map((corner) => subtract(corner, place));
    const ahead = normal
      ? partAbove(
          whole,
          whole.map((corner) => dotProduct(corner, normal)),
        )
      : whole;
    const corners = ahead.map(unit);
    for (let i = 2; i < corners.length; i++) addSectors(sectors, seen, corners[0], corners[i - 1], corners[i]);
  }
  return sectors;
}

/** Halves a triangle's longest side until it is small enough. */
function addSectors(sectors: Sector[], seen: number, a: Point, b: Point, c: Point): void {
  const [ab, bc, ca] = [distance(a, b), distance(b, c), distance(c, a)];
  if (ab < bc || ab < ca) addSectors(sectors, seen, b, c, a);
  else if (ab > WIDEST) {
    const middle = unit(add(a, b));
    addSectors(sectors, seen, a, middle, c);
    addSectors(sectors, seen, middle, b, c);
  } else {
    const [first, second] = [subtract(b, a), subtract(c, b)];
    const size = Math.abs(dotProduct(a, cross(first, second))) / 2;
    if (size > 0) sectors.push({ seen, corner: a, first, second, size });
  }
}

/** The share of the view in a unit of solid angle: by Lambert's law on a face, and otherwise the same everywhere. */
function densityAlong(dx: number, dy: number, dz: number, normal: Point | undefined): number {
  return normal ? Math.max(0, dx * normal[0] + dy * normal[1] + dz * normal[2]) / Math.PI : 1 / (4 * Math.PI);
}

/** Roughly, and as if nothing stood in the way. */
function shareOf({ corner, first, second, size }: Sector, normal: Point | undefined): number {
  const middle = add(corner, add(times(first, 2 / 3), times(second, 1 / 3)));
  return (size * densityAlong(middle[0], middle[1], middle[2], normal)) / lengthOf(middle) ** 4;
}

function sample(
  tracer: Tracer,
  { place, tile, normal }: Start,
  sector: Sector,
  count: number,
  endsThere: boolean,
): void {
  const { seen, corner, first, second, size } = sector;
  // The sequence repeats its leading digits, as a grid of faces does. Unshifted, the rays along a shadow's edge would err alike.
  const [outShift, sweptShift] = [0, 1].map((salt) => (count < FEW ? (combine(salt, seen) >>> 0) / 2 ** 32 : 0));
  for (let i = 0; i < count; i++) {
    const out = Math.sqrt((tracer.next() + outShift) % 1);
    const swept = (tracer.next() + sweptShift) % 1;
    const x = corner[0] + out * (first[0] + swept * second[0]);
    const y = corner[1] + out * (first[1] + swept * second[1]);
    const z = corner[2] + out * (first[2] + swept * second[2]);
    const inverse = 1 / Math.sqrt(x * x + y * y + z * z);
    const weight =
      (size * inverse * inverse * inverse * densityAlong(x * inverse, y * inverse, z * inverse, normal)) / count;
    tracer.startInSpace(place[0], place[1], place[2], tile);
    tracer.aim(x * inverse, y * inverse, z * inverse);
    if (tracer.reaches(seen)) {
      if (endsThere) tracer.scores[seen] += weight;
      else tracer.follow(weight);
    }
    tracer.nextPoint();
  }
}

/** Where rays for every face would be too many. */
function sampleBlindly(tracer: Tracer, { place, tile }: Start, face: number | undefined, count: number): void {
  for (let i = 0; i < count; i++) {
    tracer.startInSpace(place[0], place[1], place[2], tile);
    if (face === undefined) tracer.aimAnywhere(tracer.next());
    else tracer.aimFromFace(face, tracer.next());
    tracer.follow(1);
    tracer.nextPoint();
  }
}
