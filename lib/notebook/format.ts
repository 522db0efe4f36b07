// The .ipynb format, version 4. Every object is loose, so that what other tools stored in it survives a run.
import { readFile } from "node:fs/promises";
import * as v from "valibot";
import { HohlraumError } from "../core/errors.js";
import type { Provenance } from "../display/protocol.js";

const Text = v.union([v.string(), v.array(v.string())], "text or a list of lines");
const Dictionary = v.record(v.string(), v.unknown());

const common = {
  id: v.optional(v.string()),
  metadata: v.optional(v.looseObject({ tags: v.optional(v.array(v.string())) }), () => ({})),
  source: Text,
};

const CellSchema = v.variant("cell_type", [
  v.looseObject({ cell_type: v.literal("code"), ...common }),
  v.looseObject({
    cell_type: v.picklist(["markdown", "raw"]),
    ...common,
    attachments: v.optional(v.record(v.string(), v.record(v.string(), Text))),
  }),
]);

const NotebookSchema = v.looseObject({
  cells: v.array(CellSchema),
  metadata: v.optional(
    v.looseObject({ kernelspec: v.optional(Dictionary), language_info: v.optional(Dictionary) }),
    () => ({}),
  ),
  nbformat: v.literal(4),
  nbformat_minor: v.pipe(v.number(), v.integer(), v.minValue(0)),
});

export type Cell = v.InferOutput<typeof CellSchema>;
export type Notebook = v.InferOutput<typeof NotebookSchema>;

/** One value by media type: text, base64 for binary types, or any value for JSON types. */
export type Bundle = Record<string, unknown>;

/** An error as Jupyter stores and sends it. */
export interface ErrorReport {
  ename: string;
  evalue: string;
  traceback: string[];
}

export type StreamName = "stdout" | "stderr";

export type Output =
  | { output_type: "stream"; name: StreamName; text: string }
  | { output_type: "display_data"; data: Bundle; metadata: object }
  | { output_type: "execute_result"; data: Bundle; metadata: object; execution_count: number }
  | ({ output_type: "error" } & ErrorReport);

/** What a run adds to a code cell. The count is null for a cell that did not run. */
export interface Execution {
  execution_count: number | null;
  outputs: Output[];
  /** Only a report shows this. */
  provenance?: Provenance[];
}

/** The executions of a notebook's code cells. */
export type Executions = ReadonlyMap<Cell, Execution>;

/** Reads and checks a notebook in UTF-8 or UTF-16, with or without a byte-order mark. */
export async function readNotebook(path: string): Promise<Notebook> {
  return parseNotebook(await notebookBytes(path), path);
}

export function notebookBytes(path: string): Promise<Uint8Array> {
  return readFile(path).catch((cause: unknown) => {
    const reason = (cause as Error).message;
    throw new HohlraumError("file", `Cannot read "${path}" (${reason}). Give the path of an .ipynb file.`, { cause });
  });
}

export function parseNotebook(bytes: Uint8Array, path: string): Notebook {
  const json = parseJson(decode(bytes, path), path);
  checkVersion(json, path);
  const parsed = v.safeParse(NotebookSchema, json, { abortEarly: true });
  if (!parsed.success) throw invalid(path, describeIssue(parsed.issues[0]), "Mend it, or save it again from Jupyter.");
  checkLanguage(parsed.output, path);
  return parsed.output;
}

/** The text of the notebook with its executions, sorted and indented as Jupyter does it, so that diffs stay small. */
export function writeNotebook(notebook: Notebook, executions: Executions = new Map()): string {
  const cells = notebook.cells.map((cell) => {
    const { execution_count, outputs } = executions.get(cell) ?? {};
    return outputs ? { ...cell, execution_count, outputs } : cell;
  });
  return `${JSON.stringify({ ...notebook, cells: withIds(cells, notebook.nbformat_minor) }, sortKeys, 1)}\n`;
}

function sortKeys(_: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** From format 4.5 on, each cell must have an id of its own. */
function withIds(cells: Cell[], minorVersion: number): Cell[] {
  if (minorVersion < 5) return cells;
  const taken = new Set<string>();
  return cells.map((cell) => {
    const id = cell.id && !taken.has(cell.id) ? cell.id : crypto.randomUUID();
    taken.add(id);
    return { ...cell, id };
  });
}

function invalid(path: string, fault: string, remedy: string): HohlraumError {
  return new HohlraumError("invalid-notebook", `"${path}": ${fault}. ${remedy}`);
}

/** JSON starts with an ASCII character, so UTF-16 without a mark shows by a zero in the first two bytes. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff || second === 0) return "utf-16le";
  return first === 0xfe || first === 0 ? "utf-16be" : "utf-8";
}

function decode(bytes: Uint8Array, path: string): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw invalid(path, `the file is not valid ${encoding.toUpperCase()} text`, "Save it as UTF-8.");
  }
}

function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /at position (\d+)/.exec(message);
    const place = position ? ` at line ${text.slice(0, Number(position[1])).split("\n").length}` : "";
    const remedy = "Check that it is a whole .ipynb file, with no merge conflict in it.";
    throw invalid(path, `the file is not JSON${place} (${message.replace(/\s+/g, " ")})`, remedy);
  }
}

function checkVersion(json: unknown, path: string): void {
  if (!v.is(v.object({ nbformat: v.number() }), json) || json.nbformat === 4) return;
  const remedy = "Convert it with `jupyter nbconvert --to notebook --nbformat 4`.";
  throw invalid(path, `nbformat must be 4, got ${json.nbformat}`, remedy);
}

function checkLanguage({ metadata }: Notebook, path: string): void {
  const language = metadata.kernelspec?.language ?? metadata.language_info?.name;
  if (typeof language !== "string" || /^(type|java)script$/i.test(language)) return;
  throw invalid(path, `the language must be TypeScript, got "${language}"`, "Choose the Hohlraum kernel, and save it.");
}

function describeIssue(issue: v.BaseIssue<unknown>): string {
  const keys = (issue.path ?? []).map(({ key }) => key as string | number);
  const [list, index, ...rest] = keys;
  const inCell = list === "cells" && typeof index === "number";
  const field = (inCell ? rest : keys).join(".");
  const place = inCell ? `cell ${index + 1}${field && `: ${field}`}` : field || "the notebook";
  if (issue.received === "undefined") return `${place} is missing`;
  const expected = issue.type === "union" ? issue.message : (issue.expected ?? "a whole number");
  return `${place} must be ${expected}, got ${issue.received}`;
}
