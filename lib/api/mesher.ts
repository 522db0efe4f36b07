// Whether a mesh is ours or Gmsh's, for those who can wait and those who cannot.
import { finish, type Job } from "../core/job.js";
import { fillWithGas, fillWithGasNow } from "../formats/filling/fill.js";
import type { Geometry } from "../geometry/geometry.js";
import { buildMesh } from "../mesh/build.js";
import type { Mesh, Resolution } from "../mesh/mesh.js";

export interface Mesher {
  now(): Mesh;
  within(job: Job): Promise<Mesh>;
}

export function mesherOf(geometry: Geometry, resolution: Resolution): Mesher {
  if (geometry.dimension === 3 && resolution.isFilled)
    return { now: () => fillWithGasNow(geometry, resolution), within: (job) => fillWithGas(geometry, resolution, job) };
  return {
    now: () => finish(buildMesh(geometry, resolution)),
    within: (job) => job.run("Meshing", buildMesh(geometry, resolution)),
  };
}
