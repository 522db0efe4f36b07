import { circle, enclosure } from "hohlraum";
import { describe, expect, test } from "vitest";
import {
  bickley,
  codesOf,
  corners,
  expectClose,
  expectRefusal,
  exponentialIntegral,
  hotFloor,
  integrate,
  power,
  SIDES,
  slab,
  square,
} from "../support/common.js";

const coldPlates = slab().wall(["left", "right"], { temperature: 0 });

describe("closed forms", () => {
  test("a cold slab passes 2E₃ of the flux", async () => {
    const model = slab(0.01).wall("left", { temperature: 1000 }).wall("right", { temperature: 0 });
    const result = await model.medium({ absorption: 50, temperature: 0 }).solve();
    expectClose(result.wall("right").meanIncidentFlux, 25131.6, 1e-5);
  });

  test.each([1e-3, 1, 1000])("a hot slab of thickness %f emits 1 − 2E₃, on one cell", async (absorption) => {
    const result = await coldPlates.medium({ absorption, temperature: 1000 }).mesh({ cells: 1 }).solve();
    expectClose(
      result.wall("left").at().incidentFlux,
      power(1000) * (1 - 2 * exponentialIntegral(3, absorption)),
      3e-5,
    );
    expect(result.warnings).toEqual([]);
  });

  test.each([1e-4, 1e-6])("a slab as thin as %f irradiates itself by 1 − E₂", async (absorption) => {
    const result = await coldPlates.medium({ absorption, temperature: 1000 }).mesh({ cells: 1 }).solve();
    // The first terms of the series, at half of the thickness.
    const emissivity = (absorption / 2) * (1 - 0.5772156649 - Math.log(absorption / 2));
    expectClose(result.at([0.5]).incidentRadiation, 4 * power(1000) * emissivity, 1e-4);
  });

  test("a thick slab conducts as Heaslet and Warming's 4 / (3τ + 4.2627)", async () => {
    const result = await coldPlates.wall("left", { temperature: 1000 }).medium({ absorption: 50 }).solve();
    expectClose(result.wall("left").heatRate, (4 * power(1000)) / (150 + 6 * 0.7104461), 1e-5);
    expect(result.warnings).toEqual([]);
  });

  test("a hot cylinder of gas irradiates its wall and its axis by the Bickley functions", async () => {
    const result = await enclosure()
      .wall("shell", { points: circle({ radius: 1, segments: 360 }), temperature: 0 })
      .medium({ absorption: 0.8, temperature: 1000 })
      .mesh({ size: 0.2 })
      .solve();
    const passed =
      (4 / Math.PI) * integrate((angle) => bickley(3, 1.6 * Math.cos(angle)) * Math.cos(angle), 0, Math.PI / 2, 40);
    expectClose(result.wall("shell").meanIncidentFlux, power(1000) * (1 - passed), 3e-4);
    expectClose(result.at([0, 0]).incidentRadiation, 4 * power(1000) * (1 - bickley(2, 0.8)), 3e-4);
  });

  test("a round flame in the open shines alike in all directions, near and far", async () => {
    const result = await enclosure()
      .region("flame", circle({ radius: 0.1, segments: 180 }), { walls: null })
      .medium({ absorption: 5, temperature: 1500 })
      .surroundings({ temperature: 0 })
      .mesh({ size: 0.05 })
      .solve();
    for (const distance of [0.3, 1, 5]) {
      const chord = (angle) => 2 * Math.sqrt(Math.max(0, 0.01 - (distance * Math.sin(angle)) ** 2));
      // The substitution smooths the flame's rim for Simpson's rule.
      const half = Math.asin(0.1 / distance);
      const emitted = (t) => (1 - bickley(2, 5 * chord(half * Math.sin(t)))) * half * Math.cos(t);
      const exact = (4 / Math.PI) * power(1500) * integrate(emitted, 0, Math.PI / 2, 20);
      for (const angle of [0, 0.4, 2]) {
        expectClose(result.at([distance * Math.cos(angle), distance * Math.sin(angle)]).incidentRadiation, exact, 2e-3);
      }
    }
  });

  test("a vanishing medium tends to the exact factors", async () => {
    const model = hotFloor(300).wall(["left", "right"], { heatFlux: 0 }).mesh({ cells: 24 });
    const [clear, faint] = [await model.solve(), await model.medium({ absorption: 1e-9 }).solve()];
    expectClose(faint.wall("top").heatRate, clear.wall("top").heatRate, 1e-3);
    expectClose(faint.at([0.3, 0.6]).temperature, clear.at([0.3, 0.6]).temperature, 2e-4);
  });

  test("scattering and equilibrium carry the same flux", async () => {
    const model = hotFloor().mesh({ cells: 12 });
    const scattering = await model.medium({ scattering: 2 }).solve();
    expectClose(
      scattering.wall("top").heatRate,
      (await model.medium({ absorption: 2 }).solve()).wall("top").heatRate,
      1e-7,
    );
  });

  test("a refractive index scales all emission by n²", async () => {
    const model = hotFloor(400).medium({ absorption: 1 }).mesh({ cells: 8 });
    const [air, glass] = [await model.solve(), await model.medium({ refractiveIndex: 1.5 }).solve()];
    expectClose(glass.wall("top").heatRate, 2.25 * air.wall("top").heatRate, 1e-7);
    expectClose(glass.at([0.5, 0.3]).temperature, air.at([0.5, 0.3]).temperature, 1e-8);
  });
});

test("the error falls at least with the square of the cell size", async () => {
  const model = hotFloor(300)
    .wall(["left", "right"], { heatFlux: 0 })
    .medium({ absorption: 6 })
    .trace({ azimuths: 64 });
  const rates = [];
  for (const cells of [6, 12, 24]) rates.push((await model.mesh({ cells }).solve()).wall("top").heatRate);
  expect(Math.log2((rates[0] - rates[1]) / (rates[1] - rates[2]))).toBeGreaterThan(1.8);
});

describe("media that vary", () => {
  test("only the optical thickness of a slab in equilibrium counts", async () => {
    const result = await coldPlates
      .wall("left", { temperature: 1000 })
      .medium({ absorption: ([x]) => 3 * x * x })
      .solve();
    expectClose(result.wall("left").heatRate, 31380.192, 1e-5);
  });

  test("a flame given by functions radiates as the same flame drawn as a region", async () => {
    const box = square().wall(SIDES, { temperature: 300 });
    const isIn = ([x, y]) => Math.hypot(x - 0.5, y - 0.4) < 0.2;
    const sampled = box.medium({
      absorption: (point) => (isIn(point) ? 2 : 0.1),
      temperature: (point) => (isIn(point) ? 1500 : 400),
    });
    const drawn = box
      .region("flame", circle({ centre: [0.5, 0.4], radius: 0.2 }), { walls: null })
      .medium({ absorption: 0.1, temperature: 400 })
      .medium("flame", { absorption: 2, temperature: 1500 });
    const rate = async (model, size) =>
      (await model.mesh({ size }).trace({ azimuths: 64 }).solve()).wall("top").heatRate;
    expectClose(await rate(sampled, 0.02), await rate(drawn, 0.05), 0.01);
  });

  test("a heat source that varies is radiated away where it arises", async () => {
    const heatSource = ([x, y]) => 1e5 * x * y * y;
    const result = await hotFloor(300).medium({ absorption: 1, heatSource }).mesh({ cells: 10 }).solve();
    expectClose(result.balance.entries.at(-1).heatRate, 1e5 / 6, 1e-9);
    expectClose(result.at([0.33, 0.71]).radiativeLoss, heatSource([0.33, 0.71]), 1e-4);
  });

  test("each region has its own medium, and one may be clear", async () => {
    const result = await enclosure()
      .region("smoke", corners(0, 0, 40, 1), { walls: ["floor", "ends", null, "ends"] })
      .region("air", corners(0, 1, 40, 2), { walls: [null, "ends", "roof", "ends"] })
      .wall(["floor", "roof", "ends"], { temperature: 0 })
      .medium("smoke", { absorption: 1, temperature: 1000 })
      .mesh({ cells: [20, 2] })
      .solve();
    expectClose(result.wall("floor").at([20, 0]).incidentFlux, power(1000) * (1 - 2 * exponentialIntegral(3, 1)), 5e-4);
  });
});

describe("warnings", () => {
  test("thick cells are named, with the refinement that mends them", async () => {
    const model = hotFloor(500).medium({ absorption: 16 }).trace({ method: "zonal" });
    const { warnings } = await model.mesh({ cells: 8 }).solve();
    expect(warnings).toEqual([
      { code: "thick-cells", message: expect.stringMatching(/thickness of cell \d+.* is 2\. .* 2\.5 times/) },
    ]);
    expect(codesOf(await model.mesh({ cells: 20 }).solve())).toEqual([]);
  });

  test("one thick cell with a heat source warns, though it has no slope", async () => {
    expect(codesOf(await coldPlates.medium({ absorption: 5, heatSource: 1 }).mesh({ cells: 1 }).solve())).toEqual([
      "thick-cells",
    ]);
  });

  test("too few azimuths for a small burner warn, and the default has enough", async () => {
    const model = enclosure()
      .wall("burner", {
        points: [
          [0.4, 0],
          [0.6, 0],
        ],
        temperature: 1500,
      })
      .wall("rest", {
        points: [
          [0.6, 0],
          [1, 0],
          [1, 1],
          [0, 1],
          [0, 0],
          [0.4, 0],
        ],
        temperature: 300,
      })
      .medium({ absorption: 0.1 })
      .mesh({ cells: 20 });
    expect(codesOf(await model.trace({ azimuths: 16 }).solve())).toEqual(["ray-effects"]);
    expect(codesOf(await model.solve())).toEqual([]);
  });

  test("long faces in a duct warn, and the estimate is near the true error", async () => {
    const duct = enclosure()
      .rectangle({ width: 10, height: 1 })
      .wall(SIDES, { heatFlux: 0 })
      .wall("left", { temperature: 1000 })
      .wall("right", { temperature: 300 });
    const [coarse, fine] = [await duct.mesh({ size: 0.5 }).solve(), await duct.mesh({ size: 0.05 }).solve()];
    expect([codesOf(coarse), codesOf(fine)]).toEqual([["coarse-faces"], []]);
    const estimate = Number(/off by ([\d.]+) %/.exec(coarse.warnings[0].message)[1]) / 100;
    expectClose(estimate, coarse.wall("left").heatRate / fine.wall("left").heatRate - 1, 0.1);
  });

  test("a mesh that is left to choose follows a narrow gap", async () => {
    const plates = enclosure()
      .wall("heater", {
        points: [
          [0, 0],
          [1, 0],
        ],
        heatFlux: 1000,
      })
      .wall("lid", {
        points: [
          [1, 0.01],
          [0, 0.01],
        ],
        heatFlux: 0,
      })
      .surroundings({ temperature: 300 });
    const [chosen, fine] = [await plates.solve(), await plates.mesh({ size: 0.001 }).solve()];
    expectClose(chosen.wall("lid").meanIncidentFlux, fine.wall("lid").meanIncidentFlux, 0.003);
    expect(chosen.warnings).toEqual([]);
  });

  test("a mesh that is left to choose follows the gap at a baffle's tip, and a duct that tapers", async () => {
    const ends = (model) =>
      model
        .wall("left", { temperature: 300 })
        .wall("right", { temperature: 1500 })
        .wall(["top", "bottom"], { heatFlux: 0 });
    const baffled = enclosure()
      .rectangle({ width: 2, height: 1 })
      .wall("baffle", {
        points: [
          [1, 0],
          [1, 0.98],
        ],
        heatFlux: 0,
        emissivity: 0.02,
      });
    const tapered = enclosure().region(
      "duct",
      [
        [0, 0],
        [3, 0],
        [3, 0.5],
        [0, 0.02],
      ],
      { walls: SIDES },
    );
    for (const [model, finely] of [
      [ends(baffled), { size: 0.04, grading: 12 }],
      [ends(tapered), { cells: [800, 40] }],
    ]) {
      const [chosen, fine] = [await model.solve(), await model.mesh(finely).solve()];
      expectClose(chosen.wall("left").heatRate, fine.wall("left").heatRate, 0.003);
      expect(chosen.warnings).toEqual([]);
    }
  });

  test("a mesh that is left to choose refines only the region that is thick", async () => {
    const result = await enclosure()
      .region("air", corners(0, 0, 1, 1), { walls: ["a", null, "a", "hot"] })
      .region("foam", corners(1, 0, 1.05, 1), { walls: ["a", "a", "a", null] })
      .wall("a", { temperature: 300 })
      .wall("hot", { temperature: 1000 })
      .medium("foam", { absorption: 50 })
      .trace({ azimuths: 128 })
      .solve();
    expect(result.cells.count).toBeLessThan(4000);
    expect(result.warnings).toEqual([]);
  });

  test("more tracks than memory holds are refused at once", () =>
    expectRefusal(
      () => hotFloor().medium({ absorption: 1 }).mesh({ cells: 300 }).trace({ azimuths: 4096 }).solve(),
      "too-large",
      /azimuths/,
    ));
});
