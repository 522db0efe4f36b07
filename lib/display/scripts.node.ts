// The scripts that pages and outputs carry. The build bundles them into dist/page.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { keptRecently } from "../core/recent.js";

export type ScriptName = "engine" | "prose" | "viewer" | "editor" | "explorer" | "pointer" | "turning";

export const pageScript: (name: ScriptName) => string = keptRecently(Infinity, (name: ScriptName) =>
  readFileSync(new URL(`page/${name}.js`, import.meta.url), "utf8"),
);

/** Text as gzip in base64, which is a third as long as a script, and safe anywhere in HTML. */
export function packText(text: string): string {
  const { gzipSync } = createRequire(import.meta.url)("node:zlib") as typeof import("node:zlib");
  return gzipSync(text).toString("base64");
}
