import { join } from "node:path";
import { expect, test } from "vitest";
import { markdown, notebookOf, ROOT, runTo, temporaryFolder } from "../notebook/notebooks.js";
import { CASES, FILES } from "../notebook/semantics.js";
import { executeCells, executeNotebook, python, textOf } from "./jupyter.js";

const BUNDLE = { "text/plain": "a figure", "text/html": "<svg></svg>" };
const FIGURE = `({ [Symbol.for("Jupyter.display")]: async () => (${JSON.stringify(BUNDLE)}) })`;
const saved = (cells) => join(temporaryFolder({ "a.ipynb": JSON.stringify(notebookOf(cells)) }), "a.ipynb");

test("passes jupyter_kernel_test", async () => {
  const { stderr } = await python([join(ROOT, "test/integration/conformance.py")]);
  expect(stderr).toMatch(/^OK/m);
});

test("cells mean what they mean to the runner", async () => {
  const cases = Object.entries(CASES);
  const cells = cases.flatMap(([, [sources]]) => sources);
  const files = { ...FILES, "node_modules/only-import/index.d.ts": "export const kind: string;" };
  const results = await executeCells(cells, { cwd: temporaryFolder(files) });
  for (const [title, [sources, expected]] of cases) {
    expect.soft(textOf(results.splice(0, sources.length).at(-1).outputs), title).toBe(expected);
  }
});

test("nbconvert executes a notebook, and stores a rich last value as its result", async () => {
  const { cells } = await executeNotebook(saved([markdown("Text"), `const figure = ${FIGURE}`, "figure"]));
  expect(cells[2].outputs).toEqual([{ output_type: "execute_result", execution_count: 2, data: BUNDLE, metadata: {} }]);
});

test("nbconvert shows why a cell failed", async () => {
  await expect(executeNotebook(saved(["throw new RangeError('too hot')"]))).rejects.toThrow("RangeError: too hot");
});

test("errors are sent as messages, with the lines at fault", async () => {
  const [, thrown, mistyped, after] = await executeCells([
    "function heat(kelvin: number) {\n  throw new RangeError(`${kelvin} K`);\n}",
    "heat(-1)",
    "console.log('ran');\nheat('hot')",
    "typeof heat",
  ]);
  const frames = ["  at cell 1, line 2", "      throw new RangeError(`${kelvin} K`);", "  at cell 2, line 1"];
  expect(thrown.status).toBe("error");
  expect(thrown.messages).toEqual([
    {
      type: "error",
      ename: "RangeError",
      evalue: "-1 K",
      traceback: ["RangeError: -1 K", ...frames, "      heat(-1)"],
    },
  ]);
  expect(mistyped.messages).toMatchObject([{ type: "error", ename: "TypeScriptError" }]);
  expect(mistyped.messages[0].traceback.join("\n")).toMatch(/'string' is not assignable.*\n {2}at cell 3, line 2/);
  expect(textOf(after.outputs)).toBe("function");
});

test("a failure cancels the cells queued behind it", async () => {
  const results = await executeCells(["1", "mistyped", "2"], { queued: true });
  expect(results.map(({ status }) => status)).toEqual(["ok", "error", "aborted"]);
});

test("thousands of quick outputs all arrive, in order", async () => {
  const [logs, mixed] = await executeCells([
    "for (let i = 0; i < 2000; i++) console.log(i)",
    "for (let i = 0; i < 2000; i++) i % 2 ? console.log(i) : display(`${i}\\n`)",
  ]);
  const lines = Array.from({ length: 2000 }, (_, i) => `${i}\n`).join("");
  expect([textOf(logs.outputs), textOf(mixed.outputs)]).toEqual([lines, lines]);
  expect(logs.messages.length).toBeLessThan(100);
});

test("the host shows an output and updates it in place", async () => {
  const [{ messages }] = await executeCells([
    'globalThis[Symbol.for("hohlraum.host")].show({ "text/plain": "0 %" })({ "text/plain": "" })',
  ]);
  const transient = { display_id: messages[0].transient.display_id };
  expect(transient.display_id).toBeTruthy();
  expect(messages).toEqual([
    { type: "display_data", data: { "text/plain": "0 %" }, metadata: {}, transient },
    { type: "update_display_data", data: { "text/plain": "" }, metadata: {}, transient },
  ]);
});

test("Jupyter accepts a notebook that the runner wrote", async () => {
  const text = await runTo("out.ipynb", [markdown("Text"), `console.log(1); display(2); ${FIGURE}`]);
  const check = "import json, nbformat; nbformat.validate(json.load(open('out.ipynb'))); print('valid')";
  expect((await python(["-c", check], { cwd: temporaryFolder({ "out.ipynb": text }) })).stdout).toContain("valid");
});
