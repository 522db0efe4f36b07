// What the editor asks of its server. The server runs no cell: it compiles, reads and saves.
import { basename } from "node:path";
import * as v from "valibot";
import { packText, pageScript } from "#scripts";
import { checked, oneOf } from "../../core/checking.js";
import { HohlraumError } from "../../core/errors.js";
import { escapeMarkup } from "../../display/markup.js";
import { folderOf } from "../folder.js";
import { parseNotebook, type Cell, type Notebook } from "../format.js";
import { engineScript, prepareCell } from "../prepare.js";
import { QUESTIONS, type Disk, type PreparedCell } from "../reactive/messages.js";
import { htmlDocument } from "../report/document.js";
import { Prose } from "../report/prose.js";
import { isToRun, sourceOf } from "../source.js";
import type { StoredNotebook } from "./stored-notebook.js";

/** Text is a page, bytes are a file's, undefined is a file that is not there, and all else is sent as JSON. */
type Reply = string | Uint8Array | object | undefined;

export type Route = (query: URLSearchParams, body: Uint8Array) => Reply | Promise<Reply>;

/** A cell as the editor needs it: compiled, rendered, or neither. */
export interface Readied {
  readonly code?: PreparedCell;
  readonly html?: string;
}

/** By method and path. Each body is a whole notebook. */
export function routesFor(stored: StoredNotebook): Map<string, Route> {
  const disk = folderOf(stored.path);
  const notebookIn = (body: Uint8Array): Notebook => parseNotebook(body, "The page's notebook");
  const required = (query: URLSearchParams, name: string): string =>
    checked(v.string("given"), query.get(name), "The request", name);
  return new Map<string, Route>([
    ["GET /", () => editorPage(basename(stored.path))],
    ["GET /notebook", () => stored.read()],
    [
      "PUT /notebook",
      async (query, body) => ({ revision: await stored.save(notebookIn(body), required(query, "revision")) }),
    ],
    ["POST /copy", async (_, body) => ({ name: await stored.saveCopy(notebookIn(body)) })],
    ["POST /cells", (_, body) => readyCells(notebookIn(body), stored.path, disk)],
    [
      "GET /file",
      (query) =>
        disk(checked(oneOf(QUESTIONS), query.get("question"), "The request", "question"), required(query, "path")),
    ],
  ]);
}

function editorPage(name: string): string {
  const script = { code: pageScript("editor"), data: { name, engine: packText(engineScript(true)) } };
  return htmlDocument({ title: name, body: "<main></main>", script, hasMathematics: true, isServed: true });
}

/** All at once, since a cell may use the TeX macros of those above it. */
function readyCells({ cells }: Notebook, path: string, disk: Disk): Readied[] {
  const prose = new Prose(path, (file) => {
    const bytes = disk("bytes", file);
    if (bytes) return bytes;
    throw new HohlraumError("file", "Paths start at the notebook's folder.");
  });
  const ready = (cell: Cell, number: number): Readied => {
    if (cell.cell_type === "code") return isToRun(cell) ? { code: prepareCell("", number, sourceOf(cell)) } : {};
    try {
      return { html: prose.renderCell(cell, number) };
    } catch (error) {
      if (!(error instanceof HohlraumError)) throw error;
      return { html: `<pre class="output error">${escapeMarkup(error.message)}</pre>` };
    }
  };
  return cells.map((cell, index) => ready(cell, index + 1));
}
