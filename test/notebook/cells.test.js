import { expect, test } from "vitest";
import { code, failing, markdown, runCells, textOf } from "./notebooks.js";
import { CASES, FILES } from "./semantics.js";

test.for(Object.entries(CASES))("a notebook %s", async ([, [cells, expected]]) => {
  expect(textOf((await runCells(cells, FILES)).at(-1))).toBe(expected);
});

test("a progress bar that ends empty leaves nothing, and another keeps its last state", async () => {
  const [outputs] = await runCells([
    `const host = globalThis[Symbol.for("hohlraum.host")];
     console.log("before");
     const update = host.show({ "text/plain": "0 %", "text/html": "<progress>" });
     console.log("after");
     update({ "text/plain": "" });
     host.show({ "text/plain": "started" })({ "text/plain": "finished" })`,
  ]);
  expect(outputs).toEqual([
    { output_type: "stream", name: "stdout", text: "before\nafter\n" },
    { output_type: "display_data", data: { "text/plain": "finished" }, metadata: {} },
  ]);
});

test("a traceback quotes the lines of each cell on the way, and nothing else", async () => {
  const outputs = await runCells([
    markdown("# Title"),
    "interface Wall {\n  name: string;\n}\nasync function check() {\n  await null;\n  JSON.parse('');\n}",
    failing('import {\n  sep,\n} from "node:path";\nif (sep) {\n  await check();\n}'),
  ]);
  expect(outputs[2][0].traceback).toEqual([
    "SyntaxError: Unexpected end of JSON input",
    "  at cell 2, line 6",
    "      JSON.parse('');",
    "  at cell 3, line 5",
    "      await check();",
  ]);
});

test.for([
  ["a syntax error", "1;\nconst = 3", /SyntaxError: Unexpected token\n {2}at cell 1, line 2/],
  ["a name declared twice", "let a;\nlet a", /already been declared\n {2}at cell 1, line 2/],
  ["a changed constant", "const a = 1;\na = 2", /Assignment to constant.*\n {2}at cell 1, line 2/],
  ["a default export", "\nexport default 1", /cannot export this.*\n {2}at cell 1, line 2/],
  ["a missing file", '\nimport "./gone"', /Cannot import ".\/gone".*\n {2}at cell 1, line 2/],
  ["a missing package", 'import "not-installed"', /Cannot import "not-installed". Install its package/],
  ["a missing export", 'import { enclosur } from "hohlraum"; enclosur()', /no export named "enclosur"/],
  ["a forgotten await", "void Promise.reject(new Error('lost'))", /Cell 1 .* failed.\nError: lost/],
  ["an error in a timer", "await new Promise(() => setTimeout(() => { throw new Error('late') }))", /Error: late/],
  ["an endless wait", "1;\nawait new Promise(() => {})", /nothing is left to settle.\n {2}at cell 1, line 2/],
  ["an exit", "process.exit(0)", /may not call process.exit/],
])("%s fails the run", async ([, source, message]) => {
  await expect(runCells([source])).rejects.toThrow(message);
});

test("an edited TypeScript file is loaded again", async () => {
  const edit = 'require("node:fs").writeFileSync("size.ts", "export const size = 2")';
  const load = 'import { size } from "./size"; size';
  const outputs = await runCells([load, edit, load], { "size.ts": "export const size = 1" });
  expect(outputs.map(textOf)).toEqual(["1", "", "2"]);
});

test("a project's own copy of the library comes first", async () => {
  const files = { "node_modules/hohlraum/index.js": "exports.origin = 'project';" };
  expect((await runCells(['import { origin } from "hohlraum"; origin'], files)).map(textOf)).toEqual(["project"]);
});

test("a cell tagged skip-execution does not run", async () => {
  expect(await runCells([code("throw 1", { tags: ["skip-execution"] })])).toEqual([[]]);
});
