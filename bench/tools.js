import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs measure.js in a fresh process, so that its first run is cold and its peak memory is its own. */
export const measure = (settings) =>
  JSON.parse(execFileSync(process.execPath, [beside("measure.js"), JSON.stringify(settings)]));
