import { copyFileSync, readdirSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";
import { enclosure, readExchangeFactors } from "hohlraum";
import { describe, expect, test } from "vitest";
import { ROOT, temporaryFolder } from "../notebook/notebooks.js";
import {
  codesOf,
  corners,
  expectClose,
  expectRefusal,
  hotFloor,
  power,
  SIDES,
  slab,
  square,
} from "../support/common.js";
import { exponentialIntegral } from "../support/common.js";
import { cellsOf, edit, saved, textOf, withNumbers } from "./sets.js";

const RAYS = { method: "monte-carlo", rays: 50_000, seed: 1 };
const gas = hotFloor(300).medium({ absorption: 1 }).mesh({ cells: 3 });
const sampled = await gas.trace(RAYS).exchangeFactors();

const stored = async (factors) => readExchangeFactors((await saved(factors)).folder);
const withOwnFactors = async (model) => model.trace({ factors: await stored(await model.exchangeFactors()) });

describe("saving", () => {
  test("the names state the mesh, the gas and the rays", async () => {
    const { folder, settings, matrices } = await saved(sampled);
    const stem = `9-cells-12-faces_extinction-1_${sampled.method.settings.rays}-rays_${JSON.parse(textOf(settings)).id}`;
    const blocks = ["surface-to-surface", "surface-to-gas", "gas-to-surface", "gas-to-gas"];
    const names = [`settings_${stem}.json`, ...blocks.map((block) => `${block}_${stem}.csv`)];
    expect([settings, ...matrices].map((path) => basename(path))).toEqual(names);
    expect(readdirSync(folder).sort()).toEqual(names.sort());
  });

  test.each([
    ["smoothed", sampled],
    ["raw", sampled.raw],
  ])("the files hold every digit of the %s factors", async (kind, factors) => {
    const { settings, matrices } = await saved(factors);
    [factors.surfaceToSurface, factors.surfaceToGas, factors.gasToSurface, factors.gasToGas].forEach(
      (matrix, block) => {
        const [header, ...rows] = cellsOf(textOf(matrices[block]));
        expect(header.slice(1)).toEqual(matrix.columns.map(({ name, kind, index }) => `${name} ${kind} ${index}`));
        expect(rows.map((cells) => cells.slice(1).map(Number))).toEqual(matrix.toArray());
      },
    );
    expect(JSON.parse(textOf(settings))).toMatchObject({
      version: 1,
      kind,
      method: { name: "monte-carlo", settings: { seed: 1 } },
      walls: SIDES.map((name) => ({ name, condition: { temperature: name === "bottom" ? 1000 : 300 } })),
      media: [{ absorption: 1 }],
    });
  });

  test("the same factors make one set, and any others another", async () => {
    const { folder, matrices } = await saved(sampled);
    const save = async (model, options) => (await model.trace({ ...RAYS, ...options }).exchangeFactors()).save(folder);
    await save(gas.wall("top", { temperature: 500 }), { threads: 2 });
    expect(readdirSync(folder)).toHaveLength(5);

    const [, reseeded] = await save(gas, { seed: 2 });
    await save(enclosure().rectangle({ width: 2, height: 1 }).medium({ absorption: 1 }).mesh({ cells: 3 }));
    await sampled.raw.save(folder);
    expect(readdirSync(folder)).toHaveLength(20);
    await expectRefusal(() => readExchangeFactors(folder), "file", /4 sets of factors/);

    copyFileSync(reseeded, matrices[0]);
    await expectRefusal(() => readExchangeFactors(matrices[0]), "file", /of another set/);
  });

  test("a save that is interrupted leaves no set", async () => {
    const folder = temporaryFolder();
    const factors = await square().mesh({ cells: 300 }).exchangeFactors();
    const stop = new AbortController();
    const onProgress = ({ stage }) => stage === "Saving" && stop.abort();
    await expectRefusal(() => factors.save(folder, { signal: stop.signal, onProgress }), "interrupted");
    expect(readdirSync(folder)).toEqual([]);
  });

  test("names stay text, and read back", async () => {
    const walls = ["=1+1", '-a, "b"; c', "@炉\n底", "face 0"];
    const model = enclosure()
      .region("+gas; a", corners(0, 0, 1, 1), { walls })
      .medium({ absorption: 1 })
      .mesh({ cells: 1 });
    const factors = await model.exchangeFactors();
    const { folder, matrices } = await saved(factors);
    expect(textOf(matrices[2])).toMatch(
      /,'=1\+1 face 0,"'-a, ""b""; c face 1",'@炉 底 face 2,face 0 face 3\n"'\+gas; a cell 0",/,
    );
    const read = await model.trace({ factors: await readExchangeFactors(folder) }).exchangeFactors();
    expectClose(read.between(walls[1], walls[2]), factors.between(walls[1], walls[2]), 1e-13);
  });
});

describe("solving with stored factors", () => {
  test("temperatures, emissivities and the albedo may differ", async () => {
    const other = gas.wall("top", { heatFlux: 0, emissivity: 0.3 }).medium({ absorption: 0.3, scattering: 0.7 });
    const [read, traced] = [
      await other.trace({ factors: await stored(sampled) }).solve(),
      await other.trace(RAYS).solve(),
    ];
    traced.cells.temperature.forEach((value, cell) => expectClose(read.cells.temperature[cell], value, 1e-7));
    expect(read.method.description).toMatch(/read from files .* monte-carlo/);
  });

  test("a cold slab passes 2 E₃(τ)", async () => {
    const model = slab(0.01).wall("left", { temperature: 1000 }).wall("right", { temperature: 0 });
    const result = await (
      await withOwnFactors(model.medium({ absorption: 50, temperature: 0 }).mesh({ cells: 4 }))
    ).solve();
    expectClose(-result.wall("right").heatRate, 2 * exponentialIntegral(3, 0.5) * power(1000), 1e-4);
  });

  test("standard errors and warnings are kept, also through a second save", async () => {
    const again = async (factors, model) => model.trace({ factors: await stored(factors) }).exchangeFactors();
    const twice = await again(await again(sampled, gas), gas);
    expect(twice.standardError("bottom", "medium")).toBe(sampled.standardError("bottom", "medium"));
    expect(twice.standardError("bottom", "medium")).toBeGreaterThan(0);

    const few = await gas.trace({ ...RAYS, rays: 400, sampling: "analogue" }).exchangeFactors();
    expect(few.warnings).not.toEqual([]);
    expect((await again(few, gas)).warnings).toEqual(few.warnings);
  });

  test("raw factors of a thin gas, whose cells stop a millionth of what its faces do, are made reciprocal", async () => {
    const thin = gas.medium({ absorption: 1e-6 });
    const { folder, matrices } = await saved(
      (await thin.trace({ ...RAYS, sampling: "analogue" }).exchangeFactors()).raw,
    );
    for (const path of matrices)
      edit(
        path,
        withNumbers((value) => value.toFixed(7)),
      );
    const model = thin.trace({ factors: await readExchangeFactors(folder) });
    expect((await model.exchangeFactors()).rowSumError).toBeLessThan(1e-13);
    // The middle cell sees the four walls alike. Each of its 2,400 rays hits the floor with a chance of a quarter.
    expectClose(power((await model.solve()).cells.temperature[4]), (power(1000) + 3 * power(300)) / 4, 0.1);
  });
});

describe("an open scene", () => {
  const plates = (upper) =>
    enclosure()
      .wall("lower", {
        points: [
          [0, 0],
          [1, 0],
        ],
        temperature: 1000,
      })
      .wall("upper", { points: upper, temperature: 500 })
      .surroundings({ temperature: 300 })
      .mesh({ size: 0.25 });
  const [facing, turned] = [
    plates([
      [1, 1],
      [0, 1],
    ]),
    plates([
      [0, 1],
      [1, 1],
    ]),
  ];

  test("what escapes is kept, however the rest is rounded", async () => {
    const { folder, matrices } = await saved(await facing.exchangeFactors());
    edit(
      matrices[0],
      withNumbers((value) => value.toFixed(3)),
    );
    const model = facing.trace({ factors: await readExchangeFactors(folder) });
    const [factors, result] = [await model.exchangeFactors(), await model.solve()];
    expectClose(factors.between("lower", "surroundings"), 2 - Math.SQRT2, 1e-13);
    expect(factors.rowSumError).toBeLessThan(1e-13);
    const arriving = (Math.SQRT2 - 1) * power(500) + (2 - Math.SQRT2) * power(300);
    expectClose(result.wall("lower").heatRate, power(1000) - arriving, 1e-12);
    expect(codesOf(result)).toEqual(["altered-factors"]);
  });

  test("tiny factors that were rounded away are missed", async () => {
    const { folder, matrices } = await saved(
      await plates([
        [1, 1e3],
        [0.995, 1e3],
      ])
        .mesh({ size: 200 })
        .exchangeFactors(),
    );
    edit(
      matrices[0],
      withNumbers((value) => value.toFixed(5)),
    );
    await expectRefusal(() => readExchangeFactors(folder), "file", /sums to 0, but was saved with a sum of [\d.]+e-6/);
  });

  test("raw factors escape as the smoothed ones do", async () => {
    const factors = await facing.trace(RAYS).exchangeFactors();
    const read = await facing.trace({ factors: await stored(factors.raw) }).exchangeFactors();
    factors.escaping.forEach((share, face) => expectClose(read.escaping[face], share, 1e-13));
    expect(read.between("lower", "lower")).toBe(0);
  });

  test("an exposed back is still warned of", async () => {
    const { warnings } = await (await withOwnFactors(turned)).solve();
    expect(warnings).toEqual((await turned.solve()).warnings);
    expect(warnings).toMatchObject([{ code: "exposed-back", message: expect.stringContaining('"upper"') }]);
  });

  test("a wall that faces the other way is another mesh", async () => {
    const [one, other] = [facing, turned].map((model) => model.mesh({ size: 10 }));
    const factors = await stored(await one.exchangeFactors());
    await expectRefusal(
      () => other.trace({ factors }).solve(),
      "mismatched-factors",
      /wall "upper" (faces along|is at)/,
    );
  });
});

describe("factors of another model are refused", () => {
  const duct = (options) =>
    enclosure().rectangle(options).wall(SIDES, { temperature: 300 }).medium({ absorption: 1 }).mesh({ cells: 3 });
  const renamed = enclosure().region("medium", corners(0, 0, 1, 1), { walls: ["floor", ...SIDES.slice(1)] });

  test.each([
    ["mesh", gas.mesh({ cells: 4 }), /9 cells and 12 faces, and this one has a mesh of 16 cells and 16 faces/],
    ["grading", gas.mesh({ cells: 3, grading: 2 }), /face 0 of wall "bottom" is at/],
    ["width", duct({ width: 1.001, height: 1 }), /is at \(0\.16666\d+, 0\) in the files, but is at \(0\.16683/],
    ["extinction", gas.medium({ scattering: 0.001 }), /cell 0 .* of 1 1\/m in the files, but .* of 1\.001 1\/m here/],
    ["medium", gas.medium({ absorption: 0 }), /a medium, and this one has transparent space/],
    ["symmetry", gas.wall("left", { symmetry: true }), /no plane of symmetry, and this one has symmetry at "left"/],
    ["dimension", slab().medium({ absorption: 1 }), /a plane geometry, and this one has a slab/],
    ["name", renamed.medium({ absorption: 1 }).mesh({ cells: 3 }), /wall "bottom" .* wall "floor"/],
  ])("%s", async (_, model, message) => {
    const factors = await stored(sampled);
    await expectRefusal(() => model.trace({ factors }).exchangeFactors(), "mismatched-factors", message);
  });

  test("by tolerances that follow the size of the model", async () => {
    const far = (width, x = 500) => duct({ width, height: 1e-3, origin: [x, 500] });
    const factors = await stored(await far(1e-3).exchangeFactors());
    await far(1e-3, 500 + 1e-13)
      .trace({ factors })
      .solve();
    await expectRefusal(() => far(1.0001e-3).trace({ factors }).solve(), "mismatched-factors");
  });

  test("but not those of the same plane of symmetry", async () => {
    const half = gas.wall("left", { symmetry: true });
    const factors = await stored(await half.trace(RAYS).exchangeFactors());
    const [read, traced] = [await half.trace({ factors }).solve(), await half.trace(RAYS).solve()];
    expectClose(read.wall("top").heatRate, traced.wall("top").heatRate, 1e-7);
  });
});

test("a browser refuses to read a path", async () => {
  const options = { entryPoints: ["lib/api/factor-files/files.ts"], absWorkingDir: ROOT, bundle: true, write: false };
  const { outputFiles } = await build({ ...options, platform: "browser", globalName: "library" });
  const library = new Function(`${outputFiles[0].text}; return library;`)();
  await expectRefusal(() => library.readExchangeFactors("factors"), "unsupported", /A browser cannot read "factors"/);
});
