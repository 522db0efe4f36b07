// Makes each face a plane simple polygon with an area.
import { extent, leastBy, range } from "../../../core/arrays.js";
import { HohlraumError } from "../../../core/errors.js";
import { counted, formatNumber } from "../../../core/words.js";
import { axesAround, measure } from "../../../geometry/space/polygon.js";
import { pointAt } from "../../../geometry/space/polygons.js";
import { checkPolygon } from "../../../geometry/space/simple-polygon.js";
import { distance, dotProduct, leftOf, subtract, type Point } from "../../../geometry/vector.js";
import type { Element, RawMesh } from "../raw-mesh.js";

/** Of a face's size: how far apart its corners may lie along its normal. */
const FLATNESS = 5e-7;
/** Of the square of a face's size: an area that is only rounding. */
const NO_AREA = 1e-12;

export const withoutRepeats = (corners: number[]): number[] =>
  corners.filter((corner, i) => corner !== corners[(i + 1) % corners.length]);

/** Leaves out what welding has closed, and what never had a length or an area. */
export function withoutCollapsed(
  mesh: RawMesh,
  points: Float64Array,
  faces: readonly Element[],
  dimension: 1 | 2,
): Element[] {
  const kept = faces.filter((face) => {
    face.corners = withoutRepeats(face.corners);
    if (dimension === 1 || face.corners.length < 3) return face.corners.length > dimension;
    const outline = face.corners.map((corner) => pointAt(points, corner));
    const farthest = leastBy(outline, (point) => -distance(point, outline[0]));
    const least = NO_AREA * distance(farthest, outline[0]) ** 2;
    return outline.some(
      (point) => point !== farthest && point !== outline[0] && measure([outline[0], farthest, point]).area > least,
    );
  });
  if (kept.length < faces.length)
    mesh.notes.push(`Left out ${counted(faces.length - kept.length, "face")} without an area.`);
  return kept;
}

export function splitWarped(mesh: RawMesh, points: Float64Array, faces: readonly Element[]): Element[] {
  const warps: number[] = [];
  const plane = faces.flatMap((face) => {
    if (face.corners.length === 3) return face;
    const outline = face.corners.map((corner) => pointAt(points, corner));
    const { flat, warp } = checkedProjection(mesh, face, outline);
    const size = extent(outline.map((point) => distance(point, outline[0])))[1];
    if (warp <= FLATNESS * size + 8 * Number.EPSILON * Math.hypot(...outline[0])) return face;
    warps.push(warp);
    const triangles =
      triangulate(flat, outline) ?? mesh.refuse(face, "a warped face cannot be split. Export it as triangles.");
    return triangles.map((triangle) => ({ ...face, corners: triangle.map((corner) => face.corners[corner]) }));
  });
  if (warps.length > 0) {
    const worst = `The worst was ${formatNumber(extent(warps)[1], 2)} m out of plane.`;
    mesh.notes.push(
      `Split ${counted(warps.length, "warped face")} into triangles, along the shortest diagonals. ${worst}`,
    );
  }
  return plane;
}

/** The outline as seen from its front, where it must not cross itself; and the spread of its corners along that view. */
export function checkedProjection(
  mesh: RawMesh,
  face: Element,
  outline: readonly Point[],
): { flat: Point[]; warp: number } {
  const { normal } = measure(outline);
  const axes = [...axesAround(normal), normal];
  const flat = outline.map((point) => axes.map((axis) => dotProduct(subtract(point, outline[0]), axis)));
  const [lowest, highest] = extent(flat.map(([, , height]) => height));
  const isConvexQuadrilateral =
    flat.length === 4 && flat.every((point, i) => leftOf(flat[(i + 3) % 4], point, flat[(i + 1) % 4]) > 0);
  if (!isConvexQuadrilateral && !isSimple(flat))
    mesh.refuse(face, "a face crosses itself. List its corners in their order around it.");
  return { flat, warp: highest - lowest };
}

function isSimple(flat: readonly Point[]): boolean {
  try {
    return (
      !flat.flat().some(Number.isNaN) &&
      checkPolygon(
        flat.map(([x, y]) => [x, y, 0]),
        "",
      ).length > 2
    );
  } catch (error) {
    if (error instanceof HohlraumError) return false;
    throw error;
  }
}

/** Cuts off one corner after another, each time by the shortest diagonal that stays inside (Meisters, 1975). */
function triangulate(flat: readonly Point[], outline: readonly Point[]): number[][] | undefined {
  const ring = range(flat.length);
  const earAt = (i: number): number[] => [-1, 0, 1].map((step) => ring[(i + step + ring.length) % ring.length]);
  const diagonalAt = (i: number): number => {
    const ear = earAt(i);
    const [a, b, c] = ear.map((corner) => flat[corner]);
    const isWithin = (point: Point): boolean =>
      leftOf(a, b, point) >= 0 &&
      leftOf(b, c, point) >= 0 &&
      leftOf(c, a, point) >= -NO_AREA * distance(a, c) ** 2 &&
      [a, b, c].every((corner) => distance(corner, point) > 0);
    const isEar = leftOf(a, b, c) > NO_AREA * distance(a, c) ** 2 && !ring.some((other) => isWithin(flat[other]));
    return isEar ? distance(outline[ear[0]], outline[ear[2]]) : Infinity;
  };
  const diagonals = ring.map(diagonalAt);
  const triangles: number[][] = [];
  while (ring.length > 3) {
    const shortest = diagonals.indexOf(extent(diagonals)[0]);
    if (!Number.isFinite(diagonals[shortest])) return undefined;
    triangles.push(earAt(shortest));
    ring.splice(shortest, 1);
    diagonals.splice(shortest, 1);
    for (const i of [shortest + ring.length - 1, shortest]) diagonals[i % ring.length] = diagonalAt(i % ring.length);
  }
  return [...triangles, ring];
}
