// Traces bundles of rays, on whichever thread.
import type { PartKind } from "../../compute/parts.js";
import type { Scene } from "./scene.js";
import { tracerFor } from "./tracer.js";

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

/** For each bundle in turn, how many of its rays each element has stopped; or an element whose rays never end. */
export type RayReply = { readonly scores: Scores } | { readonly trapped: number };

export type Scores = Float32Array | Float64Array;

/** Single precision is far finer than the noise, unless so few elements share the rays that memory is no concern. */
export const scoreType = (elements: number): Float32ArrayConstructor | Float64ArrayConstructor =>
  elements > 256 ? Float32Array : Float64Array;

export const rayPart: PartKind<Scene, RayRequest, RayReply> = {
  name: "Monte Carlo rays",
  create:
    (scene) =>
    ({ seed, bundles }) => {
      const scores = new (scoreType(scene.elements))(bundles.length * scene.elements);
      for (const [i, bundle] of bundles.entries()) {
        const own = traceBundle(scene, seed, bundle);
        if (!own) return { trapped: bundle.element };
        scores.set(own, i * scene.elements);
      }
      return { scores };
    },
  movable: (reply) => ("scores" in reply ? [reply.scores.buffer as ArrayBuffer] : []),
};

/** A bundle's scores, which hold until the next is traced; or nothing, if more than the odd ray never ends. */
export function traceBundle(
  scene: Scene,
  seed: number,
  { element, replicate, first, count }: Bundle,
): Float64Array | undefined {
  const tracer = tracerFor(scene);
  tracer.start(seed, element, replicate, first);
  return tracer.followFrom(element, count) ? tracer.scores : undefined;
}
