// Reads a geometry file from start to end: its bytes, its format, and the repairs.
import { basename, readBytes } from "#files";
import { HohlraumError } from "../../core/errors.js";
import type { Job } from "../../core/job.js";
import { LIMITS } from "../../core/limits.js";
import { formatBytes, formatNumber } from "../../core/words.js";
import type { ImportedShape } from "../../geometry/drawing.js";
import { FORMATS, parse, type GeometryFormat } from "./formats.js";
import { repair } from "./repair/shape.js";
import { joinBytes } from "./values.js";

/** Metres in each. */
export const UNITS = { m: 1, cm: 0.01, mm: 0.001, um: 1e-6, km: 1000, in: 0.0254, ft: 0.3048 } as const;

export type LengthUnit = keyof typeof UNITS;

export interface ReadRequest {
  readonly unit?: LengthUnit | number | undefined;
  readonly format?: GeometryFormat | undefined;
  readonly dimension?: 2 | 3 | undefined;
  readonly names?: string | undefined;
}

export interface Imported {
  readonly shape: ImportedShape;
  readonly notes: readonly string[];
  /** By wall, where the file gives them. */
  readonly emissivities: ReadonlyMap<string, number>;
  /** m, along each axis. */
  readonly size: readonly number[];
}

const STAGE = "Reading the geometry";

export async function readShape(source: string | Uint8Array, request: ReadRequest, job: Job): Promise<Imported> {
  const path = typeof source === "string" ? source : undefined;
  const label = path === undefined ? "The geometry" : `"${path}"`;
  const bytes = typeof source === "string" ? await bytesOf(source, label, job) : source;
  checkSize(bytes.length, label);
  // A Buffer's slice() shares its memory, unlike that of a plain array of bytes.
  const plain = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  const { mesh, format } = await parse({ bytes: plain, path, label }, request.format, request.names);
  await job.checkpoint(STAGE, 0.2);

  const { unit = "m", dimension } = request;
  const scale = typeof unit === "number" ? unit : UNITS[unit];
  const { size, ...shape } = await job.run(STAGE, repair(mesh, { label, scale, dimension }));
  const origin = `${FORMATS[format].title} ${path === undefined ? "data" : `file "${basename(path)}"`}`;
  const inUnit = typeof unit === "number" ? `units of ${formatNumber(unit)} m` : unit === "in" ? "inches" : unit;
  const reading = request.unit === undefined ? "read in m since no unit was given" : `read in ${inUnit}`;
  const description = `${origin}, ${reading}: ${size.map((length) => formatNumber(length, 4)).join(" × ")} m`;
  const walls = new Set(shape.walls.names);
  const emissivities = new Map([...mesh.emissivities].filter(([name]) => walls.has(name)));
  return { shape: { ...shape, description }, notes: mesh.notes, emissivities, size };
}

async function bytesOf(path: string, label: string, job: Job): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of readBytes(path)) {
    checkSize((length += chunk.length), label);
    chunks.push(chunk);
    await job.checkpoint(STAGE, 0);
  }
  return joinBytes(chunks);
}

function checkSize(bytes: number, label: string): void {
  if (bytes <= LIMITS.geometryBytes) return;
  const fault = `${label} is larger than the limit of ${formatBytes(LIMITS.geometryBytes)}.`;
  throw new HohlraumError("too-large", `${fault} Export a coarser mesh, without results.`);
}
