// The library itself under real Jupyter, with our kernel and with stock tslab.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../notebook/notebooks.js";
import { executeCells, executeNotebook, textOf } from "./jupyter.js";

const OVEN = `import { enclosure } from "hohlraum";
  const oven = enclosure().rectangle({ width: 1, height: 1 }).wall("bottom", { temperature: 1000 })
    .wall(["left", "right", "top"], { temperature: 0 }).medium({ absorption: 1 });`;
const SOLVE = "const result = await oven.mesh({ cells: 8 }).solve();";
const htmlOf = ({ outputs }) => outputs.map(({ data }) => data?.["text/html"] ?? "").join("");

const COURSE = join(ROOT, "notebooks");
const [FIRST, ...LATER] = readdirSync(COURSE).filter((name) => name.endsWith(".ipynb"));

/** A cell that only declares things shows nothing. It stands apart so that a slider does not rerun it. */
const isSilent = (source) => source.trimEnd().match(/[;}]$/) && !/^console\.log|slider\(/m.test(source);

test("the first notebook runs under nbconvert, with types checked", async () => {
  const code = (await executeNotebook(join(COURSE, FIRST))).cells.filter(({ cell_type }) => cell_type === "code");
  expect(code.filter(({ outputs, source }) => outputs.length === 0 && !isSilent(source))).toEqual([]);
  expect(code.map(({ execution_count }) => execution_count)).toEqual(code.map((_, index) => index + 1));
});

// A kernel takes longer to warm up than a notebook to run, so they share one. examples.test.js runs each by itself.
test("the rest of the course runs in Jupyter, with types checked", { timeout: 400_000 }, async () => {
  const code = LATER.flatMap((name) =>
    JSON.parse(readFileSync(join(COURSE, name), "utf8"))
      .cells.filter(({ cell_type }) => cell_type === "code")
      .map(({ source }) => ({ name, source: [source].flat().join("") })),
  );
  const results = await executeCells(
    code.map(({ source }) => source),
    { cwd: COURSE },
  );
  const cells = code.map((cell, i) => ({ ...cell, status: results[i].status, outputs: results[i].outputs }));
  expect(cells.filter(({ status }) => status !== "ok")).toEqual([]);
  expect(cells.filter(({ outputs, source }) => outputs.length === 0 && !isSilent(source))).toEqual([]);
});

describe.each(["hohlraum", "tslab"])("under the kernel %s", (kernel) => {
  test("an enclosure, a mesh, a result, a table and a figure show themselves", async () => {
    const values = [
      "oven",
      "oven.mesh({ cells: 8 })",
      "result",
      "result.plot.convergence()",
      "result.cells.table().slice(0, 2)",
    ];
    const shown = (await executeCells([OVEN, SOLVE, ...values], { kernel })).slice(2).map(htmlOf);
    for (const html of shown.slice(0, 4)) expect(html).toContain("<svg");
    expect(shown[4]).toContain("<table");
  });

  test("typing errors are caught, also in arrays and tables", async () => {
    const typos = [
      'oven.wall("top", { temprature: 1 })',
      "result.cells.temperature.lenght",
      "result.faces.table().numRow()",
      "result.plot.temperature({ widht: 1 })",
    ];
    const cells = await executeCells([OVEN, SOLVE, ...typos], { kernel });
    expect(cells.map(({ status }) => status)).toEqual(["ok", "ok", ...typos.map(() => "error")]);
    for (const { outputs } of cells.slice(2)) expect(JSON.stringify(outputs)).toMatch(/does not exist/);
  });

  test("long work shows a bar, and an interrupt stops it and its threads", async () => {
    const idle = `await new Promise((done) => setTimeout(done, 1500)).then(() => 0);
      const before = process.cpuUsage();
      await new Promise((done) => setTimeout(done, 1000)).then(() => 0);
      console.log(process.cpuUsage(before).user < 3e5 ? "idle" : "busy");`;
    const long = {
      source: "await oven.medium({ absorption: 100 }).mesh({ cells: 250 }).solve()",
      interruptOn: "<progress",
    };
    const [, stopped, after, next] = await executeCells(
      [OVEN, long, idle, `${SOLVE} console.log(result.cells.count)`],
      { kernel },
    );
    expect(stopped.status).not.toBe("ok");
    expect(textOf(after.outputs)).toContain("idle");
    expect(textOf(next.outputs)).toContain("64");
  });
});
