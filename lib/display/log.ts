import { rewriteLine } from "#terminal";

/** Writes a line to the console. In a terminal the progress bar may stand on that line, and is cleared first. */
export function logLine(line: string): void {
  rewriteLine("");
  console.log(line);
}
