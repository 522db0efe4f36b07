import { type Node, type Program, parse } from "acorn";
import { analyze } from "eslint-scope";
import { type Transform, transform } from "sucrase";
import { CellSyntaxError } from "./traceback.js";

/** A name that a cell declares at its top level. */
export interface Declaration {
  name: string;
  /** Where its first declaration starts. */
  position: number;
  /** Imports and functions have their values before the first statement runs. */
  hoisted: boolean;
  /** Whether the cell uses it as a value. */
  used: boolean;
}

/** A cell as JavaScript, with each line where it was in the source. */
export interface ParsedCell {
  code: string;
  program: Program;
  declarations: Declaration[];
  /** Each use of a name that the cell does not declare. */
  references: { name: string; position: number; isAssigned: boolean }[];
}

/** Removes the types from TypeScript, and keeps its lines. */
export function stripTypes(source: string, further: Transform[] = []): string {
  return transform(source, {
    transforms: ["typescript", ...further],
    disableESTransforms: true,
    preserveDynamicImport: true,
    // A cell's imports may be there for later cells.
    keepUnusedImports: true,
  }).code;
}

export function lineOf(node: Node): number {
  return node.loc?.start.line ?? 1;
}

export function parseCell(source: string): ParsedCell {
  try {
    const code = stripTypes(source);
    const program = parse(code, { ecmaVersion: "latest", sourceType: "module", locations: true, ranges: true });
    return { code, program, ...findNames(program) };
  } catch (error) {
    // Both parsers give `loc`, and repeat it at the end of the message.
    const { message, loc } = error as Error & { loc?: { line: number } };
    throw loc ? new CellSyntaxError(message.replace(/ \(\d+:\d+\)$/, ""), loc.line) : error;
  }
}

const startOf = ({ range }: { range?: [number, number] }): number => range?.[0] ?? 0;

function findNames(program: Program): Pick<ParsedCell, "declarations" | "references"> {
  const tree = program as Parameters<typeof analyze>[0];
  const [, scope] = analyze(tree, { ecmaVersion: 2022, sourceType: "module", ignoreEval: true }).scopes;
  return {
    declarations: scope.variables.map(({ name, defs: [first], references }) => ({
      name,
      position: startOf(first.name),
      hoisted: first.type === "ImportBinding" || first.type === "FunctionName",
      used: references.length > 0,
    })),
    // A target with a default value is listed twice.
    references: [...new Map(scope.through.map((use) => [use.identifier, use])).values()].map((use) => ({
      name: use.identifier.name,
      position: startOf(use.identifier),
      isAssigned: use.isWrite(),
    })),
  };
}
