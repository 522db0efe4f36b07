import { dirname, parse, resolve } from "node:path";
import { escapeMarkup } from "../../display/markup.js";
import { type Cell, type Executions, type Notebook, type Output, sourceOf } from "../format.js";
import { MANIFEST } from "../package.js";
import { highlight } from "./highlight.js";
import type { Origin } from "./images.js";
import { Markdown } from "./markdown.js";
import { mathematicsStyle } from "./mathematics.js";
import { renderOutput } from "./outputs.js";
import { STYLE } from "./style.js";

/** Has the browser enforce that the page fetches nothing and runs no script, whatever the outputs hold. */
const POLICY = "default-src 'none'; img-src data:; media-src data:; font-src data:; style-src 'unsafe-inline'";

/** The notebook read from `path` as one self-contained page. A `rehearsal` only looks for faults in the Markdown. */
export function renderReport(
  notebook: Notebook,
  executions: Executions,
  path: string,
  { rehearsal = false }: { rehearsal?: boolean } = {},
): string {
  const markdown = new Markdown();
  const sections = notebook.cells.map((cell, index) => {
    const origin = { place: `"${path}", cell ${index + 1}`, folder: dirname(resolve(path)), rehearsal };
    return renderCell(cell, executions.get(cell)?.outputs ?? [], markdown, origin);
  });
  const { title } = notebook.metadata;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${escapeMarkup(typeof title === "string" ? title : (markdown.title ?? parse(path).name))}</title>
<style>${markdown.hasMathematics ? mathematicsStyle() : ""}${STYLE}</style>
</head>
<body>
<main>
${sections.filter(Boolean).join("\n")}
</main>
<footer>${escapeMarkup(parse(path).base)}, run with Hohlraum ${MANIFEST.version}</footer>
</body>
</html>
`;
}

function renderCell(cell: Cell, outputs: Output[], markdown: Markdown, origin: Origin): string {
  const source = sourceOf(cell);
  if (!source.trim()) return "";
  if (cell.cell_type === "code") {
    const code = `<pre class="source"><code>${highlight(source.trimEnd(), "typescript")}</code></pre>`;
    const shown = outputs.map((output) => renderOutput(output, (text) => markdown.render(text, origin)));
    return `<section class="cell">${code}${shown.join("")}</section>`;
  }
  if (cell.cell_type === "raw") return `<pre class="raw">${escapeMarkup(source)}</pre>`;
  return `<section class="prose">${markdown.render(source, { ...origin, attachments: cell.attachments })}</section>`;
}
