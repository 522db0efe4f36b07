// Finds faces that lie on each other. They are kept, since only the user knows whether that is meant.
import { range } from "../../../core/arrays.js";
import { boxesOf, buildHierarchy, itemsNear } from "../../../geometry/space/hierarchy.js";
import { cross, edgesOf, measure, unit } from "../../../geometry/space/polygon.js";
import { cornersFrom, cornersOf, outlineOf, type Corners } from "../../../geometry/space/polygons.js";
import { convexPieces } from "../../../geometry/space/simple-polygon.js";
import { subtract, type Point } from "../../../geometry/vector.js";

/** The boxes of a fan of slivers all meet. Beyond so many comparisons for each face, the search gives up. */
const COMPARISONS = 200;

interface Overlaps {
  readonly found: number[];
  readonly isComplete: boolean;
}

interface Convex {
  readonly outline: readonly Point[];
  /** For each edge, the unit vector in the plane that points out across it. */
  readonly outward: readonly Point[];
}

const heightOf = (point: Point, origin: Point, direction: Point): number =>
  (point[0] - origin[0]) * direction[0] + (point[1] - origin[1]) * direction[1] + (point[2] - origin[2]) * direction[2];

export function overlappingFaces(points: Float64Array, faces: Corners, tolerance: number): Overlaps {
  const outlines = range(faces.start.length - 1).map((face) => outlineOf(points, faces, face));
  const normals = outlines.map((outline) => measure(outline).normal);
  const pieces = new Array<Convex[] | undefined>(outlines.length);
  const piecesOf = (face: number): Convex[] =>
    (pieces[face] ??= convexPieces(outlines[face]).map((outline) => ({
      outline,
      outward: edgesOf(outline).map(([a, b]) => unit(cross(subtract(b, a), normals[face]))),
    })));
  const liesIn = (a: number, b: number): boolean =>
    outlines[a].every((point) => Math.abs(heightOf(point, outlines[b][0], normals[b])) <= tolerance);
  // Convex polygons in one plane are apart only if an edge of one of them parts them.
  const parts = ({ outline, outward }: Convex, other: Convex): boolean =>
    outward.some((direction, edge) =>
      other.outline.every((point) => heightOf(point, outline[edge], direction) >= -tolerance),
    );
  const overlap = (a: number, b: number): boolean =>
    (liesIn(a, b) || liesIn(b, a)) &&
    piecesOf(a).some((first) => piecesOf(b).some((second) => !parts(first, second) && !parts(second, first)));

  const boxes = boxesOf(points, faces, tolerance);
  const hierarchy = buildHierarchy(boxes);
  const found = new Set<number>();
  let left = COMPARISONS * outlines.length + 2e6;
  for (let face = 0; face < outlines.length && left > 0; face++) {
    const near = itemsNear(hierarchy, boxes.subarray(6 * face, 6 * face + 6));
    left -= near.length;
    for (const other of near)
      if (other > face && !(found.has(face) && found.has(other)) && overlap(face, other)) found.add(face).add(other);
  }
  return { found: [...found], isComplete: left > 0 };
}

/** A line in a plane stands for a strip in space, of any depth well above the tolerance. */
export function overlappingLines(points: Float64Array, lines: Corners, tolerance: number): Overlaps {
  const both = new Float64Array(2 * points.length).map((_, i) =>
    i % 3 < 2 ? points[i % points.length] : 1e3 * tolerance * Math.floor(i / points.length),
  );
  const strips = range(lines.start.length - 1).map((line) => {
    const [a, b] = cornersOf(lines, line);
    return [a, b, b + points.length / 3, a + points.length / 3];
  });
  return overlappingFaces(both, cornersFrom(strips), tolerance);
}
