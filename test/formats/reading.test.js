// version-1/ holds a set as the first version of the format has it. Never write it again: it stands for users' files.
import { copyFileSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { enclosure, readExchangeFactors } from "hohlraum";
import { describe, expect, test } from "vitest";
import { temporaryFolder } from "../notebook/notebooks.js";
import { codesOf, corners, expectClose, expectRefusal } from "../support/common.js";
import { cellsOf, edit, fixture, joined, textOf, withNumbers, withRows } from "./sets.js";

const BLOCKS = ["surface-to-surface", "surface-to-gas", "gas-to-surface", "gas-to-gas"];
const WALLS = ["sole", "côté", "voûte", "=porte"];

const oven = enclosure()
  .region("gaz", corners(0, 0, 2, 1), { walls: WALLS })
  .wall(WALLS, { temperature: 0 })
  .mesh({ cells: 2 })
  .medium({ absorption: 1 });
const hotSole = oven.wall("sole", { temperature: 1000 });
const solveWith = async (path, model = hotSole) => model.trace({ factors: await readExchangeFactors(path) }).solve();
const expected = (await solveWith(join(import.meta.dirname, "version-1"))).cells.temperature;

test("version 1 gives the flux from a hot gas to cold walls", async () => {
  const result = await solveWith(fixture().folder, oven.medium({ temperature: 1000 }));
  // The same by the zonal method, which needs no matrix, and is exact for a uniform gas on any mesh.
  const zonal = await oven.medium({ temperature: 1000 }).mesh({ cells: 16 }).solve();
  for (const wall of WALLS) expectClose(result.wall(wall).heatRate, zonal.wall(wall).heatRate, 2e-3);
  expect(result.warnings).toEqual([{ code: "noisy", message: expect.stringMatching(/files do not keep their noise/) }]);
});

describe("a set is found", () => {
  test.each(["folder", "settings", ...BLOCKS])("by its %s", async (name) => {
    const set = fixture();
    const stored = await readExchangeFactors(set[name]);
    expect(stored.path).toBe(set.settings);
    expect(String(stored)).toMatch(/between 8 faces and 4 cells[^]*monte-carlo/);
  });

  test("by a matrix that was saved as text, which is then the one that is read", async () => {
    const path = fixture()["gas-to-gas"];
    writeFileSync(path.replace(/csv$/, "txt"), withNumbers(String, "\t")(textOf(path)));
    writeFileSync(path, "");
    expect((await readExchangeFactors(path.replace(/csv$/, "txt"))).warnings).toEqual([]);
  });
});

const comma = (text) => String(text).replace(".", ",");
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each(
  Object.entries({
    "semicolons and decimal commas": withNumbers(comma, ";"),
    tabs: withNumbers(String, "\t"),
    "a sep= line": (text) => `sep=;\n${withNumbers(String, ";")(text)}`,
    "quoted decimal commas": withNumbers((value) => `"${comma(value)}"`),
    "1,23456E-05": withNumbers(
      (value) =>
        comma(
          value
            .toExponential(5)
            .toUpperCase()
            .replace(/-(\d)$/, "-0$1"),
        ),
      ";",
    ),
    percentages: withNumbers((value) => `${comma((100 * value).toFixed(5))}\u00a0%`, ";"),
    "spaces around quoted cells": withRows((rows) => rows.map((cells) => cells.map((cell) => ` "${cell}" `))),
    "a byte-order mark": (text) => `\uFEFF${text}`,
    "UTF-16": (text) => utf16(`\uFEFF${text}`),
    "UTF-16, big-endian and unmarked": (text) => utf16(text).swap16(),
    "Windows-1252": (text) => Buffer.from(text, "latin1"),
    "names that the encoding has lost": (text) => text.replace(/[ôéû']/g, "?"),
    CRLF: (text) => text.replaceAll("\n", "\r\n"),
    CR: (text) => text.replaceAll("\n", "\r"),
    "no end to the last line": (text) => text.trimEnd(),
    "empty rows and columns": withRows((rows) => [...rows, [""], []].map((cells) => ["", ...cells, "", ""])),
    "a title": (text) => `Factors; see, "above", cell 3\n\n${text}`,
    "sorted rows": withRows(([header, ...rows]) => [header, ...rows.reverse()]),
    "sorted columns": withRows((rows) => rows.map(([label, ...cells]) => [label, ...cells.reverse()])),
    "labels on the right": withRows((rows) => rows.map((cells) => cells.reverse())),
    totals: withRows(([header, ...rows]) => [[...header, "Sum"], ...rows.map((row) => [...row, 1]), ["Sum", 3]]),
    "an empty corner": (text) => text.replace(/^[^,]*/, ""),
  }),
)("the answer is the same with %s", async (_, change) => {
  const set = fixture();
  for (const block of BLOCKS) edit(set[block], change);
  const stored = await readExchangeFactors(set.folder);
  expect(stored.warnings).toEqual([]);
  const { cells } = await hotSole.trace({ factors: stored }).solve();
  expected.forEach((temperature, cell) => expectClose(cells.temperature[cell], temperature, 2e-6));
});

test("a line end that falls between two chunks of the file is one line end", async () => {
  const path = fixture()["gas-to-gas"];
  edit(path, (text) => `${"x".repeat(2 ** 20 - 1)}\n${withCell("bad")(text)}`.replaceAll("\n", "\r\n"));
  await expectRefusal(() => readExchangeFactors(path), "file", /line 4:/);
});

test("numbers rounded to three digits are mended, with a warning", async () => {
  const set = fixture();
  for (const block of BLOCKS)
    edit(
      set[block],
      withNumbers((value) => value.toExponential(2)),
    );
  const result = await solveWith(
    set.folder,
    oven.wall(WALLS, { emissivity: 0.01 }).wall("sole", { temperature: 1000 }),
  );
  expect(new Set(codesOf(result))).toContain("altered-factors");
  expect(result.warnings.find(({ code }) => code === "altered-factors").message).toMatch(
    /\.csv", line \d+: row ".*six/,
  );
  expect(result.balance.imbalance).toBeLessThan(1e-7);
});

function withCell(value) {
  return withRows((rows) => rows.with(2, rows[2].with(3, value)));
}
const transposed = withRows((rows) => rows[0].map((_, column) => rows.map((cells) => cells[column])));

test.each([
  ["text", "gas-to-gas", withCell("#REF!"), /line 3: the factor from "gaz cell 1" to "gaz cell 2" .* it is "#REF!"/],
  ["hexadecimal", "gas-to-gas", withCell("0x0"), /it is "0x0"/],
  ["an empty cell", "gas-to-gas", withCell(""), /line 3: .* the cell is empty/],
  ["a negative value", "gas-to-gas", withCell("-0.01"), /from 0 to 1, but it is "-0.01"/],
  ["a point taken for thousands", "gas-to-gas", withCell("1.234.567"), /expects a decimal comma/],
  ["an edited value", "gas-to-gas", withCell("0.5"), /line 3: row "gaz cell 1" sums to .* 1 of 4 rows/],
  ["bare decimal commas", "gas-to-gas", withNumbers(comma), /line 2: .* 9 cells, and the header 5.*semicolons/],
  ["coarse rounding", "surface-to-gas", withNumbers((value) => value.toFixed(1)), /rounded too coarsely/],
  ["a missing row", "gas-to-gas", withRows((rows) => rows.toSpliced(2, 1)), /3 of 4 rows, and "gaz cell 1" is missing/],
  ["a label lost", "gas-to-gas", (text) => text.replace("\ngaz cell 1", "\nhot"), /Line 3 has numbers, but no label/],
  ["a repeated row", "gas-to-gas", withRows((rows) => [...rows, rows[1]]), /line 6: .* on line 2 too/],
  ["a missing column", "gas-to-gas", withRows((rows) => rows.map((row) => row.slice(0, -1))), /column "gaz cell 3"/],
  ["a line cut off", "gas-to-gas", (text) => text.slice(0, text.lastIndexOf(",")), /line 5: the line is cut off/],
  ["a number cut off", "gas-to-gas", (text) => text.slice(0, text.lastIndexOf(",") + 2), /line 5: .* sums to/],
  ["nothing", "gas-to-gas", () => "", /without a line that labels the columns/],
  ["a transposed matrix", "surface-to-gas", transposed, /line 1: .* transposed/],
  ["a transposed square matrix", "surface-to-surface", transposed, /transposed/],
  [
    "numbers sorted without their labels",
    "gas-to-gas",
    (text) => joined(cellsOf(text).map((cells, row, rows) => (row ? [cells[0], ...rows.at(-row).slice(1)] : cells))),
    /has the right sum, but .* other columns/,
  ],
])("a file with %s is refused", async (_, block, change, message) => {
  const set = fixture();
  edit(set[block], change);
  await expectRefusal(() => readExchangeFactors(set.folder), "file", new RegExp(`${block}_.*\\.csv`), message);
});

test("a file that is cut off anywhere is refused, warned of, or right to five digits", async () => {
  const path = fixture()["gas-to-gas"];
  const whole = readFileSync(path);
  const lastNumber = whole.lastIndexOf(",") + 1;
  for (let length = 0; length < lastNumber + "0.123".length; length += length < lastNumber ? 7 : 1) {
    writeFileSync(path, whole.subarray(0, length));
    const codes = await readExchangeFactors(path).then(codesOf, ({ code }) => [code]);
    expect(codes.join(), `${length} bytes`).toMatch(/^(file|altered-factors)$/);
  }
});

test("files that were swapped, renamed or lost are refused", async () => {
  const set = fixture();
  const read = (path) => () => readExchangeFactors(path);
  copyFileSync(set["gas-to-surface"], set["surface-to-gas"]);
  await expectRefusal(read(set.folder), "file", /headed "gas-to-surface \w+", and should be "surface-to-gas/);
  renameSync(set["gas-to-gas"], join(set.folder, "copy.csv"));
  await expectRefusal(read(join(set.folder, "copy.csv")), "file", /is not named as/);
  await expectRefusal(read(set.folder), "file", /gas-to-gas_.* is missing/);
  rmSync(set.settings);
  await expectRefusal(read(set["surface-to-surface"]), "file", /settings_.* is missing/);
  await expectRefusal(read(temporaryFolder()), "file", /holds no exchange factors/);
  await expectRefusal(read(join(set.folder, "none")), "file", /Cannot read/);
  await expectRefusal(read(3), "invalid-option", /must be a path/);
});

test.each([
  ["a later version", (text) => text.replace('"version": 1', '"version": 2'), /version 2 of the format.*Update/],
  ["an end cut off", (text) => text.slice(0, -20), /damaged or cut off/],
  ["a field lost", (text) => text.replace('"size"', '"area"'), /damaged at surfaces\.0\.size/],
  ["an edited extinction", (text) => text.replace('"extinction":1', '"extinction":2'), /has been edited/],
  ["something else", () => "[]", /does not hold the settings/],
])("settings with %s are refused", async (_, change, message) => {
  const { settings } = fixture();
  edit(settings, change);
  await expectRefusal(() => readExchangeFactors(settings), "file", message);
});

test("settings may be tidied, and saved in another encoding", async () => {
  const { settings } = fixture();
  const reversed = (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;
  edit(settings, (text) => Buffer.from(JSON.stringify(JSON.parse(text), reversed, 4), "latin1"));
  expect((await solveWith(settings)).cells.temperature).toEqual(expected);
});
