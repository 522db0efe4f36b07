// The rays from a point in a slab or a plane.
import { distanceToFace } from "../../geometry/boundary.js";
import type { Point } from "../../geometry/vector.js";
import { NOTHING, viewFrom } from "../../geometry/visibility.js";
import { boundaryOf } from "../../mesh/boundary.js";
import { locateCell } from "../../mesh/locate.js";
import type { PlanarMesh } from "../../mesh/mesh.js";
import type { PlanarScene } from "./scene.js";
import { tracerFor, type Tracer } from "./tracer.js";
import { raysInSector, type View } from "./view.js";

interface Start {
  readonly mesh: PlanarMesh;
  readonly scene: PlanarScene;
  readonly x: number;
  readonly y: number;
  readonly face: number | undefined;
  readonly tile: number;
}

/** A range of the number that aims a ray, which is also its share of the view; and the face that is seen there. */
interface Sector {
  readonly low: number;
  readonly high: number;
  readonly seen: number;
}

/** The point's exact view of the walls. Each face in it gets rays, so none is missed for being small. */
function sectorsAt(mesh: PlanarMesh, x: number, y: number, face: number | undefined): Sector[] {
  if (mesh.dimension === 1) return [{ low: 0, high: 1, seen: NOTHING }];
  const { normal } = mesh.faces;
  const start = face === undefined ? 0 : Math.atan2(-normal[2 * face], normal[2 * face + 1]);
  const { angles, faces } = viewFrom(boundaryOf(mesh), x, y, start, face === undefined ? 2 * Math.PI : Math.PI);
  const edges = angles.map((angle) => (face === undefined ? angle / (2 * Math.PI) : (1 - Math.cos(angle)) / 2));
  return faces
    .map((seen, i) => ({ low: edges[i], high: edges[i + 1], seen }))
    .filter(({ low, high }) => high - low > 1e-12);
}

export function planarView(
  mesh: PlanarMesh,
  scene: PlanarScene,
  point: Point,
  face: number | undefined,
  rays: number,
): View {
  const [x, y = 0] = point;
  const sectors = sectorsAt(mesh, x, y, face);
  // In transparent space, what a ray would find in a sector is known already, unless that is a mirror.
  const isKnown = ({ seen }: Sector): boolean =>
    seen !== NOTHING && scene.elements === mesh.faces.count && scene.mirror[seen] === 0;
  const [known, sampled] = [sectors.filter(isKnown), sectors.filter((sector) => !isKnown(sector))];
  const start = { mesh, scene, x, y, face, tile: sampled.length > 0 ? tileAt(mesh, scene, point, face) : -1 };
  const score = (tracer: Tracer): void => {
    for (const { seen, low, high } of known) tracer.scores[seen] += high - low;
    for (const sector of sampled)
      sample(tracer, start, sector, raysInSector(rays, sector.high - sector.low, sectors.length));
  };
  return { score, isAimed: true };
}

/** −1 far out in an open scene. */
function tileAt(mesh: PlanarMesh, scene: PlanarScene, point: Point, face: number | undefined): number {
  if (face !== undefined) return scene.terrain.tileOfFace[face];
  const cell = locateCell(mesh, point)?.element;
  return cell === undefined ? -1 : tracerFor(scene).tileAt(point[0], point[1], cell);
}

/** Sends so many rays into a sector. */
function sample(tracer: Tracer, start: Start, { low, high }: Sector, count: number): void {
  const { mesh, x, y, face, tile } = start;
  const weight = (high - low) / count;
  for (let i = 0; i < count; i++) {
    const angle = low + (high - low) * tracer.next();
    tracer.moveTo(x, y, tile);
    if (face === undefined) tracer.aimAnywhere(angle);
    else tracer.aimFromFace(face, angle);
    if (tile >= 0 || enterFrame(tracer, start)) tracer.follow(weight);
    else tracer.scores[mesh.faces.onWalls] += weight;
    tracer.nextPoint();
  }
}

/** Moves a ray from far out in an open scene to where it enters the frame around it, unless it passes by. */
function enterFrame(tracer: Tracer, { mesh, scene, x, y }: Start): boolean {
  const { normal, centre, size, onWalls, count } = mesh.faces;
  const [dx, dy] = [tracer.dx.value, tracer.dy.value];
  const boundary = boundaryOf(mesh);
  let [entry, nearest] = [-1, Infinity];
  for (let face = onWalls; face < count; face++) {
    const reach = distanceToFace(boundary, face, x, y, dx, dy);
    const aside =
      (x + reach * dx - centre[2 * face]) * normal[2 * face + 1] -
      (y + reach * dy - centre[2 * face + 1]) * normal[2 * face];
    const isEntering = dx * normal[2 * face] + dy * normal[2 * face + 1] > 0;
    if (isEntering && reach > 0 && reach < nearest && Math.abs(aside) <= size[face] / 2)
      [entry, nearest] = [face, reach];
  }
  if (entry < 0) return false;
  tracer.moveTo(x + nearest * dx, y + nearest * dy, scene.terrain.tileOfFace[entry]);
  return true;
}
