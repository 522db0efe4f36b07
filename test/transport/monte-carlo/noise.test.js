// Standard errors, over many seeds.
import { circle, enclosure } from "hohlraum";
import { expect, test } from "vitest";
import { codesOf, expectRefusal, hotFloor, slab, square } from "../../support/common.js";
import { expectCoverage, rms, SEEDS } from "./statistics.js";

const furnace = hotFloor(300)
  .wall(["left", "top"], { emissivity: 0.5 })
  .wall("right", { heatFlux: 0 })
  .medium({ absorption: 1 });
const mirrored = slab()
  .wall("left", { temperature: 1000 })
  .wall("right", { heatFlux: 0, convection: { coefficient: 30, temperature: 300 }, emissivity: 0.6, specularity: 0.5 })
  .medium({ absorption: 0.5, scattering: 1, asymmetry: 0.6 });

test.each([
  ["a furnace", "low-discrepancy", furnace.mesh({ cells: 4 }), [0.3, 0.4], [1, 0.3]],
  ["a furnace", "analogue", furnace.mesh({ cells: 4 }), [0.3, 0.4], [1, 0.3]],
  ["a slab with a mirror and convection", "low-discrepancy", mirrored.mesh({ cells: 6 }), [0.3], [1]],
])(
  "in %s, with %s rays, the errors of solved quantities cover as they claim",
  async (_, sampling, model, inside, onRight) => {
    const found = {};
    const note = (name, owner, key, pick = (value) => value) =>
      (found[name] ??= []).push([pick(owner[key]), pick(owner.standardError[key])]);
    for (let seed = 0; seed < SEEDS; seed++) {
      const result = await model.trace({ rays: 6000, seed, sampling }).solve();
      note("probe", result.at(inside), "temperature");
      note("probe on a wall", result.wall("right").at(onRight), "incidentFlux");
      note("heat rate", result.wall("left"), "heatRate");
      note("wall's mean", result.wall("right"), "meanTemperature");
      note("region's mean", result.region("medium"), "meanTemperature");
      note("cell", result.cells, "temperature", (values) => values[2]);
      note("face", result.faces, "radiativeFlux", (values) => values[0]);
    }
    for (const [name, estimates] of Object.entries(found)) expectCoverage(name, estimates);
  },
);

test("with fewer replicates, on a larger mesh, they still do", async () => {
  const model = furnace.mesh({ cells: [2, 64] });
  const results = [];
  for (let seed = 0; seed < SEEDS; seed++) {
    const { method, cells, faces } = await model.trace({ rays: 8000, seed }).solve();
    expect(method.settings.replicates).toBe(8);
    results.push([
      [cells.temperature[100], cells.standardError.temperature[100]],
      [faces.incidentFlux[20], faces.standardError.incidentFlux[20]],
    ]);
  }
  expectCoverage(
    "cell",
    results.map(([cell]) => cell),
  );
  expectCoverage(
    "face",
    results.map(([, face]) => face),
  );
});

test.each(["low-discrepancy", "analogue"])(
  "the errors of %s view factors cover the crossed strings",
  async (sampling) => {
    const found = { smoothed: [], raw: [], entry: [] };
    const model = square().mesh({ cells: 2 });
    const exactEntry = (await model.exchangeFactors()).surfaceToSurface.get(0, 5);
    for (let seed = 0; seed < SEEDS; seed++) {
      const factors = await model.trace({ rays: 8000, seed, sampling }).exchangeFactors();
      found.smoothed.push([factors.between("bottom", "top"), factors.standardError("bottom", "top")]);
      found.raw.push([factors.raw.between("bottom", "top"), factors.raw.standardError("bottom", "top")]);
      found.entry.push([factors.surfaceToSurface.get(0, 5), factors.surfaceToSurface.standardError(0, 5)]);
    }
    expectCoverage("smoothed", found.smoothed, Math.SQRT2 - 1);
    expectCoverage("raw", found.raw, Math.SQRT2 - 1);
    expectCoverage("entry", found.entry, exactEntry);
    // Independent rays follow the binomial law, and a quarter of them leave the floor.
    const binomial = Math.sqrt(((Math.SQRT2 - 1) * (2 - Math.SQRT2)) / 2000);
    const share = rms(found.raw.map(([, error]) => error)) / binomial;
    expect(sampling === "analogue" ? Math.abs(share - 1) < 0.05 : share < 0.5, `${share} of the binomial error`).toBe(
      true,
    );
  },
);

test("analogue noise falls as 1/√rays, and each refinement of the sampling lowers it", async () => {
  const noise = async (sampling, rays) =>
    rms((await furnace.mesh({ cells: 8 }).trace({ rays, sampling }).solve()).cells.standardError.temperature);
  const order = async (sampling) =>
    Math.log((await noise(sampling, 5e4)) / (await noise(sampling, 8e5))) / Math.log(16);
  expect(await order("analogue")).toBeCloseTo(0.5, 1);
  expect(await order("low-discrepancy")).toBeGreaterThan(0.6);
  expect(await noise("pseudo-random", 8e5)).toBeLessThan(0.8 * (await noise("analogue", 8e5)));
  expect(await noise("low-discrepancy", 8e5)).toBeLessThan(0.4 * (await noise("pseudo-random", 8e5)));
});

test("tables and summaries carry the errors, and a deterministic result has none", async () => {
  const model = furnace.mesh({ cells: 8 });
  const [result, zonal] = [await model.trace({ rays: 3e5 }).solve(), await model.solve()];
  expect(result.cells.table().array("temperatureError")).toEqual([...result.cells.standardError.temperature]);
  expect(result.faces.table().array("heatFluxError")).toHaveLength(32);
  expect(result.probes([[0.3, 0.4]]).get("temperatureError", 0)).toBe(result.at([0.3, 0.4]).standardError.temperature);
  expect(result.wall("right").profile({ samples: 3 }).get("temperatureError", 1)).toBeGreaterThan(0);
  const { heatRate } = result.wall("bottom").standardError;
  for (const error of [
    result.walls().get("heatRateError", 0),
    result.balance.table().get("heatRateError", 0),
    result.standardErrorOf((each) => each.wall("bottom").heatRate),
  ]) {
    expect(error).toBeCloseTo(heatRate, 8);
  }
  expect(String(result)).toMatch(/bottom: 1000 K, [\d.]+ ± [\d.]+ W\/m/);
  expect(zonal.at([0.3, 0.4])).not.toHaveProperty("standardError");
  expect(zonal.standardErrorOf((each) => each.wall("top").heatRate)).toBeUndefined();
  await expectRefusal(
    () => result.standardErrorOf((each) => each.wall("top")),
    "invalid-option",
    /returns must be a number/,
  );
});

test("too few rays warn, and the rays that the warning names are enough", async () => {
  const model = furnace.mesh({ cells: 8 });
  const { warnings } = await model.trace({ rays: 5000 }).solve();
  expect(warnings).toEqual([{ code: "noisy", message: expect.stringMatching(/5,000 rays.*more than 1 %/) }]);
  const rays = Number(/rays: (\S+)/.exec(warnings[0].message)[1]);
  expect(codesOf(await model.trace({ rays }).solve())).toEqual([]);
  expect((await model.trace({ rays, error: 1e-4 }).solve()).warnings[0].message).toMatch(/0.01 % that was asked for/);
  expect(codesOf(await model.trace({ rays: 5000 }).exchangeFactors())).toEqual(["noisy"]);
});

test("the noise in heat rates is judged against the heat that flows, however little", async () => {
  const model = hotFloor(999.999).medium({ absorption: 1 }).mesh({ cells: 8 });
  expect(codesOf(await model.trace({ rays: 1, sampling: "analogue" }).solve())).toEqual(["noisy"]);
});

test.each([3e-3, 5e-4])("a target error of %f is met, and not by far", async (error) => {
  const model = enclosure()
    .rectangle({ width: 1, height: 1, origin: [-0.4, -0.3] })
    .wall(["bottom", "right", "top", "left"], { temperature: 0 })
    .wall("rod", { points: circle({ radius: 0.1, segments: 8 }), temperature: 1000 })
    .mesh({ size: 0.25 });
  const [result, exact] = [await model.trace({ error }).solve(), await model.solve()];
  const misses = exact.faces.incidentFlux
    .map((flux, face) => result.faces.incidentFlux[face] / flux - 1)
    .filter((_, face) => exact.faces.temperature[face] === 0);
  expect(rms(misses)).toBeLessThan(1.5 * error);
  expect(rms(misses)).toBeGreaterThan(error / 5);
  expect(result.warnings).toEqual([]);
  const factors = await model.trace({ error }).exchangeFactors();
  expect(factors.standardError("rod", "top")).toBeLessThan(error);
  expect(factors.warnings).toEqual([]);
});

test("what is exact has no noise, however hot the wall that it arrives at", async () => {
  const model = slab()
    .wall("left", { temperature: 1500 })
    .wall("right", { temperature: 0 })
    .medium({ absorption: 5, temperature: 0 });
  const result = await model.mesh({ cells: 20 }).trace({ error: 0.01 }).solve();
  expect(result.wall("left").standardError.meanIncidentFlux).toBeLessThan(1e-9);
  expect(result.warnings).toEqual([]);
});

test("a probe whose rays all miss what a mirror shows does not claim to be exact", async () => {
  const wire = { points: circle({ centre: [0.5, 0.5], radius: 1e-4, segments: 4 }), temperature: 3000 };
  const model = hotFloor(300).wall("bottom", { symmetry: true }).wall("wire", wire).mesh({ size: 0.5 });
  const [{ cells }, exact] = [await model.trace({ rays: 1e4 }).solve(), await model.solve()];
  const scores = cells.incidentRadiation.map(
    (value, cell) =>
      Math.abs(value - exact.cells.incidentRadiation[cell]) / cells.standardError.incidentRadiation[cell],
  );
  expect(Math.max(...scores)).toBeLessThan(4);
});
