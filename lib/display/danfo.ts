// Hands a table to Danfo, which is large, and so is the user's to install.
import { loadDanfo } from "#danfo";
import type { ColumnTable } from "arquero";
import { range } from "../core/arrays.js";
import { sheetOfTable } from "./table-export.js";

// eslint-disable-next-line @typescript-eslint/ban-ts-comment -- Only this form of it reaches the declarations.
/** @ts-ignore Without Danfo installed, this is `any`. */
export type DataFrame = import("danfojs-node").DataFrame;

/** @internal */
export interface Danfo {
  DataFrame: new (rows: unknown[][], options: { columns: string[]; dtypes: string[] }) => unknown;
}

/** Danfo makes each column a property of the frame. One of these names would hide a property that it relies on. */
const RESERVED = new Set(["index", "columns", "values", "dtypes", "shape", "axis", "ndim", "config", "tensor"]);

/**
 * Copies an Arquero table into a Danfo `DataFrame`, filtered and in order. It needs `danfojs-node` or `danfojs`.
 * A column whose name Danfo needs for itself gains an underscore: `index` becomes `index_`.
 */
export function toDanfo(table: ColumnTable): DataFrame {
  const { header, rowCount, row } = sheetOfTable(table, "toDanfo()");
  const { DataFrame } = loadDanfo();
  const rows = range(rowCount).map((index) => [...row(index)]);
  // Danfo would guess from the first rows alone, and take text such as "1" for a number.
  const dtypes = header.map((_, column) => dtypeOf(rows.map((values) => values[column])));
  for (const values of rows) {
    dtypes.forEach((dtype, column) => (values[column] ??= dtype === "float32" ? NaN : null));
  }
  const free = (name: string): string => (header.includes(name) ? free(`${name}_`) : name);
  return new DataFrame(rows, { columns: header.map((name) => (RESERVED.has(name) ? free(name) : name)), dtypes });
}

/** "float32" is Danfo's only name for real numbers. It keeps them as doubles, and rounds only in a tensor. */
function dtypeOf(values: readonly unknown[]): string {
  const given = values.filter((value) => value !== null && value !== undefined);
  const isInteger = (value: unknown): boolean => typeof value === "number" && value === (value | 0);
  if (values.length > 0 && values.every(isInteger)) return "int32";
  if (given.every((value) => typeof value === "number")) return "float32";
  if (given.every((value) => typeof value === "boolean")) return "boolean";
  return given.every((value) => value instanceof Date) ? "datetime" : "string";
}
