// Optically thick cells, by the two methods that keep the diffusion limit.
import { enclosure } from "hohlraum";
import { describe, expect, test } from "vitest";
import { sum } from "../../lib/core/arrays.js";
import { build, caseNamed, worstError } from "../support/cases.js";
import { codesOf, expectClose, hotFloor, power, SIDES, slab, square, triangulated } from "../support/common.js";
import { CELL_KINDS, distorted, gasMesh } from "../support/gas-meshes.js";
import { BOX_WALLS } from "../support/space.js";

/** A solution of Laplace's equation that linear functions on a grid cannot follow while they join. */
const harmonic = ([x, y]) => 1 + (Math.sin(Math.PI * x) * Math.sinh(Math.PI * (1 - y))) / Math.sinh(Math.PI);

const solveHarmonic = (model, walls, options) =>
  model
    .wall(walls, { temperature: (point) => 1000 * harmonic(point) ** 0.25 })
    .medium({ absorption: 1e4 })
    .trace(options)
    .solve();

function errorOf({ cells }) {
  const miss = (cell) => cells.incidentRadiation[cell] / 4 / power(1000) - harmonic([cells.x[cell], cells.y[cell]]);
  return Math.sqrt(sum(cells.volume.map((volume, cell) => volume * miss(cell) ** 2)));
}

describe.each([{ quadrature: "S4" }, { method: "p1" }])("with %j", (options) => {
  test.each([
    ["a grid", (n) => square().mesh({ cells: n })],
    ["triangles", (n) => triangulated().mesh({ size: 1 / n })],
  ])("cells of hundreds of mean free paths give Rosseland's diffusion on %s, to second order", async (_, meshed) => {
    const [coarse, fine] = [
      await solveHarmonic(meshed(20), SIDES, options),
      await solveHarmonic(meshed(40), SIDES, options),
    ];
    expect(Math.log2(errorOf(coarse) / errorOf(fine))).toBeGreaterThan(1.8);
    expect(errorOf(fine)).toBeLessThan(5e-4);
    const flux = ((4 / 3e4) * power(1000) * Math.PI * Math.sin(0.43 * Math.PI)) / Math.tanh(Math.PI);
    expectClose(fine.wall("bottom").at([0.43, 0]).heatFlux, flux, 0.005);
  });

  test.each(CELL_KINDS)("and on warped %s", async (kind) => {
    const errorAt = async (across) =>
      errorOf(await solveHarmonic(await gasMesh({ across, kind, place: distorted }), BOX_WALLS, options));
    expect(
      Math.log2((await errorAt(kind === "prisms" ? 5 : 3)) / (await errorAt(kind === "prisms" ? 10 : 6))),
    ).toBeGreaterThan(1.6);
  });

  test("insulated walls carry no heat along themselves", async () => {
    const duct = hotFloor().wall(["left", "right"], { heatFlux: 0 }).medium({ absorption: 1000 }).mesh({ cells: 8 });
    const result = await duct.trace(options).solve();
    // Heaslet and Warming's limit for a slab.
    expectClose(result.wall("bottom").heatRate, (power(1000) * 4) / 3 / (1000 + 1.42089), 0.001);
    expect(result.warnings).toEqual([]);
  });

  test.each([
    [
      "a slab",
      slab().wall(["left", "right"], { temperature: 500 }).wall("left", { temperature: 1000 }).mesh({ cells: 40 }),
    ],
    ["a grid", hotFloor(500).wall("left", { emissivity: 0.3 }).mesh({ cells: 24 })],
    [
      "triangles",
      triangulated().wall(SIDES, { temperature: 500 }).wall("bottom", { temperature: 1000 }).mesh({ size: 0.08 }),
    ],
    [
      "a box",
      enclosure()
        .box({ size: [1, 1, 1] })
        .wall(BOX_WALLS, { temperature: 500 })
        .wall("bottom", { temperature: 1000 })
        .mesh({ cells: 7 }),
    ],
  ])("the iterations stay few from thin to thick in %s", async (_, model) => {
    for (const absorption of [0.1, 1, 10, 100, 1000]) {
      const { convergence } = await model.medium({ absorption }).trace(options).solve();
      expect(convergence.converged).toBe(true);
      expect(convergence.iterations).toBeLessThanOrEqual(14);
    }
  });

  test("a boundary layer within one cell warns, and grading mends it", async () => {
    const cloud = slab()
      .wall(["left", "right"], { temperature: 0 })
      .medium({ absorption: 0.5, scattering: 199.5, temperature: 1000 })
      .trace(options);
    const [coarse, graded] = [
      await cloud.mesh({ cells: 8 }).solve(),
      await cloud.mesh({ cells: 100, grading: 20 }).solve(),
    ];
    expect([codesOf(coarse), codesOf(graded)]).toEqual([["thick-cells"], []]);
    expect(coarse.wall("left").heatRate / graded.wall("left").heatRate).toBeGreaterThan(1.05);
  });

  test("a heat source warns in cells that are too few for its parabola", async () => {
    const heated = slab()
      .wall(["left", "right"], { temperature: 300 })
      .medium({ absorption: 50, heatSource: 1e5 })
      .trace(options);
    const [coarse, fine] = [await heated.mesh({ cells: 5 }).solve(), await heated.mesh({ cells: 12 }).solve()];
    expect([codesOf(coarse), codesOf(fine)]).toEqual([["thick-cells"], []]);
  });

  test("a step in the walls' temperature warns beside thick cells, and so does a zigzag", async () => {
    const messageAt = async (absorption) =>
      (await hotFloor().medium({ absorption }).mesh({ cells: 21 }).trace(options).solve()).warnings[0].message;
    expect(await messageAt(200)).toMatch(/has a step on wall "bottom"/);
    if (options.quadrature) expect(await messageAt(10_000)).toMatch(/zigzags/);
  });
});

test.each([{ quadrature: "S4" }, { scheme: "upwind", quadrature: "S4" }, { method: "p1" }])(
  "heat through a baffle keeps the iterations few with %j",
  async (options) => {
    const parted = hotFloor(500).wall("baffle", {
      points: [
        [0, 0.5],
        [0.8, 0.4],
      ],
      heatFlux: 0,
      emissivity: 0.6,
    });
    const { convergence } = await parted.medium({ absorption: 1000 }).mesh({ size: 0.04 }).trace(options).solve();
    expect(convergence.iterations).toBeLessThanOrEqual(options.method ? 4 : 16);
  },
);

test("forward scattering and planes of symmetry keep the iterations few too", async () => {
  const model = hotFloor(500).wall("left", { symmetry: true }).mesh({ cells: 16 }).trace({ quadrature: "S6" });
  for (const extinction of [1, 10, 100, 1000]) {
    const { convergence } = await model
      .medium({ absorption: extinction / 10, scattering: extinction, asymmetry: 0.8 })
      .solve();
    expect(convergence.iterations).toBeLessThanOrEqual(25);
  }
});

describe("with no method", () => {
  test("thick cells go to the ordinates, and the result says why", async () => {
    const own = caseNamed("slab-thick");
    const result = await build(own).solve();
    expect(result.method).toMatchObject({
      name: "ordinates",
      reason: expect.stringMatching(/up to 5 mean free paths.*zonal/),
    });
    expect(String(result)).toContain(result.method.reason);
    expect(worstError(result, own.probes)).toBeLessThan(1e-4);
    expect(result.warnings).toEqual([]);
  });

  test.each([
    ["thin cells", { absorption: 1 }, "zonal", /quickest/],
    ["thick cells of given temperature", { absorption: 100, temperature: 900 }, "zonal", /quickest/],
    [
      "thick cells that scatter",
      { absorption: 1, scattering: 99, temperature: 900 },
      "ordinates",
      /too thick for the zonal/,
    ],
    ["thin cells that scatter forward", { scattering: 0.5, asymmetry: 0.5 }, "monte-carlo", /cannot follow/],
    ["thick ones", { scattering: 50, absorption: 5, asymmetry: 0.5 }, "ordinates", /too thick for Monte Carlo/],
  ])("%s go to their method", async (_, medium, name, reason) => {
    const { method } = await slab()
      .wall("left", { temperature: 1000 })
      .wall("right", { temperature: 0 })
      .medium(medium)
      .mesh({ cells: 10 })
      .solve();
    expect(method).toMatchObject({ name, reason: expect.stringMatching(reason) });
  });

  test("exchange factors stay with the zonal method, and a method that is asked for gives no reason", async () => {
    const model = build(caseNamed("slab-thick"));
    expect((await model.exchangeFactors()).method.name).toBe("zonal");
    const asked = await model.trace({ method: "zonal" }).solve();
    expect([asked.method.reason, codesOf(asked)]).toEqual([undefined, ["thick-cells"]]);
  });
});
