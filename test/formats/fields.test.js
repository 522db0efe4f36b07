import { join } from "node:path";
import { enclosure, geometryFromCells, readFields } from "hohlraum";
import { expect, test } from "vitest";
import { temporaryFolder } from "../notebook/notebooks.js";
import { expectRefusal, hotFloor, slab, triangulated } from "../support/common.js";
import { bytesOf, lattice, middlesOf, vtuOf } from "../support/grids.js";

const linear = ([x, y = 0, z = 0]) => 500 + 100 * x - 70 * y + 40 * z;
const csvOf = (points, field) =>
  bytesOf(
    [["x", "y", "z"].slice(0, points[0].length) + ",T", ...points.map((point) => [...point, field(point)])].join("\n"),
  );
const scattered = (count, dimension) =>
  Array.from({ length: count }, (_, i) =>
    [0.8191725, 0.6710436, 0.5497005].slice(0, dimension).map((step) => ((i + 1) * step) % 1),
  );

const SOURCES = {
  "cell data": (grid, field) => vtuOf(grid, { cellData: { T: middlesOf(grid).map(field) } }),
  "point data": (grid, field) => vtuOf(grid, { pointData: { T: grid.points.map(field) } }),
  "a table": (grid, field) => csvOf(middlesOf(grid), field),
};
const fieldOf = async (bytes, options) => (await readFields(bytes)).get("T", options);

test.each(Object.keys(SOURCES))("from %s a linear field is reproduced, within the data's range", async (source) => {
  const sheared = ([x, y, ...z]) => [x + 0.3 * y, y + 0.2 * x, ...z];
  for (const [counts, place] of [
    [[5, 4], sheared],
    [[4, 3, 5], sheared],
    [[3, 200], sheared],
    [[4, 4, 1], ([x, y, z]) => [x, y, z / 10]],
  ]) {
    const grid = lattice(counts, place);
    const values = (source === "point data" ? grid.points : middlesOf(grid)).map(linear);
    const field = await fieldOf(SOURCES[source](grid, linear));
    const [least, greatest] = [Math.min(...values), Math.max(...values)];
    for (const point of scattered(60, counts.length).map(place)) {
      const probe = counts[2] === 1 ? point.slice(0, 2) : point;
      const exact = linear(counts[2] === 1 ? [...probe, 0.05] : point);
      expect(field.at(probe)).toBeCloseTo(Math.min(greatest, Math.max(least, exact)), 6);
    }
    await expectRefusal(() => field.at([2, 0.5, 0.05].slice(0, counts.length)), "outside", /no data at/, /unit/);
  }
});

test.each(Object.keys(SOURCES))(
  "from %s a step does not ring, and a peak converges at second order",
  async (source) => {
    const step = await fieldOf(
      SOURCES[source](lattice([10, 10]), ([x]) => (x < 0.15 ? 0 : x < 0.52 ? 300 : x < 0.85 ? 2000 : 3000)),
    );
    for (let x = 0.36; x < 0.66; x += 0.013) expect(Math.abs(step.at([x, 0.43]) - 1150)).toBeLessThanOrEqual(850);
    const peak = ([x, y]) => Math.sin(Math.PI * x) * Math.sin(Math.PI * y);
    const errors = [];
    for (const count of [10, 20]) {
      const field = await fieldOf(SOURCES[source](lattice([count, count]), peak));
      errors.push(
        Math.hypot(
          ...scattered(200, 2)
            .map((point) => point.map((value) => 0.1 + 0.8 * value))
            .map((point) => field.at(point) - peak(point)),
        ),
      );
    }
    expect(errors[0] / errors[1]).toBeGreaterThan(3);
  },
);

test("scattered points cover their square, but not a hole in it", async () => {
  const points = scattered(2000, 2);
  const model = hotFloor().mesh({ cells: 15 }).medium({ absorption: 0.1 });
  const { cells } = await model.medium({ temperature: await fieldOf(csvOf(points, linear)) }).solve();
  cells.temperature.forEach((value, cell) => expect(value).toBeCloseTo(linear([cells.x[cell], cells.y[cell]]), 6));
  const holed = csvOf(
    points.filter(([x, y]) => Math.hypot(x - 0.5, y - 0.5) > 0.25),
    linear,
  );
  const temperature = await fieldOf(holed);
  await expectRefusal(
    () => model.medium({ temperature }).solve(),
    "outside",
    /Region "medium": temperature, in cell \d+/,
  );
  expect((await fieldOf(holed, { outside: "nearest" })).at([0.5, 0.6])).toBeCloseTo(linear([0.5, 0.75]), -1);
});

test("the very same cells map exactly: from a saved result with its walls, and in single precision", async () => {
  const rough = ([x, y]) => 900 + 400 * Math.sin(37 * x + 91 * y);
  const model = triangulated().wall(["bottom", "right", "top", "left"], { heatFlux: 100 }).mesh({ size: 0.25 });
  const first = await model.medium({ absorption: 1, temperature: rough }).solve();
  const path = join(temporaryFolder(), "result.vtu");
  await first.save(path);
  const fields = await readFields(path);
  const temperature = fields.get("temperature");
  const again = await model
    .medium({ absorption: 1, temperature })
    .wall(["bottom", "right", "top", "left"], { temperature })
    .solve();
  expect([again.cells.temperature, again.faces.temperature]).toEqual([
    first.cells.temperature,
    first.faces.temperature,
  ]);
  expect(fields.get("absorbed").at([first.cells.x[3], first.cells.y[3]])).toBe(first.cells.absorbed[3]);

  const grid = lattice([3, 3, 3], ([x, y, z]) => [x * (1 + y), y, z * (1 + x)]);
  const values = middlesOf(grid).map(rough);
  const rounded = vtuOf(
    { ...grid, points: grid.points.map((point) => point.map(Math.fround)) },
    { cellData: { T: values } },
  );
  const solid = enclosure(geometryFromCells(grid)).wall("unnamed", { temperature: 0 }).trace({ method: "p1" });
  expect([
    ...(await solid.medium({ absorption: 1, temperature: await fieldOf(rounded) }).solve()).cells.temperature,
  ]).toEqual(values);
});

test("units, conversion, components and cuts", async () => {
  const grid = lattice([2, 2, 2], (point) => point.map((value) => 1000 * value));
  const bytes = vtuOf(grid, { pointData: { U: grid.points } });
  const fields = await readFields(new Blob([bytes]), { unit: "mm" });
  expect(fields.names).toEqual(["U:0", "U:1", "U:2"]);
  expect(fields.get("U:2", { z: 0.3, convert: (value) => value + 1 }).at([0.2, 0.6])).toBeCloseTo(301, 8);
  await expectRefusal(() => fields.get("U:2").at([0.2, 0.6]), "invalid-option", /Say where to cut/);
  await expectRefusal(() => fields.get("u:2"), "unknown-name", /Did you mean "U:2"/);
});

test.each([
  ["x,T,mark\n0,300.5,x\n1,400.5,\n"],
  ['\ufeffA title, with x\r\n\r\n"X (mm)";"note";"T"\r\n0;first;300,5\r\n;;\r\n1000;last;400,5\r\n'],
  ["#  x-coordinate   T\n 0.0E+00  3.005E+02\n# a comment\n 1.0E+00  4.005E+02"],
  ['"T","Points:0","Points:1","Points:2"\n300.5,0,2,0\n400.5,1,2,0\n'],
])("a table is read as programs write it: %j", async (text) => {
  expect((await fieldOf(bytesOf(text))).at([0.25])).toBeCloseTo(325.5, 9);
});

test.each([
  ["x,T\n0,300\n1,hot\n", "file", /row 3, column "T": expected a finite number, but found "hot"/],
  ["x,T\n0,300\n1,\n", "file", /row 3, column "T".* nothing/],
  ["x,T\n0,300\nNaN,1\n", "file", /row 3, column "x"/],
  ["x,T\n0,300\n1,400,5\n", "file", /row 3: it has 3 values/],
  ["x;T\n0;1,234\n1;2\n", "file", /row 2, column "T".*thousands/],
  ["0,300\n1,400\n", "file", /Add a row of names/],
  ["x [yd],T\n0,300\n", "invalid-option", /in yd/],
  ["x,T\n0,300\n\n1,-4\n", "invalid-option", /temperature must be in kelvin.*row 4, column "T".*-4/],
])("a bad table is refused: %j", async (text, code, pattern) => {
  await expectRefusal(async () => slab().medium({ temperature: await fieldOf(bytesOf(text)) }), code, pattern);
});
