// The settings file of a set of exchange factors: how they were made, for which mesh, and sums to check them by.
// docs/files.md describes it. Raise VERSION with any change that an older reader would misread.
import * as v from "valibot";
import { HohlraumError, type Warning } from "../core/errors.js";
import { lazy } from "../core/lazy.js";
import type { MeshElement } from "../result/elements.js";
import type { Method } from "../transport/transport.js";
import { readText } from "./text-reading.js";

export const FORMAT = "hohlraum exchange factors";
export const VERSION = 1;

/** The sum of a row of one matrix, and the same with a different weight for each column. */
export type RowCheck = readonly [sum: number, weighted: number];

/** A face or a cell, as far as it identifies the mesh. */
export interface PlacedElement extends MeshElement {
  /** Of a face: the unit vector into the space. */
  readonly normal?: readonly number[];
  /** Of a cell, in 1/m. */
  readonly extinction?: number;
}

/** Where the radiation from an element of an open scene ends, by the smoothed factors. The shares sum to 1. */
export interface Escape {
  /** At the faces and cells of the matrices. */
  readonly intercepted: number;
  readonly surroundings: number;
  /** At the backs of one-sided walls, which count as surroundings. */
  readonly backs: readonly (readonly [wall: string, share: number])[];
}

export interface StoredElement extends PlacedElement {
  readonly checks: { readonly surface: RowCheck; readonly gas: RowCheck };
  readonly escape?: Escape;
}

/** The standard error of the factor between two whole walls or regions. */
export type StoredError = readonly [from: string, to: string, error: number];

/** What is saved beside the four matrices. */
export interface FactorSettings {
  readonly format: string;
  readonly version: number;
  /** The version of the package that wrote it. */
  readonly hohlraum: string;
  /** A digest of the factors and their mesh. It is also in the name of each file of the set. */
  readonly id: string;
  readonly kind: "raw" | "smoothed";
  readonly method: Method;
  readonly mesh: { readonly dimension: number; readonly cells: number; readonly faces: number };
  /** The geometry, walls and media when the factors were saved. These three are for people to read. */
  readonly geometry: Readonly<Record<string, unknown>>;
  readonly walls: readonly Readonly<Record<string, unknown>>[];
  readonly media: readonly Readonly<Record<string, unknown>>[];
  readonly warnings: readonly Warning[];
  /** Only sampled factors have them. */
  readonly standardErrors?: readonly StoredError[];
  /** The faces on planes of symmetry. */
  readonly symmetry: readonly PlacedElement[];
  /** The rows and columns of the matrices. */
  readonly surfaces: readonly StoredElement[];
  readonly gas: readonly StoredElement[];
}

const schema = lazy(() => {
  const [number, text] = [v.number(), v.string()];
  const notes = v.record(text, v.unknown());
  const check = v.tuple([number, number]);
  const placed = {
    kind: v.picklist(["face", "cell"]),
    index: number,
    name: text,
    side: v.exactOptional(v.picklist(["front", "back"])),
    ...{ x: number, y: number, z: v.exactOptional(number), size: number },
    normal: v.exactOptional(v.array(number)),
    extinction: v.exactOptional(number),
  };
  const escape = v.object({ intercepted: number, surroundings: number, backs: v.array(v.tuple([text, number])) });
  const elements = v.array(
    v.object({ ...placed, checks: v.object({ surface: check, gas: check }), escape: v.exactOptional(escape) }),
  );
  return v.object({
    ...{ format: text, version: number, hohlraum: text, id: text },
    kind: v.picklist(["raw", "smoothed"]),
    method: v.object({ name: text, description: text, settings: v.record(text, v.union([number, text])) }),
    mesh: v.object({ dimension: number, cells: number, faces: number }),
    ...{ geometry: notes, walls: v.array(notes), media: v.array(notes) },
    warnings: v.array(v.object({ code: v.custom<Warning["code"]>((code) => v.is(text, code)), message: text })),
    standardErrors: v.exactOptional(v.array(v.tuple([text, text, number]))),
    symmetry: v.array(v.object(placed)),
    surfaces: elements,
    gas: elements,
  });
});

/** JSON with one line for each item of a list, so that it can be read and compared. */
export function settingsText(settings: FactorSettings): string {
  const entries = Object.entries(settings).map(([key, value]: [string, unknown]) => {
    const lines = Array.isArray(value) ? value.map((item) => `    ${JSON.stringify(item)}`) : [];
    return `  "${key}": ${lines.length > 0 ? `[\n${lines.join(",\n")}\n  ]` : JSON.stringify(value)}`;
  });
  return `{\n${entries.join(",\n")}\n}\n`;
}

export async function readSettings(path: string): Promise<FactorSettings> {
  const refuse = (fault: string, remedy = "Restore it, or save the factors again."): never => {
    throw new HohlraumError("file", `"${path}" ${fault}. ${remedy}`);
  };
  const parsed = v.safeParse(v.pipe(v.string(), v.parseJson()), await readText(path));
  if (!parsed.success) return refuse(`is damaged or cut off (${parsed.issues[0].message.replace(/\s+/g, " ")})`);
  const json = parsed.output;
  if (!v.is(v.object({ format: v.literal(FORMAT), version: v.number() }), json)) {
    return refuse("does not hold the settings of exchange factors", "Give a file that factors.save() wrote.");
  }
  if (json.version > VERSION) {
    refuse(`is in version ${json.version} of the format, and this Hohlraum reads version ${VERSION}`, "Update it.");
  }
  const { success, output, issues } = v.safeParse(schema(), json, { abortEarly: true });
  if (!success) return refuse(`is damaged at ${v.getDotPath(issues[0]) ?? "its start"} (${issues[0].message})`);
  if (digestOf(output) !== output.id) refuse("has been edited: its method, elements or sums no longer match its id");
  return output;
}

/**
 * Eight hexadecimal digits that tell one set of factors from another (32-bit FNV-1a). What changes no factor is left
 * out, such as threads and temperatures, so saving the same factors twice makes one set.
 */
export function digestOf(settings: Omit<FactorSettings, "format" | "version" | "hohlraum" | "id">): string {
  const { kind, method, mesh, standardErrors, symmetry, surfaces, gas } = settings;
  const resolution = { ...method.settings, threads: undefined };
  const text = JSON.stringify([kind, method.name, resolution, mesh, standardErrors, symmetry, surfaces, gas], inOrder);
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}

/** Tools that tidy JSON may sort its keys. */
function inOrder(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
