import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import katex from "katex";
import { HohlraumError } from "../../core/errors.js";
import { requireOwn } from "../package.js";

/** Typesets TeX. The definitions that it makes with `\gdef` or `\newcommand` are added to `macros`. */
export function typeset(tex: string, displayMode: boolean, macros: Record<string, string>, place: string): string {
  try {
    return katex.renderToString(tex, { displayMode, macros, globalGroup: true, strict: false });
  } catch (cause) {
    const reason = cause instanceof katex.ParseError ? cause.rawMessage : String(cause);
    const message = `${place}: cannot typeset "${tex.trim()}" (${reason}). Mend it, or write a dollar sign as \\$.`;
    throw new HohlraumError("invalid-notebook", message, { cause });
  }
}

/** KaTeX's style sheet with its fonts inside, since few phones have a font that can stretch a bracket. */
export function mathematicsStyle(): string {
  const sheet = requireOwn.resolve("katex/dist/katex.min.css");
  return readFileSync(sheet, "utf8").replace(/src:url\((fonts\/[^)]+\.woff2)\)[^;}]*/g, (_, font: string) => {
    return `src:url(data:font/woff2;base64,${readFileSync(join(dirname(sheet), font), "base64")}) format("woff2")`;
  });
}
