import fc from "fast-check";
import { STEFAN_BOLTZMANN } from "hohlraum";
import { describe, expect, test } from "vitest";
import { openEngine } from "./engine.js";

const IMPORTS = 'import { enclosure, select, slider, toggle } from "hohlraum";';
const sleep = (milliseconds) => `await new Promise((wake) => setTimeout(wake, ${milliseconds}));`;

describe("dataflow", () => {
  test("an input reruns just what depends on it, even where one cell holds two", async () => {
    const page = openEngine({
      imports: IMPORTS,
      inputs: 'const a = slider([0, 10], { value: 1, label: "a" }); const b = toggle({ label: "b" });',
      double: "const twice = 2 * a;",
      sign: "const isLarge = twice > 100;",
      showTwice: "twice",
      showSign: "isLarge",
      showB: "b",
    });
    expect(await page.settled()).toEqual(["imports", "inputs", "double", "sign", "showTwice", "showSign", "showB"]);
    page.move("inputs", "a", 7);
    expect(await page.settled()).toEqual(["inputs", "double", "sign", "showTwice"]);
    page.move("inputs", "b", true);
    expect(await page.settled()).toEqual(["inputs", "showB"]);
    expect(["showTwice", "showSign", "showB"].map(page.text)).toEqual(["14", "false", "true"]);
  });

  test("cells may come in any order, and an edit, a move or a deletion reruns only what it touches", async () => {
    const page = openEngine({ sum: "x + y", x: "const x = 1;", y: "const y = 2;" });
    await page.settled();
    page.edit({ sum: "x + y", x: "const x = 10;", y: "const y = 2;" });
    expect([await page.settled(), page.text("sum")]).toEqual([["x", "sum"], "12"]);
    page.edit({ y: "const y = 2;", x: "const x = 10;", sum: "x + y" });
    expect(await page.settled()).toEqual([]);
    page.edit({ x: "const x = 10;", sum: "x + y" });
    await page.settled();
    expect(page.text("sum")).toMatch(/^ReferenceError: y is not defined\n {2}at cell 2, line 1/);
  });

  test("after any edits, each cell shows what its definition gives", async () => {
    // Cell i sums a constant and some cells before it, in whatever order the page has them. Some are left out.
    const version = fc.array(fc.record({ own: fc.nat(3), uses: fc.nat(31), place: fc.nat(9), isThere: fc.nat(5) }), {
      minLength: 6,
      maxLength: 6,
    });
    const page = openEngine({});
    const holds = async (cells, waits) => {
      const usesOf = (i) => cells.slice(0, i).flatMap((_, j) => ((cells[i].uses >> j) & 1 ? [j] : []));
      const valueOf = (i) =>
        cells[i].isThere ? usesOf(i).reduce((total, j) => total + valueOf(j), cells[i].own) : NaN;
      const order = [...cells.keys()].filter((i) => cells[i].isThere).sort((a, b) => cells[a].place - cells[b].place);
      const sourceOf = (i) =>
        `${sleep(cells[i].own)} const v${i} = ${[cells[i].own, ...usesOf(i).map((j) => `v${j}`)].join(" + ")}; v${i}`;
      page.edit(Object.fromEntries(order.map((i) => [`c${i}`, sourceOf(i)])));
      if (!waits) return new Promise((wake) => setTimeout(wake, cells[0].place));
      await page.settled();
      const shown = order.map((i) => (page.cells[`c${i}`].state === "done" ? Number(page.text(`c${i}`)) : NaN));
      expect(shown).toEqual(order.map(valueOf));
    };
    await fc.assert(fc.asyncProperty(version, fc.boolean(), holds), { seed: 4, numRuns: 150 });
  });

  test("promises, generators and the runtime's own names are values like any other", async () => {
    const page = openEngine({
      values: "const later = Promise.resolve(1), invalidation = 2, each = (function* () { yield 3; })();",
      use: "[later instanceof Promise, invalidation, ...each]",
    });
    await page.settled();
    expect(page.text("use")).toBe("[ true, 2, 3 ]");
  });

  test("a setting outlives its control's range and choices as well as it can", async () => {
    const page = openEngine({
      top: `${IMPORTS} const top = slider([1, 10], { value: 10, label: "top" });`,
      inner: 'const x = slider([0, top], { value: 0, label: "x" }); const y = select([1, top], { label: "y" }); [x, y]',
    });
    await page.settled();
    page.move("inner", "x", 8);
    page.move("inner", "y", "10");
    await page.settled();
    expect(page.text("inner")).toBe("[ 8, 10 ]");
    page.move("top", "top", 5);
    await page.settled();
    expect(page.text("inner")).toBe("[ 5, 1 ]");
    expect(page.cells.inner.outputs.slice(0, 2).map(({ control }) => control.setting)).toEqual([5, "1"]);
  });
});

test("a setting outlives a time in which its cell is empty, as the page's record of it does", async () => {
  const cells = { a: `${IMPORTS} slider([0, 9], { value: 1, label: "x" })` };
  const page = openEngine(cells);
  await page.settled();
  page.move("a", "x", 2);
  page.edit({});
  page.edit(cells);
  await page.settled();
  expect(page.text("a")).toBe("2");
});

describe("faults show at their cells, and go when they are mended", () => {
  test.for([
    [
      "an error",
      { a: "const f = () => {\n  throw new RangeError('hot');\n};", b: "const x = 1;\nf();" },
      { b: /^RangeError: hot\n {2}at cell 1, line 2\n.*\n {2}at cell 2, line 2/ },
    ],
    ["an error long after an output", { a: `console.log(1); ${sleep(400)} null.y;` }, { a: /^1\nTypeError/ }],
    ["a syntax error", { a: "1;\nconst = 2;" }, { a: /^SyntaxError: .*\n {2}at cell 1, line 2/ }],
    ["a failed input", { a: "const x = null.y;", b: "x" }, { a: /^TypeError/, b: /needs "x", and waits for cell 1/ }],
    [
      "a cycle",
      { a: "const x = y;", b: "const y = z;", c: "const z = x;" },
      { a: /needs "y" from cell 2, which needs "z" from cell 3, which needs "x" from cell 1/, c: /^CycleError/ },
    ],
    [
      "a name defined twice",
      { a: "const x = 1;", b: "x", c: "function x() {}" },
      { a: /"x" is defined more than once, in cells 1 and 3/, b: /waits for cell 1/, c: /more than once/ },
    ],
    [
      "an import and a declaration",
      { a: IMPORTS, b: "const slider = 1;" },
      { a: /"slider" is defined more/, b: /"slider" is defined more/ },
    ],
    ["an assignment to another cell's name", { a: "let x = 1;", b: "x += 1;" }, { b: /"x" belongs to cell 1/ }],
    [
      "a package that pages lack",
      { a: 'import { spawn } from "node:child_process"; spawn' },
      { a: /cannot import "node:child_process". It has node:fs/ },
    ],
    ["a file that is not carried", { a: 'require("fs").readFileSync("t.csv")' }, { a: /no file "t.csv".*--include/ }],
    ["a fetch from the web", { a: 'await fetch("https://example.org/t.csv")' }, { a: /works offline/ }],
  ])("%s", async ([, sources, messages]) => {
    const page = openEngine({ ...sources, sound: "6 * 7" });
    await page.settled();
    for (const [id, message] of Object.entries(messages)) expect(page.text(id)).toMatch(message);
    expect(page.text("sound")).toBe("42");
    page.edit({ a: "const x = 1;", b: "x + 1", sound: "6 * 7" });
    expect(await page.settled()).not.toContain("sound");
    expect(["a", "b"].map(page.text)).toEqual(["", "2"]);
  });

  test("cells may import the same name, and an import makes no cycle", async () => {
    const page = openEngine({
      a: 'import { circle } from "hohlraum"; count',
      b: "const count = circle({ radius: 1, segments: 8 }).length;",
      c: 'import { circle } from "hohlraum";',
    });
    await page.settled();
    expect([page.text("a"), page.cells.c.state]).toEqual(["9", "done"]);
  });
});

describe("work that is out of date", () => {
  const SQUARE = `const square = enclosure().rectangle({ width: 1, height: 1 })
    .wall(["left", "right", "top"], { temperature: 0 }).wall("bottom", { temperature: 1000 }).medium({ absorption: 1 }).mesh({ cells: 4 });`;

  test.for([
    ["a solve", "await square.trace({ rays }).solve();"],
    [
      "a sweep",
      "await square.sweep({ over: { seed: [1, 2] }, change: (each, { seed }) => each.trace({ rays, seed }), quantities: () => ({}) });",
    ],
  ])("%s of an hour is cancelled, and its cell goes no further", async ([, work]) => {
    const page = openEngine({
      input: `${IMPORTS} const rays = select([1e4, 1e10], { label: "rays" });`,
      model: `const log = []; ${SQUARE}`,
      work: `try { ${work} log.push(rays); } catch (error) { log.push(error.code); throw error; } const isDone = {};`,
      show: `isDone; ${sleep(300)} log`,
    });
    await page.settled();
    page.move("input", "rays", "10000000000");
    await page.until(() => expect(page.cells.work.progress).toBeDefined());
    page.move("input", "rays", "10000");
    await page.settled();
    expect(page.text("show")).toMatch(/^\[ 10000, ('interrupted', 10000|10000, 'interrupted') \]$/);
  });

  test("the timers of an old run end", async () => {
    const page = openEngine({
      input: `${IMPORTS} const x = slider([0, 9], { value: 1, label: "x" });`,
      seen: "const seen = new Set();",
      ticking: "const timer = setInterval(() => seen.add(x), 1);",
      show: `timer; seen.clear(); ${sleep(100)} seen`,
    });
    await page.settled();
    page.move("input", "x", 2);
    await page.settled();
    expect(page.text("show")).toBe("Set(1) { 2 }");
  });

  test("a slow cell neither holds up an input, nor gets its outputs", async () => {
    const page = openEngine({
      input: `${IMPORTS} const x = slider([0, 9], { value: 1, label: "x" });`,
      quick: `${sleep(20)} console.log("quick", x);`,
      slow: `for (;;) { ${sleep(5)} console.log("slow"); }`,
    });
    await page.until(() => expect(page.text("slow")).toContain("slow"));
    page.move("input", "x", 2);
    await page.until(() => expect([page.text("quick"), page.cells.quick.state]).toEqual(["quick 2", "done"]));
    expect(new Set(page.text("slow").split("\n"))).toEqual(new Set(["slow"]));
  });

  test("of many quick moves the last one counts, and not all are worked out", async () => {
    const page = openEngine({ a: `${IMPORTS} const x = slider([0, 99], { label: "x" });`, b: `${sleep(30)} x` });
    await page.settled();
    for (let x = 0; x < 100; x++) page.move("a", "x", x);
    expect((await page.settled()).length).toBeLessThan(20);
    expect(page.text("b")).toBe("99");
  });
});

test("a cell that draws its enclosure anew keeps its trace, and follows a temperature in one iteration", async () => {
  const page = openEngine({
    all: `${IMPORTS} const temperature = slider([0, 2000], { value: 1000, label: "T" });
      const result = await enclosure().slab({ thickness: 1 }).medium({ absorption: 1 })
        .wall("left", { temperature }).wall("right", { temperature: 300 }).solve();
      JSON.stringify([result.wall("left").heatRate, result.timing.trace, result.convergence.iterations])`,
  });
  await page.settled();
  for (const temperature of [1100, 1200, 500, 1900]) {
    page.move("all", "T", temperature);
    await page.settled();
  }
  const [flux, ...effort] = JSON.parse(page.text("all"));
  // Heaslet and Warming's layer of optical thickness 1.
  expect(flux / (STEFAN_BOLTZMANN * (1900 ** 4 - 300 ** 4))).toBeCloseTo(0.553406, 4);
  expect(effort).toEqual([0, 1]);
  expect(page.cells.all.outputs.at(-1).html).toContain("from earlier solutions");
});

describe("files", () => {
  test("are read as in Node", async () => {
    const sources = {
      imports:
        'import fs, { readFileSync } from "node:fs"; import { readFile } from "fs/promises"; import { join } from "node:path"; import { loadCSV } from "arquero";',
      text: 'readFileSync("data/t.csv", "utf8")',
      bytes: 'fs.readFileSync(join(import.meta.dirname, "data", "t.csv")).toString()',
      url: 'await readFile(new URL("./data/t.csv", import.meta.url), { encoding: "utf8" })',
      table: '(await loadCSV("data/t.csv")).get("T", 0) + 1',
      missing: 'await readFile("none").catch((error) => error.code)',
    };
    const page = openEngine(sources, { "data/t.csv": "T\n1200" });
    await page.settled();
    expect(["text", "bytes", "url", "table", "missing"].map(page.text)).toEqual([
      "T\n1200",
      "T\n1200",
      "T\n1200",
      "1201",
      "ENOENT",
    ]);
  });

  test("one that is written is offered as a download, and reruns the cells below that read it", async () => {
    const page = openEngine({
      write: `${IMPORTS} import * as fs from "fs"; fs.writeFileSync("out/x.txt", String(slider([0, 9], { value: 1, label: "x" })));`,
      read: 'fs.readFileSync("out/x.txt", "utf8")',
    });
    await page.settled();
    page.move("write", "x", 2);
    await page.settled();
    const { name, download } = page.cells.write.outputs[1];
    expect([name, await download.text(), page.text("read")]).toEqual(["x.txt", "2", "2"]);
  });
});
