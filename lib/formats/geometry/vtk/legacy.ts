// VTK's legacy format, as POLYDATA or an UNSTRUCTURED_GRID ("VTK File Formats", in VTK's documentation).
import type { Cursor } from "../cursor.js";
import { RawMesh } from "../raw-mesh.js";
import { addCells, namingArray, POLY_TYPES, type CellArray, type CellList, type Labels } from "./cells.js";
import { isTextType, readNumbers, readStrings, unescaped } from "./legacy-arrays.js";
import { labelsOfResult, SAVED_ARRAYS, SAVED_NAME } from "./saved-result.js";

type Topology = Omit<CellList, "types">;
type NamedArray = CellArray & { readonly values: readonly (string | number)[]; readonly at: number };

const POLY_LISTS = {
  vertices: POLY_TYPES.verts,
  lines: POLY_TYPES.lines,
  polygons: POLY_TYPES.polys,
  triangle_strips: POLY_TYPES.strips,
};

/** Of the attributes whose heading is just a name and a type. */
const COMPONENTS = new Map(
  Object.entries({ vectors: 3, normals: 3, tensors: 9, tensors6: 6, global_ids: 1, pedigree_ids: 1, edge_flags: 1 }),
);

export function readLegacyVtk(cursor: Cursor, names: string | undefined): RawMesh {
  const mesh = new RawMesh(cursor);
  const isGrid = readHeader(cursor);
  const topologies = new Map<string, Topology>();
  const [cellArrays, otherArrays]: NamedArray[][] = [[], []];
  let types: number[] | undefined;
  let data = { isOfCells: false, count: 0 };
  while (!cursor.isAtEnd()) {
    const keyword = cursor.word().toLowerCase();
    if (keyword === "points") readPoints(cursor, mesh);
    else if (isGrid ? keyword === "cells" : Object.hasOwn(POLY_LISTS, keyword))
      topologies.set(keyword, readTopology(cursor));
    else if (keyword === "cell_types") types = readNumbers(cursor, cursor.count("cell types"), "int", "the cell types");
    else if (/^(cell|point)_data$/.test(keyword))
      data = { isOfCells: keyword === "cell_data", count: cursor.integer("a count") };
    else
      for (const array of readAttribute(cursor, keyword, data.count))
        (data.isOfCells ? cellArrays : otherArrays).push(array);
  }
  if (topologies.size === 0) cursor.cutOff(isGrid ? "CELLS" : "POLYGONS");
  const lists = isGrid ? [gridCells(cursor, topologies, types)] : polyCells(topologies);
  const count = lists.reduce((total, list) => total + list.types.length, 0);
  const labels = namingArray(cellArrays, names, cursor.label);
  if (labels && labels.values.length !== count)
    cursor.fail(`"${labels.name}" has ${labels.values.length} values for ${count} cells.`, labels.at);
  if (data.isOfCells && data.count !== count)
    cursor.fail(`there are data for ${data.count} cells, but ${count} cells.`);
  const saved = names === undefined ? savedLabels(otherArrays, cellArrays, count) : undefined;
  addCells(mesh, lists, saved ?? labels?.values);
  if (!cursor.isBinary) mesh.noteUnfinishedLine();
  return mesh;
}

/** Undefined unless the file is a saved result. */
function savedLabels(otherArrays: NamedArray[], cellArrays: NamedArray[], count: number): Labels | undefined {
  const constants = otherArrays.filter(({ name }) => SAVED_NAME.test(name));
  const columns = SAVED_ARRAYS.map((wanted) => cellArrays.find(({ name }) => name === wanted)?.values ?? []);
  return constants.length > 0 ? labelsOfResult(constants, columns, count) : undefined;
}

/** Says whether it is an unstructured grid. */
function readHeader(cursor: Cursor): boolean {
  cursor.isAtEnd();
  const signature = cursor.line();
  if (!/^#\s*vtk/i.test(signature)) cursor.unexpected('"# vtk DataFile Version"', signature);
  cursor.line();
  const encoding = cursor.word();
  if (!/^(ascii|binary)$/i.test(encoding)) cursor.unexpected("ASCII or BINARY", encoding);
  cursor.expect("DATASET");
  const kind = cursor.word();
  if (/^(structured_(points|grid)|rectilinear_grid)$/i.test(kind)) {
    cursor.fail(
      `a ${kind} is not read. Save it as an UNSTRUCTURED_GRID: in ParaView, apply Append Datasets.`,
      cursor.last,
      "unsupported",
    );
  }
  if (!/^(polydata|unstructured_grid)$/i.test(kind)) cursor.unexpected("POLYDATA or UNSTRUCTURED_GRID", kind);
  cursor.isBinary = encoding.toLowerCase() === "binary";
  cursor.isLittleEndian = false;
  return kind.toLowerCase() !== "polydata";
}

function readPoints(cursor: Cursor, mesh: RawMesh): void {
  const at = cursor.last;
  const values = readNumbers(cursor, 3 * cursor.count("points"), cursor.word(), "the points", 3);
  cursor.last = at;
  for (let i = 0; i < values.length; i += 3) mesh.addPoint(values[i], values[i + 1], values[i + 2]);
}

/** Since version 5.1 there are two arrays. Before, there was one, in which each cell began with its number of points. */
function readTopology(cursor: Cursor): Topology {
  const at = cursor.last;
  const [count, size] = [cursor.count("cells"), cursor.count("corners")];
  if (cursor.peek() === "offsets") {
    cursor.word();
    const offsets = readNumbers(cursor, count, cursor.word(), "the offsets");
    cursor.expect("CONNECTIVITY");
    if (count > 0 && (offsets[0] !== 0 || offsets[count - 1] !== size))
      cursor.fail(`the offsets do not run from 0 to ${size}.`, at);
    return {
      offsets: count > 0 ? offsets : [0],
      connectivity: readNumbers(cursor, size, cursor.word(), "the connectivity"),
      at,
    };
  }
  const values = readNumbers(cursor, size, "int", "the cells");
  const [offsets, connectivity]: number[][] = [[0], []];
  for (let next = 0; next < size; offsets.push(connectivity.length)) {
    const points = values[next++];
    if (!(Number.isInteger(points) && points >= 0 && next + points <= size))
      cursor.fail(`cell ${offsets.length - 1} is said to have ${points} points.`, at);
    for (let left = points; left > 0; left--) connectivity.push(values[next++]);
  }
  if (offsets.length - 1 !== count) cursor.fail(`${count} cells are announced, but ${offsets.length - 1} follow.`, at);
  return { offsets, connectivity, at };
}

function gridCells(cursor: Cursor, topologies: ReadonlyMap<string, Topology>, types: number[] | undefined): CellList {
  const [cells] = topologies.values();
  if (!types) return cursor.cutOff("CELL_TYPES");
  if (types.length !== cells.offsets.length - 1)
    cursor.fail(`there are ${cells.offsets.length - 1} cells, but ${types.length} types.`, cells.at);
  return { ...cells, types };
}

function polyCells(topologies: ReadonlyMap<string, Topology>): CellList[] {
  return Object.entries(POLY_LISTS).flatMap(([keyword, type]) => {
    const list = topologies.get(keyword);
    return list ? [{ ...list, types: new Uint8Array(list.offsets.length - 1).fill(type) }] : [];
  });
}

/** Reads any attribute, and gives those of its arrays that have one component. */
function readAttribute(cursor: Cursor, keyword: string, count: number): NamedArray[] {
  const at = cursor.last;
  const array = (name: string, components: number, tuples: number, type: string): NamedArray[] => {
    const [isText, size, what] = [isTextType(type), components * tuples, `"${name}"`];
    const values = isText
      ? readStrings(cursor, size, what, components)
      : readNumbers(cursor, size, type, what, components);
    return components === 1 ? [{ name: unescaped(name), isText, values, at }] : [];
  };
  const colour = cursor.isBinary ? "unsigned_char" : "float";
  const components = COMPONENTS.get(keyword);
  if (components) return array(cursor.word(), components, count, cursor.word());
  if (keyword === "texture_coordinates") return array(cursor.word(), cursor.count("components"), count, cursor.word());
  if (keyword === "color_scalars") return array(cursor.word(), cursor.count("components"), count, colour);
  if (keyword === "lookup_table") return array(cursor.word(), 4, cursor.count("colours"), colour);
  if (keyword === "scalars") {
    const [name, type] = [cursor.word(), cursor.word()];
    const width = cursor.peek() === "lookup_table" ? 1 : cursor.count("components");
    cursor.expect("LOOKUP_TABLE");
    cursor.word();
    return array(name, width, count, type);
  }
  if (keyword !== "field") cursor.unexpected("a keyword of VTK, such as POINTS or CELL_DATA", keyword);
  cursor.word();
  const arrays: NamedArray[] = [];
  for (let left = cursor.count("arrays"); left > 0; left--) {
    const name = cursor.word();
    if (name !== "NULL_ARRAY")
      arrays.push(
        ...array(name, cursor.integer("a number of components"), cursor.integer("a number of tuples"), cursor.word()),
      );
  }
  return arrays;
}
