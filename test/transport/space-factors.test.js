import fc from "fast-check";
import { cylinder, disc, enclosure, sphere, viewFactor } from "hohlraum";
import { describe, expect, test } from "vitest";
import { codesOf, expectClose, expectRefusal, power, uniform } from "../support/common.js";
import { block, blockSides, BOX_WALLS, level, placement } from "../support/space.js";

/** Unit squares that face each other, and that share an edge: Howell's catalogue, C-11 and C-14. */
const OPPOSITE = 0.19982489569838738;
const ADJACENT = (1 - OPPOSITE) / 4;

const SIDES = blockSides([0, 0, 0], [1, 1, 1]);
const inward = (name) => SIDES[name].toReversed();
const cube = () => enclosure().box({ size: [1, 1, 1] });
const drawn = (names, place = (point) => point) =>
  names.reduce((model, name) => model.wall(name, { points: inward(name).map(place) }), enclosure());
const across = (x, height = 1) => blockSides([x, 0, 0], [x, 1, height]).right;

describe("with nothing in the way", () => {
  test.each([{ cells: 1 }, { cells: [2, 7, 3] }, { cells: 9, grading: 4 }])(
    "walls have exact factors on %o",
    async (mesh) => {
      const { raw } = await cube().mesh(mesh).exchangeFactors();
      expectClose(raw.between("bottom", "top"), OPPOSITE, 1e-9);
      expectClose(raw.between("left", "front"), ADJACENT, 1e-9);
      expect(raw.rowSumError).toBeLessThan(1e-7);
    },
  );

  test("so do single faces, near and far", async () => {
    const factors = await cube().mesh({ cells: 12 }).exchangeFactors();
    const faceAt = (wall, centre) =>
      factors.elements.findIndex(
        ({ name, x, y, z }) => name === wall && [x, y, z].every((own, i) => Math.abs(own - centre[i] / 12) < 1e-9),
      );
    const from = faceAt("bottom", [0.5, 0.5, 0]);
    for (const [y, z] of [
      [0, 0],
      [3, 2],
      [11, 11],
    ]) {
      const exact = viewFactor(level(0, 0, 1, 1), blockSides([0, y, z], [0, y + 1, z + 1]).right).ab;
      expectClose(factors.surfaceToSurface.get(from, faceAt("left", [0, y + 0.5, z + 0.5])), exact, 1e-5);
    }
  });

  test("the rows of a turned, distant cube and of a faceted sphere sum to 1", async () => {
    const place = placement({ yaw: 0.4, roll: 1.1, scale: 1e-3, shift: [300, -20, 7] });
    const ball = enclosure().wall("ball", { points: sphere({ radius: 1, segments: 14 }) });
    for (const model of [drawn(BOX_WALLS, place).mesh({ size: 2e-4 }), ball.mesh({ size: 0.4 })])
      expect((await model.exchangeFactors()).raw.rowSumError).toBeLessThan(1e-7);
  });

  test("what leaves through missing walls escapes, and is not scaled away", async () => {
    const factors = await drawn(["bottom", "top", "left"]).mesh({ cells: 3 }).exchangeFactors();
    expectClose(factors.between("bottom", "top"), OPPOSITE, 1e-10);
    expectClose(factors.between("bottom", "surroundings"), 1 - OPPOSITE - ADJACENT, 1e-10);
    expectClose(factors.between("left", "surroundings"), 1 - 2 * ADJACENT, 1e-10);
  });

  test("what escapes is exact too where walls could cast shadows, but cast none", async () => {
    const model = drawn(["bottom"]).wall("side", { points: blockSides([0, 0, -0.43], [0, 1, 1]).right });
    const { raw } = await model.mesh({ cells: 3 }).exchangeFactors();
    expectClose(raw.between("bottom", "surroundings"), 1 - ADJACENT, 1e-7);
    expect(raw.rowSumError).toBeLessThan(1e-7);
  });
});

describe("shadows", () => {
  test.each([1, 3])("a partition that touches two squares halves each one's view, on %d cells", async (cells) => {
    const model = drawn(["bottom", "top"]).wall("partition", { points: across(0.5), twoSided: true });
    const factors = await model.mesh({ cells }).exchangeFactors();
    const halves = viewFactor(level(0, 0, 0.5, 1), level(0, 0, 0.5, 1, 1).reverse()).ab;
    expect(halves).toBeCloseTo(0.116654, 6);
    expectClose(factors.between("bottom", "top"), halves, 1e-6);
  });

  test("a free plate between two others leaves the published factor", async () => {
    // Shapiro, J. Heat Transfer 107 (1985): a square of half the side, three quarters of the way up.
    const model = drawn(["bottom", "top"]).wall("plate", {
      points: level(0.25, 0.25, 0.75, 0.75, 0.75),
      twoSided: true,
    });
    const factors = await model.mesh({ cells: 4 }).exchangeFactors();
    expectClose(factors.between("bottom", "top"), 0.11562061, 2e-4);
  });

  test("no blocker raises a factor, and rows sum to 1 before any smoothing", async () => {
    const corner = fc.tuple(uniform(0.05, 0.5), uniform(0.05, 0.5), fc.oneof(fc.constant(0), uniform(0.01, 0.5)));
    const holds = fc.asyncProperty(
      corner,
      uniform(0.1, 0.45),
      uniform(0.1, 0.9),
      uniform(0, 6),
      async (lower, side, x, yaw) => {
        const place = placement({ yaw, roll: 2 * yaw });
        const body = block(
          lower,
          lower.map((value) => value + side),
        );
        const factors = await drawn(BOX_WALLS, place)
          .wall("body", { points: body.map((polygon) => polygon.map(place)) })
          .wall("baffle", { points: across(x, 0.97).map(place) })
          .mesh({ size: 0.5 })
          .exchangeFactors();
        expect(factors.raw.rowSumError).toBeLessThan(1e-3);
        expect(factors.rowSumError).toBeLessThan(1e-12);
        expect(factors.between("top", "bottom")).toBeLessThan(OPPOSITE);
        expect(factors.between("top", "left")).toBeLessThan(ADJACENT + 1e-8);
        expect(factors.warnings).toEqual([]);
      },
    );
    await fc.assert(holds, { seed: 3, numRuns: 3 });
  });

  test("smoothing leaves alone a pair that nothing shades", async () => {
    const model = cube().wall("body", { points: block([0.3, 0.35, 0.2], [0.7, 0.6, 0.5]) });
    const factors = await model.mesh({ cells: 3 }).exchangeFactors();
    const exact = viewFactor(blockSides([0.3, 0.35, 0.2], [0.7, 0.6, 0.5]).top, inward("top")).ab;
    const lid = factors.elements.flatMap(({ name, z }, i) => (name === "body" && z > 0.499 ? i : []));
    const ceiling = factors.elements.flatMap(({ name }, i) => (name === "top" ? i : []));
    const found = lid.flatMap((from) => ceiling.map((to) => factors.surfaceToSurface.get(from, to)));
    expect(factors.raw.rowSumError).toBeGreaterThan(1e-6);
    expectClose(found.reduce((a, b) => a + b) / lid.length, exact, 1e-8);
  });

  test("a sphere within a sphere hides the ratio of their areas", async () => {
    const [inner, outer] = [1, 2].map((radius) => sphere({ radius, segments: 12 }));
    const { raw } = await enclosure()
      .wall("inner", { points: inner })
      .wall("outer", { points: outer })
      .mesh({ size: 2 })
      .exchangeFactors();
    expectClose(raw.between("inner", "outer"), 1, 1e-9);
    expectClose(raw.between("outer", "outer"), 0.75, 1e-3);
    expect(raw.rowSumError).toBeLessThan(1e-3);
  });

  test("a post on the floor gives the same digits on any number of threads", async () => {
    const round = { radius: 0.2, segments: 10 };
    const post = [
      ...cylinder({ from: [0.4, 0.5, 0], to: [0.4, 0.5, 0.6], ...round }),
      ...disc({ centre: [0.4, 0.5, 0.6], normal: [0, 0, 1], ...round }),
    ];
    const model = cube().wall("post", { points: post, facing: "outward" }).mesh({ cells: 8 });
    const [one, two] = [
      await model.trace({ threads: 1 }).exchangeFactors(),
      await model.trace({ threads: 2 }).exchangeFactors(),
    ];
    expect(two.raw.rowSums).toEqual(one.raw.rowSums);
    expect(two.between("bottom", "top")).toBe(one.between("bottom", "top"));
    expect(one.raw.rowSumError).toBeLessThan(1e-3);
  });
});

describe("probes", () => {
  const lit = () => cube().wall(BOX_WALLS, { temperature: 0 }).wall("top", { temperature: 1000 }).mesh({ cells: 2 });

  test("see a shadow's edge exactly, whatever the mesh", async () => {
    const result = await lit()
      .wall("plate", { points: level(0.4, 0.4, 0.6, 0.6, 0.5), temperature: 0 })
      .solve();
    const point = [0.85, 0.5, 0];
    const [ceiling, shadow] = [level(0, 0, 1, 1, 1), level(0, 0.3, 0.35, 0.7, 1)].map((polygon) => polygon.reverse());
    const seen = (sensor) => power(1000) * (viewFactor(sensor, ceiling).ab - viewFactor(sensor, shadow).ab);
    expectClose(result.wall("bottom").at(point).incidentFlux, seen({ point, normal: [0, 0, 1] }), 1e-4);
    expectClose(result.at(point).incidentRadiation, 4 * seen({ point }), 1e-4);
    expectClose(
      result.at([0.5, 0.5, 0.75]).incidentRadiation,
      4 * power(1000) * viewFactor({ point: [0.5, 0.5, 0.75] }, ceiling).ab,
      1e-12,
    );
  });

  test("of all the cells at once are nearly as good", async () => {
    const result = await lit().mesh({ cells: 7 }).solve();
    expectClose(result.cells.incidentRadiation[(7 ** 3 - 1) / 2], (4 * power(1000)) / 6, 2e-3);
  });

  test("far from an open scene see it against the surroundings", async () => {
    const plate = enclosure().wall("plate", { points: level(0, 0, 1, 1), temperature: 1000 });
    const result = await plate.surroundings({ temperature: 300 }).mesh({ cells: 1 }).solve();
    const share = viewFactor({ point: [3, 0, 9] }, level(0, 0, 1, 1)).ab;
    expectClose(result.at([3, 0, 9]).incidentRadiation, 4 * (share * power(1000) + (1 - share) * power(300)), 1e-12);
  });
});

describe("planes of symmetry", () => {
  const eighth = () =>
    enclosure()
      .box({ size: [0.5, 0.5, 0.5] })
      .wall(["left", "front", "bottom"], { symmetry: true });

  test("make a cube of its eighth", async () => {
    const factors = await eighth().mesh({ cells: 2 }).exchangeFactors();
    expect(factors.method.name).toBe("zonal");
    expectClose(factors.between("top", "top"), OPPOSITE, 1e-10);
    expectClose(factors.between("top", "back"), 2 * ADJACENT, 1e-10);
  });

  test("mirror a body and its shadows", async () => {
    const heated = (model) =>
      model
        .wall(["right", "back"], { heatFlux: 0 })
        .wall("top", { temperature: 900 })
        .wall("body", { temperature: 300, emissivity: 0.7 });
    const part = await heated(eighth().wall("body", { points: block([0, 0, 0], [0.25, 0.25, 0.25]) }))
      .mesh({ size: 0.25 })
      .solve();
    const whole = await heated(cube().wall("body", { points: block([0.25, 0.25, 0.25], [0.75, 0.75, 0.75]) }))
      .wall(["left", "front"], { heatFlux: 0 })
      .wall("bottom", { temperature: 900 })
      .mesh({ size: 0.25 })
      .solve();
    expectClose(8 * part.wall("body").heatRate, whole.wall("body").heatRate, 2e-4);
    expectClose(part.at([0.4, 0.1, 0]).incidentRadiation, whole.at([0.9, 0.6, 0.5]).incidentRadiation, 1e-3);
    expect(codesOf(part)).toEqual(codesOf(whole));
  });

  test("that face each other are left to Monte Carlo", async () => {
    const duct = cube().wall(["front", "back"], { symmetry: true }).mesh({ cells: 1 });
    await expectRefusal(() => duct.trace({ method: "zonal" }).exchangeFactors(), "unsupported", /planes of symmetry/);
    expect((await duct.exchangeFactors()).method.name).toBe("monte-carlo");
  });
});

test.each(["up", "down"])("a rug that faces %s takes the place of the floor under it", async (way) => {
  const rug = level(0.2, 0.2, 0.63, 0.7);
  const model = cube().wall("rug", { points: way === "up" ? rug : rug.toReversed() });
  const { raw } = await model.mesh({ cells: 2 }).exchangeFactors();
  expect(raw.rowSumError).toBeLessThan(1e-9);
  expectClose(raw.between("top", "rug"), viewFactor(inward("top"), rug).ab, 1e-9);
  expectClose(raw.between("top", "rug") + raw.between("top", "bottom"), OPPOSITE, 1e-9);
});
