// Light retraces its paths. So rays sent out from a point are stopped in just the proportions in which the elements
// shine on it.
import { range, scale, sum } from "../../core/arrays.js";
import { combine } from "../../core/hash.js";
import { distanceToFace } from "../../geometry/boundary.js";
import type { Point } from "../../geometry/vector.js";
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
    const { ray, sequence, launcher } = this.#tracer;
    const [x, y = 0] = point;
    const cell = face === undefined ? locateCell(mesh, point)?.element : mesh.faces.cell[face];
    const tile =
      face !== undefined ? scene.terrain.tileOfFace[face] : cell === undefined ? -1 : launcher.tileAt(x, y, cell);
    // Each point has rays of its own, so that the noise of a profile shows, and averages out.
    const label = new Int32Array(Float64Array.of(x, y).buffer).reduce(combine, face ?? -1) | NO_ELEMENT;
    this.#replicates.forEach((scores, replicate) => {
      scores.fill(0);
      sequence.start(seed, label, replicate, 0);
      for (let i = 0; i < rays / ERROR_SAMPLES; i++) {
        ray.x = x;
        ray.y = y;
        ray.tile = tile;
        if (face === undefined) launcher.aimAnywhere(ray, sequence.next());
        else launcher.aimFromFace(ray, face, sequence.next());
        if (tile >= 0 || this.#enterFrame()) this.#tracer.follow(scores);
        else scores[mesh.faces.onWalls]++;
        sequence.nextPoint();
      }
      scale(scores, 1 / sum(scores));
    });
    return this.#replicates;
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
