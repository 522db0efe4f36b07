// What ties the pages of a folder together: their names, the links between them, and an index.
import { parse } from "node:path";
import { parseHTML } from "linkedom";
import { escapeMarkup } from "../../display/markup.js";
import { MANIFEST } from "../package.js";
import type { Page } from "../report/document.js";

export const INDEX = "index.html";

export function pageNameOf(notebook: string): string {
  const name = `${parse(notebook).name}.html`;
  return name.toLowerCase() === INDEX ? `${notebook}.html` : name;
}

const linkTo = (notebook: string): string => escapeMarkup(encodeURIComponent(pageNameOf(notebook)));

/** The page with a way back to the index, and with its links to the other notebooks leading to their pages. */
export function inSite<Own extends Page>(page: Own, notebooks: readonly string[]): Own {
  const body = page.body.replace(
    /(<a href=")(?:\.\/)?([^"#/]+\.ipynb)(?=["#])/gi,
    (link, start: string, target: string) => {
      const notebook = notebooks.find((each) => [each, encodeURI(each)].map(escapeMarkup).includes(target));
      return notebook ? start + linkTo(notebook) : link;
    },
  );
  return { ...page, body: `<nav><a href="${INDEX}">← Contents</a></nav>\n${body}` };
}

/** `pages` are by the names of their notebooks. */
export function indexOf(title: string, pages: ReadonlyMap<string, Page>): Page {
  const entries = [...pages].map(([notebook, page]) => {
    const opening = parseHTML(`<html><body>${page.body}</body></html>`).document.querySelector("section.prose > p");
    return `<h2><a href="${linkTo(notebook)}">${escapeMarkup(page.title)}</a></h2>${opening?.outerHTML ?? ""}`;
  });
  const list = `<section class="prose"><h1>${escapeMarkup(title)}</h1>\n${entries.join("\n")}</section>`;
  return { title, body: `<main>${list}</main>\n<footer>Made with Hohlraum ${MANIFEST.version}</footer>` };
}
