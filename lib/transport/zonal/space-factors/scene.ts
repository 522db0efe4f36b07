// From a mesh to the scene that its view factors are found in.
import { range } from "../../../core/arrays.js";
import { keptFor } from "../../../core/lazy.js";
import { findBlockers } from "../../../geometry/space/factors/blockers.js";
import { imageOf, imagesIn, type Image } from "../../../geometry/space/factors/images.js";
import { polygonsFrom, type Patches, type Polygon, type Scene } from "../../../geometry/space/factors/scene.js";
import { measure } from "../../../geometry/space/polygon.js";
import { outlineOf, pointAt } from "../../../geometry/space/polygons.js";
import type { SpaceGeometry } from "../../../geometry/geometry.js";
import type { SpaceMesh } from "../../../mesh/space/space-mesh.js";
import type { MirrorFaces } from "../symmetry.js";

export const facetsOf: (geometry: SpaceGeometry) => readonly Polygon[] = keptFor(({ points, facets }) =>
  range(facets.count).map((facet) => {
    const outline = outlineOf(points, facets, facet);
    return { outline, normal: measure(outline).normal, space: facets.space[facet] };
  }),
);

/** How many of the last facets make the frame around an open scene. */
export const frameSides = ({ isOpen }: SpaceGeometry): number => (isOpen ? 6 : 0);

const mirrorFacetsOf = ({ faces }: SpaceMesh, mirrorFaces: MirrorFaces): Set<number> =>
  new Set(mirrorFaces.map((face) => faces.facet[face]));

/** There are none unless the planes of symmetry can be unfolded. */
export function imagesOf(mesh: SpaceMesh, mirrorFaces: MirrorFaces): Image[] | undefined {
  const [facets, mirrors] = [facetsOf(mesh.geometry), mirrorFacetsOf(mesh, mirrorFaces)];
  const [planes, walls] = [true, false].map((kind) => facets.filter((_, facet) => mirrors.has(facet) === kind));
  return imagesIn(planes, walls, mesh.geometry.tolerance);
}

export function sceneOf(mesh: SpaceMesh, mirrorFaces: MirrorFaces, images: readonly Image[]): Scene {
  const { faces, geometry } = mesh;
  const { tolerance } = geometry;
  const [facets, mirrors] = [facetsOf(geometry), mirrorFacetsOf(mesh, mirrorFaces)];
  const real = range(facets.length - frameSides(geometry)).filter((facet) => !mirrors.has(facet));
  const placeOf = new Map(real.map((facet, place) => [facet, place * images.length]));
  const unfolded = real.flatMap((facet) => images.map((image) => imageOf(facets[facet], image)));
  const { blockers, bodyOf } = findBlockers(unfolded, tolerance);

  return {
    faceCount: faces.count,
    onWalls: faces.onWalls,
    outerSpace: geometry.isOpen ? facets[facets.length - 1].space : -1,
    images: images.length,
    patches: patchesOf(mesh, images, placeOf, bodyOf),
    blockers,
    tolerance,
  };
}

/** `placeOf` has the place among the unfolded facets of each one that radiates, and `bodyOf` the body at each place. */
function patchesOf(
  { faces, points, geometry }: SpaceMesh,
  images: readonly Image[],
  placeOf: ReadonlyMap<number, number>,
  bodyOf: Int32Array,
): Patches {
  const polygons: Polygon[] = [];
  const [owners, places]: number[][] = [[], []];
  faces.facet.forEach((facet, face) => {
    const place = placeOf.get(facet);
    if (place === undefined) return;
    const space = geometry.facets.space[facet];
    const polygon = { outline: outlineOf(points, faces, face), normal: pointAt(faces.normal, face), space };
    for (let i = 0; i < images.length; i++) {
      polygons.push(imageOf(polygon, images[i]));
      owners.push(face);
      places.push(place + i);
    }
  });
  const facet = new Int32Array(places);
  return { ...polygonsFrom(polygons), face: new Int32Array(owners), facet, body: facet.map((place) => bodyOf[place]) };
}
