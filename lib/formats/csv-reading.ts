// Cells and numbers as spreadsheets write them.
export const SEPARATORS = [",", ";", "\t", "|"] as const;

export type Splitter = (line: string, separator: string) => string[];

/** Loads the parser, and gives the function that splits one line into cells. */
export async function loadSplitter(): Promise<Splitter> {
  const { default: Papa } = await import("papaparse");
  return (line, delimiter) => {
    // The parser is strict about spaces outside quotation marks, and no label depends on them.
    const tight = line.replaceAll(/(?<! ) +"/g, '"').replace(/" +$/, '"');
    return Papa.parse<string[]>(tight, { delimiter, newline: "\n" }).data.at(0) ?? [];
  };
}

const DECIMAL = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;

/**
 * A share as "0.25", "0,25", "2,5E-01" or "25 %", or NaN if the cell holds anything else.
 * A share has no thousands to separate, so a comma can only be its decimal mark.
 */
export function parseShare(cell: string): number {
  if (DECIMAL.test(cell)) return Number(cell);
  const plain = cell.trim().replace(",", ".").replaceAll("\u2212", "-");
  const digits = plain.replace(/\s*%$/, "");
  return DECIMAL.test(digits) ? Number(digits) / (digits === plain ? 1 : 100) : NaN;
}
