import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, sep } from "node:path";
import { resolveLibrary } from "../lib/notebook/cells/modules.js";
import { quote } from "../lib/notebook/cells/traceback.js";
import type { ErrorReport } from "../lib/notebook/format.js";
import { type CompilerOptions, type Diagnostic, loadTslab, requireFromTslab } from "./tslab.js";

const GLOBALS = `declare global {
  /** Shows a value below the cell, as if it were the cell's last. */
  function display(value: unknown): void;
  interface ReadonlyArray<T> extends Copying<T, T[]> {}
  interface Array<T> extends Copying<T, T[]> {
    toSpliced(start: number, deleteCount?: number, ...items: T[]): T[];
  }
  interface Float64Array extends Copying<number, Float64Array> {}
  /** Methods that Node 20 has, and that are newer than tslab's compiler. */
  interface Copying<Item, Copy> {
    toReversed(): Copy;
    toSorted(compare?: (a: Item, b: Item) => number): Copy;
    with(index: number, value: Item): Copy;
  }
}
`;

/** Either what is wrong with a cell, or a function to call once it has run, which makes its types known. */
export type Verdict = { error: ErrorReport } | { accept: () => void };

/** Knows the types of the cells that have run, and answers Jupyter's questions about code. */
export class Checker {
  readonly #tslab = loadTslab(adjustOptions);
  #declarations = GLOBALS;

  get typescriptVersion(): string {
    return this.#tslab.typescriptVersion;
  }

  check(source: string, number: number): Verdict {
    const { diagnostics, declOutput = "" } = this.#tslab.converter.convert(this.#declarations, this.#unexport(source));
    if (diagnostics.length > 0) return { error: reportDiagnostics(diagnostics, source, number) };
    return { accept: () => void (this.#declarations = GLOBALS + declOutput) };
  }

  complete(source: string, cursor: number): object {
    const found = this.#tslab.converter.complete(this.#declarations, source, toOffset(source, cursor));
    const [cursor_start, cursor_end] = [found.start, found.end].map((offset) => toCursor(source, offset));
    return { matches: found.candidates, cursor_start, cursor_end, metadata: {} };
  }

  inspect(source: string, cursor: number): object {
    const info = this.#tslab.converter.inspect(this.#declarations, source, toOffset(source, cursor));
    return { found: Boolean(info), data: info ? { "text/plain": this.#tslab.printQuickInfo(info) } : {}, metadata: {} };
  }

  isComplete(source: string): object {
    const { completed, indent = "" } = this.#tslab.isCompleteCode(source);
    return completed ? { status: "complete" } : { status: "incomplete", indent };
  }

  close(): void {
    this.#tslab.converter.close();
  }

  /** tslab exports each name itself, and would object to a second export. */
  #unexport(source: string): string {
    const blank = (text: string, start: number): string =>
      text.slice(0, start) + text.slice(start).replace("export", "      ");
    return this.#tslab.findExports(source).reduce(blank, source);
  }
}

/** Gives the compiler the types of the library that cells will load, and of Node, in whatever folder they run. */
function adjustOptions(options: CompilerOptions): CompilerOptions {
  const folder = process.cwd();
  const library = dirname(resolveLibrary("hohlraum/package.json", folder));
  const dependencyFolders = createRequire(join(library, "package.json")).resolve.paths("arquero") ?? [];
  const nodeTypes = dirname(requireFromTslab().resolve("@types/node/package.json"));
  const roots = options.typeRoots.filter((root) => existsSync(root));
  const hasNodeTypes = roots.some((root) => existsSync(join(root, "node")));
  // The compiler finds a name for a file only by a pattern that is relative.
  const anyFileIn = (path: string): string => relative(folder, join(path, "*")).replaceAll(sep, "/");
  return {
    ...options,
    lib: ["lib.es2023.d.ts"],
    typeRoots: hasNodeTypes ? roots : [...roots, dirname(nodeTypes)],
    baseUrl: folder,
    paths: {
      hohlraum: [library],
      "hohlraum/*": [anyFileIn(library)],
      // A variable's type passes to later cells as text, so it needs a name even if the notebook cannot see its package.
      "hohlraum-dependencies/*": dependencyFolders.map(anyFileIn),
    },
  };
}

function reportDiagnostics(diagnostics: Diagnostic[], source: string, number: number): ErrorReport {
  // A message with reasons arrives as several diagnostics at one place.
  const faults = new Map<number, Diagnostic>();
  for (const diagnostic of diagnostics) {
    const fault = faults.get(diagnostic.start.offset);
    if (fault) fault.messageText += `\n  ${diagnostic.messageText}`;
    else faults.set(diagnostic.start.offset, { ...diagnostic });
  }
  const traceback = [...faults.values()].flatMap(({ messageText, fileName, start }) => [
    `TypeScriptError: ${messageText}`,
    ...quote(fileName ?? `cell ${number}`, start.line + 1, fileName ? readFileSync(fileName, "utf8") : source),
  ]);
  const evalue = [...faults.values()].map(({ messageText }) => messageText).join("\n");
  return { ename: "TypeScriptError", evalue, traceback };
}

// Jupyter counts code points, and JavaScript counts UTF-16 units.
const toOffset = (source: string, cursor: number): number => Array.from(source).slice(0, cursor).join("").length;
const toCursor = (source: string, offset: number): number => Array.from(source.slice(0, offset)).length;
