import { extname } from "node:path";
import { unescape } from "node:querystring";
import { parseHTML } from "linkedom";
import { HohlraumError } from "../../core/errors.js";
import { escapeMarkup } from "../../display/markup.js";
import { joinLines } from "../source.js";

/** Where a piece of Markdown comes from. */
export interface Origin {
  /** The notebook and the cell, for messages. */
  place: string;
  folder: string;
  attachments?: Partial<Record<string, Record<string, string | string[]>>>;
  /** Gives the bytes of a file, by its path from the folder. */
  read: (path: string) => Uint8Array;
}

const MEDIA_TYPES: Partial<Record<string, string>> = {
  ".avif": "image/avif",
  ".gif": "image/gif",
  ".jpeg": "image/jpeg",
  ".jpg": "image/jpeg",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".webp": "image/webp",
};

/** A comment, which is passed over, or an image's tag, whose quoted values may hold ">". */
const COMMENT_OR_IMAGE = /<!--[^]*?-->|<img\s(?:"[^"]*"|'[^']*'|[^"'>])*>/gi;

/** Puts local and attached images into the HTML itself. An image on the web becomes a link to it. */
export function inlineImages(html: string, origin: Origin): string {
  return html.replace(COMMENT_OR_IMAGE, (tag) => (tag.startsWith("<!--") ? tag : inlineImage(tag, origin)));
}

function inlineImage(tag: string, origin: Origin): string {
  const image = parseHTML(tag).document.querySelector("img");
  const attributes = new Map([...(image?.attributes ?? [])].map(({ name, value }) => [name.toLowerCase(), value]));
  const source = attributes.get("src");
  if (!source || source.startsWith("data:")) return tag;
  if (/^(https?:)?\/\//i.test(source)) {
    return `<a href="${escapeMarkup(source)}">${escapeMarkup(attributes.get("alt") || source)}</a>`;
  }
  const name = unescape(source);
  const attachment = /^attachment:(.*)/.exec(name);
  attributes.set("src", attachment ? readAttachment(attachment[1], origin) : readImage(name, origin));
  return `<img ${[...attributes].map(([key, value]) => `${key}="${escapeMarkup(value)}"`).join(" ")}>`;
}

function readAttachment(name: string, { attachments, place }: Origin): string {
  const found = Object.entries(attachments?.[name] ?? {}).find(([type]) => type.startsWith("image/"));
  if (!found) throw new HohlraumError("invalid-notebook", `${place}: no image "${name}" is attached. Attach it again.`);
  const [type, content] = [found[0], joinLines(found[1])];
  // Some editors attach SVG as text, and others in base64.
  return `data:${type};base64,${content.includes("<") ? Buffer.from(content).toString("base64") : content}`;
}

function readImage(name: string, { folder, place, read }: Origin): string {
  const path = name.replace(/(\.\w+)[?#].*$/, "$1");
  const type = MEDIA_TYPES[extname(path).toLowerCase()];
  if (!type) {
    const known = Object.keys(MEDIA_TYPES).join(", ");
    throw new HohlraumError("file", `${place}: "${name}" is not an image that a page can show. Use one of ${known}.`);
  }
  try {
    return `data:${type};base64,${Buffer.from(read(path)).toString("base64")}`;
  } catch (cause) {
    const reason = cause instanceof HohlraumError ? cause.message : `Paths start at "${folder}".`;
    throw new HohlraumError("file", `${place}: cannot read the image "${name}". ${reason}`, { cause });
  }
}
