// The polygons that Gmsh is given. It refuses two that lie on each other, so facets that are back to back share theirs.
import { range } from "../../core/arrays.js";
import type { SpaceGeometry } from "../../geometry/geometry.js";
import { boxesOf, buildHierarchy, itemsNear } from "../../geometry/space/hierarchy.js";
import { cross, edgesOf, heightsOf, measure, partAbove, unit } from "../../geometry/space/polygon.js";
import { outlineOf } from "../../geometry/space/polygons.js";
import { dotProduct, subtract, type Point } from "../../geometry/vector.js";

export interface Panel {
  /** Convex, and anticlockwise from the space of its first facet. */
  readonly outline: readonly Point[];
  /** The facet that it is all or part of, and then any that lies behind. */
  readonly facets: readonly number[];
}

/**
 * A window on a baffle and the baffle's back are different polygons, as are the two walls of a plate, and need not be
 * cut alike. But each is cut along the other's outline, so a facet that has any of them behind it is covered by them.
 */
export function panelsOf({ points, facets, tolerance }: SpaceGeometry): Panel[] {
  const outlines = range(facets.count).map((facet) => outlineOf(points, facets, facet));
  const normals = outlines.map((outline) => measure(outline).normal);
  const boxes = boxesOf(points, facets, tolerance);
  const hierarchy = buildHierarchy(boxes);
  const sharedBy = (facet: number): Panel[] =>
    itemsNear(hierarchy, boxes.subarray(6 * facet, 6 * facet + 6))
      .filter((other) => dotProduct(normals[facet], normals[other]) < 0)
      .map((other) => ({ outline: overlapOf(outlines[facet], outlines[other], tolerance), facets: [facet, other] }))
      .filter(({ outline }) => outline.length > 0);
  return outlines.flatMap((outline, facet) => {
    const behind = facets.behind[facet];
    const shared = behind < 0 ? sharedBy(facet) : [{ outline, facets: [facet, behind] }];
    return shared.length === 0 ? [{ outline, facets: [facet] }] : shared.filter((panel) => panel.facets[1] > facet);
  });
}

/** The part of a convex polygon that lies on another. */
function overlapOf(outline: readonly Point[], other: readonly Point[], tolerance: number): readonly Point[] {
  const { normal } = measure(other);
  const part = edgesOf(other).reduce((inside, [from, to]) => {
    const inward = unit(cross(normal, subtract(to, from)));
    return partAbove(inside, heightsOf(inside, from, inward, tolerance));
  }, outline);
  // Welding may have moved both polygons by the tolerance.
  return heightsOf(part, other[0], normal, 2 * tolerance).every((height) => height === 0) ? part : [];
}
