// What arrives at a single point. Light retraces its paths, so rays sent out from the point are stopped in just the
// proportions in which the elements shine on it.
import { addScaled, dot, range, scale, sum } from "../../core/arrays.js";
import { combine } from "../../core/hash.js";
import { distanceToFace } from "../../geometry/boundary.js";
import type { Point } from "../../geometry/vector.js";
import { boundaryOf } from "../../mesh/boundary.js";
import { locateCell } from "../../mesh/locate.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Gatherer } from "../transport.js";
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

/** The rays for one of the many cells of a transparent space. */
const RAYS_IN_BULK = 1024;

/** The most points whose values are remembered. */
const REMEMBERED = 200_000;

/** Each variant of the state gets its own sample of the gathering's noise too. All share a point's rays. */
export function rayGatherer(gathering: Gathering, state: Float64Array, variants: readonly Float64Array[]): Gatherer {
  const viewpoints = new Viewpoints(gathering);
  const known = new Map<string, number[]>();
  const valuesAt = (point: Point, face: number | undefined, rays: number): number[] => {
    const key = [...point, face, rays].join();
    if (known.size === REMEMBERED) known.clear();
    const values = known.get(key) ?? arriving(viewpoints.factorsFrom(point, face, rays), state, variants);
    known.set(key, values);
    return values;
  };
  const gathererOf = (index: number): Gatherer => ({
    inSpace: (point, isOneOfMany) => valuesAt(point, undefined, isOneOfMany ? RAYS_IN_BULK : gathering.rays)[index],
    onFace: (face, point) => valuesAt(point, face, gathering.rays)[index],
  });
  return { ...gathererOf(0), variants: variants.map((_, variant) => gathererOf(1 + variant)) };
}

/** What the state brings, and then each variant, given each replicate's factors from the point. */
function arriving(
  replicates: readonly Float64Array[],
  state: Float64Array,
  variants: readonly Float64Array[],
): number[] {
  const factors = new Float64Array(state.length);
  for (const own of replicates) addScaled(factors, 1 / replicates.length, own);
  const value = dot(factors, state);
  const ownError = (sample: number): number =>
    (dot(replicates[sample], state) - value) / Math.sqrt(replicates.length - 1);
  return [value, ...variants.map((variant, sample) => dot(factors, variant) + ownError(sample))];
}

class Viewpoints {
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
    const label = ~Math.abs(new Int32Array(Float64Array.of(x, y).buffer).reduce(combine, face ?? -1));
    this.#replicates.forEach((scores, replicate) => {
      scores.fill(0);
      sequence.start(seed, label, replicate, 0);
      for (let i = 0; i < rays / ERROR_SAMPLES; i++, sequence.nextPoint()) {
        ray.x = x;
        ray.y = y;
        ray.tile = tile;
        if (face === undefined) launcher.aimAnywhere(ray, sequence.next());
        else launcher.aimFromFace(ray, face, sequence.next());
        if (tile >= 0 || this.#enterFrame()) this.#tracer.follow(scores);
        else scores[mesh.faces.onWalls]++;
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
