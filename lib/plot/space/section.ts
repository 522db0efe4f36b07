// Where a plane cuts a mesh in space, as a mesh in that plane. So a slice is drawn as any plane model is.
import { range } from "../../core/arrays.js";
import { SOLID, type HalfEdge, type PlaneGeometry } from "../../geometry/geometry.js";
import { edgesOf, measure } from "../../geometry/space/polygon.js";
import { SIDES_BY_CORNERS } from "../../geometry/space/cell-kinds.js";
import { cornersFrom, cornersOf, type Corners } from "../../geometry/space/polygons.js";
import { between, boundsOf, distance, heading, leftOf, add, type Point } from "../../geometry/vector.js";
import { NO_TWIN, type PlanarMesh } from "../../mesh/mesh.js";
import type { SpaceMesh } from "../../mesh/space/space-mesh.js";

/** At right angles to an axis, at a position relative to the geometry's origin. */
export interface Plane {
  readonly axis: number;
  readonly position: number;
}

export interface Section extends Plane {
  /** Such as "z = 0.5 m". */
  readonly name: string;
  readonly flat: PlanarMesh;
  /** The cell and the face in space that each of the flat mesh's is cut from. */
  readonly cells: readonly number[];
  readonly faces: readonly number[];
}

/** The axes that run across a slice and up it. */
export const axesIn = (axis: number): number[] => [0, 1, 2].filter((each) => each !== axis);

/** From a point of a slice to the same in space. */
export const lifted = ({ axis, position }: Plane, point: Point): Point => point.toSpliced(axis, 0, position);

/** Where the plane runs between cells, it takes those on the side that `way` (1 or −1) points to. */
export function sectionOf(mesh: SpaceMesh, plane: Plane, way: number): Omit<Section, "name"> {
  const { vertices, cut } = knifeFor(mesh, plane, way);
  const polygons = cut(mesh.cells, (count) => SIDES_BY_CORNERS[count].flatMap(edgesOf))
    .filter(({ ends }) => ends.length >= 3)
    .map(({ element, ends }) => ({ element, ends: anticlockwise(ends, vertices) }));
  const segments = cut(mesh.faces, (count) => edgesOf(range(count)))
    .filter(({ ends }) => ends.length === 2)
    .map(({ element, ends }) => {
      const normal = axesIn(plane.axis).map((axis) => mesh.faces.normal[3 * element + axis]);
      const [a, b] = ends.map((end) => vertices[end]);
      return { element, ends: leftOf(a, b, add(a, normal)) > 0 ? ends : ends.toReversed() };
    });
  const [cells, faces] = [polygons, segments].map((cuts) => cuts.map(({ element }) => element));
  return { ...plane, cells, faces, flat: flatMesh(mesh, plane, vertices, polygons, segments) };
}

/** An element in space, and the vertices at which the plane crosses its edges. */
interface Cut {
  readonly element: number;
  readonly ends: number[];
}

type Cutter = (elements: Corners, edgesFor: (corners: number) => number[][]) => Cut[];

function knifeFor(
  { points, geometry }: SpaceMesh,
  { axis, position }: Plane,
  way: number,
): { vertices: Point[]; cut: Cutter } {
  const heights = new Float64Array(points.length / 3).map((_, point) => {
    const height = way * (points[3 * point + axis] - position);
    return Math.abs(height) <= geometry.tolerance ? 0 : height;
  });
  const [vertices, numbers] = [[] as Point[], new Map<string, number>()];
  const inPlane = (point: number): Point => axesIn(axis).map((each) => points[3 * point + each]);
  // Every cell round an edge goes from its lower end to its upper, and so finds the very same point.
  const crossing = (a: number, b: number): number => {
    if (heights[a] > 0) return crossing(b, a);
    const vertex = between(inPlane(a), inPlane(b), heights[a] / (heights[a] - heights[b]));
    const key = vertex.join();
    if (!numbers.has(key)) numbers.set(key, vertices.push(vertex) - 1);
    return numbers.get(key) ?? 0;
  };
  const cut: Cutter = (elements, edgesFor) => {
    const { start, corners } = elements;
    const cuts: Cut[] = [];
    for (let element = 0; element + 1 < start.length; element++) {
      let above = 0;
      for (let corner = start[element]; corner < start[element + 1]; corner++)
        if (heights[corners[corner]] > 0) above++;
      if (above === 0 || above === start[element + 1] - start[element]) continue;
      const own = cornersOf(elements, element);
      const crossed = edgesFor(own.length).filter(([a, b]) => heights[own[a]] > 0 !== heights[own[b]] > 0);
      cuts.push({ element, ends: [...new Set(crossed.map(([a, b]) => crossing(own[a], own[b])))] });
    }
    return cuts;
  };
  return { vertices, cut };
}

function anticlockwise(corners: number[], vertices: readonly Point[]): number[] {
  const middle = corners.map((corner): Point => vertices[corner].map((value) => value / corners.length)).reduce(add);
  return corners.sort((a, b) => heading(middle, vertices[a]) - heading(middle, vertices[b]));
}

function flatMesh(mesh: SpaceMesh, plane: Plane, vertices: Point[], polygons: Cut[], segments: Cut[]): PlanarMesh {
  const pick = (cuts: Cut[], values: ArrayLike<number>): Int32Array =>
    Int32Array.from(cuts, ({ element }) => values[element]);
  const keyOf = ([from, to]: number[]): number => from * vertices.length + to;
  const faceOn = new Map(segments.map(({ ends }, face) => [keyOf(ends), face]));
  const cellOn = new Map(
    polygons.flatMap(({ ends }, cell) => edgesOf(ends).map((side) => [keyOf(side), cell] as const)),
  );
  const beyond = (side: number[]): number =>
    (faceOn.has(keyOf(side)) ? undefined : cellOn.get(keyOf(side.toReversed()))) ?? ~(faceOn.get(keyOf(side)) ?? 0);
  const measures = polygons.map(({ ends }) => measure(ends.map((end) => [...vertices[end], 0])));
  const lines = segments.map(({ ends }) => [vertices[ends[0]], vertices[ends[1]]] as const);
  const cells = {
    ...cornersFrom(polygons.map(({ ends }) => ends)),
    count: polygons.length,
    size: Float64Array.from(measures, ({ area }) => area),
    centre: Float64Array.from(measures.flatMap(({ centre }) => centre.slice(0, 2))),
    region: pick(polygons, mesh.cells.region),
    space: pick(polygons, mesh.cells.space),
    across: Int32Array.from(polygons.flatMap(({ ends }) => edgesOf(ends).map(beyond))),
  };
  const faces = {
    count: segments.length,
    onWalls: segments.filter(({ element }) => element < mesh.faces.onWalls).length,
    size: Float64Array.from(lines, (line) => distance(...line)),
    centre: Float64Array.from(lines.flatMap((line) => between(...line, 0.5))),
    normal: Float64Array.from(
      lines.flatMap(([a, b]) => [a[1] - b[1], b[0] - a[0]].map((step) => step / distance(a, b))),
    ),
    wall: pick(segments, mesh.faces.wall),
    isBack: Uint8Array.from(pick(segments, mesh.faces.isBack)),
    twin: Int32Array.from(segments, ({ ends }) => faceOn.get(keyOf(ends.toReversed())) ?? NO_TWIN),
    halfEdge: Int32Array.from(segments, (_, face) => 2 * face),
    cell: Int32Array.from(segments, ({ ends }) => cellOn.get(keyOf(ends)) ?? 0),
    from: Int32Array.from(segments, ({ ends }) => ends[0]),
    to: Int32Array.from(segments, ({ ends }) => ends[1]),
  };
  const geometry = flatGeometry(mesh, plane, vertices, faces);
  return { dimension: 2, geometry, points: Float64Array.from(vertices.flat()), cells, faces };
}

/** Each face is an edge of its own. It is enough to sketch the walls and the bodies from. */
function flatGeometry(
  { geometry }: SpaceMesh,
  { axis }: Plane,
  vertices: Point[],
  faces: PlanarMesh["faces"],
): PlaneGeometry {
  const { walls, regions, tolerance, isOpen, origin } = geometry;
  const halfEdges = range(faces.count).flatMap((face): HalfEdge[] => {
    const [from, to] = [faces.from[face], faces.to[face]];
    return [
      { from, to, patch: 0, surface: { wall: faces.wall[face], side: faces.isBack[face] ? "back" : "front" } },
      { from: to, to: from, patch: faces.twin[face] === NO_TWIN ? SOLID : 0, surface: undefined },
    ];
  });
  const flat = (point: Point): Point => point.toSpliced(axis, 1);
  const bounds = boundsOf(vertices.length > 0 ? vertices : [flat(geometry.bounds.lower)]);
  const common = { walls, regions, tolerance, isOpen, bounds, origin: flat(origin) };
  return { ...common, dimension: 2, vertices, halfEdges, patches: [], looseEnds: [] };
}
