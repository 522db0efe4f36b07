import { inspect } from "#inspect";
import type { ErrorReport } from "../format.js";

/** A line, counted from 1, of the code that was compiled as `cellFilename(cell)`. */
export interface Place {
  cell: number;
  line: number;
}

/** What the reader calls a cell, and what is written in it. */
export interface Listing {
  number: number;
  source: string;
}

/** A fault found before a cell runs. */
export class CellSyntaxError extends SyntaxError {
  /** Counted from 1. */
  readonly line: number;

  constructor(message: string, line: number) {
    super(message);
    this.line = line;
  }
}

/** The file name under which a cell's code appears in stack traces. */
export function cellFilename(cell: number): string {
  return `<cell-${cell}>`;
}

/** Two lines of a traceback: where something happened, and what is written there. */
export function quote(place: string, line: number, source: string | undefined): string[] {
  const text = source?.split("\n")[line - 1]?.trim();
  return [`  at ${place}, line ${line}`, ...(text ? [`      ${text}`] : [])];
}

/** Describes what a cell threw. Of the stack it keeps the frames in cells, since only those are the user's to mend. */
export function reportError(thrown: unknown, running: Place, sources: ReadonlyMap<number, Listing>): ErrorReport {
  // An error from another realm is no instance of this one's class.
  const isError = thrown instanceof Error || Object.prototype.toString.call(thrown) === "[object Error]";
  const error = isError ? (thrown as Error) : undefined;
  const ename = error?.name ?? "Error";
  const evalue = error?.message ?? (typeof thrown === "string" ? thrown : inspect(thrown));
  const places = error instanceof CellSyntaxError ? [{ ...running, line: error.line }] : placesIn(error?.stack ?? "");
  // A stack may be cut short, or begin in a callback.
  if (!places.some(({ cell }) => cell === running.cell)) places.push(running);
  const frames = places.flatMap(({ cell, line }) => {
    const listing = sources.get(cell);
    return listing ? quote(`cell ${listing.number}`, line, listing.source) : [];
  });
  const cause = error?.cause instanceof Error && !evalue.includes(error.cause.message) ? error.cause : undefined;
  const causes = cause ? [`Caused by ${cause.name}: ${cause.message}`] : [];
  return { ename, evalue, traceback: [`${ename}: ${evalue}`, ...frames, ...causes] };
}

/** V8 writes a frame as "at name (file)", and other engines as "name@file". */
function placesIn(stack: string): Place[] {
  const frames = [...stack.matchAll(/^(?: +at |[^\s@]*@).*<cell-(\d+)>:(\d+):\d+\)?$/gm)];
  return frames
    .map(([, cell, line]) => ({ cell: Number(cell), line: Number(line) }))
    .filter(({ cell, line }, i, all) => i === 0 || cell !== all[i - 1].cell || line !== all[i - 1].line);
}
