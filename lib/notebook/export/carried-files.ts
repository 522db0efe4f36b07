// The files that an exported page takes along.
import { posix } from "node:path";
import { tokenizer, tokTypes } from "acorn";
import { sum } from "../../core/arrays.js";
import { toBase64 } from "../../core/base64.js";
import { HohlraumError } from "../../core/errors.js";
import { checkPageBytes, folderOf } from "../folder.js";
import type { Disk, PreparedCell, Question } from "../reactive/messages.js";

export class CarriedFiles {
  /** In base64, by "question path". */
  readonly answers: Record<string, string> = {};
  readonly #notebook: string;
  readonly #disk: Disk;

  constructor(notebook: string) {
    this.#notebook = notebook;
    this.#disk = folderOf(notebook);
  }

  /** What the notebook has been seen to read. */
  addAnswers(answers: Readonly<Record<string, string>>): void {
    Object.assign(this.answers, answers);
    this.#checkSize();
  }

  get paths(): string[] {
    const paths = Object.keys(this.answers).flatMap((key) => /^(?:bytes|module) (.*)/s.exec(key)?.[1] ?? []);
    return [...new Set(paths)].sort();
  }

  /** Another setting of an input may read another file. So each file that a cell names in full goes along too. */
  addNamedIn(cells: readonly PreparedCell[]): void {
    for (const text of new Set(cells.flatMap(({ compiled }) => (compiled ? textsIn(compiled.code) : [])))) {
      if (this.#isReadable(text)) this.add(text);
    }
  }

  /** A file, or a folder with all that is in it. */
  add(given: string): void {
    const path = posix.normalize(given.replaceAll("\\", "/")).replace(/\/$/, "");
    const kind = this.#keep("kind", path);
    if (kind === undefined) {
      throw new HohlraumError(
        "file",
        `--include: there is no "${given}" beside "${this.#notebook}". Paths start there.`,
      );
    }
    if (kind === "file") this.#keep("bytes", path);
    else for (const name of JSON.parse(this.#keep("names", path) ?? "[]") as string[]) this.add(`${path}/${name}`);
    this.#checkSize();
  }

  #isReadable(path: string): boolean {
    try {
      return String(this.#disk("kind", path)) === "file" && !posix.isAbsolute(path);
    } catch {
      return false;
    }
  }

  /** Gives the answer as text, unless it is a file's. */
  #keep(question: Question, path: string): string | undefined {
    const answer = this.#disk(question, path);
    if (answer) this.answers[`${question} ${path}`] = toBase64(answer);
    return answer && question !== "bytes" ? new TextDecoder().decode(answer) : undefined;
  }

  #checkSize(): void {
    const bytes = 0.75 * sum(Object.values(this.answers).map(({ length }) => length));
    checkPageBytes(bytes, `The files that "${this.#notebook}" would carry have`);
  }
}

function textsIn(code: string): string[] {
  const tokens = [...tokenizer(code, { ecmaVersion: "latest" })];
  const texts = tokens.filter(({ type }) => type === tokTypes.string || type === tokTypes.template);
  return texts.map((token) => String(Reflect.get(token, "value")));
}
