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

/** For each bundle in turn, how many of its rays each element has stopped; or an element whose rays never end. */
export type RayReply = { readonly scores: Scores } | { readonly trapped: number };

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
      for (const [i, bundle] of bundles.entries()) {
        if (!traceBundle(tracer, seed, bundle, row.fill(0))) return { trapped: bundle.element };
        scores.set(row, i * scene.elements);
      }
      return { scores };
    };
  },
};

/** Adds a bundle's scores. It stops and returns false if more than the odd ray is given up. */
export function traceBundle(tracer: Tracer, seed: number, bundle: Bundle, scores: Float64Array): boolean {
  const { ray, sequence, launcher } = tracer;
  const { element, replicate, first, count } = bundle;
  let givenUp = 0;
  sequence.start(seed, element, replicate, first);
  for (let i = 0; i < count; i++) {
    launcher.fromElement(ray, element);
    if (!tracer.follow(scores) && ++givenUp > Math.min(count - 1, 1 + i / 1000)) return false;
    sequence.nextPoint();
  }
  return true;
}
