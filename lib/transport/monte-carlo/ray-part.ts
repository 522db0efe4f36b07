// Traces bundles of rays, on whichever thread.
import type { PartKind } from "../../compute/parts.js";
import type { Scene } from "./scene.js";
import { Tracer } from "./tracer.js";

/** Consecutive rays of one stream. Each element has a stream for each replicate. */
export interface Bundle {
  readonly element: number;
  readonly replicate: number;
  readonly first: number;
  readonly count: number;
}

export interface RayRequest {
  readonly seed: number;
  readonly bundles: readonly Bundle[];
}

export interface RayReply {
  /** For each bundle in turn, how many of its rays each element has stopped. */
  readonly scores: Scores;
  readonly trapped: number;
}

export type Scores = Float32Array | Float64Array;

/** Single precision is far finer than the noise, unless so few elements share the rays that memory is no concern. */
export const scoreType = (elements: number): Float32ArrayConstructor | Float64ArrayConstructor =>
  elements > 256 ? Float32Array : Float64Array;

export const rayPart: PartKind<Scene, RayRequest, RayReply> = {
  name: "Monte Carlo rays",
  create(scene) {
    const tracer = new Tracer(scene);
    const row = new Float64Array(scene.elements);
    return ({ seed, bundles }) => {
      const scores = new (scoreType(scene.elements))(bundles.length * scene.elements);
      tracer.trapped = 0;
      bundles.forEach((bundle, i) => {
        traceBundle(tracer, seed, bundle, row.fill(0));
        scores.set(row, i * scene.elements);
      });
      return { scores, trapped: tracer.trapped };
    };
  },
};

export function traceBundle(
  tracer: Tracer,
  seed: number,
  { element, replicate, first, count }: Bundle,
  scores: Float64Array,
): void {
  const { ray, sequence, launcher } = tracer;
  sequence.start(seed, element, replicate, first);
  for (let i = 0; i < count; i++) {
    launcher.fromElement(ray, element);
    tracer.follow(scores, element);
    sequence.nextPoint();
  }
}
