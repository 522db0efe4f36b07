// Takes the rows out of any Arquero table.
import type { ColumnTable } from "arquero";
import * as v from "valibot";
import { checked, oneOf, optionsOf, type Schema } from "../core/checking.js";
import { isAccented, saveCsv, type CsvOptions, type Sheet } from "../formats/csv-writing.js";
import { supervised } from "./progress.js";

/** Judged by its methods, since it may come from the user's own copy of Arquero. */
const anyTable = (): Schema<ColumnTable> =>
  v.custom<ColumnTable>(
    (input) => typeof (input as Partial<ColumnTable> | null | undefined)?.columnNames === "function",
    "an Arquero table, such as result.cells.table()",
  );

/** @internal A table's rows as its filter and order have them. */
export function sheetOfTable(input: ColumnTable, place: string): Sheet {
  const table = checked(anyTable(), input, place, "the first argument");
  const header = table.columnNames();
  const columns = header.map((name) => table.array(name) as unknown[]);
  return {
    header,
    rowCount: header.length > 0 ? table.numRows() : 0,
    row: (index) => columns.map((column) => column[index]),
    hasAccents: [header, ...columns].some((values) => values.some(isAccented)),
  };
}

/** Writes any Arquero table as CSV, filtered and in order. Hohlraum's own tables also have this as `.save()`. */
export async function saveTable(table: ColumnTable, path: string, options: CsvOptions = {}): Promise<void> {
  const place = "Saving a table";
  const sheet = sheetOfTable(table, place);
  const ending = 'a name that ends in ".csv", ".tsv" or ".txt"';
  checked(v.pipe(v.string(ending), v.regex(/\.(csv|tsv|txt)$/i, ending)), path, place, "the path");
  const schema = optionsOf({
    separator: v.optional(v.picklist([",", ";", "\t"], '",", ";" or "\\t"')),
    decimal: v.optional(oneOf([".", ","]), "."),
  });
  const { decimal, separator = usualSeparator(path, decimal) } = checked(schema, options, place);
  await supervised({}, (job) =>
    saveCsv(path, sheet, { separator, decimal }, (share) => job.checkpoint("Saving", share)),
  );
}

function usualSeparator(path: string, decimal: string): CsvOptions["separator"] {
  if (/\.tsv$/i.test(path)) return "\t";
  return decimal === "," ? ";" : ",";
}
