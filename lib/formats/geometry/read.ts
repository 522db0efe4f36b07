// Reads a geometry file from start to end: its bytes, its format, and the repairs.
import { basename } from "#files";
import type { Job } from "../../core/job.js";
import { formatNumber } from "../../core/words.js";
import type { ImportedShape } from "../../geometry/drawing.js";
import { loadBytes } from "../load-bytes.js";
import { FORMATS, parse, type GeometryFormat } from "./formats.js";
import { repair } from "./repair/shape.js";

/** Metres in each. */
export const UNITS = { m: 1, cm: 0.01, mm: 0.001, um: 1e-6, km: 1000, in: 0.0254, ft: 0.3048 } as const;

export type LengthUnit = keyof typeof UNITS;

export const metresIn = (unit: LengthUnit | number): number => (typeof unit === "number" ? unit : UNITS[unit]);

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
  await job.checkpoint(STAGE, 0);
  const bytes = await loadBytes(source, label, "Export a coarser mesh, without results.", job);
  const { mesh, format } = await parse({ bytes, path, label }, request.format, request.names);
  await job.checkpoint(STAGE, 0.2);

  const { unit = "m", dimension } = request;
  const scale = metresIn(unit);
  const { size, ...shape } = await job.run(STAGE, repair(mesh, { label, scale, dimension }));
  const origin = `${FORMATS[format].title} ${path === undefined ? "data" : `file "${basename(path)}"`}`;
  const inUnit = typeof unit === "number" ? `units of ${formatNumber(unit)} m` : unit === "in" ? "inches" : unit;
  const reading = request.unit === undefined ? "read in m since no unit was given" : `read in ${inUnit}`;
  const description = `${origin}, ${reading}: ${size.map((length) => formatNumber(length, 4)).join(" × ")} m`;
  const walls = new Set(shape.walls.names);
  const emissivities = new Map([...mesh.emissivities].filter(([name]) => walls.has(name)));
  return { shape: { ...shape, description }, notes: mesh.notes, emissivities, size };
}
