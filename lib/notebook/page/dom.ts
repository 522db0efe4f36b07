// Small tools for the scripts of pages.
import { fromBase64 } from "../../core/base64.js";

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function addStyle(sheet: string): void {
  document.head.append(create("style", {}, sheet));
}

/** What the command has put into the page for its script. */
export function pageData(): unknown {
  return JSON.parse(document.getElementById("hohlraum-data")?.textContent ?? "");
}

/** Undoes `packText`. */
export function unpackText(packed: string): Promise<string> {
  return new Response(new Blob([fromBase64(packed)]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
