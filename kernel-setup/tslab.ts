// All that the kernel takes from tslab. These are its internals, which is why its version is pinned.
import { createRequire } from "node:module";
import { HohlraumError } from "../lib/core/errors.js";
import { MANIFEST, requireOwn } from "../lib/notebook/package.js";

export interface Diagnostic {
  start: { offset: number; line: number };
  messageText: string;
  /** Absent for the cell itself. */
  fileName?: string;
}

/** Each method takes the declarations of the earlier cells, as the text of a `.d.ts` file. */
export interface Converter {
  convert(declarations: string, source: string): { diagnostics: Diagnostic[]; declOutput?: string };
  complete(declarations: string, source: string, at: number): { start: number; end: number; candidates: string[] };
  inspect(declarations: string, source: string, at: number): object | undefined;
  close(): void;
}

export interface CompilerOptions {
  lib: string[];
  typeRoots: string[];
  paths?: Record<string, string[]>;
  baseUrl?: string;
}

export interface Tslab {
  converter: Converter;
  typescriptVersion: string;
  isCompleteCode: (source: string) => { completed: boolean; indent?: string };
  printQuickInfo: (info: object) => string;
  /** Where the top-level declarations of a cell have the word `export`. */
  findExports: (source: string) => number[];
}

interface TypeScript {
  version: string;
  ScriptTarget: { Latest: number };
  SyntaxKind: { ExportKeyword: number };
  createSourceFile(
    name: string,
    text: string,
    target: number,
  ): { statements: { modifiers?: { kind: number; end: number }[] }[] };
  createWatchCompilerHost(files: string[], options: CompilerOptions, ...rest: unknown[]): WatchHost;
}

interface WatchHost {
  createProgram: (...args: unknown[]) => { getSourceFiles(): { original?: unknown }[] };
}

/** A `require` for tslab's files and dependencies. Throws if the right tslab is not installed. */
export function requireFromTslab(): NodeJS.Require {
  const wanted = MANIFEST.peerDependencies.tslab;
  const found = installedVersion();
  if (found === wanted) return createRequire(requireOwn.resolve("tslab/package.json"));
  throw new HohlraumError(
    "missing-package",
    `The Jupyter kernel needs tslab ${wanted}, but ${found ? `version ${found}` : "none"} is installed. ` +
      `Run \`npm install --save-exact tslab@${wanted}\` where hohlraum is installed.`,
  );
}

function installedVersion(): string | undefined {
  try {
    return (requireOwn("tslab/package.json") as { version: string }).version;
  } catch {
    return undefined;
  }
}

/** Starts tslab's type checker in the working directory, with its compiler's options passed through `adjust`. */
export function loadTslab(adjust: (options: CompilerOptions) => CompilerOptions): Tslab {
  const require = requireFromTslab();
  const compilerFile = require.resolve("@tslab/typescript-for-tslab");
  const compiler = require(compilerFile) as TypeScript;
  // tslab reads no tsconfig and takes no options, so it is handed a compiler that adjusts them.
  (require.cache[compilerFile] as NodeJS.Module).exports = {
    ...compiler,
    createWatchCompilerHost: (files, options, ...rest) =>
      forgettingFirstParses(compiler.createWatchCompilerHost(files, adjust(options), ...rest)),
  } satisfies TypeScript;
  const { createConverter, isCompleteCode } = require("./dist/converter.js") as Pick<Tslab, "isCompleteCode"> & {
    createConverter: () => Converter;
  };
  const { printQuickInfo } = require("./dist/inspect.js") as Pick<Tslab, "printQuickInfo">;
  return {
    converter: createConverter(),
    typescriptVersion: compiler.version,
    isCompleteCode,
    printQuickInfo,
    findExports: (source) => findExports(compiler, source),
  };
}

/**
 * A cell with `await (…)` at its top level is parsed twice. The first tree has no path, and the compiler would crash on
 * going back to it to name the type of a variable.
 */
function forgettingFirstParses(host: WatchHost): WatchHost {
  const { createProgram } = host;
  host.createProgram = (...args) => {
    const program = createProgram(...args);
    for (const file of program.getSourceFiles()) file.original = undefined;
    return program;
  };
  return host;
}

function findExports(compiler: TypeScript, source: string): number[] {
  const { statements } = compiler.createSourceFile("cell.ts", source, compiler.ScriptTarget.Latest);
  return statements
    .flatMap(({ modifiers = [] }) => modifiers)
    .filter(({ kind }) => kind === compiler.SyntaxKind.ExportKeyword)
    .map(({ end }) => end - "export".length);
}
