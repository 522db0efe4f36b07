// Takes View3D's subsurfaces, such as doors and windows, out of the surfaces that they lie in.
import { range, sum } from "../../../core/arrays.js";
import { cross, edgesOf, measure, partAbove, unit } from "../../../geometry/space/polygon.js";
import { pointAt } from "../../../geometry/space/polygons.js";
import { verticesAround } from "../../../geometry/strokes.js";
import { distance, dotProduct, subtract, type Point } from "../../../geometry/vector.js";
import type { RawMesh } from "../raw-mesh.js";
import type { Surface } from "./view3d.js";

/** Of the size of the hole: how far it may lie from the plane, since typed coordinates have few digits. */
const OFF_PLANE = 1e-3;
const ON_EDGE = 1e-9;

/** The corners of the pieces that are left of each base, by its index. */
export function cutSubsurfaces(mesh: RawMesh, surfaces: readonly Surface[]): Map<number, number[][]> {
  const outlines = surfaces.map(({ corners }) => corners.map((corner) => pointAt(mesh.points, corner)));
  const remains = new Map<number, Point[][]>();
  const areaOf = (pieces: readonly Point[][]): number => sum(pieces.map((piece) => measure(piece).area));
  surfaces.forEach(({ base, kind, at }, index) => {
    if (base === 0 || kind === "M") return;
    const before = remains.get(base - 1) ?? [outlines[base - 1]];
    const [after, area] = [cutOut(before, outlines[index]), measure(outlines[index]).area];
    if (!(Math.abs(areaOf(before) - areaOf(after) - area) <= OFF_PLANE * area)) {
      const rule = "Both must be plane and convex, and it must not overlap another subsurface.";
      mesh.refuse({ at }, `surface ${index + 1} does not lie within its base, surface ${base}. ${rule}`);
    }
    remains.set(base - 1, after);
  });
  if (remains.size === 0) return new Map();
  const indexOf = pointFinder(mesh);
  return new Map([...remains].map(([base, pieces]) => [base, pieces.map((piece) => piece.map(indexOf))]));
}

/** A corner of a piece is a point of the file where there is one, so that the note on welding is about the file alone. */
function pointFinder(mesh: RawMesh): (point: Point) => number {
  const points = range(mesh.pointCount).map((point) => pointAt(mesh.points, point));
  const vertices = verticesAround(points);
  const vertexOf = (point: Point): number => vertices.at(subtract(point, vertices.origin));
  const indices = new Map(points.map((point, index) => [vertexOf(point), index]));
  return (point) => {
    const vertex = vertexOf(point);
    const index = indices.get(vertex) ?? mesh.addPoint(point[0], point[1], point[2]);
    indices.set(vertex, index);
    return index;
  };
}

/** What is left of convex pieces, again as convex pieces. Each edge of the hole in turn cuts off what lies beyond it. */
function cutOut(pieces: readonly Point[][], hole: readonly Point[]): Point[][] {
  const { normal, area } = measure(hole);
  const size = Math.sqrt(area);
  const edges = edgesOf(hole).filter(([a, b]) => distance(a, b) > 0);
  return pieces.flatMap((piece) => {
    const own = measure(piece);
    if (!hole.every((point) => Math.abs(dotProduct(subtract(point, own.centre), own.normal)) <= OFF_PLANE * size))
      return [piece];
    const outside: Point[][] = [];
    let inside = piece;
    for (const [a, b] of edges) {
      const outward = unit(cross(subtract(b, a), normal));
      const heights = inside
        .map((point) => dotProduct(subtract(point, a), outward))
        .map((height) => (Math.abs(height) < ON_EDGE * size ? 0 : height));
      outside.push(partAbove(inside, heights));
      inside = partAbove(
        inside,
        heights.map((height) => -height),
      );
    }
    return inside.length === 0 ? [piece] : outside.filter(({ length }) => length > 0);
  });
}
