// What arrives at a single point, from its exact view of the faces.
import { addScaled, dot, scale, sum } from "../../../core/arrays.js";
import { gaussLegendre } from "../../../core/gauss.js";
import { lazy } from "../../../core/lazy.js";
import { hierarchyOf } from "../../../geometry/space/factors/blockers.js";
import { quadrilateralsOf, visitNodes } from "../../../geometry/space/factors/quadrilaterals.js";
import { polygonsFrom, type Scene } from "../../../geometry/space/factors/scene.js";
import { LIT } from "../../../geometry/space/factors/shading.js";
import { Viewer } from "../../../geometry/space/factors/viewer.js";
import { hitsAlong, ODD_DIRECTION } from "../../../geometry/space/hits.js";
import { itemsNear } from "../../../geometry/space/hierarchy.js";
import { nearestOnPolygon, times } from "../../../geometry/space/polygon.js";
import { outlineOf, pointAt } from "../../../geometry/space/polygons.js";
import { add, between, distance, dotProduct, subtract, type Point } from "../../../geometry/vector.js";
import type { SpaceMesh } from "../../../mesh/space/space-mesh.js";
import type { Gatherer } from "../../transport.js";
import { facetsOf } from "./scene.js";

/** A point on a wall's edge would see the next wall edge-on, so it moves this many tolerances away from it. */
const NUDGE = 20;

/** The factor from where the viewer is to each face. */
function factorsFrom(scene: Scene, viewer: Viewer, space: number, isRough = false): Float64Array {
  const { count, face } = scene.patches;
  const factors = new Float64Array(scene.faceCount);
  viewer.castShadows(space);
  for (let patch = 0; patch < count; patch++) {
    if (scene.patches.space[patch] !== space) continue;
    factors[face[patch]] +=
      isRough && viewer.shading.latest[patch] === LIT ? viewer.roughly(patch) : viewer.visible(patch);
  }
  if (space === scene.outerSpace) factors[scene.faceCount - 1] = Math.max(0, 1 - sum(factors));
  return factors;
}

/** A face on a plane of symmetry. */
export interface Onlooker {
  readonly outline: readonly Point[];
  readonly normal: Point;
  readonly space: number;
}

export const onlookerOf = ({ points, faces, geometry }: SpaceMesh, face: number): Onlooker => ({
  outline: outlineOf(points, faces, face),
  normal: pointAt(faces.normal, face),
  space: geometry.facets.space[faces.facet[face]],
});

/** What arrives on a plane of symmetry acts on nothing else, so a mean over a few points serves. */
export function onlookerFactors(scene: Scene, viewer: Viewer, { outline, normal, space }: Onlooker): Float64Array {
  const factors = new Float64Array(scene.faceCount);
  for (const quadrilateral of quadrilateralsOf(outline)) {
    visitNodes(quadrilateral, gaussLegendre(scene.faceCount < 500 ? 6 : 2), (node, weight) => {
      viewer.moveTo(node, 0, normal);
      addScaled(factors, weight, factorsFrom(scene, viewer, space));
    });
  }
  scale(factors, 1 / (sum(factors) || 1));
  return factors;
}

export function spaceGatherers(mesh: SpaceMesh, scene: Scene): (radiosities: Float64Array) => Gatherer {
  const { faces, geometry } = mesh;
  const viewer = lazy(() => new Viewer(scene));
  const placeOf = lazy(() => placesIn(mesh));
  return (radiosities) => {
    const arriving = (point: Point, normal: Point | undefined, space: number, isRough = false): number => {
      viewer().moveTo(point, 0, normal);
      const factors = factorsFrom(scene, viewer(), space, isRough);
      return dot(factors, radiosities) / sum(factors);
    };
    return {
      inSpace(point, isOneOfMany) {
        const place = placeOf()(point, isOneOfMany);
        return arriving(place.point, undefined, place.space, isOneOfMany);
      },
      onFace(face, point) {
        const { normal, space } = onlookerOf(mesh, face);
        return arriving(toward(point, pointAt(faces.centre, face), NUDGE * geometry.tolerance), normal, space);
      },
    };
  };
}

const toward = (from: Point, to: Point, step: number): Point =>
  between(from, to, Math.min(1, step / distance(from, to)));

/** Finds the space that a point is in. A point on a wall moves just in front of it, unless it `isClear` of all walls. */
function placesIn({ geometry }: SpaceMesh): (point: Point, isClear?: boolean) => { point: Point; space: number } {
  const facets = facetsOf(geometry);
  const hierarchy = hierarchyOf(polygonsFrom(facets), geometry.tolerance);
  const [last, step] = [facets[facets.length - 1].space, NUDGE * geometry.tolerance];
  const isOneSpace = facets.every(({ space }) => space === last);
  return (given, isClear) => {
    let point = given;
    const around = [...given.map((x) => x - step), ...given.map((x) => x + step)];
    for (const facet of isClear ? [] : itemsNear(hierarchy, around)) {
      const { outline, normal } = facets[facet];
      const height = dotProduct(subtract(point, outline[0]), normal);
      const isOnIt = distance(nearestOnPolygon(outline, normal, point), point) < step;
      // Between the two sides of a sheet, the front comes first and wins.
      const isBack = geometry.facets.behind[facet] >= 0 && geometry.facets.behind[facet] < facet;
      if (isOnIt && height > (isBack ? geometry.tolerance : -geometry.tolerance))
        point = add(point, times(normal, step - height));
    }
    if (isOneSpace) return { point, space: last };
    const hit = hitsAlong(hierarchy, (facet) => [...facets[facet].outline], point, ODD_DIRECTION).find(
      ({ isFront }) => isFront,
    );
    return { point, space: hit ? facets[hit.polygon].space : last };
  };
}
