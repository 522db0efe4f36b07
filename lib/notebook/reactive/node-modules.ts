// As much of Node's own modules as a notebook needs for its data, so that the same cells run in Jupyter and in a page.
import * as path from "pathe";
import { toBase64 } from "../../core/base64.js";
import { HohlraumError } from "../../core/errors.js";
import { FOLDER, type Files } from "./files.js";

type Place = string | URL;
type Encoding = string | { encoding?: string | null } | null | undefined;

const pathOf = (place: Place): string => (place instanceof URL ? decodeURIComponent(place.pathname) : place);

/** Stands for a `Buffer`. */
class Bytes extends Uint8Array {
  override toString(encoding = "utf8"): string {
    if (encoding === "base64") return toBase64(this);
    // To a TextDecoder, "latin1" means Windows-1252.
    if (/^(latin1|binary)$/.test(encoding)) return Array.from(this, (byte) => String.fromCharCode(byte)).join("");
    return new TextDecoder(encoding.replace(/^utf16/, "utf-16"), { ignoreBOM: true }).decode(this);
  }
}

/** By their names, without "node:". */
export function nodeModules(files: Files): Record<string, object> {
  const operations = fileOperations(files);
  const entries = Object.entries(operations) as [string, (...args: unknown[]) => unknown][];
  const promises = Object.fromEntries(
    entries.map(([name, act]) => [name, (...args: unknown[]) => new Promise((resolve) => resolve(act(...args)))]),
  );
  const fs = {
    ...Object.fromEntries(entries.map(([name, act]) => [`${name}Sync`, act])),
    existsSync: (place: Place) => files.kindOf(pathOf(place)) !== undefined,
    promises,
  };
  const resolve = (...parts: string[]): string => path.resolve(FOLDER, ...parts);
  return {
    fs,
    "fs/promises": promises,
    os: { tmpdir: () => "/tmp", EOL: "\n" },
    path: { ...path, resolve },
    url: { fileURLToPath: (url: Place) => pathOf(new URL(url)) },
  };
}

function fileOperations(files: Files): Record<string, (place: Place, ...rest: never[]) => unknown> {
  let temporaries = 0;
  return {
    readFile(place, options: Encoding) {
      const encoding = typeof options === "string" ? options : options?.encoding;
      const bytes = new Bytes(asNodeDoes(() => files.read(pathOf(place))));
      return encoding ? bytes.toString(encoding) : bytes;
    },
    readdir: (place) => asNodeDoes(() => files.list(pathOf(place))),
    writeFile: (place, contents: string | Uint8Array) => files.write(pathOf(place), contents),
    mkdir: (place) => files.makeFolder(pathOf(place)),
    mkdtemp(prefix) {
      const folder = pathOf(prefix) + String(++temporaries).padStart(6, "0");
      files.makeFolder(folder);
      return folder;
    },
    rm: (place) => files.remove(pathOf(place)),
  };
}

/** Code that reads files looks for Node's own code on an error. */
function asNodeDoes<Value>(read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof HohlraumError ? Object.assign(new Error(error.message), { code: "ENOENT" }) : error;
  }
}
