// The Markdown and raw cells of one notebook, as HTML that needs no other file.
import { readFileSync } from "node:fs";
import { dirname, parse, resolve } from "node:path";
import { escapeMarkup } from "../../display/markup.js";
import type { Cell, Notebook } from "../format.js";
import { sourceOf } from "../source.js";
import { highlight } from "./highlight.js";
import { inlineImages, type Origin } from "./images.js";
import { Markdown } from "./markdown.js";

export class Prose {
  readonly #markdown = new Markdown(highlight);
  readonly #path: string;
  readonly #files: Pick<Origin, "folder" | "read">;

  /** For the notebook at `path`. Without `read`, images may be anywhere on the disk. */
  constructor(path: string, read?: Origin["read"]) {
    const folder = dirname(resolve(path));
    this.#path = path;
    this.#files = { folder, read: read ?? ((file) => readFileSync(resolve(folder, file))) };
  }

  /** Render the cells first, since it may be their first heading. */
  titleOf({ metadata: { title } }: Notebook): string {
    return typeof title === "string" ? title : (this.#markdown.title ?? parse(this.#path).name);
  }

  /** `number` counts cells from 1. */
  renderCell(cell: Exclude<Cell, { cell_type: "code" }>, number: number): string {
    if (cell.cell_type === "raw") return `<pre class="raw">${escapeMarkup(sourceOf(cell))}</pre>`;
    return `<section class="prose">${this.render(sourceOf(cell), number, cell.attachments)}</section>`;
  }

  render(source: string, number: number, attachments?: Origin["attachments"]): string {
    const place = `"${this.#path}", cell ${number}`;
    return inlineImages(this.#markdown.render(source, place), { ...this.#files, place, attachments });
  }
}
