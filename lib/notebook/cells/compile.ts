// Turns a cell into an async function. Its own names stay local variables, so that they are quick to reach and
// `const` keeps its meaning; the names of other cells are reached through the session's scope. No edit adds a line.
import type { ImportDeclaration, ModuleDeclaration, Node, ObjectExpression, ObjectPattern, Statement } from "acorn";
import { simple as walk } from "acorn-walk";
import MagicString from "magic-string";
import { type Declaration, lineOf, type ParsedCell, parseCell } from "./parse.js";
import { CellSyntaxError } from "./traceback.js";

/** The name by which compiled code knows its {@link CellServices}. */
const CELL = "__cell";

/** What compiled code asks of whoever runs it. */
export interface CellServices<Mark> {
  /** The cell's `import.meta`, and its `import()`. */
  readonly meta: { url: string; dirname: string };
  load(specifier: string): Promise<object>;
  /** The line of the top-level statement that is running. */
  line: number;
  /** Offers a name to other cells, once it has its value. */
  share(name: string, get: () => unknown, set?: (value: unknown) => void): void;
  /** Every loop halts unless this holds 0. */
  readonly flag: Int32Array;
  halt(): never;
  /** Each `await` takes the mark before it, and hands it back with its value. That may halt it too. */
  readonly mark: Mark;
  resume<Value>(mark: Mark, value: Value): Value;
}

/** What the code of a {@link CompiledCell} evaluates to. */
export type Linker = <Mark>(
  services: CellServices<Mark>,
  require: unknown,
) => (imported: Record<string, unknown>) => Promise<[last: unknown] | undefined>;

/** One import statement. A binding without `exported` takes the whole module. */
export interface Import {
  specifier: string;
  line: number;
  bindings: { local: string; exported?: string; used: boolean }[];
}

export interface CompiledCell {
  imports: Import[];
  /** The names that it declares at its top level, other than by importing them. */
  declares: string[];
  /** The names that it uses without declaring them, and those among them that it assigns to. */
  uses: string[];
  assigns: string[];
  /** An expression for a {@link Linker}. */
  code: string;
}

/** Compiles a cell that may use the names for which `isShared` holds. */
export function compileCell(source: string, isShared: (name: string) => boolean): CompiledCell {
  const cell = parseCell(source);
  const text = new MagicString(cell.code);
  // Edits go from the inside out, since each wraps those made before it.
  redirectReferences(cell, text, isShared);
  redirectImports(cell, text);
  makeInterruptible(cell, text);
  for (const statement of cell.program.body) compileStatement(statement, cell, text);

  const imports = cell.program.body.filter((node) => node.type === "ImportDeclaration").map((node) => read(node, cell));
  const imported = imports.flatMap(({ bindings }) => bindings.map(({ local }) => local));
  const functions = cell.declarations.filter(({ name, hoisted }) => hoisted && !imported.includes(name));
  const head = `"use strict"; (${CELL}, require) => async ({ ${imported.join(", ")} }) => { ${share(functions)}`;
  const namesOf = (list: { name: string }[]): string[] => [...new Set(list.map(({ name }) => name))];
  return {
    imports,
    declares: namesOf(cell.declarations).filter((name) => !imported.includes(name)),
    uses: namesOf(cell.references),
    assigns: namesOf(cell.references.filter(({ isAssigned }) => isAssigned)),
    code: `${head}${text.toString()}\n}`,
  };
}

function read(node: ImportDeclaration, { declarations }: ParsedCell): Import {
  const bindings = node.specifiers.map((specifier) => ({
    local: specifier.local.name,
    exported: exportedName(specifier),
    used: declarations.some(({ name, used }) => used && name === specifier.local.name),
  }));
  return { specifier: String(node.source.value), line: lineOf(node), bindings };
}

function exportedName(specifier: ImportDeclaration["specifiers"][number]): string | undefined {
  if (specifier.type === "ImportNamespaceSpecifier") return undefined;
  if (specifier.type === "ImportDefaultSpecifier") return "default";
  return specifier.imported.type === "Identifier" ? specifier.imported.name : String(specifier.imported.value);
}

function redirectReferences(cell: ParsedCell, text: MagicString, isShared: (name: string) => boolean): void {
  const shorthands = new Set<number>();
  const noteShorthands = ({ properties }: ObjectExpression | ObjectPattern): void => {
    for (const entry of properties) if (entry.type === "Property" && entry.shorthand) shorthands.add(entry.start);
  };
  walk(cell.program, { ObjectExpression: noteShorthands, ObjectPattern: noteShorthands });
  for (const { name, position } of cell.references) {
    if (isShared(name)) text.prependRight(position, `${shorthands.has(position) ? `${name}: ` : ""}${CELL}.scope.`);
  }
}

/** `import()` and `import.meta` refer to the notebook. */
function redirectImports({ program }: ParsedCell, text: MagicString): void {
  walk(program, {
    ImportExpression: ({ start }) => void text.update(start, start + "import".length, `${CELL}.load`),
    MetaProperty: ({ meta }) => {
      if (meta.name === "import") text.update(meta.start, meta.end, CELL);
    },
  });
}

/** JavaScript cannot be stopped from outside, so each loop and each `await` looks for an interrupt. */
function makeInterruptible({ program }: ParsedCell, text: MagicString): void {
  const wrap = (node: Node, before: string, after: string): void => {
    text.prependRight(node.start, before).appendLeft(node.end, after);
  };
  const guard = ({ body }: { body: Node }): void => wrap(body, `{ if (${CELL}.flag[0]) ${CELL}.halt(); `, " }");
  walk(program, {
    AwaitExpression: (node) => wrap(node, `${CELL}.resume(${CELL}.mark, `, ")"),
    DoWhileStatement: guard,
    ForInStatement: guard,
    ForOfStatement: guard,
    ForStatement: guard,
    WhileStatement: guard,
  });
}

function compileStatement(node: Statement | ModuleDeclaration, cell: ParsedCell, text: MagicString): void {
  const erase = (end: number): void => {
    text.overwrite(node.start, end, cell.code.slice(node.start, end).replace(/[^\n]/g, ""));
  };
  if (node.type === "ExportAllDeclaration" || node.type === "ExportDefaultDeclaration" || isReexport(node)) {
    throw new CellSyntaxError("A cell cannot export this. Declare a name: later cells see it.", lineOf(node));
  }
  if (node.type === "ImportDeclaration") erase(node.end);
  if (node.type === "ExportNamedDeclaration") erase(node.declaration?.start ?? node.end);
  if (node.type === "ExpressionStatement" && node === lastStatement(cell)) {
    // In a list, so that a promise is shown and not awaited.
    const end = cell.code[node.end - 1] === ";" ? node.end - 1 : node.end;
    text.prependRight(node.start, "return [(").appendLeft(end, ")]");
  }
  const declared = cell.declarations.filter(
    ({ position, hoisted }) => !hoisted && position >= node.start && position < node.end,
  );
  text.prependRight(node.start, `${CELL}.line = ${lineOf(node)}; `).appendLeft(node.end, `;${share(declared)}`);
}

function isReexport(node: Statement | ModuleDeclaration): boolean {
  return node.type === "ExportNamedDeclaration" && Boolean(node.source);
}

function lastStatement({ program }: ParsedCell): Node | undefined {
  return program.body.findLast(({ type }) => type !== "EmptyStatement");
}

function share(declarations: Declaration[]): string {
  return declarations
    .map(({ name }) => `${CELL}.share("${name}", () => ${name}, (${name}$) => { ${name} = ${name}$; }); `)
    .join("");
}
