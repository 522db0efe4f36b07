// A table with a row for each point, and columns of coordinates and values.
import { HohlraumError } from "../../core/errors.js";
import type { Steps } from "../../core/job.js";
import { lazy } from "../../core/lazy.js";
import { counted } from "../../core/words.js";
import { Cloud } from "../../mesh/mapping/cloud.js";
import type { Splitter } from "../csv-reading.js";
import { parseNumber } from "../geometry/values.js";
import { encodingOf } from "../text-reading.js";
import { cellsOf, findHeader, scaleOf, type Header } from "./csv-header.js";
import type { FieldData, FieldFile } from "./data.js";

export interface TableRequest {
  readonly label: string;
  /** Metres in the unit of the coordinates, if it was given. */
  readonly scale: number | undefined;
  readonly coordinates: readonly string[] | undefined;
}

interface Column {
  readonly values: number[];
  badText?: string;
}

/** A number whose comma cannot be one between thousands, as that of "1,234" might. */
const DECIMAL_COMMA = /(?<![\d.,])(?:(?:0|\d{4,}),\d+|\d+,(?:\d{1,2}|\d{4,}|\d{3}(?=e)))(?![\d.,])/i;

export function* readCsvFields(bytes: Uint8Array, request: TableRequest, split: Splitter): Steps<FieldFile> {
  const { label, coordinates } = request;
  const lines = new TextDecoder(encodingOf(bytes))
    .decode(bytes)
    .replace("\x1a", "")
    .split(/\r*\n|\r/);
  const header = findHeader(lines, coordinates, split, label);
  const { names, axes } = header;
  const { rows, columns } = yield* readRows(lines, header, split, label);
  const placeIn =
    (column: number) =>
    (site: number): string =>
      `${label}, row ${rows[site]}, column "${names[column]}"`;

  const points = new Float64Array(3 * rows.length);
  axes.forEach((column, axis) => {
    if (column < 0) return;
    const { values, badText } = columns[column];
    const bad = values.findIndex((value) => !(Math.abs(value) <= 1e15));
    if (bad >= 0) refuseValue(placeIn(column)(bad), badText ?? String(values[bad]));
    const scale = scaleOf(names[column], request.scale, label);
    values.forEach((value, site) => (points[3 * site + axis] = scale * value));
  });
  const support = lazy(() => new Cloud(points));
  const absentAxes = [0, 1, 2].filter((axis) => axes[axis] < 0);
  const fields = names.flatMap((name, column) => {
    const { values, badText } = columns[column];
    const data = lazy((): FieldData => ({
      support: support(),
      values: Float64Array.from(values),
      absentAxes,
      placeOf: placeIn(column),
      badText,
    }));
    return name === "" || axes.includes(column) ? [] : [[name, data] as const];
  });
  const along = axes.filter((column) => column >= 0).map((column) => `"${names[column]}"`);
  return { contents: `${counted(rows.length, "point")} at ${along.join(", ")}`, fields: new Map(fields) };
}

export function refuseValue(place: string, text: string): never {
  const remedy = /\d,\d/.test(text)
    ? "Write numbers with one decimal mark, and nothing between thousands."
    : "Mend the file, or export it again.";
  throw new HohlraumError(
    "file",
    `${place}: expected a finite number, but found ${text === "" ? "nothing" : JSON.stringify(text.slice(0, 40))}. ${remedy}`,
  );
}

/** `rows` has the number of each in the file. A column of words does no harm until it is asked for. */
function* readRows(
  lines: readonly string[],
  { line: first, names, separator }: Header,
  split: Splitter,
  label: string,
): Steps<{ rows: number[]; columns: Column[] }> {
  const hasCommas = separator !== "," || lines.some((line, i) => i > first && /"[^",]*\d,\d[^",]*"/.test(line));
  const isDecimalComma =
    hasCommas &&
    lines.some(
      (line, i) =>
        i > first && !isComment(line) && cellsOf(line, separator, split).some((cell) => DECIMAL_COMMA.test(cell)),
    );
  const numberIn = (cell: string): number =>
    isDecimalComma ? (cell.includes(".") ? NaN : parseNumber(cell.replace(",", "."))) : parseNumber(cell);
  const rows: number[] = [];
  const columns = names.map((): Column => ({ values: [] }));
  for (let line = first + 1; line < lines.length; line++) {
    if (line % 4096 === 0) yield line / lines.length;
    const cells = isComment(lines[line]) ? [] : cellsOf(lines[line], separator, split);
    const filled = cells.findLastIndex((cell) => cell !== "") + 1;
    if (filled === 0) continue;
    if (filled > names.length || cells.length < names.length) {
      const fault = `it has ${counted(filled, "value")}, but row ${first + 1} names ${counted(names.length, "column")}.`;
      throw new HohlraumError("file", `${label}, row ${line + 1}: ${fault} Mend the file, or export it again.`);
    }
    rows.push(line + 1);
    columns.forEach((column, i) => {
      const value = numberIn(cells[i]);
      column.values.push(value);
      if (!Number.isFinite(value)) column.badText ??= cells[i];
    });
  }
  if (rows.length === 0)
    throw new HohlraumError("file", `${label} has no values below its row of names. Export it again.`);
  return { rows, columns };
}

const isComment = (line: string): boolean => /^\s*[#%](?![A-Z/]+[!?/]|N\/A)/.test(line);
