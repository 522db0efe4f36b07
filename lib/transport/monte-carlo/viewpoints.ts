// Light retraces its paths. So rays sent out from a point are stopped in just the proportions in which the elements
// shine on it.
import { range, scale, sum } from "../../core/arrays.js";
import { combine } from "../../core/hash.js";
import { distanceToFace } from "../../geometry/boundary.js";
import type { Point } from "../../geometry/vector.js";
import { NOTHING, viewFrom } from "../../geometry/visibility.js";
import { boundaryOf } from "../../mesh/boundary.js";
import { locateCell } from "../../mesh/locate.js";
import type { PlanarMesh } from "../../mesh/mesh.js";
import { ERROR_SAMPLES } from "./departures.js";
import type { Scene } from "./scene.js";
import { tracerFor, type Tracer } from "./tracer.js";

export interface Gathering {
  readonly mesh: PlanarMesh;
  readonly scene: Scene;
  readonly seed: number;
  /** For each point. */
  readonly rays: number;
}

/** The sign bit keeps a point's stream apart from those of the elements. */
const NO_ELEMENT = 1 << 31;

interface Start {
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

export class Viewpoints {
  readonly #gathering: Gathering;
  readonly #replicates: Float64Array[];

  constructor(gathering: Gathering) {
    this.#gathering = gathering;
    this.#replicates = range(ERROR_SAMPLES).map(() => new Float64Array(gathering.scene.elements));
  }

  /** For each replicate, the factors from a point in space or on a face. The next call overwrites them. */
  factorsFrom(point: Point, face: number | undefined, rays: number): readonly Float64Array[] {
    const { mesh, scene, seed } = this.#gathering;
    const [x, y = 0] = point;
    const sectors = sectorsAt(mesh, x, y, face);
    // In transparent space, what a ray would find in a sector is known already, unless that is a mirror.
    const isKnown = ({ seen }: Sector): boolean =>
      seen !== NOTHING && scene.elements === mesh.faces.count && scene.mirror[seen] === 0;
    const [known, sampled] = [sectors.filter(isKnown), sectors.filter((sector) => !isKnown(sector))];
    const start = { x, y, face, tile: sampled.length > 0 ? this.#tileAt(point, face) : -1 };
    // A narrow sector may hold what is brightest, so it gets at least a quarter of an equal share.
    const raysFor = ({ low, high }: Sector): number =>
      Math.ceil((rays / ERROR_SAMPLES) * Math.max(high - low, 0.25 / sectors.length));
    // Each point has rays of its own, so that the noise of a profile shows, and averages out.
    const label = new Int32Array(Float64Array.of(x, y).buffer).reduce(combine, face ?? -1) | NO_ELEMENT;
    this.#replicates.forEach((scores, replicate) => {
      const tracer = tracerFor(scene);
      tracer.start(seed, label, replicate, 0);
      for (const { seen, low, high } of known) tracer.scores[seen] += high - low;
      for (const sector of sampled) this.#sample(tracer, start, sector, raysFor(sector));
      scores.set(tracer.scores);
      scale(scores, 1 / sum(scores));
    });
    return this.#replicates;
  }

  /** −1 far out in an open scene. */
  #tileAt(point: Point, face: number | undefined): number {
    const { mesh, scene } = this.#gathering;
    if (face !== undefined) return scene.terrain.tileOfFace[face];
    const cell = locateCell(mesh, point)?.element;
    return cell === undefined ? -1 : tracerFor(scene).tileAt(point[0], point[1], cell);
  }

  /** Sends so many rays into a sector. */
  #sample(tracer: Tracer, { x, y, face, tile }: Start, { low, high }: Sector, count: number): void {
    const weight = (high - low) / count;
    for (let i = 0; i < count; i++) {
      const angle = low + (high - low) * tracer.next();
      tracer.moveTo(x, y, tile);
      if (face === undefined) tracer.aimAnywhere(angle);
      else tracer.aimFromFace(face, angle);
      if (tile >= 0 || this.#enterFrame(tracer, x, y)) tracer.follow(weight);
      else tracer.scores[this.#gathering.mesh.faces.onWalls] += weight;
      tracer.nextPoint();
    }
  }

  /** Moves a ray from far out in an open scene to where it enters the frame around it, unless it passes by. */
  #enterFrame(tracer: Tracer, x: number, y: number): boolean {
    const { mesh, scene } = this.#gathering;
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
}
