import { extent } from "../core/arrays.js";
import type { Steps } from "../core/job.js";
import { checkLimit, LIMITS } from "../core/limits.js";
import { NO_WALL } from "../geometry/geometry.js";
import { distance } from "../geometry/vector.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Settings } from "../physics/settings.js";
import { isTransparent, type Optics } from "../transport/optics.js";
import { sampleMedium, type Medium } from "./medium.js";
import { sampleWalls, type Walls } from "./walls.js";

/** A mesh with all its properties and conditions in place. */
export interface Problem {
  readonly mesh: Mesh;
  readonly settings: Settings;
  readonly medium: Medium;
  readonly walls: Walls;
  readonly optics: Optics;
  readonly isTransparent: boolean;
}

export function* poseProblem(mesh: Mesh, settings: Settings): Steps<Problem> {
  const medium = yield* sampleMedium(mesh, settings);
  const walls = sampleWalls(mesh, settings);
  const scattering = medium.scattering.mean;
  const extinction = medium.absorption.mean.map((absorption, cell) => absorption + scattering[cell]);
  const { lower, upper } = mesh.geometry.bounds;
  const thickness = extent(extinction)[1] * distance(lower, upper);
  checkLimit(thickness, LIMITS.opticalThickness, "mean free path", "Describe so opaque a medium as a wall.");
  const { reflectivity, specularReflectivity, isSymmetry } = wallOptics(mesh, settings, walls);
  const optics = {
    extinction,
    albedo: extinction.map((total, cell) => (total > 0 ? scattering[cell] / total : 0)),
    asymmetry: medium.asymmetry.mean.map((cosine, cell) => (scattering[cell] > 0 ? cosine : 0)),
    reflectivity,
    specularReflectivity,
    isSymmetry,
  };
  return { mesh, settings, medium, walls, optics, isTransparent: isTransparent(optics) };
}

function wallOptics(
  { faces }: Mesh,
  settings: Settings,
  { properties }: Walls,
): Pick<Optics, "reflectivity" | "specularReflectivity" | "isSymmetry"> {
  const [absorptivity, specularity] = [properties.absorptivity.mean, properties.specularity.mean];
  return {
    reflectivity: absorptivity.map((absorbed, face) => (1 - absorbed) * (1 - specularity[face])),
    specularReflectivity: absorptivity.map((absorbed, face) => (1 - absorbed) * specularity[face]),
    isSymmetry: Uint8Array.from(faces.wall, (wall) =>
      Number(wall !== NO_WALL && settings.walls[wall].condition?.kind === "symmetry"),
    ),
  };
}
