// Solving with factors that were traced at another time.
import { scale, sum } from "../../core/arrays.js";
import type { Steps } from "../../core/job.js";
import { lazy } from "../../core/lazy.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Optics } from "../optics.js";
import type { Trace, TracedExchange } from "../transport.js";
import { binderOf } from "./monte-carlo.js";
import { traceBundle } from "./ray-part.js";
import { sceneOf } from "./scene.js";
import { refuseTrap } from "./trapping.js";

/** Rays from each plane of symmetry's face or transparent cell, and from each probe. */
const RAYS_PER_ONLOOKER = 4096;
const PER_PROBE = { rays: 65_536, mostRays: 1_048_576 };

/** What stops nothing has no place in a matrix, and no effect on the solution. It is given rays, as a probe is. */
export function* traceFromFactors(mesh: Mesh, optics: Optics, { method, exchange }: TracedExchange): Steps<Trace> {
  const onlookers = new Map<number, Float64Array>();
  const scene = lazy(() => sceneOf(mesh, optics, "low-discrepancy"));
  for (const [element, stoppingArea] of exchange.stoppingAreas.entries()) {
    if (stoppingArea > 0) continue;
    const bundle = { element, replicate: 0, first: 0, count: RAYS_PER_ONLOOKER };
    const factors = traceBundle(scene(), 1, bundle)?.slice() ?? refuseTrap(mesh, element);
    scale(factors, 1 / sum(factors));
    onlookers.set(element, factors);
    yield element / factors.length;
  }
  return { method, bind: binderOf(mesh, optics, { ...exchange, onlookers }, 1, PER_PROBE) };
}
