// The exchange between flat elements in space, scored along tracks that are then forgotten.
import type { Steps } from "../../../core/job.js";
import type { SymmetricMatrix } from "../../../core/symmetric-matrix.js";
import type { SpaceMesh } from "../../../mesh/space/space-mesh.js";
import type { Optics } from "../../optics.js";
import type { PolarRule } from "../polar.js";
import { mirrorFacesOf } from "../symmetry.js";
import { crossingsOf, PairScorer } from "../track-pairs.js";
import { familyWalker, type Density } from "./families.js";
import { terrainOf } from "./terrain.js";
import { SpaceTrackWriter } from "./tracks.js";

/** In space a track is the ray itself. */
const STRAIGHT: PolarRule = { projections: [1, 1, 1, 1], weights: [0, 0, 0, 1] };

export function* assembleInSpace(
  areas: SymmetricMatrix,
  mesh: SpaceMesh,
  optics: Optics,
  density: Density,
): Steps<void> {
  const mirrorFaces = mirrorFacesOf(optics);
  const terrain = terrainOf(mesh, mirrorFaces);
  const [writer, scorer] = [new SpaceTrackWriter(terrain), new PairScorer(areas)];
  // Planes of symmetry can make a track cross the mesh many times. Its far pairs are then sampled.
  const exactReach = mirrorFaces.length > 0 ? Math.ceil(32 + 6 * Math.cbrt(mesh.cells.count)) : Infinity;
  const walkFamily = familyWalker(terrain, density, writer, (weight, entry, exit) =>
    scorer.add(crossingsOf(writer, entry, exit, mesh.faces.count, optics.extinction), STRAIGHT, weight, exactReach),
  );
  for (let family = 0; family < density.directions; family++) {
    walkFamily(family);
    yield (family + 1) / density.directions;
  }
}
