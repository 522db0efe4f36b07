// Monte Carlo in three dimensions, against closed forms and against itself in fewer.
import { enclosure, sphere } from "hohlraum";
import { expect, test } from "vitest";
import { expectClose, expectRefusal, exponentialIntegral, hotFloor, power } from "../../support/common.js";
import { cubeOf, KINDS, swirl, WALLS } from "./cubes.js";
import { expectAgreement, expectCoverage, SAMPLINGS, SEEDS } from "./statistics.js";

const cube = () => enclosure().box({ size: [1, 1, 1] });
const heated = (model) => model.wall(WALLS, { temperature: 0 }).wall("bottom", { temperature: 1000 });
const UPRIGHT = WALLS.slice(0, 4);

/** A square about the z axis that faces up, or down. */
// prettier-ignore
const up = (z, half = 0.5) => [[-half, -half, z], [half, -half, z], [half, half, z], [-half, half, z]];
const down = (...place) => up(...place).reverse();
// prettier-ignore
const upright = (x, height = 1) => [[x, -0.5, 0], [x, 0.5, 0], [x, 0.5, height], [x, -0.5, height]];

function expectFactor(factors, from, to, expected, limits) {
  expectAgreement(factors.between(from, to), factors.standardError(from, to), expected, limits);
}

function expectReading(result, read, expected, limits) {
  expectAgreement(read(result), result.standardErrorOf(read), expected, limits);
}

test.each(SAMPLINGS)("with %s rays, a partition that touches two squares lowers their factor", async (sampling) => {
  const open = enclosure()
    .wall("floor", { points: up(0) })
    .wall("roof", { points: down(1) });
  const parted = open.wall("partition", { points: upright(0), twoSided: true });
  for (const [model, expected] of [
    [open, 0.199825],
    [parted, 0.116654],
  ]) {
    const factors = await model.mesh({ size: 0.4 }).trace({ rays: 3e5, sampling }).exchangeFactors();
    expectFactor(factors, "floor", "roof", expected, { noise: 0.02 });
  }
});

test.each([1e-4, 1, 1e4])("two squares of side %f at a right angle see 0.200044 of each other", async (side) => {
  const scaled = (points) => points.map((point) => point.map((own) => side * (own + 300)));
  const model = enclosure()
    .wall("floor", { points: scaled(up(0)) })
    .wall("wall", { points: scaled(upright(-0.5)) });
  const factors = await model
    .mesh({ size: 2 * side })
    .trace({ rays: 2e5 })
    .exchangeFactors();
  expectFactor(factors, "floor", "wall", 0.200044);
});

test("a tiny plate sees a quarter of a sphere that is two radii away", async () => {
  const model = enclosure()
    .wall("plate", { points: up(0, 1e-3) })
    .wall("ball", { points: sphere({ centre: [0, 0, 2], radius: 1, segments: 32 }) });
  const factors = await model.mesh({ size: 4 }).trace({ rays: 3e5 }).exchangeFactors();
  // Facets with corners on the sphere lie up to 1 % within it.
  expectFactor(factors, "plate", "ball", 0.25, { bias: 0.01, noise: 0.02 });
});

test("concentric spheres exchange what the network gives", async () => {
  const shell = (radius) => sphere({ radius, segments: 16 });
  const result = await enclosure()
    .wall("inner", { points: shell(0.1), temperature: 1000, emissivity: 0.8 })
    .wall("outer", { points: shell(0.2), temperature: 500, emissivity: 0.3 })
    .mesh({ size: 0.2 })
    .trace({ rays: 2e5 })
    .solve();
  // Both have the same facets, so the ratio of their areas is the spheres'.
  const faceted = result.wall("inner").area / (4 * Math.PI * 0.01);
  expectReading(result, (each) => each.wall("inner").heatRate / faceted, 3643.77, { bias: 2e-4 });
  expectClose(result.wall("outer").heatRate, -result.wall("inner").heatRate, 1e-7);
});

test("a cube with two mirror faces is a square", async () => {
  const model = heated(cube()).wall(["front", "back"], { symmetry: true }).mesh({ cells: 3 }).trace({ rays: 2e5 });
  const [factors, result] = [await model.exchangeFactors(), await model.solve()];
  expectFactor(factors, "bottom", "top", Math.SQRT2 - 1, { noise: 2e-3 });
  expectFactor(factors, "bottom", "left", 1 - Math.SQRT1_2, { noise: 2e-3 });
  expectReading(result, (each) => -each.wall("top").heatRate, 23487.5);
  expectReading(result, (each) => each.wall("top").at([0.5, 0.2, 1]).incidentFlux, power(1000) / Math.sqrt(5));
});

test.each(SAMPLINGS)(
  "with %s rays it still is, given a shiny wall and a gas that scatters forward",
  async (sampling) => {
    const [gas, shiny] = [
      { absorption: 0.5, scattering: 1, asymmetry: 0.7 },
      { emissivity: 0.3, specularity: 0.8 },
    ];
    const square = await hotFloor().wall("left", shiny).medium(gas).mesh({ cells: 3 }).trace({ rays: 2e5 }).solve();
    const model = heated(cube()).wall(["front", "back"], { symmetry: true }).wall("left", shiny).medium(gas);
    const result = await model
      .mesh({ cells: [3, 1, 3] })
      .trace({ rays: 2e5, sampling })
      .solve();
    for (const [read, inSquare = read] of [
      [(each) => each.wall("top").heatRate],
      [(each) => each.wall("left").heatRate],
      [(each) => each.at([0.2, 0.9, 0.6]).incidentRadiation, (each) => each.at([0.2, 0.6]).incidentRadiation],
    ]) {
      const error = Math.hypot(result.standardErrorOf(read), square.standardErrorOf(inSquare));
      expectAgreement(read(result), error, inSquare(square), { noise: 0.02 });
    }
  },
);

test.each(KINDS)("between four mirrors, warped %s emit and pass what a slab does", async (kind) => {
  const model = heated(cubeOf(kind, 3, { move: swirl }))
    .wall(UPRIGHT, { symmetry: true })
    .medium({ absorption: 0.8 });
  const { raw } = await model.trace({ rays: 2e5, threads: 1 }).exchangeFactors();
  const passed = 2 * exponentialIntegral(3, 0.8);
  expectFactor(raw, "bottom", "top", passed);
  expectFactor(raw, "medium", "top", (1 - passed) / (4 * 0.8));
});

test("tetrahedra agree with a box", async () => {
  const furnace = (model) => heated(model).wall(UPRIGHT, { heatFlux: 0 }).medium({ absorption: 0.4 });
  const tetrahedra = await furnace(cubeOf("tetrahedra", 4)).trace({ rays: 3e5, threads: 1 }).solve();
  const box = await furnace(cube()).mesh({ cells: 6 }).trace({ rays: 3e5 }).solve();
  for (const read of [(each) => each.wall("top").heatRate, (each) => each.at([0.4, 0.5, 0.3]).incidentRadiation])
    expectReading(tetrahedra, read, read(box), { bias: 3e-3 });
});

test("no ray slips past a partition that ends in the middle of other faces", async () => {
  const model = enclosure()
    .box({ size: [1, 1, 1], origin: [-0.5, -0.5, 0] })
    .wall("partition", { points: upright(0).map(([, y, z]) => [0.13 + 0.3 * z + 0.1 * y, y, z]) });
  const factors = await model.mesh({ size: 0.4 }).trace({ rays: 5e5 }).exchangeFactors();
  expect(factors.between("left", "right")).toBe(0);
  expect(factors.between("partition", "partition")).toBe(0);
  expect(factors.between("left", "partition")).toBeGreaterThan(0.2);
});

/** The solid angle of a unit square, from a point above its centre. */
const solidAngle = (height) => 4 * Math.asin(1 / (1 + 4 * height ** 2));

test("probes see a square as closed forms say, from on it and from far outside the scene", async () => {
  const result = await enclosure()
    .wall("heater", { points: down(1), temperature: 1000 })
    .wall("sensor", { points: up(0, 0.01), temperature: 0 })
    .surroundings({ temperature: 0 })
    .mesh({ size: 0.5 })
    .trace({ rays: 4e5 })
    .solve();
  const share = (point) => (each) => each.at(point).incidentRadiation / (4 * power(1000));
  const limits = { noise: 1e-3, bias: 3e-6 };
  expectReading(result, (each) => each.wall("sensor").at([0, 0, 0]).incidentFlux / power(1000), 0.239456, limits);
  for (const height of [0, 0.3, 1])
    expectReading(result, share([0, 0, 1 - height]), solidAngle(height) / (4 * Math.PI), limits);
  // From below, the back of the sensor hides a little of the heater.
  expectReading(result, share([0, 0, -999]), (solidAngle(1000) * (1 - 4e-4)) / (4 * Math.PI), {
    ...limits,
    bias: 5e-4,
  });
  expect(result.at([0, 0, 50]).incidentRadiation).toBe(0);
});

test("standard errors cover as they claim", async () => {
  const model = heated(cube())
    .wall("left", { heatFlux: 0 })
    .wall("top", { emissivity: 0.5, specularity: 0.5 })
    .medium({ absorption: 1 })
    .mesh({ cells: 2 });
  const readings = {
    probe: (each) => each.at([0.3, 0.4, 0.6]).temperature,
    "heat rate": (each) => each.wall("top").heatRate,
    cell: (each) => each.cells.temperature[2],
    face: (each) => each.faces.incidentFlux[0],
  };
  const found = Object.keys(readings).map(() => []);
  for (let seed = 0; seed < SEEDS; seed++) {
    const result = await model.trace({ rays: 8000, seed }).solve();
    Object.values(readings).forEach((read, i) => found[i].push([read(result), result.standardErrorOf(read)]));
  }
  Object.keys(readings).forEach((name, i) => expectCoverage(name, found[i]));
});

test.each([0, 1])("at absorption %f, threads change no digit, and added rays lower the noise", async (absorption) => {
  const model = heated(cube()).medium({ absorption }).mesh({ cells: 3 });
  const [alone, shared] = [1, 2].map((threads) => model.trace({ rays: 1e4, threads }).addRays(8e5));
  const [first, second] = [await alone.solve(), await shared.solve()];
  expect(second.method.settings).toMatchObject({ threads: 2, rays: 8.1e5 });
  expect(second.faces.incidentFlux).toEqual(first.faces.incidentFlux);
  const few = await model.trace({ rays: 1e4 }).solve();
  expect(first.wall("top").standardError.heatRate).toBeLessThan(few.wall("top").standardError.heatRate / 9);
});

test("a cube of mirrors is refused", async () => {
  const model = cube().wall(WALLS, { symmetry: true }).mesh({ cells: 1 }).trace({ rays: 1e4 });
  await expectRefusal(() => model.exchangeFactors(), "too-large", /before anything stops them/);
});
