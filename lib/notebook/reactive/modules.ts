// What the cells of a page may import: the packages that the engine holds, and the files beside the notebook.
import { loadArquero, loadPlot } from "#libraries";
import { dirname, resolve } from "pathe";
import { explorePacked } from "../../api/explore/explorer.js";
import { HohlraumError } from "../../core/errors.js";
import { candidatesFor, isPath } from "../cells/imports.js";
import { FOLDER, type Files } from "./files.js";
import { nodeModules } from "./node-modules.js";

/** The cells' `import.meta`. */
export const META = { url: `file://${FOLDER}/notebook.js`, dirname: FOLDER };

export class Modules {
  readonly #files: Files;
  readonly #packages: Map<string, object>;
  readonly #loaded = new Map<string, { exports: object }>();

  constructor(library: object, files: Files) {
    this.#files = files;
    const builtIn = Object.entries(nodeModules(files));
    this.#packages = new Map<string, object>([
      ...[...builtIn, ...builtIn.map(([name, module]) => [`node:${name}`, module] as const)],
      ["hohlraum", library],
      ["arquero", loadArquero()],
      ["@observablehq/plot", loadPlot()],
      ["#explorer", { explorePacked }],
    ]);
  }

  readonly require = (specifier: string, folder = FOLDER): object => {
    const module = isPath(specifier) ? this.#fromFile(specifier, folder) : this.#packages.get(specifier);
    if (module) return module;
    const known = [...this.#packages.keys()].filter((name) => /^node:|^hohlraum|^arquero|^@/.test(name));
    const remedy = `It has ${known.join(", ")} and the files beside the notebook. Copy the code that you need there.`;
    throw new HohlraumError("missing-package", `A reactive page cannot import "${specifier}". ${remedy}`);
  };

  /** What is not an ES module is its own default export. */
  import(specifier: string): object {
    const module = this.require(specifier);
    return "__esModule" in module ? module : { ...module, default: module };
  }

  #fromFile(specifier: string, folder: string): object {
    for (const path of candidatesFor(resolve(folder, specifier))) {
      const known = this.#loaded.get(path);
      if (known) return known.exports;
      const code = this.#files.module(path);
      if (code !== undefined) return this.#evaluate(path, code);
    }
    return this.#files.refuseMissing("module", resolve(folder, specifier).replace(`${FOLDER}/`, "./"));
  }

  #evaluate(path: string, code: string): object {
    const module = { exports: {} };
    // Registered before it runs, so that files may import each other.
    this.#loaded.set(path, module);
    try {
      const source = `(function (exports, require, module, __filename, __dirname) { ${code}\n})`;
      const run = (0, eval)(source) as (...values: unknown[]) => void;
      run(module.exports, (specifier: string) => this.require(specifier, dirname(path)), module, path, dirname(path));
      return module.exports;
    } catch (error) {
      this.#loaded.delete(path);
      throw error;
    }
  }
}
