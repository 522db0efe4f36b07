// The families of a sweep in a plane, which has no matrix that could be mended afterwards.
import { scale, sum } from "../../core/arrays.js";
import type { Steps } from "../../core/job.js";
import type { PlaneGeometry } from "../../geometry/geometry.js";
import type { PlanarMesh } from "../../mesh/mesh.js";
import { planeFamilies, type Aim, type Family, type WeightedStrip } from "./families.js";
import { PLANE_RULE } from "./polar.js";
import { realAreas } from "./symmetry.js";

/** A sweep also finds what arrives on planes of symmetry. To be exact in all of them would take many long tracks. */
const FACE_DEPTH = 4;

/** All the families of a sweep, with weights that give each face its true area. */
export function* balancedFamilies(
  mesh: PlanarMesh,
  geometry: PlaneGeometry,
  { azimuths, mirrorFaces }: Aim,
): Steps<Family[]> {
  const aim = { azimuths, mirrorFaces, faceDepth: FACE_DEPTH };
  const families: Family[] = [];
  for (const family of planeFamilies(mesh, geometry, aim, [{ rule: PLANE_RULE, share: 1 }])) {
    yield families.push(family) / azimuths;
  }
  balanceAreas(families, realAreas(mesh, mirrorFaces));
  return families;
}

/**
 * On a tilted face the sum over azimuths misses the area, by up to 1e-3 with 32 of them. Scaling each strip by a factor
 * for each of its two faces mends that, and keeps the exchange symmetric (Sinkhorn's iteration).
 */
function balanceAreas(families: readonly Family[], areas: Float64Array): void {
  for (let pass = 0; pass < 30; pass++) {
    const factors = coveredAreas(families, areas.length).map((own, face) =>
      own > 0 ? Math.sqrt(areas[face] / own) : 1,
    );
    if (factors.every((factor) => Math.abs(factor - 1) < 1e-10)) return;
    for (const { strips } of families) {
      for (const strip of strips) strip.weight *= factors[strip.entry] * factors[strip.exit];
    }
  }
}

/** The area of each of so many faces, by the strips of some families in a plane. */
export function coveredAreas(families: readonly Family[], faces: number): Float64Array {
  const covered = new Float64Array(faces);
  for (const { strips } of families) addWeights(covered, strips);
  scale(covered, sum(PLANE_RULE.weights.map((weight, lane) => weight * PLANE_RULE.projections[lane])));
  return covered;
}

function addWeights(byFace: Float64Array, strips: readonly WeightedStrip[]): void {
  for (const { entry, exit, weight } of strips) {
    byFace[entry] += weight;
    byFace[exit] += weight;
  }
}
