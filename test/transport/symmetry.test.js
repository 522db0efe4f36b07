import fc from "fast-check";
import { circle, enclosure } from "hohlraum";
import { describe, expect, test } from "vitest";
import { codesOf, corners, expectClose, expectRefusal, loop, power, slab, uniform } from "../support/common.js";

const zonal = (model) => model.trace({ method: "zonal" });
const HOT = { temperature: 1000, emissivity: 0.7 };
const COLD = { temperature: 300, emissivity: 0.5 };
const heated = (model) => zonal(model).wall("hot", HOT).wall("cold", COLD);
const mirrored = (model) => heated(model).wall("plane", { symmetry: true });
const filled = (model, absorption) => (absorption > 0 ? model.medium({ absorption }) : model);
const solved = (model, absorption = 0) => filled(model, absorption).solve({ tolerance: 1e-12 });

const polar = (radius, angle) => [radius * Math.cos(angle), radius * Math.sin(angle)];
const polygon = (sides, radius) =>
  Array.from({ length: sides + 1 }, (_, i) => polar(radius, (2 * Math.PI * i) / sides));
const reflected = (points) => points.map(([x, y]) => [-x, y]).reverse();

/** A tube whose upper half is hot, among planes of symmetry. */
function tubeWithin(outline, radius = 0.2) {
  const points = polygon(16, radius);
  const model = enclosure()
    .wall("hot", { points: points.slice(0, 9) })
    .wall("cold", { points: points.slice(8) });
  return mirrored(model.wall("plane", { points: outline })).mesh({ size: 0.25 });
}

describe("a slab", () => {
  const gas = { absorption: 1, scattering: 0.5, heatSource: 1e4 };
  const whole = slab(2).wall(["left", "right"], COLD).medium(gas).mesh({ cells: 20, grading: 1 });

  test.each([
    ["left", "right", 0],
    ["right", "left", 1],
  ])("cut in half on its %s", async (plane, wall, at) => {
    const half = zonal(slab())
      .wall(wall, COLD)
      .wall(plane, { symmetry: true })
      .medium(gas)
      .mesh({ cells: 10, grading: 1 });
    const [found, expected] = [await solved(half), await solved(whole)];
    expectClose(found.wall(wall).heatRate, -1e4, 1e-10);
    expectClose(found.at([at]).temperature, expected.at([1]).temperature, 1e-8);
    expectClose(found.at([Math.abs(at - 0.7)]).temperature, expected.at([1.7]).temperature, 1e-8);
    expectClose(found.wall(plane).meanIncidentFlux, found.wall(plane).at().incidentFlux, 1e-7);

    const [factors, wholeFactors] = [await half.exchangeFactors(), await whole.exchangeFactors()];
    expectClose(factors.between(wall, wall), wholeFactors.between("left", "right"), 1e-7);
    expectClose(factors.between("medium", "medium"), wholeFactors.between("medium", "medium"), 1e-7);
  });
});

// In a medium, the polar angles of a sweep are good to 3.4e-4.
describe.each([
  ["transparent space", 0, 1e-10, 1e-5],
  ["a medium", 1.5, 4e-4, 1e-3],
])("in %s", (_, absorption, forRates, forProbes) => {
  test("a tilted half far from the origin matches the whole, also on the plane", async () => {
    const placed = ([x, y]) => [300 + 0.8 * x - 0.6 * y, -200 + 0.6 * x + 0.8 * y];
    const room = (from, last, cells) =>
      enclosure()
        .region("room", corners(from, 0, 1, 1).map(placed), { walls: ["hot", "cold", "cold", last] })
        .mesh({ cells });
    const whole = await solved(heated(room(-1, "cold", [16, 8])), absorption);
    const half = await solved(mirrored(room(0, "plane", [8, 8])), absorption);
    expectClose(2 * half.wall("hot").heatRate, whole.wall("hot").heatRate, forRates);
    for (const point of [placed([0, 0.4]), placed([0.3, 0.8])]) {
      expectClose(half.at(point).incidentRadiation, whole.at(point).incidentRadiation, forProbes);
    }
    expect(half.wall("plane").heatRate).toBeCloseTo(0, 9);
    expect(half.warnings).toEqual([]);

    const along = [1, 3, 5, 7, 9, 11, 13, 15].map((i) => half.wall("plane").at(placed([0, i / 16])).incidentFlux);
    expectClose(half.wall("plane").meanIncidentFlux, along.reduce((a, b) => a + b) / 8, 2e-3);
  });

  test.each([90, 45, 30])("a wedge of %i° matches the whole ring", async (degrees) => {
    const angle = (degrees * Math.PI) / 180;
    const sectors = (count, side) =>
      Array.from({ length: count }, (_, i) => (i % 2 ? [i + 1, i] : [i, i + 1]).map((step) => step * angle))
        .map(([a, b]) => [polar(0.3, a), polar(1, a), polar(0.9, b), polar(0.25, b)])
        .reduce((model, points, i) => model.region(`${i}`, points, { walls: [side, "cold", side, "hot"] }), enclosure())
        .mesh({ cells: 4 });
    const whole = await solved(heated(sectors(360 / degrees, null)), absorption);
    const wedge = await solved(mirrored(sectors(1, "plane")), absorption);
    expectClose((360 / degrees) * wedge.wall("hot").heatRate, whole.wall("hot").heatRate, forRates);
    expectClose(wedge.at([0.6, 0]).incidentRadiation, whole.at([0.6, 0]).incidentRadiation, forProbes);
  });

  test("two parallel planes make a slab", async () => {
    const cell = enclosure().region("gap", corners(0, 0, 1, 0.5), { walls: ["plane", "cold", "plane", "hot"] });
    const row = mirrored(cell).mesh({ cells: [12, 2] });
    const plates = slab().wall("left", HOT).wall("right", COLD).mesh({ cells: 12, grading: 1 });
    const [found, expected] = [await solved(row, absorption), await solved(plates, absorption)];
    expectClose(found.wall("hot").heatRate / 0.5, expected.wall("left").heatRate, forRates);
    expectClose(found.at([0.3, 0.1]).incidentRadiation, expected.at([0.3]).incidentRadiation, forProbes);
    expectClose(
      found.wall("plane").meanIncidentFlux,
      (expected.wall("left").meanIncidentFlux + expected.wall("right").meanIncidentFlux) / 2,
      1e-3,
    );

    const factors = await filled(row, absorption).exchangeFactors();
    const exact = await filled(plates, absorption).exchangeFactors();
    expectClose(factors.between("hot", "cold"), exact.between("left", "right"), forRates);
  });

  test("half of an open scene matches the whole", async () => {
    const plate = [
      [0, 0],
      [1, 0],
    ];
    const body = corners(0.3, 0.4, 0.7, 0.6);
    const scene = (model, name, points) =>
      (absorption > 0
        ? model.region(name, points, { walls: null }).medium(name, { absorption })
        : model.wall(name, { points: [...points, points[0]], ...COLD })
      )
        .surroundings({ temperature: 300 })
        .mesh({ size: 0.1 });
    const right = scene(enclosure(), "right", body);
    const whole = scene(right, "left", reflected(body)).wall("plate", {
      points: [[-1, 0], plate[1]],
      temperature: 1000,
    });
    const half = zonal(right)
      .wall("plate", { points: plate, temperature: 1000 })
      .wall("plane", { points: [[0, 1], plate[0]], symmetry: true });
    const [found, expected] = [await half.exchangeFactors(), await whole.exchangeFactors()];
    expectClose(found.between("plate", "right"), 2 * expected.between("plate", "right"), forRates);
    expectClose(
      found.between("right", "right"),
      expected.between("right", "right") + expected.between("right", "left"),
      5 * forRates,
    );
    const probe = async (model) => (await model.solve()).at([0.1, 0.8]).incidentRadiation;
    expectClose(await probe(half), await probe(whole), 2e-3);
  });

  test("a tube among planes at odd angles conserves energy, and stays uniform", async () => {
    const bank = tubeWithin([
      [-0.6, -0.4],
      [0.7, -0.45],
      [0.1, 0.8],
      [-0.6, -0.4],
    ]).trace({ azimuths: 96 });
    expect((await solved(bank, absorption)).balance.imbalance).toBeLessThan(1e-11);
    const even = await solved(bank.wall("cold", { temperature: 1000 }), absorption);
    for (const flux of even.faces.incidentFlux) expectClose(flux, power(1000), 1e-12);
    expectClose(even.at([0.3, 0.1]).temperature, 1000, 1e-12);
  });
});

test("a half with a body and a baffle matches the whole exactly", () =>
  fc.assert(
    fc.asyncProperty(fc.array(uniform(1, 2), { minLength: 5, maxLength: 5 }), uniform(0, 3), async (radii, turn) => {
      const outline = radii.map((radius, i) =>
        i % 4 ? polar(radius, ((i - 2) * Math.PI) / 4) : [0, (radius * (i - 2)) / 2],
      );
      const parts = {
        shell: outline,
        body: loop(0.1, -0.6, 0.3, -0.4),
        baffle: [0.25, -0.25].map((reach) => [0.4 + reach * Math.cos(turn), 0.2 + reach * Math.sin(turn)]),
      };
      const names = Object.keys(parts);
      const draw = (model, prefix, place) =>
        names.reduce((drawn, name) => drawn.wall(prefix + name, { points: place(parts[name]) }), model);
      const right = draw(enclosure(), "", (points) => points).mesh({ size: 0.5 });
      const half = await right.wall("plane", { points: [outline[4], outline[0]], symmetry: true }).exchangeFactors();
      const whole = await draw(right, "other ", reflected).exchangeFactors();
      for (const from of names) {
        for (const to of names) {
          expect(half.between(from, to)).toBeCloseTo(whole.between(from, to) + whole.between(from, `other ${to}`), 11);
        }
      }
    }),
    { numRuns: 12, seed: 1 },
  ));

test("a wedge of any angle has exact factors", async () => {
  const [tip, a, b] = [[0, 0], polar(1, 0), polar(1.2, 0.7)];
  const middle = a.map((value, axis) => (value + b[axis]) / 2);
  const wedge = enclosure()
    .wall("plane", { points: [b, tip, a], symmetry: true })
    .wall("near", { points: [a, middle] })
    .wall("far", { points: [middle, b] })
    .mesh({ size: 0.3 });
  const exact = await wedge.exchangeFactors();
  expect(exact.method.description).toMatch(/^exact/);
  expect(exact.rowSumError).toBeLessThan(1e-12);
  const sampled = await wedge.trace({ method: "monte-carlo", rays: 2e5 }).exchangeFactors();
  expect(exact.between("near", "far")).toBeCloseTo(sampled.between("near", "far"), 2.7);
  const tracked = await wedge.medium({ absorption: 1e-10 }).exchangeFactors();
  expect(tracked.between("near", "far")).toBeCloseTo(exact.between("near", "far"), 4.5);
});

test("a wall sees an endless row of tubes as Hottel's formula says", async () => {
  const factors = await enclosure()
    .region("cell", corners(0, 0, 1, 2), { walls: ["wall", "plane", "far", "plane"] })
    .wall("plane", { symmetry: true })
    .wall("tube", { points: circle({ centre: [0.5, 1], radius: 0.25, segments: 180 }) })
    .mesh({ size: 0.5 })
    .exchangeFactors();
  // The formula is for circles, which the facets miss by 4e-5.
  expectClose(factors.between("wall", "tube"), 1 - Math.sqrt(0.75) + 0.5 * Math.atan(Math.sqrt(3)), 1e-4);
  expect(factors.rowSumError).toBeLessThan(1e-12);
});

test("the unit cell of a bank of tubes agrees with sampling", async () => {
  const bank = tubeWithin(loop(-0.5, -0.5, 0.5, 0.5)).medium({ absorption: 0.3, temperature: 700 });
  const found = await bank.solve();
  const sampled = await bank.mesh({ size: 0.1 }).trace({ method: "monte-carlo", rays: 4e5 }).solve();
  expectClose(found.wall("hot").heatRate, sampled.wall("hot").heatRate, 3e-3);
  expectClose(found.at([0.1, 0.3]).incidentRadiation, sampled.at([0.1, 0.3]).incidentRadiation, 5e-3);
  expect(found.warnings).toEqual([]);
});

test("factors in a bank that have not settled warn", async () => {
  const wires = tubeWithin(loop(-0.5, -0.5, 0.5, 0.5), 0.03).trace({ azimuths: 48 });
  expect(codesOf(await wires.exchangeFactors())).toEqual(["ray-effects"]);
  expect(codesOf(await wires.solve())).toContain("ray-effects");
});

// A thin cylinder fills r h / d² of a view. Summed over an endless row, that is the Poisson kernel of a strip.
test.each([1, 0.2, 0.05])("a probe sees all of a row of thin wires, %f apart", async (pitch) => {
  const [radius, height] = [5e-5, 0.5];
  const result = await zonal(enclosure())
    .region("gap", corners(0, 0, pitch, 1), { walls: ["cold", "plane", "cold", "plane"] })
    .wall("plane", { symmetry: true })
    .wall("cold", { temperature: 0 })
    .wall("wire", { points: circle({ centre: [pitch / 2, height], radius, segments: 32 }), temperature: 1000 })
    .trace({ azimuths: 16 })
    .mesh({ size: 0.25 })
    .solve();
  const depth = (2 * Math.PI * height) / pitch;
  for (const share of [0.1, 0.37, 0.5]) {
    const kernel = Math.sinh(depth) / (Math.cosh(depth) - Math.cos(2 * Math.PI * (share - 0.5)));
    const expected = (power(1000) * Math.PI * radius * kernel) / pitch;
    expectClose(result.wall("cold").at([share * pitch, 0]).incidentFlux, expected, 0.01);
  }
});

test("a new plane is traced again, and a new emissivity is not", async () => {
  const room = enclosure().region("room", corners(0, 0, 1, 1), { walls: ["hot", "cold", "cold", "plane"] });
  const walled = heated(room).wall("plane", { heatFlux: 0 }).medium({ absorption: 1 }).mesh({ cells: 6 });
  await walled.solve();
  const half = walled.wall("plane", { symmetry: true });
  expect((await half.solve()).timing.trace).toBeGreaterThan(0);
  expect((await half.wall("hot", { emissivity: 0.2 }).solve()).timing.trace).toBe(0);
});

test.each([
  ["no wall", zonal(slab()).wall(["left", "right"], { symmetry: true }).medium({ absorption: 1, temperature: 500 })],
  ["a round outline", tubeWithin(polygon(48, 0.55))],
])("planes that trap radiation are refused: %s", (_, model) =>
  expectRefusal(() => model.solve(), "unsupported", /trapped between planes of symmetry/, /monte-carlo/),
);

test("in an open scene, a probe on a plane of symmetry is in front of it", async () => {
  const flame = (left, wall) =>
    enclosure()
      .region(
        "flame",
        [
          [left, 0],
          [0.5, 0],
          [0.5, 1],
          [left, 1],
        ],
        { walls: [null, null, null, wall] },
      )
      .medium("flame", { absorption: 1, temperature: 1000 })
      .surroundings({ temperature: 0 })
      .mesh({ size: 0.1 });
  const [half, whole] = [
    await flame(0, "plane").wall("plane", { symmetry: true }).solve(),
    await flame(-0.5, null).solve(),
  ];
  for (const y of [0.5, 0.33]) expectClose(half.at([0, y]).incidentRadiation, whole.at([0, y]).incidentRadiation, 1e-3);
});

test.each([
  [0.001, ["ray-effects"]],
  [0.3, []],
])("the matrix of an endless row of absorption %f warns just if it is off", async (absorption, codes) => {
  const factorsOf = (shape) => shape.medium({ absorption }).mesh({ cells: 3 }).exchangeFactors();
  const row = await factorsOf(
    enclosure().rectangle({ width: 1, height: 1 }).wall(["top", "bottom"], { symmetry: true }),
  );
  const layer = await factorsOf(enclosure().slab({ thickness: 1 }));
  expect(Math.abs(row.between("medium", "medium") / layer.between("medium", "medium") - 1) > 1e-3).toBe(
    codes.length > 0,
  );
  expect(row.warnings.map(({ code }) => code)).toEqual(codes);
});
