// The arrays of a legacy VTK file. Binary numbers are big-endian, and start on the line after their heading.
import type { Cursor } from "../cursor.js";
import { decodeText, isBinaryType, parseNumber, type BinaryType } from "../values.js";

// prettier-ignore
const TYPES = new Map<string, BinaryType>([
  ["char", "int8"], ["signed_char", "int8"], ["unsigned_char", "uint8"], ["short", "int16"], ["unsigned_short", "uint16"],
  ["int", "int32"], ["unsigned_int", "uint32"], ["long", "int64"], ["unsigned_long", "uint64"], ["vtkidtype", "int32"],
  ["float", "float32"], ["double", "float64"],
]);

export const isTextType = (type: string): boolean => /^(utf8_)?string$/i.test(type);

/** Reads from the end of the array's heading. A field may hold NaN, so it is for the caller to refuse that. */
export function readNumbers(cursor: Cursor, count: number, typeName: string, what: string, components = 1): number[] {
  const name = typeName.toLowerCase();
  const type = TYPES.get(name) ?? name.replace(/^vtktype/, "");
  if (!isBinaryType(type) && type !== "bit") cursor.unexpected(`the type of ${what}, such as "float"`, typeName);
  if (cursor.isBinary) cursor.line();
  const values: number[] = [];
  if (cursor.isBinary && type === "bit") {
    for (let byte = 0; values.length < count;) {
      if (values.length % 8 === 0) byte = cursor.binary("uint8", what);
      values.push((byte >> (7 - (values.length % 8))) & 1);
    }
  }
  for (let left = cursor.count(`values of ${what}`, count - values.length); left > 0; left--) {
    values.push(cursor.isBinary && isBinaryType(type) ? cursor.binary(type, what) : readValue(cursor, what));
  }
  skipMetadata(cursor, components);
  return values;
}

function readValue(cursor: Cursor, what: string): number {
  const word = cursor.word();
  const value = parseNumber(word);
  return Number.isNaN(value) && !/^[+-]?(nan|inf)/i.test(word) ? cursor.unexpected(`a value of ${what}`, word) : value;
}

export function readStrings(cursor: Cursor, count: number, what: string, components: number): string[] {
  cursor.line();
  const strings: string[] = [];
  for (let left = cursor.count(`values of ${what}`, count); left > 0; left--) {
    if (cursor.at >= cursor.bytes.length) cursor.cutOff(`a value of ${what}`);
    strings.push(cursor.isBinary ? readBinaryString(cursor, what) : unescaped(cursor.line()));
  }
  skipMetadata(cursor, components);
  return strings;
}

/** Its length comes first, in 8, 4, 2 or 1 bytes, as the top two bits say. */
function readBinaryString(cursor: Cursor, what: string): string {
  const first = cursor.binary("uint8", what);
  let length = first & 63;
  for (let left = (8 >> (first >> 6)) - 1; left > 0; left--) length = 256 * length + cursor.binary("uint8", what);
  cursor.skip(length, what);
  return decodeText(cursor.bytes.subarray(cursor.last, cursor.at)).trim();
}

/** A space is written %20, and so on. */
export const unescaped = (text: string): string =>
  text.replace(/(%[\da-f]{2})+/gi, (run) =>
    decodeText(Uint8Array.from(run.slice(1).split("%"), (code) => parseInt(code, 16))),
  );

/** It ends at an empty line, though a component without a name is one too. */
function skipMetadata(cursor: Cursor, components: number): void {
  if (cursor.peek() !== "metadata") return;
  cursor.word();
  cursor.line();
  for (let line = cursor.line(); line !== ""; line = cursor.line()) {
    if (line.toLowerCase() !== "component_names") continue;
    for (let left = cursor.count("names of components", components); left > 0; left--) cursor.line();
  }
}
