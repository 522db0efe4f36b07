// Mirrors and anisotropic scattering pass a ray on, and could do so for ever.
import { HohlraumError } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import { counted } from "../../core/words.js";
import type { Mesh } from "../../mesh/mesh.js";
import { describeCell, describeFace } from "../../mesh/places.js";
import { traceBundle } from "./ray-part.js";
import type { Scene } from "./scene.js";
import { tracerFor } from "./tracer.js";

const SCOUTS = 64;

/** About how many straight legs a ray has, from a few that are the same for every seed. It refuses too many. */
export function legsPerRay(mesh: Mesh, scene: Scene): number {
  if (scene.mirror.every((share) => share === 0) && scene.turning.every((coefficient) => coefficient === 0)) return 1;
  const { legs } = tracerFor(scene);
  legs.value = 0;
  for (let scout = 0; scout < SCOUTS; scout++) {
    const element = Math.floor(((scout + 0.5) * scene.elements) / SCOUTS);
    traceBundle(scene, 0, { element, replicate: scout, first: 0, count: 1 });
    if (legs.value > SCOUTS * LIMITS.legsPerRay) refuseTrap(mesh, element);
  }
  return legs.value / SCOUTS;
}

export function refuseTrap(mesh: Mesh, element: number): never {
  const cell = element - mesh.faces.count;
  const place = cell < 0 ? describeFace(mesh, element) : describeCell(mesh, cell);
  throw new HohlraumError(
    "too-large",
    `Rays from ${place} are mirrored or scattered more than the limit of ${counted(LIMITS.legsPerRay, "time")} ` +
      "before anything stops them. Let a wall or the medium there absorb. In a thick medium, leave out the " +
      "asymmetry g and multiply the scattering by 1 − g, which diffuses alike.",
  );
}
