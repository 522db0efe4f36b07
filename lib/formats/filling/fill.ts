// Fills a surface with tetrahedra, by way of Gmsh.
import { runGmsh, runGmshNow } from "#gmsh";
import { range, sum } from "../../core/arrays.js";
import { HohlraumError } from "../../core/errors.js";
import { finish, type Job } from "../../core/job.js";
import { checkLimit, LIMITS } from "../../core/limits.js";
import type { SpaceGeometry } from "../../geometry/geometry.js";
import { measure } from "../../geometry/space/polygon.js";
import { outlineOf } from "../../geometry/space/polygons.js";
import { subtract } from "../../geometry/vector.js";
import type { Resolution } from "../../mesh/mesh.js";
import type { SpaceMesh } from "../../mesh/space/space-mesh.js";
import { panelsOf } from "./panels.js";
import { scriptOf } from "./script.js";
import { meshFromGmsh } from "./tetrahedra.js";

/** As counted in Gmsh 4.8: tetrahedra in a cube of the size asked for, and triangles on a square of it. */
const TETRAHEDRA_PER_CUBE = 4.7;
const TRIANGLES_PER_SQUARE = 2.4;

export async function fillWithGas(geometry: SpaceGeometry, resolution: Resolution, job: Job): Promise<SpaceMesh> {
  const [size, panels] = [sizeOf(geometry, resolution), panelsOf(geometry)];
  const outcome = await runGmsh(scriptOf(geometry, panels, size), job);
  return job.run("Meshing", meshFromGmsh(geometry, panels, outcome));
}

/** For a figure, which cannot wait. */
export function fillWithGasNow(geometry: SpaceGeometry, resolution: Resolution): SpaceMesh {
  const [size, panels] = [sizeOf(geometry, resolution), panelsOf(geometry)];
  return finish(meshFromGmsh(geometry, panels, runGmshNow(scriptOf(geometry, panels, size))));
}

/** The length to ask of Gmsh. Counts of cells stand for the size that they give a grid over the whole model. */
function sizeOf(
  { bounds, regions, facets, points }: SpaceGeometry,
  { size: asked, cells = [], grading }: Resolution,
): number {
  if (grading !== 1) {
    const remedy = "Leave it out; or mesh the volume yourself, and give that file to readGeometry().";
    throw new HohlraumError(
      "unsupported",
      `.mesh(): grading is ${grading}, but Gmsh's tetrahedra are of one size. ${remedy}`,
    );
  }
  const spans = subtract(bounds.upper, bounds.lower);
  const size = asked ?? Math.cbrt(cells.reduce((volume, count, axis) => (volume * spans[axis]) / count, 1));
  const volume = sum(regions.map((region) => region.volume));
  const area = sum(range(facets.count).map((facet) => measure(outlineOf(points, facets, facet)).area));
  // In a gap that is thinner than the size, three tetrahedra lie between each triangle and the one across from it.
  const count = Math.max((TETRAHEDRA_PER_CUBE * volume) / size ** 3, (1.5 * TRIANGLES_PER_SQUARE * area) / size ** 2);
  checkLimit(count, LIMITS.cells, "cell", "Give .mesh() fewer cells or a larger size.");
  return size;
}
