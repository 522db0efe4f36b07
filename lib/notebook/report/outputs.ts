import { stripVTControlCharacters } from "#inspect";
import { toBase64 } from "../../core/base64.js";
import { escapeMarkup } from "../../display/markup.js";
import type { Bundle, Output } from "../format.js";

const IMAGE_TYPES = ["image/svg+xml", "image/png", "image/jpeg", "image/gif", "image/webp"];

/** One output as HTML. Only what a value offers as HTML or Markdown is taken as markup. */
export function renderOutput(output: Output, renderMarkdown: (source: string) => string): string {
  if (output.output_type === "stream") return renderText(lastOverwrites(output.text), output.name);
  if (output.output_type === "error") return renderText(output.traceback.join("\n"), "error");
  return renderBundle(output.data, renderMarkdown);
}

function renderBundle(bundle: Bundle, renderMarkdown: (source: string) => string): string {
  const text = (type: string): string => (typeof bundle[type] === "string" ? bundle[type] : "");
  if (text("text/html")) return `<div class="output">${text("text/html")}</div>`;
  const type = IMAGE_TYPES.find(text);
  if (type) {
    // As an image, an SVG file cannot restyle the page around it.
    const data = type === "image/svg+xml" ? toBase64(new TextEncoder().encode(text(type))) : escapeMarkup(text(type));
    return `<div class="output"><img src="data:${type};base64,${data}" alt="${escapeMarkup(text("text/plain"))}"></div>`;
  }
  const prose = text("text/markdown") || text("text/latex");
  if (prose) return `<div class="output prose">${renderMarkdown(prose)}</div>`;
  return renderText("text/plain" in bundle ? text("text/plain") : JSON.stringify(bundle, null, 2), "value");
}

function renderText(text: string, kind: string): string {
  // A parser drops a line break that directly follows <pre>.
  return `<pre class="output ${kind}">\n${escapeMarkup(stripVTControlCharacters(text))}</pre>`;
}

/** After a carriage return a terminal writes over the line, which is how counters and progress bars are drawn. */
function lastOverwrites(text: string): string {
  return text
    .split("\n")
    .map((line) => line.split("\r").findLast(Boolean) ?? "")
    .join("\n");
}
