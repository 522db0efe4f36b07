import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import * as aq from "arquero";
import fc from "fast-check";
import { saveTable, toDanfo } from "hohlraum";
import { expect, test } from "vitest";
import { ROOT, spawned, temporaryFolder } from "../notebook/notebooks.js";
import { expectRefusal, hotFloor } from "../support/common.js";

const walls = (await hotFloor().mesh({ cells: 2 }).solve()).walls();

async function csvOf(table, options, name = "table.csv") {
  const path = join(temporaryFolder(), "new", name);
  await (table.save ? table.save(path, options) : saveTable(table, path, options));
  return readFileSync(path, "utf8");
}

test("a table is saved as it is filtered and ordered", async () => {
  const table = walls.filter(aq.escape(({ name }) => name !== "top")).orderby(aq.desc("name"));
  expect(await csvOf(table.select("name", "area"))).toBe("name,area\nright,1\nleft,1\nbottom,1\n");
});

const other = aq.table({ name: ["top"], colour: ["red"] });
const VERBS = {
  antijoin: [other],
  assign: [{ n: [1, 2, 3, 4] }],
  concat: [walls],
  count: [],
  cross: [other],
  dedupe: ["area"],
  derive: [{ twice: "2 * d.area" }],
  except: [walls.slice(1)],
  filter: ["d.area > 0"],
  fold: [["area"]],
  groupby: ["name"],
  impute: [{ area: () => 0 }, { expand: "name" }],
  intersect: [walls],
  join: [other],
  join_full: [other],
  join_left: [other],
  join_right: [other],
  lookup: [other, "name", "colour"],
  orderby: ["name"],
  pivot: ["name", "area"],
  reify: [],
  relocate: ["area", { before: "name" }],
  rename: [{ area: "size" }],
  rollup: [{ total: aq.op.sum("area") }],
  sample: [2],
  select: ["name"],
  semijoin: [other],
  slice: [1],
  spread: [{ part: "op.split(d.name, 't')" }],
  ungroup: [],
  union: [walls],
  unorder: [],
  unroll: [{ part: "op.split(d.name, 't')" }],
};

test.each(Object.keys(VERBS))("what %s derives can save itself", async (verb) => {
  const derived = walls[verb](...VERBS[verb]);
  expect(derived.save).toBeTypeOf("function");
  const read = aq.fromCSV(await csvOf(derived));
  expect([read.columnNames(), read.numRows()]).toEqual([derived.columnNames(), derived.numRows()]);
});

test("every double comes back to the last digit", async () => {
  const [values] = fc.sample(fc.array(fc.double({ noNaN: true }), { minLength: 500 }), { seed: 1, numRuns: 1 });
  const lines = (await csvOf(aq.table({ values }))).trim().split("\n").slice(1);
  expect(lines.map(Number)).toEqual(values.map((value) => value + 0));
});

test.each([
  [{ separator: ";" }, "a.csv", "a;b\n-1.5;2.5e-7\n"],
  [{ decimal: "," }, "a.csv", "a;b\n-1,5;2,5e-7\n"],
  [{ decimal: ",", separator: "," }, "a.csv", 'a,b\n"-1,5","2,5e-7"\n'],
  [{}, "a.tsv", "a\tb\n-1.5\t2.5e-7\n"],
])("%j in %s", async (options, name, text) => {
  expect(await csvOf(aq.table({ a: [-1.5], b: [2.5e-7] }), options, name)).toBe(text);
});

test("text stays text", async () => {
  const names = ["=1+1", "+a", "-a", "@a", "\t=a", 'say "a"', "a,b", "a;=b", "a\nb", "a-b"];
  expect(await csvOf(aq.table({ "=name": names }))).toBe(
    `'=name\n'=1+1\n'+a\n'-a\n'@a\n"'\t=a"\n"say ""a"""\n"a,b"\n"a;=b"\n"a\nb"\na-b\n`,
  );
  expect(await csvOf(aq.table({ name: ["voûte"] }))).toBe("\uFEFFname\nvoûte\n");
});

test("what is missing is an empty cell, and other values keep their meaning", async () => {
  const table = aq.table({ a: [NaN, null, undefined], b: [true, new Date(0), [1, 2]] });
  expect(await csvOf(table)).toBe('a,b\n,true\n,1970-01-01T00:00:00.000Z\n,"[1,2]"\n');
  expect(await csvOf(aq.table({ a: [NaN, 1] }))).toBe('a\n""\n1\n');
  expect(await csvOf(table.slice(0, 0))).toBe("a,b\n");
});

test("a failed save leaves the old file, and no other", async () => {
  const folder = temporaryFolder({ "a.csv": "old" });
  const circular = {};
  circular.self = circular;
  const table = aq.table({ a: [...Array(50_000).fill(Math.PI), circular] });
  await expectRefusal(() => saveTable(table, join(folder, "a.csv")), "file", /a\.csv/);
  expect([readdirSync(folder), readFileSync(join(folder, "a.csv"), "utf8")]).toEqual([["a.csv"], "old"]);
});

test.skipIf(process.platform === "win32")("saving over a file keeps its links and permissions", async () => {
  const folder = temporaryFolder({ "a.csv": "old" });
  const [file, link] = ["a.csv", "b.csv"].map((name) => join(folder, name));
  chmodSync(file, 0o600);
  symlinkSync(file, link);
  await walls.save(link);
  expect([lstatSync(link).isSymbolicLink(), statSync(file).mode & 0o777]).toEqual([true, 0o600]);
  expect(readFileSync(file, "utf8")).toMatch(/^name,/);
});

test("bad arguments are refused", async () => {
  const path = join(temporaryFolder(), "a.csv");
  await expectRefusal(() => walls.save(path, { seperator: ";" }), "unknown-option", /"separator"/);
  await expectRefusal(() => walls.save(path, { decimal: ";" }), "invalid-option", /decimal must be "\." or ","/);
  await expectRefusal(() => walls.save(`${path}.xlsx`), "invalid-option", /"\.csv"/);
  await expectRefusal(() => walls.save(), "invalid-option", /the path/);
  await expectRefusal(() => saveTable([{ a: 1 }], path), "invalid-option", /an Arquero table/);
  await expectRefusal(() => toDanfo(undefined), "invalid-option", /toDanfo\(\)/);
});

test("without Danfo, toDanfo says how to install it", async () => {
  await expectRefusal(() => toDanfo(walls), "missing-package", /npm install danfojs-node/, /"overrides"/);
});

test.each([
  ["danfojs", "exports.DataFrame = class Found {};", /^Found/],
  ["danfojs-node", 'throw new Error("no binary");', /found danfojs-node, but it does not load \(no binary\)/],
])("a stand-in for %s is looked for in the user's project", async (name, source, output) => {
  const cwd = temporaryFolder({ [`node_modules/${name}/index.js`]: source });
  const script = `const [{ toDanfo }, { table }] = ["dist/index.js", "node_modules/arquero"].map((path) => require(process.env.ROOT + path));
    try { console.log(toDanfo(table({ a: [1] })).constructor.name) } catch (error) { console.log(error.message) }`;
  const { stdout } = await spawned(process.execPath, ["-e", script], { cwd, env: { ROOT } });
  expect(stdout).toMatch(output);
});
