// Turns a cell into an async function. Its own names stay local variables, so that they are quick to reach and
// `const` keeps its meaning; the names of other cells are reached through the session's scope. No edit adds a line.
import type { ImportDeclaration, ModuleDeclaration, Node, ObjectExpression, ObjectPattern, Statement } from "acorn";
import { simple as walk } from "acorn-walk";
import MagicString from "magic-string";
import { CellSyntaxError, type Declaration, lineOf, type ParsedCell, parseCell } from "./parse.js";

/** The name by which compiled code knows its `CellContext`. */
const CELL = "__cell";

/** One import statement. A binding without `exported` takes the whole module. */
export interface Import {
  specifier: string;
  line: number;
  bindings: { local: string; exported?: string; used: boolean }[];
}

export interface CompiledCell {
  imports: Import[];
  /** An expression for `(context, require) => async (imported) => [lastValue]`. */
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
  return { imports, code: `${head}${text.toString()}\n}` };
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
    AwaitExpression: (node) => wrap(node, `${CELL}.resume(${CELL}.interrupts, `, ")"),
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
