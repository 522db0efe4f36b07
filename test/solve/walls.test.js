import { circle, enclosure, materials } from "hohlraum";
import { describe, expect, test } from "vitest";
import { codesOf, expectClose, expectRefusal, hotFloor, loop, power, SIDES, slab, square } from "../support/common.js";

/** The root of a rising function, by bisection. */
function root(rising, low = 0, high = 5000) {
  for (let i = 0; i < 80; i++) {
    const middle = (low + high) / 2;
    [low, high] = rising(middle) > 0 ? [low, middle] : [middle, high];
  }
  return low;
}

const facingBlack = (temperature, wall) => slab().wall("right", { temperature }).wall("left", wall);

describe("thermal conditions", () => {
  test("unlike plates exchange by both their emissivities", async () => {
    const result = await facingBlack(500, { temperature: 1000, emissivity: 0.8 })
      .wall("right", { emissivity: 0.3 })
      .solve();
    expectClose(result.wall("left").heatRate, 14835.3, 1e-5);
    expectClose(result.wall("right").heatRate, -14835.3, 1e-5);
  });

  test("concentric cylinders exchange one rate at two fluxes", async () => {
    const result = await enclosure()
      .wall("inner", { points: circle({ radius: 0.1 }), temperature: 1000, emissivity: 0.8 })
      .wall("outer", { points: circle({ radius: 0.2 }), temperature: 500, emissivity: 0.3 })
      .solve();
    expectClose(result.wall("inner").heatRate, 13821.2, 4e-4);
    expectClose(result.wall("inner").at([0.1 * Math.cos(1), 0.1 * Math.sin(1)]).heatFlux, 21997.1, 2e-4);
    expectClose(result.wall("outer").meanHeatFlux, -10998.6, 2e-4);
  });

  test.each([{ heatFlux: 1000 }, { heatRate: 1000 }])("a plate with %o reaches 456.35 K", async (condition) => {
    expectClose(
      (await facingBlack(300, { ...condition, emissivity: 0.5 }).solve()).wall("left").at().temperature,
      456.35,
      1e-5,
    );
  });

  test("a heat rate gives the whole wall one temperature", async () => {
    const model = hotFloor(300)
      .wall("bottom", { emissivity: 0.6 })
      .wall("left", { temperature: 900 })
      .medium({ absorption: 1 })
      .mesh({ cells: 10 });
    const { heatRate } = (await model.solve()).wall("bottom");
    const bottom = (await model.wall("bottom", { heatRate }).solve()).wall("bottom");
    for (const x of [0.05, 0.9]) expectClose(bottom.at([x, 0]).temperature, 1000, 1e-8);
  });

  const convection = { coefficient: 40, temperature: 350 };
  const exterior = { temperature: 290, conductivity: 1.5, thickness: 0.2 };
  const supplies = [
    [{ heatFlux: 3000 }, () => 3000],
    [{ heatRate: -2000 }, () => -2000],
    [{ exterior }, (temperature) => 7.5 * (290 - temperature)],
  ];
  test.each(supplies.flatMap(([condition, supply]) => [0, 0.7].map((emissivity) => [condition, emissivity, supply])))(
    "%o balances with convection at emissivity %f",
    async (condition, emissivity, supply) => {
      const result = await facingBlack(1200, { ...condition, emissivity, convection }).solve();
      const expected = root((t) => emissivity * (power(t) - power(1200)) + 40 * (t - 350) - supply(t));
      expectClose(result.wall("left").at().temperature, expected, 1e-9);
      expectClose(result.wall("left").heatRate, supply(expected), 1e-8);
    },
  );

  test("convection adds to what a given temperature takes", async () => {
    const result = await facingBlack(300, { temperature: 600, convection }).solve();
    expectClose(result.wall("left").at().heatFlux, power(600) - power(300) + 40 * 250, 1e-12);
    expectClose(result.balance.entries[0].convectiveRate, 40 * 250, 1e-12);
  });

  test.each([1e-3, 1, 1e4])("convection of %f W/(m² K) alone can fix the temperature", async (coefficient) => {
    const result = await square()
      .wall(SIDES, { heatFlux: 0, emissivity: 0.3 })
      .wall("bottom", { heatFlux: 500 * coefficient })
      .wall("top", { convection: { coefficient, temperature: 300 } })
      .medium({ absorption: 1 })
      .mesh({ cells: 6 })
      .solve();
    expect(result.convergence.converged).toBe(true);
    expectClose(result.wall("top").meanTemperature, 800, 1e-6);
  });

  test("an insulated wall does the same at any emissivity, 0 included", async () => {
    const probe = async (emissivity) =>
      (await hotFloor().wall("left", { heatFlux: 0, emissivity }).mesh({ cells: 8 }).solve()).wall("left").at([0, 0.3]);
    expectClose((await probe(0)).temperature, (await probe(0.9)).temperature, 1e-7);
  });

  test("an opening is black, whatever the wall was made of", async () => {
    const grey = facingBlack(1000, { heatFlux: 0, emissivity: 0.2, convection });
    expectClose(
      (await grey.wall("left", { opening: true, temperature: 300 }).solve()).wall("left").heatRate,
      power(300) - power(1000),
      1e-12,
    );
  });

  test("a strip of heat flux that is narrower than a face is found", async () => {
    const heatFlux = ([x]) => (x > 0.5105 && x < 0.5145 ? 1e5 : 0);
    expectClose((await hotFloor(300).wall("bottom", { heatFlux }).solve()).wall("bottom").heatRate, 400, 0.01);
  });

  test("a temperature that varies emits by the mean of T⁴", async () => {
    const halves = hotFloor().wall("bottom", { temperature: ([x]) => (x < 0.5 ? 300 : 900) });
    for (const cells of [1, 2, 5])
      expectClose((await halves.mesh({ cells }).solve()).wall("bottom").heatRate, 18831.3, 1e-5);
    const patch = (await halves.mesh({ cells: 1 }).solve()).wall("bottom");
    expectClose(patch.meanTemperature, 759.13, 1e-5);
    expect([0.49, 0.51].map((x) => patch.at([x, 0]).temperature)).toEqual([300, 900]);
    const ramp = await hotFloor()
      .wall("bottom", { temperature: ([x]) => 300 + 600 * x })
      .mesh({ cells: 1 })
      .solve();
    expectClose(ramp.wall("bottom").heatRate, (power(900) * 900 - power(300) * 300) / 3000, 1e-12);
    expectClose(ramp.wall("bottom").at([0.2, 0]).temperature, 420, 1e-12);
  });

  test.each([
    ["polished steel", 0.06],
    ["oxidized steel", 0.8],
    ["Rough Steel", 0.94],
    ["polished aluminum", 0.04],
    ["aluminium oxidised indoors", 0.09],
    ["aluminum oxidized in wet air", 0.9],
    ["brick", 0.93],
    ["concrete", 0.93],
    ["paper", 0.85],
    ["water", 0.96],
  ])("%s has the emissivity %f", async (emissivity, value) => {
    expectClose(
      (await facingBlack(0, { temperature: 500, emissivity }).solve()).wall("left").heatRate,
      value * power(500),
      1e-9,
    );
    expect(Object.values(materials)).toContain(value);
  });
});

describe("shields and baffles", () => {
  const plates = slab()
    .wall("left", { temperature: 300, emissivity: 0.05 })
    .wall("right", { temperature: 4, emissivity: 0.05 });

  test("n like shields divide the flux by n + 1", async () => {
    const points = Array.from({ length: 30 }, (_, i) => [[(i + 1) / 31]]);
    const result = await plates.wall("foils", { points, heatFlux: 0, emissivity: 0.05 }).solve();
    expectClose(result.wall("right").heatRate, -(power(300) - power(4)) / 39 / 31, 1e-6);
  });

  test("the two sides may differ, and share their temperature", async () => {
    const result = await plates
      .wall("foil", { points: [[0.5]], heatFlux: 0, emissivity: 0.9 })
      .wall("foil", { side: "back", emissivity: 0.1 })
      .solve();
    const [before, after] = [20 + 1 / 0.9 - 1, 20 + 10 - 1];
    const flux = (power(300) - power(4)) / (before + after);
    expectClose(result.wall("foil", { side: "back" }).heatRate, flux, 1e-8);
    expectClose(result.wall("foil").at([0.5], { side: "front" }).heatFlux, -flux, 1e-8);
    expectClose(power(result.wall("foil").at().temperature), power(300) - flux * before, 1e-8);
    expect(result.wall("foil").heatRate).toBeCloseTo(0, 9);
  });

  test("a cylindrical shield adds its two surface resistances", async () => {
    const tube = (radius) => circle({ radius, segments: 120 });
    const result = await enclosure()
      .wall("core", { points: tube(0.1), temperature: 1000, emissivity: 0.8 })
      .wall("shield", { points: tube(0.15), heatFlux: 0, emissivity: 0.1, twoSided: true })
      .wall("case", { points: tube(0.2), temperature: 500, emissivity: 0.3 })
      .solve();
    const resistance = (1 / 0.8 / 0.1 + (2 / 0.1 - 1) / 0.15 + (1 / 0.3 - 1) / 0.2) / (2 * Math.PI);
    expectClose(result.wall("core").heatRate, (power(1000) - power(500)) / resistance, 2e-4);
  });

  test("values for each face of a baffle may be for one side, for both, or for the mesh", async () => {
    const model = hotFloor()
      .wall("baffle", {
        points: [
          [0.3, 0.5],
          [0.7, 0.5],
        ],
        heatFlux: 1000,
      })
      .mesh({ size: 0.1 });
    const { faces } = await model.solve();
    const baffle = async (options) => (await model.wall("baffle", options).solve()).wall("baffle");
    for (const perFace of [faces.heatFlux, faces.heatFlux.slice(-8), [1000, 1000, 1000, 1000]]) {
      expectClose((await baffle({ heatFlux: { perFace } })).heatRate, 400, 1e-9);
    }
    expectClose((await baffle({ temperature: { perFace: faces.temperature } })).heatRate, 400, 1e-5);
    const byArray = await baffle({ side: "back", emissivity: { perFace: [0.2, 0.2, 0.2, 0.2] } });
    expect(byArray.meanTemperature).toBe((await baffle({ side: "back", emissivity: 0.2 })).meanTemperature);
    await expectRefusal(
      () => baffle({ temperature: { perFace: [1, 1, 1, 1, 2, 2, 2, 2] } }),
      "invalid-option",
      /1 on the front and 2/,
    );
  });

  test("a heated baffle sheds its flux from both sides together", async () => {
    const heater = {
      points: [
        [0.3, 0.5],
        [0.7, 0.6],
      ],
      heatFlux: 5000,
      emissivity: 0.5,
    };
    const result = await square().wall(SIDES, { temperature: 300 }).wall("heater", heater).solve();
    expectClose(power(result.wall("heater").at([0.5, 0.55]).temperature), power(300) + 5000, 1e-7);
    expectClose(result.wall("heater").heatRate, 5000 * Math.hypot(0.4, 0.1), 1e-12);
  });
});

describe("limits on temperature", () => {
  test("a limit that bites holds the wall, warns, and keeps the balance", async () => {
    const result = await facingBlack(300, { heatFlux: 1e5, maxTemperature: 800 }).solve();
    expect(result.wall("left").at().temperature).toBe(800);
    expectClose(result.wall("left").heatRate, power(800) - power(300), 1e-9);
    expect(result.warnings).toEqual([
      { code: "temperature-limit", message: expect.stringMatching(/"left".*maxTemperature of 800 K over 100 %/) },
    ]);
  });

  test("both limits may bite on parts of one wall", async () => {
    const result = await hotFloor(300)
      .wall(["left", "right"], { heatFlux: 0, minTemperature: 760, maxTemperature: 880 })
      .medium({ absorption: 2 })
      .mesh({ cells: 24 })
      .solve();
    const temperatures = result.faces
      .table()
      .objects()
      .filter(({ wall }) => wall === "left")
      .map(({ temperature }) => temperature);
    expect([Math.min(...temperatures), Math.max(...temperatures)]).toEqual([760, 880]);
    expect(new Set(codesOf(result))).toEqual(new Set(["temperature-limit"]));
    expect(result.balance.imbalance).toBeLessThan(1e-6);
  });

  test("a limit can be taken away", async () => {
    const limited = facingBlack(300, { heatFlux: 1000, emissivity: 0.5, maxTemperature: 400 });
    expectClose(
      (await limited.wall("left", { maxTemperature: null }).solve()).wall("left").meanTemperature,
      456.35,
      1e-5,
    );
  });

  test("a limit that does not bite changes nothing", async () => {
    const result = await facingBlack(300, {
      heatFlux: 1000,
      emissivity: 0.5,
      minTemperature: 400,
      maxTemperature: 500,
    }).solve();
    expectClose(result.wall("left").meanTemperature, 456.35, 1e-5);
    expect(result.warnings).toEqual([]);
  });
});

describe("problems without an answer", () => {
  const refused = (model, ...patterns) =>
    expectRefusal(() => model.mesh({ cells: 6 }).solve(), "no-solution", ...patterns);

  test("nothing fixes a temperature", async () => {
    await refused(square().wall(SIDES, { heatFlux: 0 }), /Nothing fixes a temperature/);
    await refused(
      square().wall(SIDES, { temperature: 300, emissivity: 0 }).medium({ absorption: 1, heatSource: 1 }),
      /Nothing fixes/,
    );
    await refused(square().wall(SIDES, { heatFlux: 0 }).medium({ scattering: 1, temperature: 500 }), /Nothing fixes/);
  });

  test("a sealed cavity needs a temperature of its own", () =>
    refused(
      hotFloor()
        .wall("shell", { points: loop(0.2, 0.2, 0.8, 0.8), heatFlux: 0 })
        .wall("bore", { points: loop(0.4, 0.4, 0.6, 0.6), heatFlux: 0, facing: "inward" }),
      /bounded by "bore",/,
    ));

  test("more heat is drawn than can arrive", async () => {
    await refused(facingBlack(300, { heatFlux: -460 }), /More heat is drawn at wall "left"/);
    await refused(
      facingBlack(300, { heatFlux: -800, convection: { coefficient: 1, temperature: 300 } }),
      /More heat is drawn/,
    );
    await refused(hotFloor().medium({ absorption: 1, heatSource: -1e6 }), /More heat is drawn at cell/);
    expect((await facingBlack(300, { heatFlux: -459 }).solve()).wall("left").meanTemperature).toBeGreaterThan(0);
    expect(codesOf(await facingBlack(300, { heatFlux: -460, minTemperature: 0 }).solve())).toEqual([
      "temperature-limit",
    ]);
  });

  test("a temperature beyond the limit is refused", () => {
    const trapped = facingBlack(0, { heatFlux: 1e6 }).wall("right", {
      heatFlux: 0,
      convection: { coefficient: 0.1, temperature: 300 },
    });
    return expectRefusal(() => trapped.solve(), "too-large", /would pass 1000000 K/);
  });

  test("heat has no way out", async () => {
    await refused(facingBlack(300, { heatFlux: 10, emissivity: 0 }), /emissivity is 0/);
    await refused(hotFloor().medium({ heatSource: 10 }), /absorption is 0/);
  });
});
