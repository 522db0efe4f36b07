// The zonal method: deterministic exchange, by exact factors in transparent space and along tracks in a medium.
import type { Job } from "../../core/job.js";
import { SymmetricMatrix } from "../../core/symmetric-matrix.js";
import type { Mesh } from "../../mesh/mesh.js";
import { checkMatrixFits } from "../exchange/memory.js";
import { elementCount, isDirectional, isTransparent, madeDiffuse, type Optics } from "../optics.js";
import type { Trace, TracedExchange } from "../transport.js";
import { traceFactors } from "./exact-factors.js";
import { planFactors, type ZonalOptions, type ZonalPlan } from "./resolution.js";
import { meanBounces, mirrorFacesOf } from "./symmetry.js";
import { exchangeAlongTracks } from "./track-exchange.js";
import { traceTracks } from "./track-trace.js";

export { checkClearGeometry } from "./exact-factors.js";
export { planZonal } from "./resolution.js";

/** Tracks start and end on walls. Where they pass more planes of symmetry than this on average, they cover a space badly. */
const MOST_MEAN_BOUNCES = 1000;

/** What the zonal method cannot do, if the problem has any. It completes "The zonal method cannot …". */
export function beyondZonal(mesh: Mesh, optics: Optics): string | undefined {
  if (isDirectional(optics)) return "follow specular reflection or anisotropic scattering";
  const bounces = meanBounces(mesh, mirrorFacesOf(optics));
  return bounces > MOST_MEAN_BOUNCES
    ? "trace a space that planes of symmetry bound wholly, or all but a thousandth"
    : undefined;
}

/** Of the optics, only the extinction and the planes of symmetry count. */
export async function zonalExchange(
  mesh: Mesh,
  optics: Optics,
  options: ZonalOptions,
  job: Job,
): Promise<TracedExchange> {
  const count = elementCount(mesh, optics);
  // Whoever asks for the matrix takes a square copy of it.
  const bytes = SymmetricMatrix.bytes(count) + 8 * count ** 2;
  checkMatrixFits(count, bytes, "call .solve() with the zonal method, which needs no matrix in a medium");
  return mesh.dimension === 2 && isTransparent(optics)
    ? traceFactors(mesh, planFactors(optics, options), job)
    : exchangeAlongTracks(mesh, madeDiffuse(optics), options, job);
}

export function traceZonal(mesh: Mesh, plan: ZonalPlan, job: Job): Promise<Trace> {
  return plan.by === "factors" ? traceFactors(mesh, plan, job) : traceTracks(mesh, plan, job);
}
