// The text of cells.
import type { Cell } from "./format.js";

/** The format stores text either whole or as a list of lines. */
export function joinLines(text: string | string[]): string {
  return Array.isArray(text) ? text.join("") : text;
}

export function sourceOf(cell: Cell): string {
  return joinLines(cell.source).replace(/\r\n?/g, "\n");
}

export const splitLines = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

/** The tags mean what they mean to nbconvert. */
export const hasTag = (cell: Cell, tag: "skip-execution" | "raises-exception"): boolean =>
  cell.metadata.tags?.includes(tag) ?? false;

export const isToRun = (cell: Cell): boolean =>
  cell.cell_type === "code" && sourceOf(cell).trim() !== "" && !hasTag(cell, "skip-execution");
