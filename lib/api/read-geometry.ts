// readGeometry(), and its options.
import * as v from "valibot";
import { supervised } from "../display/progress.js";
import { FORMAT_NAMES, type GeometryFormat } from "../formats/geometry/formats.js";
import { readShape, UNITS, type LengthUnit } from "../formats/geometry/read.js";
import { checked, name, oneOf, optionsOf } from "./checking.js";
import { ImportedGeometry } from "./imported-geometry.js";
import type { WorkOptions } from "./options.js";
import { WORK } from "./steps/numerics.js";

export interface ReadGeometryOptions extends WorkOptions {
  /** The unit of the file's lengths, by name or in metres. No format records it. Default "m". */
  readonly unit?: LengthUnit | number;
  /** By default it is told from the content. */
  readonly format?: GeometryFormat;
  /** Whether polygons that all lie at one z are the cells of a 2-D mesh, or a plate in space. */
  readonly dimension?: 2 | 3;
  /** The cell array of a VTK file whose values name the walls and regions. */
  readonly names?: string;
}

const SOURCE = v.custom<string | ArrayBuffer | ArrayBufferView | Blob>(
  (input) =>
    typeof input === "string"
      ? /^[^\n\0]+$/.test(input)
      : ArrayBuffer.isView(input) || isBuffer(input) || input instanceof Blob,
  "a path, or a file's bytes (from a text, new TextEncoder().encode(text))",
);

/** @internal */
export const UNIT = v.optional(
  v.custom<LengthUnit | number>(
    (input) =>
      typeof input === "number"
        ? input >= 1e-12 && input <= 1e12
        : typeof input === "string" && Object.hasOwn(UNITS, input),
    `"${Object.keys(UNITS).join('", "')}" or a length in metres`,
  ),
);

const OPTIONS = optionsOf({
  unit: UNIT,
  format: v.optional(oneOf(FORMAT_NAMES)),
  dimension: v.optional(v.picklist([2, 3], "2 or 3")),
  names: v.optional(name),
  ...WORK,
});

/** A notebook's cells run in a context of their own, where `instanceof` would fail. */
const isBuffer = (input: unknown): input is ArrayBuffer =>
  Object.prototype.toString.call(input) === "[object ArrayBuffer]";

/** Reads a Gmsh, STL, OBJ, VTK or View3D file, from its path or its bytes. Give the answer to `enclosure()`. */
export async function readGeometry(
  source: string | ArrayBuffer | ArrayBufferView | Blob,
  options: ReadGeometryOptions = {},
): Promise<ImportedGeometry> {
  const pathOrBytes = await checkedSource(source, "readGeometry()");
  const { signal, onProgress, ...request } = checked(OPTIONS, options, "readGeometry()");
  return new ImportedGeometry(await supervised({ signal, onProgress }, (job) => readShape(pathOrBytes, request, job)));
}

/** @internal A path, or a file's bytes. */
export async function checkedSource(source: unknown, place: string): Promise<string | Uint8Array> {
  // Of a file's text that is given by mistake, the message shows only the first line.
  const shown = typeof source === "string" ? source.replace(/\n[^]*/, "\n…") : source;
  const known = checked(SOURCE, shown, place, "the first argument");
  return typeof known === "string" ? known : bytesIn(known);
}

async function bytesIn(source: ArrayBuffer | ArrayBufferView | Blob): Promise<Uint8Array> {
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  return new Uint8Array(isBuffer(source) ? source : await source.arrayBuffer());
}
