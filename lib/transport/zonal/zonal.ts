// The zonal method: deterministic exchange, by exact factors in transparent space and along tracks in a medium.
import type { Job } from "../../core/job.js";
import type { Mesh } from "../../mesh/mesh.js";
import { isDirectional, type Optics } from "../optics.js";
import type { Trace, TracedExchange } from "../transport.js";
import { traceExactFactors } from "./exact-factors.js";
import type { ZonalOptions, ZonalPlan } from "./resolution.js";
import { traceTracks } from "./track-trace.js";

export { checkClearGeometry } from "./exact-factors.js";
export { planZonal } from "./resolution.js";

/** What the zonal method cannot do, if the problem has any. It completes "The zonal method cannot …". */
export function beyondZonal(_mesh: Mesh, optics: Optics): string | undefined {
  if (isDirectional(optics)) return "follow specular reflection or anisotropic scattering";
  return optics.isSymmetry.includes(1) ? "follow planes of symmetry" : undefined;
}

/** Of the optics, only the extinction and the planes of symmetry count. */
export function zonalExchange(mesh: Mesh, _optics: Optics, options: ZonalOptions, job: Job): Promise<TracedExchange> {
  return traceExactFactors(mesh, options, job);
}

export function traceZonal(mesh: Mesh, plan: ZonalPlan, job: Job): Promise<Trace> {
  return plan.by === "factors" ? traceExactFactors(mesh, plan, job) : traceTracks(mesh, plan, job);
}
