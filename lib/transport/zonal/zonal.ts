import type { Job } from "../../core/job.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Trace } from "../transport.js";
import { traceExactFactors } from "./exact-factors.js";
import type { ZonalOptions } from "./resolution.js";
import { traceTracks } from "./track-trace.js";

/** Deterministic exchange. A trace made for transparent space serves no medium; one made for a medium serves any. */
export function traceZonal(mesh: Mesh, isTransparent: boolean, options: ZonalOptions, job: Job): Promise<Trace> {
  // A slab's tracks are exact when it is transparent.
  return isTransparent && mesh.dimension === 2
    ? traceExactFactors(mesh, options, job)
    : traceTracks(mesh, options, job);
}
