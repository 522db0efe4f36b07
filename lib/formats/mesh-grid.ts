// A mesh and its fields as one VTK grid: the cells, and after them the faces of the walls.
import { range } from "../core/arrays.js";
import { cornersFrom, cornersOf } from "../geometry/space/polygons.js";
import { cornerIndicesOfFace, type Mesh } from "../mesh/mesh.js";
import type { Grid } from "./vtu-writing.js";

type Fields = Readonly<Partial<Record<string, Float64Array>>>;

/** VTK's cell types, by dimension and then by the number of corners. */
const TYPES: readonly Partial<Record<number, number>>[] = [
  { 1: 1 },
  { 2: 3 },
  { 3: 5, 4: 9 },
  { 4: 10, 5: 14, 6: 13, 8: 12 },
];
const POLYGON = 7;

/** A field is NaN, and an index −1, on the kind of element that has none. */
export function gridOf(mesh: Mesh, inCells: Fields, onFaces: Fields, vectorsInCells: Grid["vectors"] = {}): Grid {
  const { cells, faces, geometry, dimension } = mesh;
  const lists = [
    ...range(cells.count).map((cell) => cornersOf(cells, cell)),
    ...range(faces.onWalls).map((face) => cornerIndicesOfFace(mesh, face)),
  ];
  const joined = <Values extends Float64Array | Int32Array>(
    all: Values,
    ofCells: ArrayLike<number> = [],
    ofFaces: Float64Array | Int32Array | Uint8Array = new Uint8Array(),
  ): Values => {
    all.set(ofCells);
    all.set(ofFaces.subarray(0, faces.onWalls), cells.count);
    return all;
  };
  const [blank, unlabelled] = [new Float64Array(lists.length).fill(NaN), new Int32Array(lists.length).fill(-1)];
  const padded = (ofCells: Float64Array): Float64Array => joined(new Float64Array(3 * lists.length).fill(NaN), ofCells);
  const names = new Set([...Object.keys(onFaces), ...Object.keys(inCells)]);
  const { start, corners } = cornersFrom(lists);
  return {
    start,
    ...usedPoints(mesh, corners),
    types: Uint8Array.from(lists, ({ length }, i) => TYPES[dimension - Number(i >= cells.count)][length] ?? POLYGON),
    fields: {
      ...Object.fromEntries([...names].map((name) => [name, joined(blank.slice(), inCells[name], onFaces[name])])),
      ...(cells.count > 0 && { region: joined(unlabelled.slice(), cells.region) }),
      wall: joined(unlabelled.slice(), [], faces.wall),
      side: joined(unlabelled.slice(), [], faces.isBack),
    },
    vectors: Object.fromEntries(Object.entries(vectorsInCells).map(([name, values]) => [name, padded(values)])),
    // VTK has arrays of strings, but meshio cannot read a file that holds one.
    constants: [
      ...geometry.walls.map(({ name }, wall) => [`wall:${name}`, wall] as const),
      ...(cells.count > 0 ? geometry.regions.map(({ name }, region) => [`region:${name}`, region] as const) : []),
    ],
  };
}

/** The points that are corners, in the user's coordinates. Others, such as the frame's, would widen a viewer's scene. */
function usedPoints({ points, dimension, geometry }: Mesh, corners: Int32Array): Pick<Grid, "points" | "corners"> {
  const numbers = new Int32Array(points.length / dimension).fill(-1);
  const used: number[] = [];
  for (const corner of corners) if (numbers[corner] < 0) numbers[corner] = used.push(corner) - 1;
  const placed = new Float64Array(3 * used.length);
  used.forEach((point, i) =>
    geometry.origin.forEach((offset, axis) => (placed[3 * i + axis] = offset + points[dimension * point + axis])),
  );
  return { points: placed, corners: corners.map((corner) => numbers[corner]) };
}
