// Tells a file's format from its content, and hands it to the reader.
import { HohlraumError } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import { encodingOf } from "../text-reading.js";
import { Cursor } from "./cursor.js";
import { readGmsh } from "./gmsh/gmsh.js";
import { readObj } from "./obj.js";
import type { RawMesh } from "./raw-mesh.js";
import { announcedLength, readStl } from "./stl.js";
import { readView3d } from "./view3d/view3d.js";
import { readLegacyVtk } from "./vtk/legacy.js";
import { readVtu } from "./vtk/vtu.js";

export type GeometryFormat = "gmsh" | "stl" | "obj" | "vtk" | "vtu" | "view3d";

interface Format {
  readonly title: string;
  /** How a file starts, and for want of that how its name ends. */
  readonly signature: RegExp;
  readonly extension: RegExp;
  readonly read: (cursor: Cursor, names: string | undefined) => RawMesh | Promise<RawMesh>;
}

/** In the order in which they are tried. A vertex of View3D is one of OBJ with a number more, so other lines decide. */
export const FORMATS: Readonly<Record<GeometryFormat, Format>> = {
  gmsh: { title: "Gmsh", signature: /^\s*\$(MeshFormat|Comments)/i, extension: /\.msh$/i, read: readGmsh },
  vtk: { title: "VTK", signature: /^\s*#\s*vtk\s+DataFile/i, extension: /\.vtk$/i, read: readLegacyVtk },
  vtu: { title: "VTK XML", signature: /^\s*(?=<)[^]*<VTKFile/, extension: /\.vt[up]$/i, read: readVtu },
  stl: { title: "STL", signature: /^\s*solid/i, extension: /\.stl$/i, read: readStl },
  view3d: {
    title: "View3D",
    signature: /^[ \t]*(F[ \t]+3a?[ \t]*(!|$)|C[ \t]+\w+[ \t]*=|S([ \t]+\d+){7}[ \t]|T[ \t])/im,
    extension: /\.vs3$/i,
    read: readView3d,
  },
  obj: { title: "OBJ", signature: /^[ \t]*(v[ \t]+[-+.\d]|mtllib[ \t])/im, extension: /\.obj$/i, read: readObj },
};

export const FORMAT_NAMES = Object.keys(FORMATS) as GeometryFormat[];

const SNIFFED_BYTES = 1 << 16;

export interface Source {
  readonly bytes: Uint8Array;
  readonly path: string | undefined;
  readonly label: string;
}

/** `names` is the cell array of a VTK file that names walls and regions. */
export async function parse(
  source: Source,
  given?: GeometryFormat,
  names?: string,
): Promise<{ mesh: RawMesh; format: GeometryFormat }> {
  if (source.bytes.length === 0)
    throw new HohlraumError("file", `${source.label}, byte 0: the file is empty. Export it again.`);
  const isBinaryStl = source.bytes.length > 84 && announcedLength(source.bytes) === source.bytes.length;
  const bytes = isBinaryStl ? source.bytes : asUtf8(source.bytes);
  const format = given ?? (isBinaryStl ? "stl" : detect({ ...source, bytes }));
  if (names !== undefined && format !== "vtk" && format !== "vtu") {
    const fault = `names picks an array of a VTK file, but this is ${FORMATS[format].title}. Leave it out.`;
    throw new HohlraumError("invalid-option", `${source.label}: ${fault}`);
  }
  return { mesh: await FORMATS[format].read(new Cursor(bytes, source.label), names), format };
}

/** Without a byte-order mark. Binary data stay as they are: the start of UTF-16 is text when it is decoded. */
export function asUtf8(bytes: Uint8Array): Uint8Array {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return bytes.subarray(3);
  const start = bytes.subarray(0, 256);
  const encoding = encodingOf(start);
  if (!encoding.startsWith("utf-16") || new TextDecoder(encoding).decode(start).includes("\0")) return bytes;
  return new TextEncoder().encode(new TextDecoder(encoding).decode(bytes));
}

function detect({ bytes, path = "", label }: Source): GeometryFormat {
  const start = new TextDecoder().decode(bytes.subarray(0, SNIFFED_BYTES));
  const isDamagedStl = bytes.subarray(0, 84).includes(0) && announcedLength(bytes) <= LIMITS.geometryBytes;
  const format =
    FORMAT_NAMES.find((name) => FORMATS[name].signature.test(start)) ??
    FORMAT_NAMES.find((name) => FORMATS[name].extension.test(path)) ??
    (isDamagedStl ? "stl" : undefined);
  if (format) return format;
  const known = FORMAT_NAMES.map((name) => FORMATS[name].title).join(", ");
  const fault = `it starts with ${JSON.stringify(start.slice(0, 24))}, like none of the formats that are read (${known}).`;
  throw new HohlraumError("file", `${label}, byte 0: ${fault} Export it as one of them.`);
}
