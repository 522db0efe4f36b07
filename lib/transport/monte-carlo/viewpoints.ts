// Light retraces its paths. So rays sent out from a point are stopped in just the proportions in which the elements
// shine on it.
import { range, scale, sum } from "../../core/arrays.js";
import { combine } from "../../core/hash.js";
import { distanceToFace } from "../../geometry/boundary.js";
import type { Point } from "../../geometry/vector.js";
import { NOTHING, viewFrom } from "../../geometry/visibility.js";
import { boundaryOf } from "../../mesh/boundary.js";
import { locateCell } from "../../mesh/locate.js";
import type { Mesh } from "../../mesh/mesh.js";
import { ERROR_SAMPLES } from "./noise.js";
import type { Scene } from "./scene.js";
import { Tracer } from "./tracer.js";

export interface Gathering {
  readonly mesh: Mesh;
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
function sectorsAt(mesh: Mesh, x: number, y: number, face: number | undefined): Sector[] {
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
  readonly #tracer: Tracer;
  readonly #replicates: Float64Array[];

  constructor(gathering: Gathering) {
    this.#gathering = gathering;
    this.#tracer = new Tracer(gathering.scene);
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
    // Each point has rays of its own, so that the noise of a profile shows, and averages out.
    const label = new Int32Array(Float64Array.of(x, y).buffer).reduce(combine, face ?? -1) | NO_ELEMENT;
    this.#replicates.forEach((scores, replicate) => {
      scores.fill(0);
      for (const { seen, low, high } of known) scores[seen] += high - low;
      this.#tracer.sequence.start(seed, label, replicate, 0);
      for (const sector of sampled) this.#sample(start, sector, rays / ERROR_SAMPLES, scores);
      scale(scores, 1 / sum(scores));
    });
    return this.#replicates;
  }

  /** −1 far out in an open scene. */
  #tileAt(point: Point, face: number | undefined): number {
    const { mesh, scene } = this.#gathering;
    if (face !== undefined) return scene.terrain.tileOfFace[face];
    const cell = locateCell(mesh, point)?.element;
    return cell === undefined ? -1 : this.#tracer.launcher.tileAt(point[0], point[1], cell);
  }

  /** Sends a sector's share of so many rays, and at least one. */
  #sample({ x, y, face, tile }: Start, { low, high }: Sector, rays: number, scores: Float64Array): void {
    const { ray, sequence, launcher } = this.#tracer;
    const count = Math.ceil(rays * (high - low));
    const weight = (high - low) / count;
    for (let i = 0; i < count; i++) {
      ray.x = x;
      ray.y = y;
      ray.tile = tile;
      const angle = low + (high - low) * sequence.next();
      if (face === undefined) launcher.aimAnywhere(ray, angle);
      else launcher.aimFromFace(ray, face, angle);
      if (tile >= 0 || this.#enterFrame()) this.#tracer.follow(scores, weight);
      else scores[this.#gathering.mesh.faces.onWalls] += weight;
      sequence.nextPoint();
    }
  }

  /** Moves a ray from far out in an open scene to where it enters the frame around it, unless it passes by. */
  #enterFrame(): boolean {
    const { mesh, scene } = this.#gathering;
    const { normal, centre, size, onWalls, count } = mesh.faces;
    const { ray } = this.#tracer;
    const boundary = boundaryOf(mesh);
    let [entry, nearest] = [-1, Infinity];
    for (let face = onWalls; face < count; face++) {
      const reach = distanceToFace(boundary, face, ray.x, ray.y, ray.dx, ray.dy);
      const aside =
        (ray.x + reach * ray.dx - centre[2 * face]) * normal[2 * face + 1] -
        (ray.y + reach * ray.dy - centre[2 * face + 1]) * normal[2 * face];
      const isEntering = ray.dx * normal[2 * face] + ray.dy * normal[2 * face + 1] > 0;
      if (isEntering && reach > 0 && reach < nearest && Math.abs(aside) <= size[face] / 2)
        [entry, nearest] = [face, reach];
    }
    if (entry < 0) return false;
    ray.x += nearest * ray.dx;
    ray.y += nearest * ray.dy;
    ray.tile = scene.terrain.tileOfFace[entry];
    return true;
  }
}
