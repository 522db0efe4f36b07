import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import { resolve as resolveImport } from "import-meta-resolve";
import { HohlraumError } from "../../core/errors.js";
import { requireOwn } from "../package.js";
import { candidatesFor, isPath } from "./imports.js";
import { stripTypes } from "./parse.js";

const isLibrary = (specifier: string): boolean => /^hohlraum(\/|$)/.test(specifier);
const isTypeScript = (file: string): boolean => /\.[cm]?ts$/.test(file);

/** A module that stands for the notebook, as resolvers start from a file. */
const notebookIn = (folder: string): string => join(folder, "notebook.js");

/** The file of the library that a notebook in `folder` gets: its project's own, or else this one. */
export function resolveLibrary(specifier: string, folder: string): string {
  try {
    return createRequire(notebookIn(folder)).resolve(specifier);
  } catch {
    return requireOwn.resolve(specifier);
  }
}

function findFile(specifier: string, folder: string): string {
  const candidates = candidatesFor(resolve(folder, specifier));
  const file = candidates.find((candidate) => statSync(candidate, { throwIfNoEntry: false })?.isFile());
  if (file) return file;
  throw new HohlraumError("file", `Cannot import "${specifier}": there is no such file. Paths start at "${folder}".`);
}

function findPackage(specifier: string, folder: string): string {
  if (isLibrary(specifier)) return pathToFileURL(resolveLibrary(specifier, folder)).href;
  try {
    return resolveImport(specifier, pathToFileURL(notebookIn(folder)).href);
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== "ERR_MODULE_NOT_FOUND") throw cause;
    const message = `Cannot import "${specifier}". Install its package with npm in "${folder}" or a folder above it.`;
    throw new HohlraumError("missing-package", message, { cause });
  }
}

/** Loads what the cells of a notebook import. */
export class Modules {
  /** The cells' `import.meta`. */
  readonly meta: { url: string; dirname: string };
  readonly #folder: string;
  readonly #compiled = new Map<string, { source: string; module: { exports: object } }>();

  constructor(folder: string) {
    this.#folder = folder;
    this.meta = { url: pathToFileURL(notebookIn(folder)).href, dirname: folder };
  }

  async load(specifier: string): Promise<object> {
    if (!isPath(specifier)) return (await import(findPackage(specifier, this.#folder))) as object;
    const file = findFile(specifier, this.#folder);
    if (isTypeScript(file)) return this.#loadTypeScript(file);
    if (!file.endsWith(".json")) return (await import(pathToFileURL(file).href)) as object;
    const data = JSON.parse(new TextDecoder().decode(readFileSync(file))) as object;
    return { ...data, default: data };
  }

  /** The `require` of a cell, or of a TypeScript file in `folder`. */
  requireFrom(folder = this.#folder): NodeJS.Require {
    const native = createRequire(notebookIn(folder));
    const require = (specifier: string): unknown => {
      if (isLibrary(specifier)) return native(resolveLibrary(specifier, this.#folder));
      if (!isPath(specifier)) return native(specifier);
      const file = findFile(specifier, folder);
      return isTypeScript(file) ? this.#loadTypeScript(file) : native(file);
    };
    return Object.assign(require, native);
  }

  /** Node 20 cannot load TypeScript. A file runs once, and again after it has been edited. */
  #loadTypeScript(file: string): object {
    const source = readFileSync(file, "utf8");
    const known = this.#compiled.get(file);
    if (known?.source === source) return known.module.exports;
    const module = { exports: {} };
    // Registered before it runs, so that files may import each other.
    this.#compiled.set(file, { source, module });
    try {
      const run = compileTypeScript(source, file);
      run(module.exports, this.requireFrom(dirname(file)), module, file, dirname(file));
    } catch (error) {
      this.#compiled.delete(file);
      throw error;
    }
    return module.exports;
  }
}

function compileTypeScript(source: string, filename: string): (...values: unknown[]) => void {
  const parameters = ["exports", "require", "module", "__filename", "__dirname"];
  try {
    return compileFunction(stripTypes(source, ["imports"]), parameters, { filename }) as () => void;
  } catch (cause) {
    throw new SyntaxError(`${filename}: ${(cause as Error).message}`, { cause });
  }
}
