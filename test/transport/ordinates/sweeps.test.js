import fc from "fast-check";
import { enclosure } from "hohlraum";
import { expect, test } from "vitest";
import { range, sum } from "../../../lib/core/arrays.js";
import { directionsOf } from "../../../lib/transport/ordinates/directions.js";
import { orderOf } from "../../../lib/transport/ordinates/order.js";
import { build, caseNamed, spaceCases, worstError } from "../../support/cases.js";
import {
  codesOf,
  expectClose,
  expectRefusal,
  hotFloor,
  integrate,
  power,
  randomRoom,
  SIDES,
  slab,
  square,
  triangulated,
  uniform,
} from "../../support/common.js";
import { CELL_KINDS, distorted, gasMesh } from "../../support/gas-meshes.js";
import { BOX_WALLS } from "../../support/space.js";

const S4 = { quadrature: "S4" };
const cube = () => enclosure().box({ size: [1, 1, 1] });
const greatestGap = (a, b) => Math.max(...a.map((value, i) => Math.abs(value / b[i] - 1)));

test.each([
  "slab-equilibrium",
  "slab-thick",
  "slab-forward-scattering",
  "plates-conducting-wall",
  "square-equilibrium",
  "rectangle-grey-scattering",
  "cube-grey",
])("%s holds by default, with no warning", async (name) => {
  const own = caseNamed(name) ?? spaceCases.find((each) => each.name === name);
  const result = await build(own).trace({ method: "ordinates" }).solve();
  expect(worstError(result, own.probes)).toBeLessThan(0.001);
  expect(result.warnings).toEqual([]);
});

test("a uniform temperature stays uniform, and energy is conserved, on walls and mirrors at any tilt", async () => {
  const problems = fc.record({
    walls: randomRoom,
    specularity: fc.constantFrom(0, 0.8),
    absorption: uniform(0, 20),
    asymmetry: uniform(-0.5, 0.9),
  });
  await fc.assert(
    fc.asyncProperty(problems, async ({ walls, specularity, absorption, asymmetry }) => {
      const room = walls
        .reduce(
          (model, { name, points }) => model.wall(name, { points, temperature: 800, emissivity: 0.4, specularity }),
          enclosure(),
        )
        .medium({ absorption, scattering: 1, asymmetry })
        .mesh({ size: 0.5 })
        .trace(S4);
      const even = await room.solve();
      expect(
        greatestGap(
          even.faces.incidentFlux,
          even.faces.area.map(() => power(800)),
        ),
      ).toBeLessThan(1e-12);
      expect(even.warnings).toEqual([]);
      const uneven = await room.wall("side 0", { temperature: 1400 }).solve({ tolerance: 1e-12 });
      expect(uneven.balance.imbalance).toBeLessThan(1e-11);
    }),
    { seed: 6, numRuns: 8 },
  );
});

/** A smooth hill of emission between cold walls gives a smooth intensity, which is known along each direction. */
const hill = ([x, y]) => Math.max(0, 1 - ((x - 0.5) ** 2 + (y - 0.5) ** 2) / 0.2) ** 4;

async function errorOnHill(model, scheme) {
  const { cells } = await model
    .wall(SIDES, { temperature: 0 })
    .medium({ absorption: 2, temperature: (point) => 1000 * hill(point) ** 0.25 })
    .trace({ ...S4, scheme })
    .solve();
  const { vectors, weights } = directionsOf("S4", 2);
  const exactAt = (x, y) =>
    sum(
      weights.map(
        (weight, i) =>
          weight *
          integrate(
            (s) => 2 * Math.exp(-2 * s) * hill([x - s * vectors[3 * i], y - s * vectors[3 * i + 1]]),
            0,
            3,
            120,
          ),
      ),
    );
  const sample = range(cells.count).filter((cell) => cell % Math.ceil(cells.count / 250) === 0);
  const squares = sample.map(
    (cell) => (cells.incidentRadiation[cell] / 4 / power(1000) - exactAt(cells.x[cell], cells.y[cell])) ** 2,
  );
  return Math.sqrt(sum(squares) / sample.length);
}

test.each([
  ["grids", "linear", (n) => square().mesh({ cells: n }), 1.85, 2.3],
  ["triangles", "linear", (n) => triangulated().mesh({ size: 1 / n }), 1.85, 2.3],
  ["grids", "upwind", (n) => square().mesh({ cells: n }), 0.7, 1.2],
])("on %s the scheme %s converges at its order", async (_, scheme, meshed, least, most) => {
  const order =
    Math.log((await errorOnHill(meshed(13), scheme)) / (await errorOnHill(meshed(39), scheme))) / Math.log(3);
  expect(order).toBeGreaterThan(least);
  expect(order).toBeLessThan(most);
});

test("the upwind scheme is the textbook's step scheme", async () => {
  const result = await slab()
    .wall("left", { temperature: 1000 })
    .wall("right", { temperature: 0 })
    .medium({ absorption: 1, temperature: 0 })
    .mesh({ cells: 5 })
    .trace({ ...S4, scheme: "upwind" })
    .solve();
  const passed = (cosine, weight) => (2 * weight * cosine) / (1 + 0.2 / cosine) ** 5;
  expectClose(
    result.wall("right").at([1]).incidentFlux,
    power(1000) * (passed(0.2958759, 2 / 3) + passed(0.9082483, 1 / 3)),
    1e-6,
  );
  expect(codesOf(result)).toContain("thick-cells");
});

test.each(["linear", "upwind"])(
  "the closed form on a lattice gives what the general solution does, by the scheme %s",
  async (scheme) => {
    const stretch = ([x, y, z]) => [x ** 1.5, 2 * y, z ** 0.8];
    const solve = async (place, [mirror, hot]) => {
      const result = await (
        await gasMesh({ across: 4, place })
      )
        .wall(BOX_WALLS, { temperature: 400, emissivity: 0.6 })
        .wall(mirror, { emissivity: 0.2, specularity: 0.9 })
        .wall(hot, { temperature: 1100 })
        .medium({ absorption: ([x, y]) => 1 + 3 * x * y, scattering: 2, asymmetry: 0.6 })
        .trace({ quadrature: "S6", scheme })
        .solve({ tolerance: 1e-12 });
      return [result.method.description, result.cells.incidentRadiation.toSorted()];
    };
    const [lattice, inOrder] = await solve(stretch, ["left", "bottom"]);
    // The same cells, listed with y changing fastest.
    const [general, turned] = await solve(([y, z, x]) => stretch([x, y, z]), ["bottom", "front"]);
    expect([lattice, general]).toEqual([expect.stringMatching(/lattice/), expect.stringMatching(/any shape/)]);
    expect(greatestGap(inOrder, turned)).toBeLessThan(1e-10);
  },
);

test.each(CELL_KINDS)("a cube of warped %s agrees with a box", async (kind) => {
  const heat = async (model) => {
    const furnace = model.wall(BOX_WALLS, { temperature: 400, emissivity: 0.6 }).wall("bottom", { temperature: 1100 });
    const result = await furnace.medium({ absorption: 1, heatSource: 30_000 }).trace({ quadrature: "S6" }).solve();
    expect(result.balance.imbalance).toBeLessThan(1e-8);
    return result.wall("top").heatRate;
  };
  expectClose(
    await heat(await gasMesh({ across: 6, kind, place: distorted })),
    await heat(cube().mesh({ cells: 10 })),
    0.005,
  );
});

test("an order visits each cell after those upwind of it, and lists rings together", () => {
  // Any graph will do, with a side for each end of an edge.
  const edges = fc.uniqueArray(
    fc.tuple(fc.nat(11), fc.nat(11), uniform(0, 6.28)).filter(([a, b]) => a < b),
    { selector: ([a, b]) => 12 * a + b, maxLength: 24, size: "max" },
  );
  let rounds = 0;
  fc.assert(
    fc.property(edges, uniform(0, 3), (own, angle) => {
      const sides = own
        .flatMap(([a, b, turn]) => [
          [a, b, turn],
          [b, a, turn + Math.PI],
        ])
        .sort(([a], [b]) => a - b);
      const links = {
        first: range(13).map((cell) => sides.filter(([from]) => from < cell).length),
        across: sides.map(([, to]) => to),
        opposite: sides.map(([from, to]) => sides.findIndex(([a, b]) => a === to && b === from)),
        area: sides.flatMap(([, , turn]) => [Math.cos(turn), Math.sin(turn), 0]),
      };
      const { visits, rings } = orderOf(
        links,
        [0, angle].map((turn) => [Math.cos(turn), Math.sin(turn), 0]),
      );
      rounds += rings.length;
      for (const heading of [0, angle]) {
        const done = new Set();
        const upwindOf = (cell) =>
          sides.filter(([from, , turn]) => from === cell && Math.cos(turn - heading) < -1e-12).map(([, to]) => to);
        for (let at = 0; at < visits.length;) {
          const ring = rings.findIndex((place, i) => i % 2 === 0 && place === at);
          const together = [...visits.subarray(at, (at = ring < 0 ? at + 1 : rings[ring + 1]))];
          let ready = together;
          for (let i = 0; i < together.length; i++)
            ready = ready.filter((cell) => upwindOf(cell).every((other) => done.has(other) || ready.includes(other)));
          for (const cell of ready) done.add(cell);
        }
        expect(done.size).toBe(12);
      }
    }),
    { seed: 6, numRuns: 200 },
  );
  expect(rounds).toBeGreaterThan(50);
});

test("a twisted mesh, whose cells are upwind of each other in rings, conserves energy to rounding", async () => {
  // Each layer is turned against the last, so a ray along the axis enters every cell from the next one round.
  const twisted = ([x, y, z]) => {
    const [angle, u, v] = [2.4 * z, x - 0.5, y - 0.5];
    return [u * Math.cos(angle) - v * Math.sin(angle), u * Math.sin(angle) + v * Math.cos(angle), 0.5 * z];
  };
  const model = (await gasMesh({ across: 5, place: twisted }))
    .wall(BOX_WALLS, { temperature: 700 })
    .medium({ absorption: 0.1, temperature: 700 })
    .trace({ quadrature: { polar: 16, azimuthal: 8 } });
  const { faces } = await model.solve();
  expect(
    greatestGap(
      faces.incidentFlux,
      faces.area.map(() => power(700)),
    ),
  ).toBeLessThan(1e-12);
  expect((await model.wall("bottom", { temperature: 1500 }).solve()).balance.imbalance).toBeLessThan(1e-13);
});

test("half a model beside a plane of symmetry gives the whole's digits", async () => {
  const solve = (model, cells) =>
    model
      .wall("bottom", { temperature: 1200, emissivity: 0.7 })
      .medium({ absorption: 3, scattering: 2, asymmetry: 0.5 })
      .mesh({ cells })
      .trace({ quadrature: "S6" })
      .solve({ tolerance: 1e-12 });
  const cold = (width) => enclosure().rectangle({ width, height: 1 }).wall(SIDES, { temperature: 300 });
  const [whole, half] = [await solve(cold(2), [12, 6]), await solve(cold(1).wall("right", { symmetry: true }), [6, 6])];
  expectClose(2 * half.wall("top").heatRate, whole.wall("top").heatRate, 1e-10);
});

test("a wedge between mirrors that no direction suits agrees with the zonal method", async () => {
  const tip = [Math.cos(0.7), Math.sin(0.7)];
  const wedge = enclosure()
    .wall("mirrors", { points: [tip, [0, 0], [1, 0]], symmetry: true })
    .wall("hot", {
      points: [
        [1, 0],
        [1, 0.3],
      ],
      temperature: 1000,
    })
    .wall("cold", { points: [[1, 0.3], tip], temperature: 500 })
    .medium({ absorption: 1 })
    .mesh({ size: 0.06 });
  const [swept, tracked] = [
    await wedge.trace({ quadrature: { polar: 8, azimuthal: 64 } }).solve(),
    await wedge.trace({ method: "zonal" }).solve(),
  ];
  expectClose(swept.wall("hot").heatRate, tracked.wall("hot").heatRate, 0.005);
});

test("a specular channel holds its reference", async () => {
  const own = caseNamed("channel-specular");
  const result = await build({ ...own, mesh: { cells: [30, 5] } })
    .trace({ quadrature: { polar: 8, azimuthal: 96 } })
    .solve();
  expect(worstError(result, own.probes)).toBeLessThan(0.003);
});

test.each([0.9, -0.6])("scattering of asymmetry %f in a plane and in space is a slab's", async (asymmetry) => {
  const across = (model, options) =>
    model
      .wall("left", { temperature: 1000 })
      .wall("right", { temperature: 0 })
      .medium({ absorption: 0.3, scattering: 3, asymmetry, temperature: 0 })
      .trace(options)
      .solve();
  const rate = async (solving) => (await solving).wall("right").heatRate;
  const sampled = (await across(slab().mesh({ cells: 4 }), { rays: 2_000_000 })).wall("right");
  const swept = await rate(across(slab().mesh({ cells: 20 }), { method: "ordinates" }));
  expect(Math.abs(swept - sampled.heatRate)).toBeLessThan(3 * sampled.standardError.heatRate);
  const row = square()
    .wall(SIDES, { symmetry: true })
    .mesh({ cells: [20, 1] });
  expectClose(await rate(across(row, { quadrature: "S12" })), swept, 0.005);
  const column = cube()
    .wall(BOX_WALLS, { symmetry: true })
    .mesh({ cells: [20, 1, 1] });
  expectClose(await rate(across(column, { quadrature: "S12" })), swept, 0.01);
});

test.each([
  ["a lattice", () => square().mesh({ cells: 90 })],
  ["triangles", () => triangulated().mesh({ size: 0.03 })],
])("threads change no digit on %s", async (_, meshed) => {
  const model = meshed()
    .wall(SIDES, { temperature: 300 })
    .wall("bottom", { temperature: 900 })
    .wall("left", { symmetry: true })
    .medium({ absorption: 1, temperature: 500 });
  const [one, two] = await Promise.all(
    [1, 2].map((threads) => model.trace({ quadrature: { polar: 8, azimuthal: 64 }, threads }).solve()),
  );
  expect([one, two].map(({ method }) => method.settings.threads)).toEqual([1, 2]);
  expect(two.cells.incidentRadiation).toEqual(one.cells.incidentRadiation);
});

test("few directions warn of ray effects from a small source, and many do not", async () => {
  const strip = hotFloor()
    .wall("bottom", { temperature: ([x]) => (Math.abs(x - 0.5) < 0.1 ? 1000 : 0) })
    .medium({ absorption: 0.5, temperature: 0 })
    .mesh({ cells: 20 });
  const [few, many] = [
    await strip.trace({ quadrature: "S8" }).solve(),
    await strip.trace({ quadrature: { polar: 8, azimuthal: 256 } }).solve(),
  ];
  expect([codesOf(few), codesOf(many)]).toEqual([["ray-effects"], []]);
  expect(few.warnings[0].message).toMatch(/80 directions of S8.*quadrature/);
  expect(
    greatestGap(few.faces.incidentFlux.subarray(40, 60), many.faces.incidentFlux.subarray(40, 60)),
  ).toBeGreaterThan(0.2);
});

test("an error that insulated walls pass on along a channel warns too", async () => {
  const channel = enclosure()
    .rectangle({ width: 40, height: 1 })
    .wall(["bottom", "top"], { heatFlux: 0 })
    .wall("left", { temperature: 1000 })
    .wall("right", { temperature: 0 })
    .mesh({ cells: [200, 2] });
  const [swept, exact] = [
    await channel.trace({ quadrature: { polar: 8, azimuthal: 96 } }).solve(),
    await channel.solve(),
  ];
  expect(swept.wall("right").heatRate / exact.wall("right").heatRate).toBeLessThan(0.99);
  expect(codesOf(swept)).toContain("ray-effects");
});

test("what the ordinates cannot do is refused", async () => {
  const model = hotFloor().trace({ method: "ordinates" });
  await expectRefusal(() => model.exchangeFactors(), "unsupported", /"ordinates" has no exchange factors/);
  await expectRefusal(() => model.addRays(10), "unsupported");
  await expectRefusal(
    () => model.trace({ method: "p1", quadrature: "S8" }),
    "invalid-option",
    /use the method "ordinates"/,
  );
  await expectRefusal(
    () => model.mesh({ cells: 800 }).trace({ quadrature: "T64" }).solve(),
    "too-large",
    /smaller quadrature/,
  );
});
