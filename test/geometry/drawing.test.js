import { arc, circle, enclosure } from "hohlraum";
import { describe, expect, test } from "vitest";
import {
  codesOf,
  corners,
  expectClose,
  expectRefusal,
  hotFloor,
  loop,
  power,
  slab,
  square,
} from "../support/common.js";

const volumeOf = (result) => result.cells.volume.reduce((a, b) => a + b);
const cold = { temperature: 300 };

describe("which way walls face", () => {
  test("walls may come in any order and direction", async () => {
    const result = await enclosure()
      .wall("rest", {
        points: [
          [1, 1],
          [1, 0],
        ],
        temperature: 0,
      })
      .wall("floor", {
        points: [
          [1, 0],
          [0, 0],
        ],
        temperature: 1000,
      })
      .wall("roof", {
        points: [
          [1, 1],
          [0, 1],
        ],
        temperature: 0,
      })
      .wall("rest", {
        points: [
          [0, 0],
          [0, 1],
        ],
      })
      .solve();
    expectClose(result.wall("roof").heatRate, -(Math.SQRT2 - 1) * power(1000), 1e-12);
    expect(result.wall("rest").area).toBeCloseTo(2, 12);
  });

  test.each([1, -1])("an inner loop is a body, drawn in direction %i", async (direction) => {
    const points = direction > 0 ? loop(0.2, 0.2, 0.6, 0.4) : loop(0.2, 0.2, 0.6, 0.4).reverse();
    const result = await hotFloor()
      .wall("billet", { points, ...cold })
      .mesh({ size: 0.1 })
      .solve();
    expectClose(volumeOf(result), 1 - 0.08, 1e-12);
    await expectRefusal(() => result.at([0.4, 0.3]), "outside", /inside a solid/);
  });

  test("a tube may rest on the floor, and tubes may be joined into a membrane", async () => {
    const area = 36 * 0.01 * Math.sin(Math.PI / 36);
    const resting = hotFloor().wall("tube", { points: circle({ centre: [0.5, 0.1], radius: 0.1 }), ...cold });
    expectClose(volumeOf(await resting.mesh({ size: 0.1 }).solve()), 1 - area, 1e-12);

    const membrane = await hotFloor()
      .wall("tube", { points: circle({ centre: [0.5, 0.5], radius: 0.1 }), temperature: 0 })
      .wall("fins", {
        points: [
          [
            [0, 0.5],
            [0.4, 0.5],
          ],
          [
            [0.6, 0.5],
            [1, 0.5],
          ],
        ],
        temperature: 0,
      })
      .medium({ absorption: 0.5 })
      .mesh({ size: 0.1 })
      .trace({ azimuths: 32 })
      .solve();
    expectClose(volumeOf(membrane), 1 - area, 1e-12);
    expect(Math.abs(membrane.wall("top").heatRate)).toBeLessThan(1e-3);
  });

  test("with surroundings a loop is a body, unless it faces inward", async () => {
    const rod = enclosure()
      .wall("rod", { points: loop(0, 0, 1, 1), temperature: 1000 })
      .surroundings(cold);
    expectClose((await rod.solve()).wall("rod").heatRate, 4 * (power(1000) - power(300)), 1e-12);
    const hollow = await rod.wall("rod", { facing: "inward" }).solve();
    expect(hollow.wall("rod").heatRate).toBe(0);
    expect(codesOf(hollow)).toEqual(["unused-setting"]);
  });

  test("a rectangle can be turned outward", async () => {
    const bar = square().wall(["bottom", "right", "top", "left"], { temperature: 1000, facing: "outward" });
    expectClose((await bar.surroundings({ temperature: 0 }).solve()).wall("top").heatRate, power(1000), 1e-12);
  });

  test("a body may be hollow", async () => {
    const result = await hotFloor()
      .wall("shell", { points: loop(0.2, 0.2, 0.8, 0.8), ...cold })
      .wall("bore", { points: loop(0.4, 0.4, 0.6, 0.6), temperature: 500, facing: "inward" })
      .mesh({ size: 0.1 })
      .solve();
    expectClose(result.at([0.5, 0.5]).temperature, 500, 1e-9);
  });
});

describe("open scenes", () => {
  const plate = enclosure().wall("plate", {
    points: [
      [0, 0],
      [1, 0],
    ],
    temperature: 400,
    emissivity: 0.8,
  });

  test("a lone plate needs surroundings, and then radiates from its front", async () => {
    await expectRefusal(() => plate.solve(), "open-scene", /\.surroundings/);
    const result = await plate.surroundings(cold).solve();
    expectClose(result.wall("plate").heatRate, 793.85, 1e-5);
    expect(result.warnings).toEqual([]);
    expectClose(result.balance.entries.at(-1).heatRate, -793.85, 1e-5);
    expectClose(result.at([0.5, -1]).temperature, 300, 1e-12);
    const twoSided = await plate.surroundings(cold).wall("plate", { twoSided: true }).solve();
    expectClose(twoSided.wall("plate").heatRate, 2 * 793.85, 1e-5);
  });

  test("a probe far from the walls sees them under their true angle", async () => {
    const result = await plate.wall("plate", { emissivity: 1 }).surroundings({ temperature: 0 }).solve();
    expectClose(result.at([0.5, 20]).incidentRadiation, (4 * power(400) * Math.atan(0.5 / 20)) / Math.PI, 1e-10);
  });

  test("a wall that shows its back to another is pointed out", async () => {
    const result = await plate
      .wall("lid", {
        points: [
          [0, 1],
          [1, 1],
        ],
        ...cold,
      })
      .surroundings(cold)
      .solve();
    expect(result.warnings).toEqual([{ code: "exposed-back", message: expect.stringContaining('"lid"') }]);
  });

  test("a medium needs a region, and then radiates through its open edges", async () => {
    await expectRefusal(() => plate.surroundings(cold).medium({ absorption: 1 }).solve(), "open-scene", /\.region/);
    const flame = await enclosure()
      .region("flame", corners(0, 0, 1, 1), { walls: null })
      .medium({ absorption: 1, temperature: 1000 })
      .surroundings({ temperature: 0 })
      .mesh({ cells: 12 })
      .solve();
    const boxed = await hotFloor()
      .wall("bottom", { temperature: 0 })
      .medium({ absorption: 1, temperature: 1000 })
      .solve();
    expectClose(flame.balance.entries[0].heatRate, -4 * boxed.wall("top").heatRate, 2e-3);
  });

  test("a wall of an open region keeps radiating where a closed region lies behind it", async () => {
    const result = await enclosure()
      .region("closed", corners(0, 0, 1, 1), { walls: ["rest", "hot", "rest", "rest"] })
      .region("open", corners(1, 0, 2, 1), { walls: ["rest", null, "rest", "warm"] })
      .wall(["rest", "hot"], { temperature: 0 })
      .wall("warm", { temperature: 1000 })
      .surroundings({ temperature: 0 })
      .solve();
    expectClose(result.wall("warm").heatRate, power(1000), 1e-12);
  });
});

describe("faults say where they are", () => {
  const faulty = (model, ...patterns) => expectRefusal(() => model.plot.geometry(), "invalid-geometry", ...patterns);

  test("a gap", async () => {
    const leaky = enclosure().wall("shell", { points: [...corners(0, 0, 1, 1), [0, 0.01]], ...cold });
    await expectRefusal(() => leaky.solve(), "open-scene", /gap of 0\.01 m/, /\(0, 0\.01\)/, /"shell"/);
    const region = enclosure()
      .region("gas", corners(0, 0, 1, 1), { walls: ["a", null, "a", "a"] })
      .wall("a", cold);
    await expectRefusal(() => region.solve(), "open-scene", /from \(1, 0\) to \(1, 1\)/, /"gas"/);
  });

  test("a gap between regions", () =>
    faulty(
      enclosure()
        .region("west", corners(0, 0, 1, 1), { walls: ["a", null, "a", "a"] })
        .region(
          "east",
          [
            [1, 0],
            [2, 0],
            [2, 1],
            [1, 1],
            [1.01, 0.5],
          ],
          { walls: ["a", "a", "a", null, null] },
        ),
      /gap beside region/,
    ));

  test("a crossing", async () => {
    await faulty(
      square().wall("fin", {
        points: [
          [0.5, 0.5],
          [0.5, 1.5],
        ],
      }),
      /\(0\.5, 1\)/,
      /"fin"/,
      /"top"/,
    );
    await faulty(
      enclosure().region(
        "tie",
        [
          [0, 0],
          [1, 1],
          [1, 0],
          [0, 1],
        ],
        { walls: "a" },
      ),
      /\(0\.5, 0\.5\).*crosses itself/,
    );
  });

  test("an overlap", async () => {
    await faulty(
      square().wall("burner", {
        points: [
          [0.4, 0],
          [0.6, 0],
        ],
      }),
      /overlap from \(0\.4, 0\) to \(0\.6, 0\)/,
    );
    const outer = enclosure().region("outer", corners(0, 0, 3, 3), { walls: "a" });
    await faulty(outer.region("inner", corners(1, 1, 2, 2), { walls: null }), /"outer"/, /"inner"/, /overlap/);
    await faulty(outer.region("same", corners(0, 0, 3, 3), { walls: "a" }), /overlap/);
    await faulty(outer.region("across", corners(2, 2, 4, 4), { walls: null }), /crosses/);
  });

  test("an edge of zero length", () =>
    faulty(
      square().wall("fin", {
        points: [
          [0.2, 0.2],
          [0.5, 0.5],
          [0.5, 0.5],
        ],
      }),
      /zero length/,
      /\(0\.5, 0\.5\)/,
    ));

  test("an edge that is open from one side only", () =>
    faulty(
      enclosure()
        .region("west", corners(0, 0, 1, 1), { walls: ["a", null, "a", "a"] })
        .region("east", corners(1, 0, 2, 1), { walls: "b" }),
      /open in region "west"/,
    ));

  test("a wall inside a body", () =>
    faulty(
      square()
        .wall("shield", { points: loop(0.1, 0.1, 0.9, 0.9) })
        .wall("core", { points: loop(0.4, 0.4, 0.6, 0.6) }),
      /"core"/,
      /twoSided/,
    ));

  test("a facing without a loop, or against the rest of its loop", async () => {
    await faulty(
      square().wall("fin", {
        points: [
          [0.2, 0.2],
          [0.5, 0.5],
        ],
        facing: "inward",
      }),
      /not part of a closed loop/,
    );
    await faulty(square().wall("top", { facing: "outward" }), /same facing/);
  });

  test("a small model far from the origin keeps its digits", async () => {
    const points = [
      [300, 0],
      [300.002, 0],
      [300.002, 0.002],
      [300, 0.002],
      [300, 0.00001],
    ];
    await expectRefusal(
      () =>
        enclosure()
          .wall("a", { points, ...cold })
          .solve(),
      "open-scene",
      /gap of 1e-5 m/,
    );
  });

  test("a region that takes the name of the space around it", () =>
    faulty(square().region("medium", corners(0.4, 0.4, 0.6, 0.6), { walls: null }), /another name/));

  test("a shield outside its slab", () => faulty(slab().wall("shield", { points: [[2]] }), /between 0 and 1/));
});

describe("circles and arcs", () => {
  test("their points lie on the circle, and a circle closes exactly", () => {
    const points = circle({ centre: [1, 2], radius: 3 });
    for (const [x, y] of points) expectClose(Math.hypot(x - 1, y - 2), 3, 1e-15);
    expect(points.at(-1)).toEqual(points[0]);
    expect(arc({ radius: 2, from: 180, to: 0, segments: 2 })).toEqual([
      [-2, 0],
      [0, 2],
      [2, 0],
    ]);
  });

  test("a half-round roof sends 2/π of its radiation to its floor", async () => {
    const result = await enclosure()
      .wall("roof", { points: arc({ radius: 1, from: 0, to: 180 }), temperature: 1000 })
      .wall("floor", {
        points: [
          [-1, 0],
          [1, 0],
        ],
        temperature: 0,
      })
      .solve();
    expectClose(result.wall("roof").meanRadiativeFlux / power(1000), 2 / Math.PI, 4e-4);
  });
});
