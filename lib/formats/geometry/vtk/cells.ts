// What VTK's legacy and XML formats share: the kinds of cell, and the array that names them.
import { HohlraumError } from "../../../core/errors.js";
import { range } from "../../../core/arrays.js";
import { suggest } from "../../../core/words.js";
import { NO_NAMES, numbered, type Dimension, type RawMesh } from "../raw-mesh.js";

/** Cells as both formats hold them. The points of cell i run from offsets[i] up to offsets[i + 1]. */
export interface CellList {
  readonly offsets: ArrayLike<number>;
  readonly connectivity: ArrayLike<number>;
  readonly types: ArrayLike<number>;
  /** Where it is in the file. */
  readonly at: number;
}

const [VERTICES, POLYLINE, STRIP, POLYGON] = [2, 4, 6, 7];

/** The type of each list of a POLYDATA, in the order in which their cells are numbered. */
export const POLY_TYPES = { verts: VERTICES, lines: POLYLINE, polys: POLYGON, strips: STRIP };

/** By the numbers in vtkCellType.h: the dimension, the corners, and how many points there are if that is fixed. */
// prettier-ignore
const SHAPES: Readonly<Partial<Record<number, readonly [Dimension, number[], number?]>>> = {
  3: [1, range(2), 2], 21: [1, range(2), 3], 35: [1, range(2), 4], 68: [1, range(2)],
  5: [2, range(3), 3], 22: [2, range(3), 6], 34: [2, range(3), 7], 69: [2, range(3)],
  9: [2, range(4), 4], 8: [2, [0, 1, 3, 2], 4], 23: [2, range(4), 8], 28: [2, range(4), 9], 30: [2, range(4), 6], 70: [2, range(4)],
  10: [3, range(4), 4], 24: [3, range(4), 10], 71: [3, range(4)],
  14: [3, range(5), 5], 27: [3, range(5), 13],
  13: [3, range(6), 6], 26: [3, range(6), 15], 31: [3, range(6), 12], 32: [3, range(6), 18], 73: [3, range(6)],
  12: [3, range(8), 8], 11: [3, [0, 1, 3, 2, 4, 5, 7, 6], 8], 25: [3, range(8), 20], 29: [3, range(8), 27], 33: [3, range(8), 24], 72: [3, range(8)],
};

/** The name or number of each cell's group, or null to leave the cell out. */
export type Labels = ArrayLike<string | number | null>;

/** Adds the cells of one piece, whose points are those of the mesh from `firstPoint` on. */
export function addCells(mesh: RawMesh, lists: readonly CellList[], labels: Labels | undefined, firstPoint = 0): void {
  const namesByLabel = new Map<string | number | undefined, readonly string[]>([
    [undefined, NO_NAMES],
    ["", NO_NAMES],
    [-1, NO_NAMES],
  ]);
  eachCell(mesh, lists, firstPoint, (cell, at, read) => {
    const label = labels?.[cell];
    if (label === null) return;
    const names = namesByLabel.get(label) ?? [typeof label === "number" ? numbered(label) : String(label)];
    namesByLabel.set(label, names);
    const [dimension, elements] = read();
    for (const corners of elements) mesh.add(dimension, corners, names, at);
  });
  mesh.isPlaneIfFlat = mesh.elements[1].length > 0;
}

/** `read` gives a cell's dimension, and the corners of the elements that it is made of. */
export function eachCell(
  mesh: RawMesh,
  lists: readonly CellList[],
  firstPoint: number,
  visit: (cell: number, at: number, read: () => [Dimension, number[][]]) => void,
): void {
  let cell = 0;
  for (const { offsets, connectivity, types, at } of lists) {
    for (let i = 0; i < types.length; i++, cell++) {
      const fail = (fault: string): never =>
        mesh.refuse({ at }, `cell ${cell} ${fault} Export the file again.`, "file");
      const [from, to] = [offsets[i], offsets[i + 1]];
      if (!(Number.isInteger(from) && from >= 0 && from <= to && to <= connectivity.length)) {
        fail(`runs from ${from} to ${to} in a list of ${connectivity.length} points.`);
      }
      const points: number[] = [];
      for (let entry = from; entry < to; entry++) points.push(firstPoint + connectivity[entry]);
      const missing = points.find(
        (point) => !(Number.isInteger(point) && point >= firstPoint && point < mesh.pointCount),
      );
      if (missing !== undefined)
        fail(`has the point ${missing - firstPoint}, but there are ${mesh.pointCount - firstPoint}, counted from 0.`);
      visit(cell, at, () => elementsOf(mesh, types[i], points, at, fail));
    }
  }
}

function elementsOf(
  mesh: RawMesh,
  type: number,
  points: number[],
  at: number,
  fail: (fault: string) => never,
): [Dimension, number[][]] {
  const checkCount = (least: number, most = Infinity): void => {
    if (points.length < least || points.length > most)
      fail(`has ${points.length} points, which does not suit its type, ${type}.`);
  };
  if (type === 0 || type === 1 || type === VERTICES) {
    if (type !== VERTICES) checkCount(type, type);
    return [1, []];
  }
  if (type === POLYLINE) return [1, points.slice(1).map((point, i) => [points[i], point])];
  if (type === POLYGON || type === STRIP) checkCount(3);
  if (type === POLYGON) return [2, [points]];
  // Every other triangle of a strip is listed backward.
  if (type === STRIP)
    return [2, points.slice(2).map((point, i) => [points[i + (i % 2)], points[i + 1 - (i % 2)], point])];
  const remedy = "Export polygons, tetrahedra, hexahedra, prisms or pyramids.";
  const [dimension, corners, count] =
    SHAPES[type] ?? mesh.refuse({ at }, `a cell has the type ${type}, which is not read. ${remedy}`, "unsupported");
  checkCount(count ?? corners.length, count);
  if (points.length > corners.length) mesh.curved++;
  return [dimension, [corners.map((corner) => points[corner])]];
}

/** An array with one value for each cell. */
export interface CellArray {
  readonly name: string;
  readonly isText: boolean;
}

/** What meshers call the numbers of their groups. Other numbers are results, or the ids of single cells. */
const GROUP_ARRAY =
  /^(gmsh:physical|medit:ref|cellentityids|(wall|region|group|material|mat|mtl|patch|zone|part|boundary)[ _]?(s|ids?|tags?|index)?)$/i;

/** The one that was asked for; or else the first of text; or else the first that is called like a group. */
export function namingArray<Found extends CellArray>(
  arrays: readonly Found[],
  wanted: string | undefined,
  label: string,
): Found | undefined {
  if (wanted === undefined)
    return arrays.find(({ isText }) => isText) ?? arrays.find(({ name }) => GROUP_ARRAY.test(name));
  const found = arrays.find(({ name }) => name === wanted);
  if (found) return found;
  const remedy = suggest(
    wanted,
    arrays.map(({ name }) => name),
  );
  throw new HohlraumError(
    "unknown-name",
    `${label}: names is "${wanted}", but no cell array of one component is called that. ${remedy}`,
  );
}
