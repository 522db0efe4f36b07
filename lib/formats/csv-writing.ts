// Writes CSV (RFC 4180) that a spreadsheet opens as it was meant, and that keeps every digit.
import { savePieces } from "#files";

export interface CsvOptions {
  /** Between cells. By default a comma; a semicolon if `decimal` is a comma; a tab in a `.tsv` file. */
  readonly separator?: "," | ";" | "\t";
  /** The decimal mark. By default a point. */
  readonly decimal?: "." | ",";
}

export interface Sheet {
  readonly header: readonly string[];
  readonly rowCount: number;
  readonly row: (index: number) => readonly unknown[];
  /** Whether any text goes beyond ASCII. Excel reads such a file as UTF-8 only if it starts with a byte-order mark. */
  readonly hasAccents: boolean;
}

/** Characters that are gathered for one write. */
const PIECE_LENGTH = 1 << 18;

export const isAccented = (value: unknown): boolean => typeof value === "string" && /[^\0-\x7f]/.test(value);

/** `progress` is told the share of the rows that is written, and may throw to stop. */
export async function saveCsv(
  path: string,
  { header, rowCount, row, hasAccents }: Sheet,
  { separator = ",", decimal = "." }: CsvOptions,
  progress: (fraction: number) => Promise<void>,
): Promise<void> {
  const field = (value: unknown): string => {
    if (typeof value !== "number") return textField(value);
    if (Number.isNaN(value)) return "";
    const digits = decimal === "." ? String(value) : String(value).replace(".", decimal);
    return decimal === separator ? `"${digits}"` : digits;
  };
  // Readers skip an empty line, so a lone empty cell is quoted.
  const line = (values: readonly unknown[]): string => `${values.map(field).join(separator) || '""'}\n`;

  async function* pieces(): AsyncGenerator<string> {
    let piece = (hasAccents ? "\uFEFF" : "") + line(header);
    for (let index = 0; index < rowCount; index++) {
      piece += line(row(index));
      if (piece.length < PIECE_LENGTH) continue;
      yield piece;
      piece = "";
      await progress(index / rowCount);
    }
    yield piece;
  }
  await savePieces(path, pieces());
}

function textField(value: unknown): string {
  if (value === null || value === undefined) return "";
  if (typeof value === "boolean" || typeof value === "bigint") return String(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "" : value.toISOString();
  const text = typeof value === "string" ? value : JSON.stringify(value);
  // A spreadsheet would run this as a formula. An apostrophe marks it as text.
  const inert = /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
  // Any separator calls for quotes, since a spreadsheet may split at another than the one that was chosen.
  return /[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
