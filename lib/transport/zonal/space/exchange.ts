// The exchange between flat elements in space. Tracks are walked once to balance their weights, and again to score them.
import { portion, type Steps } from "../../../core/job.js";
import type { SymmetricMatrix } from "../../../core/symmetric-matrix.js";
import type { SpaceMesh } from "../../../mesh/space/space-mesh.js";
import type { Optics } from "../../optics.js";
import type { PolarRule } from "../polar.js";
import { mirrorFacesOf } from "../symmetry.js";
import { crossingsOf, PairScorer } from "../track-pairs.js";
import { balance } from "./balance.js";
import { endsOf, type TrackEnds } from "./ends.js";
import { familyWalker, type Density } from "./families.js";
import { terrainOf, type Terrain } from "./terrain.js";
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
  const ends = yield* portion(listEnds(terrain, density), 0, 0.1);
  yield* portion(balance(ends, mesh, mirrorFaces, density), 0.1, 0.2);
  const [writer, scorer] = [new SpaceTrackWriter(terrain), new PairScorer(areas)];
  // Planes of symmetry can make a track cross the mesh many times. Its far pairs are then sampled.
  const exactReach = mirrorFaces.length > 0 ? Math.ceil(32 + 6 * Math.cbrt(mesh.cells.count)) : Infinity;
  let [family, track] = [0, 0];
  const walkFamily = familyWalker(terrain, density, writer, (_, entry, exit) => {
    const crossings = crossingsOf(writer.segments, entry, exit, mesh.faces.count, optics.extinction);
    scorer.add(crossings, STRAIGHT, ends[family].weights[track++], exactReach);
  });
  for (; family < density.directions; family++, track = 0) {
    walkFamily(family);
    yield 0.2 + (0.8 * family) / density.directions;
  }
}

/** The ends of each family's tracks. */
function* listEnds(terrain: Terrain, density: Density): Steps<TrackEnds[]> {
  const writer = new SpaceTrackWriter(terrain);
  const walkFamily = familyWalker(terrain, density, writer, (weight, entry) => writer.keep(weight, entry));
  const ends: TrackEnds[] = [];
  for (let family = 0; family < density.directions; family++) {
    walkFamily(family);
    ends.push(endsOf([writer.finish()], terrain));
    yield (family + 1) / density.directions;
  }
  return ends;
}
