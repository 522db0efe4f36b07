// Monte Carlo against closed forms, laws, and solvers that share nothing with it.
import fc from "fast-check";
import { circle, enclosure } from "hohlraum";
import { expect, test } from "vitest";
import { build, caseNamed, worstError } from "../../support/cases.js";
import {
  codesOf,
  corners,
  expectClose,
  exponentialIntegral,
  hotFloor,
  power,
  randomRoom,
  SIDES,
  slab,
  square,
  uniform,
} from "../../support/common.js";
import { incidentRadiation } from "../../support/mesh-free.js";
import { expectAgreement, SAMPLINGS } from "./statistics.js";

test.each(["slab-equilibrium", "plates-conducting-wall", "rectangle-grey-scattering", "billet-in-oven"])(
  "%s is within 0.2 % of its reference, with no warning",
  async (name) => {
    const result = await build(caseNamed(name)).trace({ method: "monte-carlo" }).solve();
    expect(worstError(result, caseNamed(name).probes)).toBeLessThan(2e-3);
    expect(result.warnings).toEqual([]);
  },
);

test.each(SAMPLINGS)("%s rays pass 2E₃(τ) through a cold slab", async (sampling) => {
  const model = slab(0.01).wall("left", { temperature: 1000 }).wall("right", { temperature: 0 });
  const result = await model
    .medium({ absorption: 50, temperature: 0 })
    .mesh({ cells: 5 })
    .trace({ rays: 2e5, sampling })
    .solve();
  const { meanIncidentFlux, standardError } = result.wall("right");
  expectAgreement(meanIncidentFlux, standardError.meanIncidentFlux, 2 * exponentialIntegral(3, 0.5) * power(1000));
});

test.each(SAMPLINGS)(
  "%s rays meet the zonal method in regions of different gas, one of them clear",
  async (sampling) => {
    const model = hotFloor(400)
      .region("flame", corners(0.1, 0.2, 0.5, 0.6), { walls: null })
      .region(
        "smoke",
        [
          [0.6, 0.1],
          [0.9, 0.3],
          [0.7, 0.9],
        ],
        { walls: null },
      )
      .medium("flame", { absorption: 3, temperature: 1500 })
      .medium("smoke", { absorption: 1, temperature: 700 })
      .mesh({ size: 0.15 });
    const [found, zonal] = [
      await model.trace({ rays: sampling === "low-discrepancy" ? 4e5 : 2e6, sampling }).solve(),
      await model.trace({ azimuths: 512 }).solve(),
    ];
    for (const read of [
      (result) => result.wall("top").heatRate,
      (result) => result.region("smoke").heatRate,
      (result) => result.region("medium").meanTemperature,
      (result) => result.at([0.3, 0.8]).incidentRadiation,
    ]) {
      expectAgreement(read(found), found.standardErrorOf(read), read(zonal), { bias: 3e-4 });
    }
  },
);

test("infinite plates exchange the same, however specular they are", async () => {
  const plates = slab().wall("left", { temperature: 1000, emissivity: 0.8, specularity: 1 });
  const result = await plates
    .wall("right", { temperature: 500, emissivity: 0.3, specularity: 0.6 })
    .trace({ rays: 1e5 })
    .solve();
  expectAgreement(result.wall("left").heatRate, result.wall("left").standardError.heatRate, 14835.3, {
    noise: 1e-4,
    bias: 1e-5,
  });
});

test("a mirror around a rod sends all that it reflects back to the rod", async () => {
  const rateWith = async (segments) => {
    const result = await enclosure()
      .wall("rod", { points: circle({ radius: 0.1, segments }), temperature: 1000, emissivity: 0.8 })
      .wall("tube", { points: circle({ radius: 0.2, segments }), temperature: 500, emissivity: 0.3, specularity: 1 })
      .mesh({ size: 0.05 })
      .trace({ rays: 2e5 })
      .solve();
    return result.wall("rod").heatRate;
  };
  // Facets turn some grazing rays past the rod, in proportion to their angle. A diffuse tube would take 13,821 W/m.
  const onCircles = 2 * (await rateWith(180)) - (await rateWith(90));
  expectClose(onCircles, (2 * Math.PI * 0.1 * (power(1000) - power(500))) / (1 / 0.8 + 1 / 0.3 - 1), 0.003);
});

test("a perfect light pipe passes everything", async () => {
  const pipe = enclosure()
    .rectangle({ width: 10, height: 1 })
    .wall(["top", "bottom"], { heatFlux: 0, emissivity: 0, specularity: 1 });
  const result = await pipe
    .wall("left", { temperature: 1000 })
    .wall("right", { temperature: 0 })
    .mesh({ cells: 4 })
    .trace({ rays: 2e4 })
    .solve();
  expectClose(result.wall("left").heatRate, power(1000), 1e-12);
  const { incidentFlux, standardError } = result.wall("top").at([3, 1]);
  expectAgreement(incidentFlux, standardError.incidentFlux, power(1000) / 2, { bias: 1e-3 });
});

test("between two planes of symmetry a square is a slab", async () => {
  const { probes } = caseNamed("slab-forward-scattering");
  const result = await square()
    .wall(["top", "bottom"], { symmetry: true })
    .wall("left", { temperature: 1000 })
    .wall("right", { temperature: 300, emissivity: 0.6 })
    .medium({ absorption: 0.2, scattering: 1.8, asymmetry: 0.75, temperature: 500 })
    .mesh({ cells: [8, 2] })
    .trace({ rays: 4e5 })
    .solve();
  for (const { wall, at, quantity, value } of probes) {
    const probe = (wall ? result.wall(wall) : result).at([at[0], 0.3]);
    expectAgreement(probe[quantity], probe.standardError[quantity], value);
  }
});

test("scattering straight on changes nothing, and a trace of anisotropy gives the isotropic answer", async () => {
  const model = hotFloor(300).medium({ absorption: 0.3, temperature: 600 }).mesh({ cells: 12 });
  for (const [asymmetry, scattering] of [
    [0.999, 0],
    [1e-9, 1],
  ]) {
    const { heatRate, standardError } = (
      await model.medium({ scattering: 1, asymmetry }).trace({ rays: 3e5 }).solve()
    ).wall("top");
    const zonal = await model.medium({ scattering }).trace({ azimuths: 128 }).solve();
    expectAgreement(heatRate, standardError.heatRate, zonal.wall("top").heatRate, { bias: 2e-3 });
  }
});

test("an open scene keeps what escapes, also seen from far outside it", async () => {
  const scene = enclosure()
    .wall("rod", { points: circle({ radius: 0.1, segments: 12 }), temperature: 1000 })
    .wall("plate", {
      points: [
        [-0.5, -0.3],
        [0.5, -0.3],
      ],
      temperature: 500,
    })
    .surroundings({ temperature: 300 })
    .mesh({ size: 0.1 });
  const [found, exact] = [await scene.trace({ rays: 2e5 }).solve(), await scene.solve()];
  for (const read of [
    (result) => result.wall("plate").heatRate,
    (result) => result.at([0.2, 0.2]).incidentRadiation,
    (result) => result.at([3, 2]).incidentRadiation,
  ]) {
    expectAgreement(read(found), found.standardErrorOf(read), read(exact), { noise: 0.02 });
  }
});

const eleven = (each) => fc.array(each, { minLength: 11, maxLength: 11 });
const finish = fc.record({ emissivity: uniform(0.2, 1), specularity: fc.oneof(fc.constant(0), uniform(0, 1)) });
const drawn = (walls) => walls.reduce((model, { name, ...wall }) => model.wall(name, wall), enclosure());
const check = (numRuns, ...parts) => fc.assert(fc.asyncProperty(...parts), { seed: 5, numRuns, endOnFailure: true });

test("random rooms with mirrors and anisotropic scattering agree with a walk without a mesh", () =>
  check(
    6,
    randomRoom,
    eleven(finish),
    eleven(uniform(300, 1200)),
    uniform(0, 1),
    uniform(-0.8, 0.8),
    async (room, finishes, temperatures, scattering, asymmetry) => {
      const walls = room.map((wall, i) => ({ ...wall, ...finishes[i], temperature: temperatures[i] }));
      const result = await drawn(walls)
        .medium({ scattering, asymmetry })
        .mesh({ size: 0.25 })
        .trace({ rays: 4e5 })
        .solve();
      const walked = incidentRadiation(walls, scattering, [-0.05, 0.1], 1e5, asymmetry);
      const probe = result.at([-0.05, 0.1]);
      expectAgreement(
        probe.incidentRadiation,
        Math.hypot(probe.standardError.incidentRadiation, walked.standardError),
        walked.mean,
        { noise: 0.02 },
      );
    },
  ));

test("with any rays at all, one temperature stays everywhere and energy balances", () =>
  check(
    15,
    randomRoom,
    eleven(finish),
    fc.constantFrom(0, 0.3),
    fc.constantFrom(0, 0.6),
    fc.constantFrom(...SAMPLINGS),
    fc.constantFrom(1, 2e4),
    async (room, finishes, absorption, asymmetry, sampling, rays) => {
      const walls = room.map((wall, i) => ({
        ...wall,
        ...finishes[i],
        ...(i % 2 ? { heatFlux: 0 } : { temperature: 800 }),
      }));
      const model = drawn(walls)
        .medium({ absorption, scattering: absorption, asymmetry })
        .mesh({ size: 0.6 })
        .trace({ rays, sampling });
      const even = await model.solve();
      for (const temperature of [...even.faces.temperature, ...even.cells.temperature, even.at([0, 0.1]).temperature]) {
        expectClose(temperature, 800, 1e-12);
      }
      expect(codesOf(even)).toEqual([]);
      const uneven = await model.wall("side 0", { temperature: 1500 }).solve({ tolerance: 1e-12 });
      expect(uneven.balance.imbalance).toBeLessThan(1e-11);
      expect(Math.min(...uneven.faces.temperature)).toBeGreaterThan(800 - 1e-6);
    },
  ));

test("smoothing gives reciprocity and row sums to rounding, and no negative factor", () =>
  check(
    12,
    randomRoom,
    fc.constantFrom(0, 1e-6, 0.5, 40),
    fc.constantFrom(...SAMPLINGS),
    fc.constantFrom(1, 3e4),
    async (room, absorption, sampling, rays) => {
      const factors = await drawn(room)
        .medium({ absorption })
        .mesh({ size: 0.6 })
        .trace({ rays, sampling })
        .exchangeFactors();
      const blocks = ["surfaceToSurface", "surfaceToGas", "gasToSurface", "gasToGas"].map((name) => factors[name]);
      const area = ({ kind, size }) => (kind === "face" ? size : 4 * absorption * size);
      for (const [there, back, beside] of [
        [0, 0, 1],
        [2, 1, 3],
        [3, 3, 2],
      ].map((picks) => picks.map((i) => blocks[i]))) {
        const faults = there.rows.flatMap((from, i) => [
          [there, beside]
            .flatMap((block) => block.columns.map((_, j) => block.get(i, j)))
            .reduce((rest, factor) => rest - factor, 1),
          ...there.columns.map((to, j) => there.get(i, j) - (area(to) * back.get(j, i)) / area(from)),
        ]);
        expect(faults.reduce((worst, fault) => Math.max(worst, Math.abs(fault)), 0)).toBeLessThan(1e-12);
      }
      expect(blocks.every(({ values }) => values.every((factor) => factor >= 0))).toBe(true);
      expect(factors.raw.reciprocityError).toBeGreaterThan(1e-5);
    },
  ));

test("flat cells warn once they are too thick to hold 0.5 %, unless their temperature is given and uniform", async () => {
  const model = slab().wall("left", { temperature: 1000 }).wall("right", { temperature: 0 }).medium({ absorption: 5 });
  const exact = (await model.solve()).wall("left").heatRate;
  const on = (cells, changed = model) => changed.mesh({ cells }).trace({ rays: 4e5 }).solve();
  const [coarse, fine] = [await on(16), await on(36)];
  expect(coarse.wall("left").heatRate / exact - 1).toBeGreaterThan(0.005);
  expect(codesOf(coarse)).toEqual(["thick-cells"]);
  expectClose(fine.wall("left").heatRate, exact, 0.005);
  expect(codesOf(fine)).toEqual([]);
  expect(codesOf(await on(4, model.medium({ temperature: 700 })))).toEqual([]);
  expect(codesOf(await on(4, model.medium({ temperature: ([x]) => 900 - 400 * x })))).toEqual(["thick-cells"]);
});

test("a model that is millimetres wide and far from the origin gives the same answer", async () => {
  const solve = (side, origin) =>
    enclosure()
      .rectangle({ width: side, height: side, origin })
      .wall(SIDES, { temperature: 300, emissivity: 0.5, specularity: 1 })
      .wall("bottom", { temperature: 1000 })
      .medium({ absorption: 1 / side })
      .mesh({ cells: 8 })
      .trace({ rays: 5e4 })
      .solve();
  expectClose(
    (await solve(1e-3, [300, -200])).wall("top").meanHeatFlux,
    (await solve(1, [0, 0])).wall("top").meanHeatFlux,
    1e-4,
  );
});

test.each([
  [2, 1, ["thick-cells"]],
  [0.1, 4, ["thick-cells"]],
  [0.1, 12, []],
])(
  "at absorption %f, %i rows of flat cells warn just if they miss a given temperature by 0.5 %%",
  async (absorption, rows, codes) => {
    const model = hotFloor(300)
      .wall("bottom", { temperature: 300 })
      .medium({ absorption, temperature: ([, y]) => 600 + 1000 * y });
    const [result, fine] = [
      await model
        .mesh({ cells: [8, rows] })
        .trace({ rays: 3e5 })
        .solve(),
      await model.mesh({ cells: 24 }).solve(),
    ];
    expect(Math.abs(result.wall("bottom").heatRate / fine.wall("bottom").heatRate - 1) > 0.005).toBe(codes.length > 0);
    expect(codesOf(result)).toEqual(codes);
  },
);

test("smoothing holds in a gap a thousand times longer than wide", async () => {
  const gap = enclosure()
    .rectangle({ width: 1, height: 1e-3 })
    .mesh({ cells: [200, 1] });
  const factors = await gap.trace({ rays: 2e5 }).exchangeFactors();
  expectAgreement(
    factors.between("bottom", "top"),
    factors.standardError("bottom", "top"),
    Math.hypot(1, 1e-3) - 1e-3,
    { noise: 1e-5 },
  );
  expect(factors.between("top", "top")).toBeLessThan(1e-13);
});

test.each([{}, { absorption: 0.5, temperature: 300 }])(
  "a probe finds a hot wire that no evenly spread ray would hit, in %o",
  async (gas) => {
    const wire = { points: circle({ centre: [0.5, 0.5], radius: 1e-5, segments: 4 }), temperature: 9000 };
    const model = square().wall(SIDES, { temperature: 300 }).wall("wire", wire).medium(gas).mesh({ size: 0.5 });
    const [probe, exact] = [
      (await model.trace({ rays: 1e4 }).solve()).at([0.2, 0.3]),
      (await model.solve()).at([0.2, 0.3]),
    ];
    expect(exact.incidentRadiation).toBeGreaterThan(3 * 4 * power(300));
    expectAgreement(probe.incidentRadiation, probe.standardError.incidentRadiation, exact.incidentRadiation, {
      noise: 0.03,
      bias: 5e-4,
    });
  },
);
