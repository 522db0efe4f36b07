// The files that cells see: the notebook's folder, which they can only read, under a layer in memory that takes all
// that they write. A file that is written is offered to the reader as a download.
import { basename, dirname, relative, resolve } from "pathe";
import { HohlraumError } from "../../core/errors.js";
import type { Volume } from "../../formats/files.engine.js";
import type { Disk, Question } from "./messages.js";
import type { Run } from "./run.js";

/** Where cells find the notebook's folder, which is also their working directory. */
export const FOLDER = "/notebook";

const absolute = (path: string): string => resolve(FOLDER, path);
const isWithin = (folder: string, path: string): boolean => !/^\.\.(\/|$)/.test(relative(folder, path));

export class Files implements Volume {
  readonly #disk: Disk;
  readonly #remedy: string;
  readonly #running: () => Run | undefined;
  /** By absolute path. Null stands for what has been removed. */
  readonly #layer = new Map<string, Uint8Array | "folder" | null>();
  readonly #readers = new Map<string, Run[]>();

  /** `remedy` is for a file that is missing. */
  constructor(disk: Disk, remedy: string, running: () => Run | undefined) {
    this.#disk = disk;
    this.#remedy = remedy;
    this.#running = running;
  }

  kindOf(path: string): "file" | "folder" | undefined {
    const entry = this.#entry(path);
    if (entry === undefined) return this.#text("kind", path) as "file" | "folder" | undefined;
    return entry instanceof Uint8Array ? "file" : (entry ?? undefined);
  }

  read(path: string): Uint8Array {
    const entry = this.#entry(path);
    const bytes = entry === undefined ? this.#ask("bytes", path) : entry;
    return bytes instanceof Uint8Array ? bytes.slice() : this.refuseMissing("file", path);
  }

  list(path: string): string[] {
    if (this.kindOf(path) !== "folder") this.refuseMissing("folder", path);
    const names = new Set(JSON.parse(this.#text("names", path) ?? "[]") as string[]);
    for (const [each, entry] of this.#layer) {
      if (dirname(each) === absolute(path)) names[entry ? "add" : "delete"](basename(each));
    }
    return [...names].sort();
  }

  /** A file of code in the notebook's folder, as CommonJS. */
  module(path: string): string | undefined {
    return this.#text("module", path);
  }

  write(path: string, contents: Uint8Array | string): void {
    const bytes = typeof contents === "string" ? new TextEncoder().encode(contents) : new Uint8Array(contents);
    this.makeFolder(dirname(absolute(path)));
    this.#set(absolute(path), bytes);
    this.#running()?.outputs.offer(basename(path), bytes);
  }

  makeFolder(path: string): void {
    for (let folder = absolute(path); folder !== "/"; folder = dirname(folder)) this.#set(folder, "folder");
  }

  remove(path: string): void {
    const inside = [...this.#layer.keys()].filter((each) => isWithin(absolute(path), each));
    for (const each of [absolute(path), ...inside]) this.#set(each, null);
  }

  refuseMissing(kind: string, path: string): never {
    const message = isWithin(FOLDER, absolute(path))
      ? `There is no ${kind} "${path}" beside the notebook. ${this.#remedy}`
      : `"${path}" lies outside the notebook's folder, which is all that a page may read. Move it there.`;
    throw new HohlraumError("file", message);
  }

  /** A file is an input too: the cells below the writer that have read it run again. */
  #set(path: string, entry: Uint8Array | "folder" | null): void {
    const isSame = entry instanceof Uint8Array ? haveSameBytes(entry, this.#layer.get(path)) : false;
    this.#layer.set(path, entry);
    const writer = this.#running()?.commission.number ?? Infinity;
    if (isSame || !(entry instanceof Uint8Array)) return;
    const readers = [path, dirname(path)].flatMap((each) => this.#readers.get(each) ?? []);
    for (const { commission } of readers) if (commission.number > writer) commission.onOutdated();
  }

  #entry(path: string): Uint8Array | "folder" | null | undefined {
    const run = this.#running();
    const others = (this.#readers.get(absolute(path)) ?? []).filter((each) => each !== run && !each.signal.aborted);
    if (run) this.#readers.set(absolute(path), [...others, run]);
    return this.#layer.get(absolute(path));
  }

  #ask(question: Question, path: string): Uint8Array | undefined {
    return isWithin(FOLDER, absolute(path)) ? this.#disk(question, relative(FOLDER, absolute(path)) || ".") : undefined;
  }

  #text(question: Question, path: string): string | undefined {
    const bytes = this.#ask(question, path);
    return bytes && new TextDecoder().decode(bytes);
  }
}

const haveSameBytes = (bytes: Uint8Array, other: unknown): boolean =>
  other instanceof Uint8Array && other.length === bytes.length && bytes.every((byte, i) => byte === other[i]);
