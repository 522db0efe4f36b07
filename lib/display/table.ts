// Arquero tables that show and save themselves. What their verbs derive from them does so too.
import { loadArquero } from "#libraries";
import type { ColumnTable } from "arquero";
import { lazy } from "../core/lazy.js";
import { counted, formatNumber } from "../core/words.js";
import type { CsvOptions } from "../formats/csv-writing.js";
import { INSPECT, printOrShow } from "./displayable.js";
import { escapeMarkup } from "./markup.js";
import { DISPLAY, type MimeBundle } from "./protocol.js";
import { saveTable } from "./table-export.js";

/** An [Arquero](https://idl.uw.edu/arquero/) table. */
export interface Table extends ColumnTable {
  /** Writes the rows as CSV, filtered and in order, making the folder if need be. In a browser it offers a download. */
  save(path: string, options?: CsvOptions): Promise<void>;
}

export type Columns = Readonly<Record<string, Float64Array | (number | string | boolean)[]>>;

const ROWS_SHOWN = 20;

const shownTable = lazy(
  () =>
    class ShownTable extends loadArquero().ColumnTable {
      [DISPLAY](): MimeBundle {
        return bundleOf(this);
      }

      [INSPECT](): string {
        return printOrShow(asText(preview(this)), () => bundleOf(this));
      }

      override toString(): string {
        return asText(preview(this));
      }

      save(path: string, options?: CsvOptions): Promise<void> {
        return saveTable(this, path, options);
      }
    },
);

export function tableOf(columns: Columns): Table {
  return new (shownTable())({ ...columns });
}

/** A table from rows that each have all the given keys. */
export function tableOfRows<Key extends string>(
  rows: readonly Record<Key, number | string>[],
  keys: readonly Key[],
): Table {
  return tableOf(Object.fromEntries(keys.map((key) => [key, rows.map((row) => row[key])])));
}

export function bundleOf(table: ColumnTable): Required<Pick<MimeBundle, "text/plain" | "text/html">> {
  const shown = preview(table);
  return { "text/plain": asText(shown), "text/html": asHtml(shown) };
}

interface Preview {
  readonly columns: readonly { name: string; isNumeric: boolean; cells: string[] }[];
  /** Says what is left out, if anything is. */
  readonly note: string;
}

/** All the rows as text, under their headings. It does without Arquero. */
export function alignedLines(columns: Readonly<Record<string, readonly (number | string)[]>>): string[] {
  const shown = Object.entries(columns).map(([name, values]) => columnOf(name, values));
  return asText({ columns: shown, note: "" }).split("\n");
}

function columnOf(name: string, values: readonly unknown[]): Preview["columns"][number] {
  const cells = values.map((value) =>
    typeof value !== "number" ? String(value) : Number.isNaN(value) ? "" : formatNumber(value),
  );
  return { name, isNumeric: values.some((value) => typeof value === "number"), cells };
}

function preview(table: ColumnTable): Preview {
  const rows = table.objects({ limit: ROWS_SHOWN }) as Record<string, unknown>[];
  const valuesOf = (name: string): unknown[] => rows.map((row) => row[name]);
  const columns = table.columnNames().map((name) => columnOf(name, valuesOf(name)));
  const hidden = table.numRows() - rows.length;
  return { columns, note: hidden > 0 ? `… and ${counted(hidden, "more row")}` : "" };
}

function asText({ columns, note }: Preview): string {
  const padded = columns.map(({ name, isNumeric, cells }) => {
    const width = Math.max(...[name, ...cells].map((cell) => cell.length));
    return [name, ...cells].map((cell) => (isNumeric ? cell.padStart(width) : cell.padEnd(width)));
  });
  const lines = (padded.at(0) ?? []).map((_, row) => padded.map((column) => column[row]).join("  "));
  return [...lines, note].join("\n").trimEnd();
}

function asHtml({ columns, note }: Preview): string {
  const line = (tag: string, text: (column: Preview["columns"][number]) => string): string => {
    const cells = columns.map((column) => {
      const style = `text-align: ${column.isNumeric ? "right" : "left"}; padding: 0.2em 0.7em`;
      return `<${tag} style="${style}">${escapeMarkup(text(column))}</${tag}>`;
    });
    return `<tr>${cells.join("")}</tr>`;
  };
  const body = (columns.at(0)?.cells ?? []).map((_, row) => line("td", ({ cells }) => cells[row]));
  const table = `<table style="font-variant-numeric: tabular-nums"><thead>${line("th", ({ name }) => name)}</thead><tbody>${body.join("")}</tbody></table>`;
  return `<div style="overflow-x: auto">${table}${note && `<p>${note}</p>`}</div>`;
}
