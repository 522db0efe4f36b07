// Saves sets of exchange factors, and edits their files as a spreadsheet or its user might.
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, temporaryFolder } from "../notebook/notebooks.js";

export async function saved(factors) {
  const folder = temporaryFolder();
  const [settings, ...matrices] = await factors.save(folder);
  return { folder, settings, matrices };
}

/** A copy of the set in version-1/, with the path of each file by the start of its name. */
export function fixture() {
  const folder = temporaryFolder();
  cpSync(join(ROOT, "test/formats/version-1"), folder, { recursive: true });
  return { folder, ...Object.fromEntries(readdirSync(folder).map((name) => [name.split("_")[0], join(folder, name)])) };
}

export const textOf = (path) => readFileSync(path, "utf8").replace(/^\uFEFF/, "");
export const edit = (path, change) => writeFileSync(path, change(textOf(path)));

/** For files in which no cell is quoted. */
export const cellsOf = (text) =>
  text
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
export const joined = (rows, separator = ",") => rows.map((cells) => `${cells.join(separator)}\n`).join("");

/** Changes the rows of a text, or the spelling of its numbers. */
export const withRows = (change) => (text) => joined(change(cellsOf(text)));
export const withNumbers = (spell, separator) => (text) =>
  joined(
    cellsOf(text).map((cells, row) => cells.map((cell, column) => (row && column ? spell(Number(cell)) : cell))),
    separator,
  );
