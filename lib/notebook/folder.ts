// The folder of a notebook, as a page may see it: nothing outside it, even by a link, and nothing hidden.
import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { HohlraumError } from "../core/errors.js";
import { LIMITS } from "../core/limits.js";
import { formatBytes } from "../core/words.js";
import { stripTypes } from "./cells/parse.js";
import type { Disk } from "./reactive/messages.js";

const isHidden = (name: string): boolean => name.startsWith(".");

export function folderOf(notebook: string): Disk {
  const folder = realpathSync(dirname(resolve(notebook)));
  return (question, path) => {
    const file = locate(folder, path);
    if (file === undefined) return undefined;
    const stats = statSync(file);
    // Reading a pipe or a device might never end.
    const kind = stats.isFile() ? "file" : stats.isDirectory() ? "folder" : undefined;
    if (question === "kind") return kind && Buffer.from(kind);
    if (kind !== (question === "names" ? "folder" : "file")) return undefined;
    if (question === "names") return Buffer.from(JSON.stringify(readdirSync(file).filter((name) => !isHidden(name))));
    checkPageBytes(stats.size, `"${path}" has`);
    return question === "bytes" ? readFileSync(file) : asCommonJs(readFileSync(file), path);
  };
}

export function checkPageBytes(bytes: number, subject: string): void {
  if (bytes <= LIMITS.pageBytes) return;
  const sizes = `${formatBytes(bytes)}, and the limit for a page is ${formatBytes(LIMITS.pageBytes)}`;
  throw new HohlraumError("too-large", `${subject} ${sizes}. Use less data, or use Jupyter or \`hohlraum run\`.`);
}

/** The real path. It is judged as it is written too, so that a refusal does not tell whether a file exists. */
function locate(folder: string, path: string): string | undefined {
  const check = (file: string): string => {
    const way = relative(folder, file);
    const steps = way.split(sep);
    if (steps[0] === ".." || isAbsolute(way))
      refuse(`"${path}" leads outside the notebook's folder. Copy the file there.`);
    if (steps.some(isHidden)) refuse(`"${path}" is hidden, by a name that starts with a dot. Rename it.`);
    return file;
  };
  const written = check(resolve(folder, path));
  let real: string;
  try {
    real = realpathSync(written);
  } catch {
    return undefined;
  }
  return check(real);
}

function refuse(fault: string): never {
  throw new HohlraumError("file", `A page may not read this: ${fault}`);
}

function asCommonJs(bytes: Uint8Array, path: string): Uint8Array | undefined {
  const text = new TextDecoder().decode(bytes);
  try {
    if (path.endsWith(".json")) return Buffer.from(`module.exports = ${JSON.stringify(JSON.parse(text))};`);
    return /\.[cm]?[jt]s$/.test(path) ? Buffer.from(stripTypes(text, ["imports"])) : undefined;
  } catch (cause) {
    throw new HohlraumError("file", `Cannot import "${path}": ${(cause as Error).message}. Mend it.`, { cause });
  }
}
