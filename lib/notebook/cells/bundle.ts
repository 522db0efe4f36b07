import { inspect } from "#inspect";
import { toBase64 } from "../../core/base64.js";
import { DISPLAY } from "../../display/protocol.js";
import type { Bundle } from "../format.js";

function isDisplayable(value: unknown): value is { [DISPLAY](): unknown } {
  return typeof (value as Record<symbol, unknown> | null | undefined)?.[DISPLAY] === "function";
}

/** How a value shows: by its own display method, which may be asynchronous, or else as the console would print it. */
export function bundleOf(value: unknown): Bundle | Promise<Bundle> {
  if (!isDisplayable(value)) return { "text/plain": typeof value === "string" ? value : inspect(value) };
  const bundle = value[DISPLAY]();
  return bundle instanceof Promise ? bundle.then(checkBundle) : checkBundle(bundle);
}

/** Returns a plain copy that is fit to be stored in a notebook. */
export function checkBundle(bundle: unknown): Bundle {
  if (typeof bundle !== "object" || bundle === null || Array.isArray(bundle)) {
    throw new TypeError(`A display must be an object such as { "text/plain": "…" }, got ${inspect(bundle)}.`);
  }
  const entries = Object.entries(bundle).filter(([, content]) => content !== undefined);
  return Object.fromEntries(entries.map(([type, content]) => [type, checkContent(type, content)]));
}

function checkContent(type: string, content: unknown): unknown {
  if (/^application\/(.*\+)?json$/.test(type)) return JSON.parse(JSON.stringify(content));
  if (content instanceof Uint8Array) return toBase64(content);
  if (typeof content === "string") return content;
  throw new TypeError(`The "${type}" of a display must be a string or bytes, got ${inspect(content)}.`);
}

/** Whether a bundle shows nothing, as that of a finished progress bar. */
export function isBlank(bundle: Bundle): boolean {
  return Object.values(bundle).every((content) => content === "");
}
