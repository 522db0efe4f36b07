import katex from "katex";
import { HohlraumError } from "../../core/errors.js";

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
