import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { requireOwn } from "../package.js";

/** KaTeX's style sheet with its fonts inside, since few phones have a font that can stretch a bracket. */
export function mathematicsStyle(): string {
  const sheet = requireOwn.resolve("katex/dist/katex.min.css");
  return readFileSync(sheet, "utf8").replace(/src:url\((fonts\/[^)]+\.woff2)\)[^;}]*/g, (_, font: string) => {
    return `src:url(data:font/woff2;base64,${readFileSync(join(dirname(sheet), font), "base64")}) format("woff2")`;
  });
}
