// The zonal method: deterministic exchange, by exact factors in transparent space and along tracks in a medium.
import type { Job } from "../../core/job.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Trace } from "../transport.js";
import { traceExactFactors } from "./exact-factors.js";
import type { ZonalPlan } from "./resolution.js";
import { traceTracks } from "./track-trace.js";

export { checkClearGeometry } from "./exact-factors.js";
export { planZonal } from "./resolution.js";

export function traceZonal(mesh: Mesh, plan: ZonalPlan, job: Job): Promise<Trace> {
  return plan.by === "factors" ? traceExactFactors(mesh, plan, job) : traceTracks(mesh, plan, job);
}
