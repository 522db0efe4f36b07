import fc from "fast-check";
import { circle, enclosure, readExchangeFactors } from "hohlraum";
import { describe, expect, test } from "vitest";
import { sum } from "../../lib/core/arrays.js";
import { temporaryFolder } from "../notebook/notebooks.js";
import {
  codesOf,
  expectClose,
  expectRefusal,
  exponentialIntegral,
  loop,
  power,
  randomRoom,
  SIDES,
  slab,
  square,
} from "../support/common.js";

const OPPOSITE = Math.SQRT2 - 1;
const ADJACENT = 1 - Math.SQRT1_2;
const BLOCKS = ["surfaceToSurface", "surfaceToGas", "gasToSurface", "gasToGas"];

const htmlOf = (value) => value[Symbol.for("Jupyter.display")]()["text/html"];
const rowOf = ({ elements }, kind, index) => elements.findIndex((each) => each.kind === kind && each.index === index);

/** The four matrices as one list of rows. */
function whole(factors) {
  const [ss, sg, gs, gg] = BLOCKS.map((block) => factors[block].toArray());
  return [...ss.map((row, i) => [...row, ...sg[i]]), ...gs.map((row, i) => [...row, ...gg[i]])];
}

/** Two strips 1 m wide and 1 m apart, in the open. */
const strips = () =>
  enclosure()
    .wall("lower", {
      points: [
        [0, 0],
        [1, 0],
      ],
    })
    .wall("upper", {
      points: [
        [1, 1],
        [0, 1],
      ],
    });

describe("in transparent space", () => {
  test("a square has the factors of the crossed strings, and no gas", async () => {
    const factors = await square().mesh({ cells: 3 }).exchangeFactors();
    expectClose(factors.between("bottom", "top"), OPPOSITE, 1e-13);
    expectClose(factors.between("bottom", "left"), ADJACENT, 1e-13);
    expect(["bottom", "medium", "surroundings"].map((to) => factors.between("bottom", to))).toEqual([0, 0, 0]);
    expect(factors.standardError("bottom", "top")).toBe(0);
    expect(factors.raw).toBe(factors);
    expect(BLOCKS.map((block) => factors[block].values.length)).toEqual([144, 0, 0, 0]);
    expect(factors.surfaceToGas.toArray()).toEqual(Array(12).fill([]));
    expect(factors.gasToGas.table().numRows()).toBe(0);

    const { rows, columns } = factors.surfaceToSurface;
    const [from, to] = ["bottom", "top"].map((wall) =>
      rows.findIndex(({ name, x }) => name === wall && Math.abs(x - 0.5) < 1e-9),
    );
    expect(columns[to]).toMatchObject({ kind: "face", side: "front", y: 1, size: expect.closeTo(1 / 3, 12) });
    expectClose(factors.surfaceToSurface.get(from, to), Math.sqrt(10) - 3, 1e-12);
    expectClose(factors.between({ face: from }, { face: to }), Math.sqrt(10) - 3, 1e-12);
  });

  test("what escapes an open scene is reported, and is not scaled away", async () => {
    const factors = await strips().exchangeFactors();
    expectClose(factors.between("lower", "surroundings"), 1 - OPPOSITE, 1e-12);
    expect(factors.table({ shape: "wide" }).columnNames()).toEqual(["from", "lower", "upper", "surroundings"]);
    const rows = factors.elementTable().objects();
    expectClose(sum(rows.map(({ size, rowSum }) => size * rowSum)), 2 * OPPOSITE, 1e-12);
    expectClose(sum(rows.map(({ size, escaping }) => size * escaping)), 2 * (1 - OPPOSITE), 1e-12);
    expect(factors.rowSumError).toBeLessThan(1e-12);
  });

  test("the sides of a baffle are told apart, and count together without a side", async () => {
    const factors = await square()
      .wall("baffle", {
        points: [
          [0, 0.25],
          [1, 0.25],
        ],
      })
      .exchangeFactors();
    const [front, back] = ["front", "back"].map((side) => ({ wall: "baffle", side }));
    const [above, below] = [0.75, 0.25].map((gap) => Math.hypot(1, gap) - gap);
    expectClose(factors.between(front, "top"), above, 1e-12);
    expectClose(factors.between(back, "bottom"), below, 1e-12);
    expect(factors.between("bottom", front)).toBe(0);
    expectClose(factors.between("baffle", "bottom"), below / 2, 1e-12);
    expectClose(factors.exchangeArea("baffle", "bottom"), below, 1e-12);
    expect(factors.surfaceToSurface.table().columnNames()).toContain("toSide");
  });

  test("values, get, toArray and both tables agree, and a copy is the user's own", async () => {
    const factors = await enclosure().rectangle({ width: 2, height: 1 }).mesh({ cells: 2 }).exchangeFactors();
    const matrix = factors.surfaceToSurface;
    const expected = matrix.rows.flatMap((_, i) => matrix.columns.map((_, j) => matrix.get(i, j)));
    expect([...matrix.values]).toEqual(expected);
    matrix.values.fill(7);
    factors.rowSums.fill(7);
    expect(factors.rowSumError).toBeLessThan(1e-13);
    expect(matrix.toArray().flat()).toEqual(expected);
    const wide = matrix.table({ shape: "wide" }).objects();
    expect(wide.flatMap((row) => matrix.columns.map(({ index }) => row[`face${index}`]))).toEqual(expected);

    const long = matrix.table().objects();
    expect(long.map(({ factor }) => factor)).toEqual(expected);
    const [from, to] = [matrix.rows[1], matrix.columns[2]];
    expect(long[8 + 2]).toEqual({
      ...{ from: "bottom", fromIndex: 1, fromX: from.x, fromY: 0, fromSize: 1 },
      ...{ to: "right", toIndex: 2, toX: 2, toY: to.y, toSize: 0.5 },
      ...{ factor: matrix.get(1, 2), exchangeArea: expect.closeTo(0.5 * matrix.get(2, 1), 14) },
    });
  });

  test("names that clash, or that look like numbers or markup, keep their place in tables", async () => {
    const walls = ["from", "2", "<b>", "room"];
    const factors = await enclosure()
      .region("room", loop(0, 0, 1, 1).slice(0, 4), { walls })
      .exchangeFactors();
    expect(factors.table({ shape: "wide" }).columnNames()).toEqual(["from", "from (wall)", "2", "<b>", "room"]);
    expectClose(factors.between({ wall: "room" }, "2"), OPPOSITE, 1e-12);
    expect(factors.between("2", { region: "room" })).toBe(0);
    await expectRefusal(() => factors.between("2", "room"), "invalid-option", /both a wall and a region/);
    for (const shown of [factors, factors.surfaceToSurface]) expect(htmlOf(shown)).toMatch(/^(?!.*<b>).*<table/s);
    expect(String(factors)).toMatch(/^Exchange factors between \d+ faces, by the zonal method.*0\.414214/s);
  });

  test("bad input is refused with its remedy", async () => {
    const factors = await square().mesh({ cells: 2 }).exchangeFactors();
    for (const [act, code, pattern] of [
      [() => factors.between("botom", "top"), "unknown-name", /Did you mean "bottom"/],
      [() => factors.between("top"), "invalid-option", /to must be a name/],
      [() => factors.between("medium", "top"), "invalid-option", /region "medium".*transparent/],
      [() => factors.between("surroundings", "top"), "invalid-option", /the surroundings/],
      [() => factors.between({ wall: "top", side: "back" }, "top"), "invalid-option", /only its front/],
      [() => factors.between({ wall: "top", sied: "back" }, "top"), "unknown-option", /"side"/],
      [() => factors.between({ face: 8 }, "top"), "invalid-option", /from 0 to 7, but got 8/],
      [() => factors.surfaceToSurface.get(0, 8), "invalid-option", /column must be .* 0 to 7/],
      [() => factors.surfaceToSurface.get(0.5, 0), "invalid-option", /row must be/],
      [() => factors.gasToGas.get(0, 0), "invalid-option", /empty/],
      [() => factors.table({ shape: "tall" }), "invalid-option", /"long" or "wide"/],
    ])
      await expectRefusal(act, code, pattern);
  });
});

describe("in a gas", () => {
  test("a slab passes 2E₃(τ), and a region counts its cells by extinction and volume", async () => {
    const layer = slab()
      .medium({ absorption: { perCell: [0.1, 0.1, 1.3, 0.5] } })
      .mesh({ cells: 4, grading: 1 });
    const factors = await layer.exchangeFactors();
    const passed = 2 * exponentialIntegral(3, 0.5);
    expectClose(factors.between("left", "right"), passed, 1e-5);
    expectClose(factors.between("medium", "left"), (1 - passed) / (4 * 0.5), 1e-5);
    expectClose(factors.exchangeArea("medium", "left"), 1 - passed, 1e-5);
    expectClose(sum(factors.surfaceToGas.toArray()[0]), 1 - passed, 1e-5);
    expectClose(sum(factors.gasToSurface.table().array("exchangeArea")), 2 * (1 - passed), 1e-5);
    expect(factors.gasToGas.table().columnNames()).not.toContain("fromY");
  });

  test("transparent cells and planes of symmetry take no part", async () => {
    const half = square()
      .wall("left", { symmetry: true })
      .medium({ absorption: { perCell: [0, 1, 1, 0] } });
    const factors = await half.mesh({ cells: 2 }).trace({ rays: 2e4 }).exchangeFactors();
    expect(factors.gasToGas.rows.map(({ index }) => index)).toEqual([1, 2]);
    expect(factors.table({ shape: "wide" }).array("from")).toEqual(["bottom", "right", "top", "medium"]);
    expect([factors.between("right", "left"), factors.standardError("right", "left")]).toEqual([0, 0]);
    expect(factors.between("right", "right")).toBeGreaterThan(0.01);
    await expectRefusal(() => factors.between("left", "top"), "invalid-option", /wall "left".*symmetry/);
    await expectRefusal(() => factors.between({ cell: 0 }, "top"), "invalid-option", /cell 0.*transparent/);
    for (const each of [factors, factors.raw, factors.total()]) expect(each.rowSumError).toBeLessThan(1e-6);
  });

  test("a long table or a total matrix that is too large is refused, and the sums still come", async () => {
    const layer = slab().wall(["left", "right"], { emissivity: 0.99 }).medium({ absorption: 1, scattering: 1e-6 });
    const factors = await layer.mesh({ cells: 4000 }).exchangeFactors();
    await expectRefusal(() => factors.gasToGas.table(), "too-large", /16,000,000 factors.*coarser/);
    await expectRefusal(() => factors.total().gasToGas.get(0, 0), "too-large", /4,002 elements.*between\(\)/);
    expectClose(factors.total().between("left", "right"), 0.99 * 2 * exponentialIntegral(3, 1), 1e-4);
  });
});

describe("sampled factors", () => {
  const grey = square()
    .wall(SIDES, { emissivity: 0.3 })
    .medium({ absorption: 0.3, scattering: 0.7 })
    .mesh({ cells: 2 });
  const sample = (model, rays, seed = 1) =>
    model.trace({ rays, seed, sampling: "analogue", threads: 1 }).exchangeFactors();

  test("lack reciprocity until they are smoothed, and less so with more rays", async () => {
    const [few, many] = [await sample(grey, 3e3), await sample(grey, 3e5)];
    const { raw, elements } = few;
    const areas = whole(raw).map((row, i) => row.map((share) => share * elements[i].size * (i < 8 ? 1 : 4)));
    const overPairs = (term) =>
      sum(areas.flatMap((row, i) => row.slice(0, i).map((area, j) => term(area, areas[j][i]))));
    expectClose(raw.reciprocityError, overPairs((a, b) => Math.abs(a - b)) / overPairs((a, b) => a + b), 1e-12);
    expectClose(raw.reciprocityError / many.raw.reciprocityError, 10, 0.4);
    expect(few.reciprocityError).toBe(0);
    expectConsistent(few, ({ kind }) => (kind === "face" ? 1 : 4));
    expect(raw.raw).toBe(raw);
    for (const act of [() => raw.total(), () => few.total().raw]) await expectRefusal(act, "unsupported", /smoothed/);
  });

  test("have standard errors that match their scatter over seeds", async () => {
    const runs = [];
    for (let seed = 1; seed <= 150; seed++) runs.push(await sample(grey, 3e3, seed));
    const bySums = (from, to) => (factors) => [factors.between(from, to), factors.standardError(from, to)];
    const byEntry = ({ surfaceToGas }) => [surfaceToGas.get(0, 1), surfaceToGas.standardError(0, 1)];
    const sums = [bySums("bottom", "top"), bySums("medium", "left")];
    for (const [variant, readings] of [
      [(factors) => factors, [...sums, byEntry]],
      [(factors) => factors.raw, [...sums, byEntry]],
      [(factors) => factors.total(), [...sums, bySums({ face: 0 }, { cell: 1 })]],
    ]) {
      for (const read of readings) {
        const found = runs.map((factors) => read(variant(factors)));
        const mean = sum(found.map(([value]) => value)) / runs.length;
        // A scatter from 150 runs is itself uncertain by 6 %.
        const ratio = sum(found.map(([value]) => (value - mean) ** 2)) / sum(found.map(([, error]) => error ** 2));
        expectClose(Math.sqrt(ratio), 1, 0.2);
      }
    }
    expect(runs[0].total().surfaceToGas.standardError(0, 1)).toBeNaN();
    expect(runs[0].surfaceToGas.table().get("standardError", 1)).toBe(byEntry(runs[0])[1]);
    expect(runs[0].table().get("standardError", 2)).toBe(sums[0](runs[0])[1]);
  });

  test("in total follow mirrors and forward scattering, as solve() does", async () => {
    const walls = { bottom: [0.6, 1, 1000], right: [0, 1, 0], top: [0.4, 0.5, 0], left: [0.9, 0, 0] };
    const draw = (model, [name, [emissivity, specularity, temperature]]) =>
      model.wall(name, { emissivity, specularity, temperature });
    const absorption = [0, 0.4, 0.4, 0.4];
    const gas = { absorption: { perCell: absorption }, scattering: 1, asymmetry: 0.6, temperature: 0 };
    const room = Object.entries(walls).reduce(draw, square()).medium(gas).mesh({ cells: 2 }).trace({ rays: 5e4 });
    const [total, result] = [(await room.exchangeFactors()).total(), await room.solve({ tolerance: 1e-12 })];
    expectClose(-result.wall("top").heatRate, total.exchangeArea("bottom", "top") * power(1000), 1e-9);
    expectClose(-result.region("medium").heatRate, total.exchangeArea("medium", "bottom") * power(1000), 1e-9);
    expect([total.between("top", "right"), total.exchangeArea("right", "top")]).toEqual([0, 0]);
    expectConsistent(total, ({ kind, name, index }) => (kind === "face" ? walls[name][0] : 4 * absorption[index]));
  });

  test("read back from files keep the errors between names, and claim no others", async () => {
    const [factors, folder] = [await sample(grey, 3e3), temporaryFolder()];
    const [settings] = await factors.save(folder);
    const stored = await grey.trace({ factors: await readExchangeFactors(settings) }).exchangeFactors();
    expectClose(stored.between("bottom", "medium"), factors.between("bottom", "medium"), 1e-9);
    expectClose(stored.standardError("bottom", "medium"), factors.standardError("bottom", "medium"), 1e-9);
    const unknown = [
      stored.standardError({ face: 0 }, "top"),
      stored.gasToGas.standardError(0, 0),
      stored.total().standardError("bottom", "top"),
    ];
    expect(unknown).toEqual([NaN, NaN, NaN]);
    expect((await factors.raw.save(folder))[0]).toMatch(/raw/);
    await expectRefusal(() => factors.total().save(folder), "unsupported", /table/);
  });
});

describe("total factors", () => {
  test.each([
    [0.8, 0.3],
    [1, 0.5],
    [1e-6, 3e-6],
  ])("between plates of emissivities %d and %d are the closed form", async (left, right) => {
    const plates = slab().wall("left", { emissivity: left }).wall("right", { emissivity: right });
    const total = (await plates.exchangeFactors()).total();
    const area = 1 / (1 / left + 1 / right - 1);
    expectClose(total.exchangeArea("left", "right"), area, 1e-9);
    expectClose(total.between("right", "left"), area / right, 1e-9);
    expectClose(total.surfaceToSurface.get(0, 1), area / left, 1e-9);
    expect(total.total()).toBe(total);
  });

  test("concentric cylinders exchange 13821.2 W/m", async () => {
    const tube = (radius, emissivity) => ({ points: circle({ centre: [0, 0], radius, segments: 200 }), emissivity });
    const gap = enclosure().wall("inner", tube(0.1, 0.8)).wall("outer", tube(0.2, 0.3));
    const total = (await gap.exchangeFactors()).total();
    expectClose(total.exchangeArea("inner", "outer") * (power(1000) - power(500)), 13821.2, 1e-4);
  });

  test("in any room they conserve, obey reciprocity, and give the heat rates of solve()", async () => {
    const emissivities = fc.array(fc.constantFrom(0, 0.05, 0.6, 1), { minLength: 11, maxLength: 11 });
    const holds = async (walls, drawn) => {
      const settings = walls.map((_, i) => ({ temperature: 300 + 90 * i, emissivity: i === 0 ? 0.4 : drawn[i] }));
      const draw = (model, { name, ...shape }, i) => model.wall(name, { ...shape, ...settings[i] });
      const room = walls.reduce(draw, enclosure()).mesh({ size: 0.5 });
      const [total, result] = [(await room.exchangeFactors()).total(), await room.solve({ tolerance: 1e-12 })];
      const powers = settings.map(({ temperature }) => power(temperature));
      walls.forEach(({ name }, i) => {
        const rates = walls.map((other, j) => total.exchangeArea(name, other.name) * (powers[i] - powers[j]));
        expect(Math.abs(sum(rates) - result.wall(name).heatRate)).toBeLessThan(1e-8 * power(1000));
      });
      expectConsistent(total, ({ name }) => settings[walls.findIndex((wall) => wall.name === name)].emissivity);
    };
    await fc.assert(fc.asyncProperty(randomRoom, emissivities, holds), { numRuns: 8, seed: 5 });
  });

  test("of a layer that only scatters are Heaslet and Warming's", async () => {
    const total = (await slab().medium({ scattering: 1 }).mesh({ cells: 100 }).exchangeFactors()).total();
    expectClose(total.between("left", "right"), 0.5532, 6e-4);
    expectClose(total.between("medium", "left"), 0.5, 1e-10);
    expectConsistent(total, ({ kind }) => Number(kind === "face"));
  });

  test("warn of thick cells that scatter, and hold once the advice is taken", async () => {
    const totalOf = async (medium, cells) =>
      (await slab().medium(medium).mesh({ cells, grading: 1 }).exchangeFactors()).total();
    const [coarse, fine] = [await totalOf({ scattering: 5 }, 8), await totalOf({ scattering: 5 }, 36)];
    expect(coarse.between("left", "right") - 0.2076).toBeGreaterThan(0.01);
    expect(String(coarse)).toMatch(/Warning \(thick-cells\).* 4\.5 times smaller/);
    expect(Math.abs(fine.between("left", "right") - 0.2076)).toBeLessThan(0.002);
    expect([fine, await totalOf({ absorption: 5 }, 8)].flatMap(codesOf)).toEqual([]);
  });

  test("rows sum to 1 less what escapes", async () => {
    const total = (
      await strips().wall("lower", { emissivity: 1 }).wall("upper", { emissivity: 0.3 }).exchangeFactors()
    ).total();
    expectClose(total.between("lower", "upper"), 0.3 * OPPOSITE, 1e-12);
    expect(total.between("lower", "surroundings")).toBeGreaterThan(1 - OPPOSITE + 0.1);
    expect(total.rowSumError).toBeLessThan(1e-11);
  });

  test("a space in which nothing absorbs is refused by name", async () => {
    const hollow = square().wall("can", { points: loop(0.3, 0.3, 0.6, 0.6), twoSided: true, emissivity: 0 });
    const factors = await hollow.exchangeFactors();
    await expectRefusal(() => factors.total(), "no-solution", /nothing ever absorbs what leaves wall "can"/);
    const bright = await slab().wall(["left", "right"], { emissivity: 1e-14 }).exchangeFactors();
    await expectRefusal(() => bright.total().between("left", "right"), "no-solution", /lost in rounding/);
  });
});

/** The matrices, which come from an elimination, against the laws and against the sums, which come from iterations. */
function expectConsistent(total, absorbing) {
  const rows = whole(total);
  const { elements, escaping } = total;
  const areas = rows.map((row, i) => row.map((factor) => absorbing(elements[i]) * elements[i].size * factor));
  const worst = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  expect(worst(rows.map((row, i) => sum(row) + escaping[i] - 1))).toBeLessThan(1e-10);
  expect(worst(areas.flatMap((row, i) => row.map((area, j) => area - areas[j][i])))).toBeLessThan(1e-12);
  for (const { kind, index } of [elements[1], elements.at(-1)]) {
    const column = rowOf(total, kind, index);
    const found = elements.map((from) => total.between({ [from.kind]: from.index }, { [kind]: index }));
    expect(worst(found.map((factor, i) => factor - rows[i][column]))).toBeLessThan(1e-10);
  }
}
