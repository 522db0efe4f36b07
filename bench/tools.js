import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs measure.js in a fresh process, so that its first run is cold and its peak memory is its own. */
export const measure = (settings) =>
  JSON.parse(execFileSync(process.execPath, [beside("measure.js"), JSON.stringify(settings)]));

/** Compiles and runs a peer, and returns the JSON that it prints; or nothing, where there is no compiler. */
export function runInC(source, values) {
  const folder = mkdtempSync(join(tmpdir(), "hohlraum-bench-"));
  try {
    const program = join(folder, "peer");
    execFileSync("cc", ["-O3", "-march=native", "-o", program, beside(source), "-lm"]);
    return JSON.parse(execFileSync(program, values.map(String)));
  } catch (error) {
    if (error.code === "ENOENT") return undefined;
    throw error;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
