// What an import statement gives to its cell.
import type { Import } from "./compile.js";

/** The variables that cells share, by name. */
export type Scope = Record<string, unknown>;

export const isPath = (specifier: string): boolean => /^(\.\.?([/\\]|$)|[/\\]|[a-z]:[/\\])/i.test(specifier);

/** Where to look for a file, as TypeScript does: the extension may be left out, and `.js` may stand for `.ts`. */
export function candidatesFor(path: string): string[] {
  const endings = [".ts", ".js", "/index.ts", "/index.js"];
  return [path, path.replace(/\.([cm]?)js$/, ".$1ts"), ...endings.map((ending) => path + ending)];
}

/** The names that a statement takes from its module. */
export function bindingsOf({ specifier, bindings }: Omit<Import, "line">, module: object): Scope {
  const imported: Scope = {};
  for (const { local, exported, used } of bindings) {
    if (exported === undefined) imported[local] = module;
    else if (exported in module) imported[local] = Reflect.get(module, exported);
    // A missing name that is not used as a value may well be a type.
    else if (used) throw new SyntaxError(`"${specifier}" has no export named "${exported}".`);
  }
  return imported;
}
