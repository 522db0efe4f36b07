import { inspect, types } from "node:util";
import type { ErrorReport } from "../format.js";
import { CellSyntaxError } from "./parse.js";

/** A line of a cell, counted from 1. */
export interface Place {
  cell: number;
  line: number;
}

/** The file name under which a cell's code appears in stack traces. */
export function cellFilename(cell: number): string {
  return `<cell ${cell}>`;
}

/** Two lines of a traceback: where something happened, and what is written there. */
export function quote(place: string, line: number, source: string | undefined): string[] {
  const text = source?.split("\n")[line - 1]?.trim();
  return [`  at ${place}, line ${line}`, ...(text ? [`      ${text}`] : [])];
}

/** Describes what a cell threw. Of the stack it keeps the frames in cells, since only those are the user's to mend. */
export function reportError(thrown: unknown, running: Place, sources: ReadonlyMap<number, string>): ErrorReport {
  const error = types.isNativeError(thrown) || thrown instanceof Error ? thrown : undefined;
  const ename = error?.name ?? "Error";
  const evalue = error?.message ?? (typeof thrown === "string" ? thrown : inspect(thrown));
  const places = error instanceof CellSyntaxError ? [{ ...running, line: error.line }] : placesIn(error?.stack ?? "");
  // A stack may be cut short, or begin in a callback.
  if (!places.some(({ cell }) => cell === running.cell)) places.push(running);
  const frames = places.flatMap(({ cell, line }) => quote(`cell ${cell}`, line, sources.get(cell)));
  const cause = error?.cause instanceof Error && !evalue.includes(error.cause.message) ? error.cause : undefined;
  const causes = cause ? [`Caused by ${cause.name}: ${cause.message}`] : [];
  return { ename, evalue, traceback: [`${ename}: ${evalue}`, ...frames, ...causes] };
}

function placesIn(stack: string): Place[] {
  const frames = [...stack.matchAll(/^ +at .*<cell (\d+)>:(\d+):\d+\)?$/gm)];
  return frames
    .map(([, cell, line]) => ({ cell: Number(cell), line: Number(line) }))
    .filter(({ cell, line }, i, all) => i === 0 || cell !== all[i - 1].cell || line !== all[i - 1].line);
}
