// The faces of a mesh in space, made ready for rays to find.
import { keptFor } from "../../core/lazy.js";
import { boxesOf, buildHierarchy, itemsNear, type Hierarchy } from "../../geometry/space/hierarchy.js";
import { nearestOnPolygon, times } from "../../geometry/space/polygon.js";
import { outlineOf, pointAt } from "../../geometry/space/polygons.js";
import { add, between, distance, dotProduct, subtract, type Point } from "../../geometry/vector.js";
import { spaceOfFace } from "../../mesh/mesh.js";
import type { SpaceMesh } from "../../mesh/space/space-mesh.js";
import { EMPTY } from "./kernel/records.js";
import type { SpaceStage } from "./scene.js";

export interface Surface {
  readonly hierarchy: Hierarchy;
  /** In metres. It covers rounding, and how far the corners of faces lie off their planes. */
  readonly margin: number;
  /** The space that each face radiates into. */
  readonly spaces: Int32Array;
}

/** The least margin, as a share of the model's size. */
const ROUNDING = 1e-11;

export const surfaceOf: (mesh: SpaceMesh) => Surface = keptFor((mesh) => {
  const { points, faces, geometry } = mesh;
  let margin = ROUNDING * distance(geometry.bounds.lower, geometry.bounds.upper);
  for (let face = 0; face < faces.count; face++) {
    const [centre, normal] = [pointAt(faces.centre, face), pointAt(faces.normal, face)];
    for (const corner of outlineOf(points, faces, face))
      margin = Math.max(margin, 2 * Math.abs(dotProduct(subtract(corner, centre), normal)));
  }
  const spaces = faces.facet.map((_, face) => spaceOfFace(mesh, face));
  // A ray starts a whole margin above its face. So it is outside the boxes of a level wall, and need not search them.
  return { hierarchy: buildHierarchy(boxesOf(points, faces, margin / 2)), margin, spaces };
});

/** `cell` is −1 where there is none. */
export const tileOf = ({ isEmpty }: SpaceStage, cell: number): number => (isEmpty || cell < 0 ? EMPTY : cell);

/** A point keeps this many margins from the edges of its face, which clears any corner that is wider than a degree. */
const FROM_EDGES = 100;

/** Where the rays from a point start. */
export interface Outset {
  readonly place: Point;
  readonly tile: number;
}

/** For a point on a face: just above it, and off its edges. */
export function outsetOnFace(stage: SpaceStage, face: number, point: Point): Outset {
  const [{ faces }, { margin }] = [stage.mesh, stage.surface];
  const [centre, normal] = [pointAt(faces.centre, face), pointAt(faces.normal, face)];
  const within = between(point, centre, Math.min(1, (FROM_EDGES * margin) / distance(point, centre)));
  const place = add(within, times(normal, margin - dotProduct(subtract(within, centre), normal)));
  return { place, tile: tileOf(stage, faces.cell[face]) };
}

/** For a point in space. One that lies on a wall sees that wall, from the front if it has two sides. */
export function outsetInSpace(stage: SpaceStage, point: Point, findCell: () => number): Outset {
  const { points, faces } = stage.mesh;
  const { hierarchy, margin } = stage.surface;
  const isTouched = (face: number): boolean =>
    distance(point, nearestOnPolygon(outlineOf(points, faces, face), pointAt(faces.normal, face), point)) <= margin;
  const touched = itemsNear(
    hierarchy,
    [-margin, margin].flatMap((reach) => point.map((own) => own + reach)),
  ).filter(isTouched);
  touched.sort((a, b) => faces.isBack[a] - faces.isBack[b] || a - b);
  if (touched.length > 0) return outsetOnFace(stage, touched[0], point);
  return { place: point, tile: stage.isEmpty ? EMPTY : tileOf(stage, findCell()) };
}
