// An unstructured grid in VTK's XML format, with its arrays inline in base64.
import { savePieces } from "#files";
import { sum } from "../core/arrays.js";
import { toBase64 } from "../core/base64.js";
import type { Job } from "../core/job.js";
import type { Corners } from "../geometry/space/polygons.js";

type Values = Float64Array | Int32Array | Uint8Array;

export interface Grid extends Corners {
  /** x, y and z for each. */
  readonly points: Float64Array;
  /** VTK's number for the kind of each element. */
  readonly types: Uint8Array;
  /** Arrays with a value for each element. A viewer starts with the first. */
  readonly fields: Readonly<Record<string, Values>>;
  /** Arrays with three values for each element. */
  readonly vectors: Readonly<Record<string, Float64Array>>;
  /** Whole numbers that belong to the grid as a whole. */
  readonly constants: readonly (readonly [name: string, value: number])[];
}

interface DataArray {
  readonly attributes: Readonly<Record<string, string | number>>;
  readonly values: Values;
}

/** A multiple of three, so that the pieces of one array join up without padding. */
const PIECE_BYTES = 3 << 16;

export async function saveGrid(path: string, grid: Grid, job: Job): Promise<void> {
  const parts = partsOf(grid);
  const total = sum(parts.map((part) => (typeof part === "string" ? 0 : part.values.byteLength)));
  async function* pieces(): AsyncGenerator<string> {
    let done = 0;
    for (const part of parts) {
      if (typeof part === "string") {
        yield `${part}\n`;
        continue;
      }
      const bytes = withLength(part.values);
      yield openingTag("DataArray", { type: typeOf(part.values), ...part.attributes, format: "binary" });
      for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
        await job.checkpoint("Saving", (done + at) / total);
        yield toBase64(bytes.subarray(at, at + PIECE_BYTES));
      }
      yield "</DataArray>\n";
      done += part.values.byteLength;
    }
  }
  await savePieces(path, pieces());
}

/** The file's lines of markup, and the arrays between them. */
function partsOf({ points, start, corners, types, fields, vectors, constants }: Grid): (string | DataArray)[] {
  const within = (tag: string, inner: (string | DataArray)[], attributes = {}): (string | DataArray)[] => [
    openingTag(tag, attributes),
    ...inner,
    `</${tag}>`,
  ];
  const named = (arrays: Grid["fields"], attributes = {}): DataArray[] =>
    Object.entries(arrays).map(([Name, values]) => ({ attributes: { Name, ...attributes }, values }));
  const whole = constants.map(([Name, value]) => ({
    attributes: { Name, NumberOfTuples: 1 },
    values: Int32Array.of(value),
  }));
  const [[Scalars], Vectors] = [Object.keys(fields), Object.keys(vectors).at(0)];
  const active = { Scalars, ...(Vectors && { Vectors }) };
  const piece = [
    ...within("Points", [{ attributes: { Name: "points", NumberOfComponents: 3 }, values: points }]),
    ...within("Cells", named({ connectivity: corners, offsets: start.subarray(1), types })),
    ...within("CellData", [...named(fields), ...named(vectors, { NumberOfComponents: 3 })], active),
  ];
  const contents = within("UnstructuredGrid", [
    ...within("FieldData", whole),
    ...within("Piece", piece, { NumberOfPoints: points.length / 3, NumberOfCells: types.length }),
  ]);
  const format = { type: "UnstructuredGrid", version: "1.0", byte_order: "LittleEndian", header_type: "UInt64" };
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...within("VTKFile", contents, format)];
}

function openingTag(tag: string, attributes: DataArray["attributes"]): string {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(String(value))}"`);
  return `<${tag}${pairs.join("")}>`;
}

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** XML has no way to write most control characters. */
const escaped = (text: string): string =>
  text.replace(/\p{Cc}/gu, " ").replace(/[&<>"]/g, (character) => ENTITIES[character]);

const typeOf = (values: Values): string =>
  values instanceof Float64Array ? "Float64" : values instanceof Int32Array ? "Int32" : "UInt8";

/** An array's bytes, after their count. */
function withLength({ buffer, byteOffset, byteLength }: Values): Uint8Array {
  const bytes = new Uint8Array(8 + byteLength);
  new DataView(bytes.buffer).setBigUint64(0, BigInt(byteLength), true);
  bytes.set(new Uint8Array(buffer, byteOffset, byteLength), 8);
  return bytes;
}
