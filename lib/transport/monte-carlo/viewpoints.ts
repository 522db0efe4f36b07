// Light retraces its paths. So rays sent out from a point are stopped in just the proportions in which the elements
// shine on it.
import { range, scale, sum } from "../../core/arrays.js";
import { combine } from "../../core/hash.js";
import type { Point } from "../../geometry/vector.js";
import type { Mesh } from "../../mesh/mesh.js";
import { ERROR_SAMPLES } from "./departures.js";
import { planarView } from "./planar-view.js";
import type { PlanarScene, Scene, SpaceScene } from "./scene.js";
import { spaceView } from "./space-view.js";
import { tracerFor } from "./tracer.js";

/** For each point. */
export interface Effort {
  readonly rays: number;
  /** The most that it may add in space, so that every face has some. */
  readonly mostRays: number;
}

export interface Gathering extends Effort {
  readonly mesh: Mesh;
  /** That of the mesh. */
  readonly scene: Scene;
  readonly seed: number;
}

/** The sign bit keeps a point's stream apart from those of the elements. */
const NO_ELEMENT = 1 << 31;

export class Viewpoints {
  readonly #gathering: Gathering;
  readonly #replicates: Float64Array[];

  constructor(gathering: Gathering) {
    this.#gathering = gathering;
    this.#replicates = range(ERROR_SAMPLES).map(() => new Float64Array(gathering.scene.elements));
  }

  /** For each replicate, the factors from a point in space or on a face. The next call overwrites them. */
  factorsFrom(
    point: Point,
    face: number | undefined,
    effort: Effort,
  ): { replicates: readonly Float64Array[]; isAimed: boolean } {
    const { mesh, scene, seed } = this.#gathering;
    const [rays, mostRays] = [effort.rays / ERROR_SAMPLES, effort.mostRays / ERROR_SAMPLES];
    const { score, isAimed } =
      mesh.dimension === 3
        ? spaceView(mesh, scene as SpaceScene, point, face, rays, mostRays)
        : planarView(mesh, scene as PlanarScene, point, face, rays);
    // Each point has rays of its own, so that the noise of a profile shows, and averages out.
    const place = Float64Array.from(mesh.dimension === 1 ? [point[0], 0] : point);
    const label = new Int32Array(place.buffer).reduce(combine, face ?? -1) | NO_ELEMENT;
    this.#replicates.forEach((scores, replicate) => {
      const tracer = tracerFor(scene);
      tracer.start(seed, label, replicate, 0);
      score(tracer);
      scores.set(tracer.scores);
      scale(scores, 1 / sum(scores));
    });
    return { replicates: this.#replicates, isAimed };
  }
}
