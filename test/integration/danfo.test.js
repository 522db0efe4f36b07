// toDanfo with the real Danfo, which test/danfo holds as a user's project would.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import * as aq from "arquero";
import { toDanfo } from "hohlraum";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT, spawned } from "../notebook/notebooks.js";
import { expectClose, hotFloor, power } from "../support/common.js";

const PROJECT = join(ROOT, "test", "danfo");

beforeAll(() => {
  expect(existsSync(join(PROJECT, "node_modules")), "Run: npm ci --prefix test/danfo").toBe(true);
  process.chdir(PROJECT);
});
afterAll(() => process.chdir(ROOT));

test("a result's table becomes a frame that Danfo can work with", async () => {
  const { faces } = await hotFloor().mesh({ cells: 4 }).solve();
  const frame = toDanfo(faces.table());
  expect(frame).toBeInstanceOf(createRequire(join(PROJECT, "package.json"))("danfojs-node").DataFrame);
  expect(frame.column("radiativeFlux").values).toEqual([...faces.radiativeFlux]);
  const top = frame.query(frame.column("wall").eq("top"));
  expectClose(top.column("incidentFlux").mean(), (Math.SQRT2 - 1) * power(1000), 1e-12);
});

test("filter, order of rows and order of columns are kept", () => {
  const table = aq.table({ b: [3, 1, 2, 4], 7: [0.1, 0.2, 0.3, 0.4] }, ["b", "7"]);
  const frame = toDanfo(table.filter("d.b < 4").orderby("b"));
  expect(frame.columns).toEqual(["b", "7"]);
  expect(frame.values).toEqual([
    [1, 0.2],
    [2, 0.3],
    [3, 0.1],
  ]);
});

test("types go by all of a column, and doubles keep their digits", () => {
  const column = (most, last) => [...Array(30).fill(most), last];
  const columns = {
    whole: column(1, 2),
    real: column(1, 1e-300),
    large: column(1, 2 ** 53 - 1),
    gap: column(1, null),
    digits: column("1", "2"),
    flag: column(true, false),
  };
  const frame = toDanfo(aq.table(columns));
  expect(frame.dtypes).toEqual(["int32", "float32", "float32", "float32", "string", "boolean"]);
  expect(frame.values.at(-1)).toEqual([2, 1e-300, 2 ** 53 - 1, NaN, "2", false]);
});

test("no column hides a property that the frame needs", () => {
  const frame = toDanfo(aq.table({ index: [7, 5], index_: [0, 0], values: [1, 2], size: [0.5, 0.25] }));
  expect(frame.columns).toEqual(["index__", "index_", "values_", "size"]);
  const sorted = frame.sortValues("size");
  expect([sorted.index, sorted.shape, sorted.values[0]]).toEqual([
    [1, 0],
    [2, 4],
    [5, 0, 2, 0.25],
  ]);
});

test("a table without rows keeps its columns", () => {
  const frame = toDanfo(aq.table({ a: [1], b: ["x"] }).filter("d.a > 1"));
  expect([frame.columns, frame.values]).toEqual([["a", "b"], []]);
});

test("the example in the manual runs", async () => {
  const [, example] = /^```js\n([^]*?)^```/m.exec(readFileSync(join(ROOT, "docs", "files.md"), "utf8"));
  const { status, stdout, stderr } = await spawned(process.execPath, ["--input-type=module", "-e", example], {
    cwd: PROJECT,
  });
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/top\s+│ 0\.41421/);
});
