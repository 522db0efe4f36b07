// `hohlraum export`. Nothing is written until every notebook has run.
import { basename, join, resolve } from "node:path";
import { namesInFolder, saveText } from "#files";
import { HohlraumError } from "../../core/errors.js";
import { formatBytes, quoted } from "../../core/words.js";
import { readNotebook } from "../format.js";
import { htmlDocument, type Page } from "../report/document.js";
import { exportedPage, type ExportedPage } from "./page.js";
import { INDEX, indexOf, inSite, pageNameOf } from "./site.js";

type Say = (line: string) => void;

/** `path` is a notebook or a folder of them. `include` names further files for the pages to carry. */
export async function exportNotebooks(path: string, out: string, include: readonly string[], say: Say): Promise<void> {
  const names = await namesInFolder(path);
  const isPage = /\.html?$/i.test(out);
  if (names && isPage) refuse(`"${path}" is a folder, so --out must name a folder for its site, but got "${out}".`);
  if (!names && !isPage) refuse(`--out must end in .html, got "${out}".`);
  if (names) await exportSite(path, names, out, include, say);
  else await write(out, await exportedPage(await readNotebook(path), path, include), say);
}

async function exportSite(
  folder: string,
  all: string[],
  out: string,
  include: readonly string[],
  say: Say,
): Promise<void> {
  const names = all
    .filter((name) => /^[^.].*\.ipynb$/i.test(name))
    .sort(new Intl.Collator("en", { numeric: true }).compare);
  if (names.length === 0)
    refuse(`There is no .ipynb file in "${folder}". Give a notebook, or a folder that holds some.`);
  const notebooks = await Promise.all(names.map((name) => readNotebook(join(folder, name))));
  const pages = new Map<string, ExportedPage>();
  for (const [i, name] of names.entries()) {
    say(`Running ${name} (${i + 1} of ${names.length})`);
    pages.set(name, inSite(await exportedPage(notebooks[i], join(folder, name), include), names));
  }
  for (const [name, page] of pages) await write(join(out, pageNameOf(name)), page, say);
  await write(join(out, INDEX), indexOf(basename(resolve(folder)), pages), say);
}

async function write(path: string, page: Page & Partial<ExportedPage>, say: Say): Promise<void> {
  const html = htmlDocument(page);
  await saveText(resolve(path), html);
  const cargo = page.carried?.length ? `, which carries ${quoted(page.carried, Infinity)}` : "";
  say(`Wrote ${path} (${formatBytes(Buffer.byteLength(html))})${cargo}`);
}

function refuse(message: string): never {
  throw new HohlraumError("invalid-option", message);
}
