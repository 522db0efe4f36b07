// As much XML as VTK writes. A general parser will not do: the raw bytes that VTK appends are not XML.
import type { Cursor } from "../cursor.js";
import { decodeText } from "../values.js";

export interface Tag {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: Tag[];
  /** The bytes at which it starts, and at which each run of text within it does. */
  readonly at: number;
  readonly texts: number[];
}

const [CLOSE, QUOTE, APOSTROPHE] = [62, 34, 39];
const LONGEST_TAG = 1 << 16;
const ENTITIES = new Map(Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }));

/** The outermost element. Reading stops at <AppendedData>, whose content is left alone. */
export function readXml(cursor: Cursor): Tag {
  const top: Tag = { name: "", attributes: new Map(), children: [], at: 0, texts: [] };
  const open = [top];
  while (top.children.length === 0 || open.length > 1) {
    const parent = open[open.length - 1];
    parent.texts.push(cursor.at);
    if (!cursor.bytes.includes("<".charCodeAt(0), cursor.at))
      cursor.cutOff(parent === top ? "<VTKFile>" : `</${parent.name}>`);
    cursor.skipPast("<");
    const at = cursor.last;
    const text = readMarkup(cursor);
    if (/^[?!]/.test(text)) continue;
    if (text.startsWith("/")) {
      if (parent === top || text.slice(1).trim() !== parent.name) cursor.unexpected(`</${parent.name}>`, `<${text}>`);
      open.pop();
      continue;
    }
    const tag: Tag = { name: text.split(/[\s/]/, 1)[0], attributes: attributesIn(text), children: [], at, texts: [] };
    parent.children.push(tag);
    if (text.endsWith("/")) continue;
    open.push(tag);
    if (tag.name !== "AppendedData") continue;
    tag.texts.push(cursor.at);
    cursor.skipPast("</VTKFile>");
    break;
  }
  return top.children[0];
}

/** From just after a "<" to its ">". */
function readMarkup(cursor: Cursor): string {
  const { bytes, at: start } = cursor;
  if (String.fromCharCode(...bytes.subarray(start, start + 3)) === "!--") {
    cursor.skipPast("-->");
    return "!";
  }
  for (let quote = 0; quote !== 0 || bytes[cursor.at] !== CLOSE; cursor.at++) {
    const byte = bytes[cursor.at];
    if (cursor.at >= bytes.length) cursor.cutOff("the end of a tag");
    if (cursor.at > start + LONGEST_TAG) cursor.fail("a tag does not end.");
    if (byte === quote) quote = 0;
    else if (quote === 0 && (byte === QUOTE || byte === APOSTROPHE)) quote = byte;
  }
  return decodeText(bytes.subarray(start, cursor.at++));
}

function attributesIn(text: string): Map<string, string> {
  const plain = (value: string): string =>
    value.replace(/&(\w+);/g, (whole, name: string) => ENTITIES.get(name) ?? whole);
  return new Map(
    [...text.matchAll(/\s([\w:.-]+)\s*=\s*("[^"]*"|'[^']*')/g)].map(([, name, value]) => [
      name,
      plain(value.slice(1, -1)),
    ]),
  );
}

export const childrenOf = (tag: Tag | undefined, name: string): Tag[] =>
  tag?.children.filter((child) => child.name === name) ?? [];
