// Walls whose absorptivity is not their emissivity, media with an emission of their own, and the two halves of a net rate.
import { enclosure } from "hohlraum";
import { describe, expect, test } from "vitest";
import {
  codesOf,
  expectClose,
  expectRefusal,
  exponentialIntegral,
  hotFloor,
  power,
  SIDES,
  slab,
  square,
} from "../support/common.js";

const METHODS = [
  { method: "zonal" },
  { method: "monte-carlo", rays: 20_000 },
  { method: "ordinates" },
  { method: "stored-rays" },
  { method: "p1" },
];
const facingFurnace = (wall) => slab().wall("left", { temperature: 1000 }).wall("right", wall).mesh({ cells: 4 });

describe("absorptivity", () => {
  test.each(METHODS.slice(0, 4))("two plates match the closed form: $method", async (method) => {
    const result = await slab()
      .wall("left", { temperature: 1000, emissivity: 0.8, absorptivity: 0.4 })
      .wall("right", { temperature: 500, emissivity: 0.2, absorptivity: 0.7 })
      .mesh({ cells: 4 })
      .trace(method)
      .solve();
    const arriving = (0.8 * power(1000) + 0.6 * 0.2 * power(500)) / (1 - 0.6 * 0.3);
    expectClose(result.faces.absorbed[1], 0.7 * arriving, 1e-6);
    expectClose(result.faces.emitted[1], 0.2 * power(500), 1e-12);
    expectClose(result.wall("right").at().radiativeFlux, 0.2 * power(500) - 0.7 * arriving, 1e-6);
    expectClose(result.balance.entries[1].absorbed, 0.7 * arriving, 1e-6);
    expect(result.balance.imbalance).toBeLessThan(1e-6);
  });

  test.each([
    [{ heatFlux: 2000 }, () => 2000],
    [{ heatRate: -500 }, () => -500],
    [{ exterior: { temperature: 300, conductivity: 2, thickness: 0.1 } }, (own) => 20 * (300 - own)],
    [{ heatFlux: 0, convection: { coefficient: 30, temperature: 400 } }, (own) => 30 * (400 - own)],
    [{ heatFlux: 0, emissivity: 0, convection: { coefficient: 30, temperature: 400 } }, (own) => 30 * (400 - own)],
  ])("the wall's balance holds under %j", async (condition, supplied) => {
    const wall = { emissivity: 0.1, absorptivity: 0.9, ...condition };
    const result = await facingFurnace(wall).solve();
    for (const own of [result.faces.temperature[1], result.wall("right").at().temperature])
      expectClose(wall.emissivity * power(own) - 0.9 * power(1000), supplied(own), 1e-7);
    expect(result.convergence.iterations).toBeLessThan(10);
  });

  test.each(METHODS)("a wall acts as a grey one of the emissive power εE / α: $method", async (method) => {
    const model = hotFloor(400)
      .wall("left", { heatFlux: 0 })
      .medium({ absorption: 0.5 })
      .mesh({ cells: 6 })
      .trace(method);
    const floor = ([x]) => 900 + 100 * x;
    const grey = await model
      .wall(SIDES, { emissivity: 0.3 })
      .wall("bottom", { temperature: (point) => floor(point) * 2 ** 0.25 })
      .solve();
    const apart = await model
      .wall(SIDES, { emissivity: 0.3 })
      .wall(["bottom", "left"], { emissivity: 0.6, absorptivity: () => 0.3 })
      .wall("bottom", { temperature: floor })
      .solve();
    apart.cells.temperature.forEach((value, cell) => expectClose(value, grey.cells.temperature[cell], 1e-7));
    expectClose(apart.wall("bottom").heatRate, grey.wall("bottom").heatRate, 1e-7);
    expectClose(apart.wall("bottom").at([0.3, 0]).heatFlux, grey.wall("bottom").at([0.3, 0]).heatFlux, 1e-3);
    expectClose(
      apart.wall("left").at([0, 0.4]).temperature * 2 ** 0.25,
      grey.wall("left").at([0, 0.4]).temperature,
      1e-7,
    );
    expect(codesOf(apart)).toEqual(codesOf(grey));
  });

  test("each side of a shield has its own, and may pass heat one way only", async () => {
    const shielded = slab()
      .wall("shield", { points: [[0.5]], heatFlux: 0 })
      .wall("shield", { side: "front", emissivity: 0, absorptivity: 0.8 })
      .wall("shield", { side: "back", emissivity: 0.5, absorptivity: 0 })
      .wall("left", { heatFlux: 1000 })
      .wall("right", { temperature: 300 });
    const result = await shielded.solve();
    expectClose(0.5 * power(result.wall("shield").at().temperature), 1000, 1e-7);
    expectClose(result.wall("right").heatRate, -1000, 1e-7);
    const reversed = shielded.wall("left", { temperature: 300 }).wall("right", { heatFlux: 1000 });
    await expectRefusal(() => reversed.solve(), "no-solution", /Nothing fixes/, /"right"/);
  });

  test("a mirror reflects what it does not absorb", async () => {
    const model = facingFurnace({ temperature: 500, emissivity: 0.9, absorptivity: 0.2, specularity: 1 });
    for (const method of METHODS.slice(1, 3))
      expectClose(
        (await model.trace(method).solve()).faces.incidentFlux[0],
        0.8 * power(1000) + 0.9 * power(500),
        2e-3,
      );
    await expectRefusal(() => model.wall("right", { absorptivity: 0 }).solve(), "unsupported", /perfect mirror/);
  });

  test("total exchange areas give what is emitted by one and absorbed by the other", async () => {
    const model = hotFloor(0).wall(SIDES, { emissivity: 0.9, absorptivity: 0.3 }).mesh({ cells: 4 });
    const [result, total] = [await model.solve(), (await model.exchangeFactors()).total()];
    expectClose(total.exchangeArea("bottom", "top") * power(1000), -result.wall("top").heatRate, 1e-7);
  });

  test("it stays when the emissivity changes, until null removes it", async () => {
    const model = facingFurnace({ temperature: 0, absorptivity: "brick" }).wall("right", { emissivity: 0.5 });
    expectClose((await model.solve()).faces.absorbed[1], 0.93 * power(1000), 1e-9);
    expectClose((await model.wall("right", { absorptivity: null }).solve()).faces.absorbed[1], 0.5 * power(1000), 1e-9);
  });

  test("what has no answer is refused", async () => {
    const hoarder = facingFurnace({ heatFlux: 0, emissivity: 0, absorptivity: 0.5 });
    await expectRefusal(() => hoarder.solve(), "no-solution", /Heat is absorbed at wall "right"/);
    const undrained = slab().wall(["left", "right"], { temperature: 300, absorptivity: 0 });
    await expectRefusal(() => undrained.solve(), "no-solution", /absorptivity/);
    await expectRefusal(() => slab().wall("left", { opening: true, absorptivity: 0.5 }), "invalid-option", /black/);
  });
});

describe("emission", () => {
  const cold = slab().wall(["left", "right"], { temperature: 0 }).mesh({ cells: 20 });

  test("a slab emits 4 κ times it, whatever its temperature and refractive index", async () => {
    const result = await cold.medium({ absorption: 1, emission: 5000, temperature: 300, refractiveIndex: 1.5 }).solve();
    expectClose(result.faces.absorbed[0], 5000 * (1 - 2 * exponentialIntegral(3, 1)), 1e-4);
    expect([result.cells.emitted[3], result.cells.temperature[3], result.at([0.5]).temperature]).toEqual([
      20_000, 300, 300,
    ]);
    expectClose(result.at([0.5]).radiativeLoss, 20_000 * exponentialIntegral(2, 0.5), 1e-3);
    const source = result.sourceTerm({ form: "semi-analytic" });
    expectClose(source.total, -2 * result.faces.absorbed[0], 1e-9);
    expect(source.derivative.every((value) => value === 0)).toBe(true);
  });

  test.each(METHODS)("σT⁴ as an emission is the same as T: $method", async (method) => {
    const flame = ([x]) => 600 + 900 * x;
    const model = cold.medium({ absorption: ([x]) => 1 + x, scattering: 0.5 }).trace(method);
    const usual = await model.medium({ temperature: flame }).solve();
    const own = await model.medium({ emission: (point) => power(flame(point)), temperature: ([x]) => x }).solve();
    own.cells.radiativeLoss.forEach((loss, cell) => {
      expectClose(loss, usual.cells.radiativeLoss[cell], 1e-9);
      expectClose(own.cells.emitted[cell] - own.cells.absorbed[cell], loss, 1e-9);
    });
  });

  test("it replaces a heat source, and is replaced by one", async () => {
    const heated = cold.medium({ absorption: 1, heatSource: 100 });
    const glowing = heated.medium({ emission: { perCell: new Array(20).fill(power(700)) } });
    const result = await glowing.solve();
    for (const found of [result.cells.temperature[0], result.at([0.3]).temperature]) expectClose(found, 700, 1e-12);
    expectClose((await glowing.medium({ heatSource: 50 }).solve()).region("medium").heatRate, 50, 1e-9);
    expectClose(
      (await glowing.medium({ temperature: 500, emission: null }).solve()).cells.emitted[0],
      4 * power(500),
      1e-12,
    );
    await expectRefusal(() => cold.medium({ emission: 1, heatSource: 1 }), "invalid-option", /Keep one/);
    expect(codesOf(await cold.medium({ emission: 1 }).solve())).toEqual(["unused-setting"]);
  });
});

test("gains and losses are in the tables and the figures", async () => {
  const walls = [...SIDES, "front", "back"];
  const models = [
    hotFloor(),
    enclosure()
      .box({ size: [1, 1, 1] })
      .wall(walls, { temperature: 500 }),
    facingFurnace({ temperature: 0 }),
  ];
  for (const model of models.map((each) => each.mesh({ cells: 2 }))) {
    for (const absorption of [0, 0.5]) {
      const result = await model.medium({ absorption }).solve();
      for (const sheet of [result.cells, result.faces])
        expect(sheet.table().columnNames()).toEqual(expect.arrayContaining(["emitted", "absorbed"]));
      expect(result.plot.field("absorbed").toSVG()).toContain(absorption ? "W/m³" : "W/m²");
    }
  }
});

test.each(["absorption", "scattering", "asymmetry", "temperature", "emission", "heatSource"])(
  "a bad %s names its cell",
  async (name) => {
    for (const bad of [NaN, Infinity, ...(name === "heatSource" ? [] : [-2])]) {
      const perCell = Float64Array.of(0, 0, bad, 0);
      await expectRefusal(
        () => square().medium({ [name]: { perCell } }),
        "invalid-option",
        new RegExp(`${name} must .* in cell 2, but got ${bad}`),
      );
    }
  },
);
