// VTK's XML formats: an UnstructuredGrid (.vtu) or PolyData (.vtp), in one or more pieces.
import type { Cursor } from "../cursor.js";
import { RawMesh } from "../raw-mesh.js";
import { addCells, namingArray, POLY_TYPES, type CellList, type Labels } from "./cells.js";
import { labelsOfResult, SAVED_ARRAYS, SAVED_NAME } from "./saved-result.js";
import { XmlArrays } from "./xml-arrays.js";
import { childrenOf, readXml, type Tag } from "./xml.js";

export interface Reading {
  readonly cursor: Cursor;
  readonly arrays: XmlArrays;
  readonly piece: Tag;
}

export interface Piece extends Reading {
  readonly grid: Tag;
  readonly lists: readonly CellList[];
  /** Of its cells. */
  readonly count: number;
  readonly firstPoint: number;
}

export async function readVtu(cursor: Cursor, names: string | undefined): Promise<RawMesh> {
  const mesh = new RawMesh(cursor);
  for await (const piece of readPieces(cursor, mesh)) {
    const { grid, lists, count, firstPoint } = piece;
    if (count === 0) continue;
    const saved = names === undefined ? await readSavedLabels(piece, grid, count) : undefined;
    addCells(mesh, lists, saved ?? (await readLabels(piece, count, names)), firstPoint);
  }
  return mesh;
}

/** The points of each piece are added to the mesh before it is given. */
export async function* readPieces(cursor: Cursor, mesh: RawMesh): AsyncGenerator<Piece> {
  const root = readXml(cursor);
  if (root.name !== "VTKFile") cursor.fail(`expected <VTKFile>, but found <${root.name}>.`, root.at);
  const kind = root.attributes.get("type") ?? "";
  if (kind !== "UnstructuredGrid" && kind !== "PolyData") {
    cursor.fail(
      `a VTK file of the type "${kind}" is not read. Save it as one .vtu or .vtp file.`,
      root.at,
      "unsupported",
    );
  }
  const arrays = new XmlArrays(cursor, root);
  for (const piece of childrenOf(childrenOf(root, kind).at(0), "Piece")) {
    const [reading, firstPoint] = [{ cursor, arrays, piece }, mesh.pointCount];
    await readPoints(reading, mesh);
    const lists: CellList[] = [];
    for (const [section, type] of kind === "PolyData" ? Object.entries(POLY_TYPES) : [["cells", undefined] as const]) {
      const name = section[0].toUpperCase() + section.slice(1);
      const count = countOf(reading, name);
      if (count > 0) lists.push(await readCells(reading, name, count, type));
    }
    const count = lists.reduce((total, { types }) => total + types.length, 0);
    yield { ...reading, grid: childrenOf(root, kind)[0], lists, count, firstPoint };
  }
}

function countOf({ cursor, piece }: Reading, things: string): number {
  const text = piece.attributes.get(`NumberOf${things}`)?.trim() ?? "0";
  return /^\d+$/.test(text) ? Number(text) : cursor.fail(`NumberOf${things} is "${text}".`, piece.at);
}

function arrayOf({ cursor, piece }: Reading, section: string, name?: string): Tag {
  const arrays = childrenOf(childrenOf(piece, section).at(0), "DataArray");
  const found = arrays.find(({ attributes }) => name === undefined || attributes.get("Name")?.toLowerCase() === name);
  return found ?? cursor.fail(`this piece has no array of ${name ?? "coordinates"} in <${section}>.`, piece.at);
}

async function readPoints(reading: Reading, mesh: RawMesh): Promise<void> {
  const count = countOf(reading, "Points");
  if (count === 0) return;
  const array = arrayOf(reading, "Points");
  const values = await reading.arrays.numbers(array, 3 * count);
  reading.cursor.last = array.at;
  for (let i = 0; i < values.length; i += 3) mesh.addPoint(values[i], values[i + 1], values[i + 2]);
}

/** Here the offsets are where each cell ends. */
async function readCells(
  reading: Reading,
  section: string,
  count: number,
  type: number | undefined,
): Promise<CellList> {
  const read = (name: string, size: number): Promise<ArrayLike<number>> =>
    reading.arrays.numbers(arrayOf(reading, section, name), size);
  const ends = await read("offsets", count);
  const offsets = new Float64Array(ends.length + 1);
  offsets.set(ends, 1);
  const types = type === undefined ? await read("types", count) : new Uint8Array(ends.length).fill(type);
  return {
    offsets,
    types,
    connectivity: await read("connectivity", ends[count - 1]),
    at: arrayOf(reading, section, "connectivity").at,
  };
}

export const nameOf = ({ attributes }: Tag): string => attributes.get("Name") ?? "";

/** Undefined unless the file is a saved result. */
async function readSavedLabels({ arrays, piece }: Reading, grid: Tag, count: number): Promise<Labels | undefined> {
  const constants = [];
  for (const tag of childrenOf(grid, "FieldData").at(0)?.children ?? [])
    if (SAVED_NAME.test(nameOf(tag))) constants.push({ name: nameOf(tag), values: await arrays.numbers(tag, 1) });
  if (constants.length === 0) return undefined;
  const [tags, columns] = [childrenOf(piece, "CellData").at(0)?.children ?? [], [] as ArrayLike<number>[]];
  for (const name of SAVED_ARRAYS) {
    const tag = tags.find((own) => nameOf(own) === name);
    columns.push(tag ? await arrays.numbers(tag, count) : []);
  }
  return labelsOfResult(constants, columns, count);
}

async function readLabels(
  { cursor, arrays, piece }: Reading,
  count: number,
  wanted: string | undefined,
): Promise<ArrayLike<string | number> | undefined> {
  const candidates = (childrenOf(piece, "CellData").at(0)?.children ?? [])
    .filter(({ attributes }) => Number(attributes.get("NumberOfComponents") ?? 1) <= 1)
    .map((tag) => ({ tag, name: nameOf(tag), isText: tag.attributes.get("type") === "String" }));
  const chosen = namingArray(candidates, wanted, cursor.label);
  return chosen && (chosen.isText ? arrays.strings(chosen.tag, count) : arrays.numbers(chosen.tag, count));
}
