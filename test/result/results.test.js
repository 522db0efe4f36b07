import { enclosure } from "hohlraum";
import { expect, test } from "vitest";
import { expectClose, expectRefusal, exponentialIntegral, hotFloor, loop, power, slab } from "../support/common.js";

test("probes in transparent space are exact, also at corners and on walls", async () => {
  const result = await hotFloor().mesh({ cells: 3 }).solve();
  for (const y of [0, 0.02, 1 / 3, 0.5, 1]) {
    expectClose(result.wall("left").at([0, y]).incidentFlux, (power(1000) * (1 - y / Math.hypot(1, y))) / 2, 1e-5);
  }
  for (const [x, y] of [
    [0.5, 0.5],
    [1 / 3, 1 / 3],
    [0.9, 0.01],
    [0, 0.5],
    [1, 1],
  ]) {
    const angle = Math.atan2(x, y) + Math.atan2(1 - x, y);
    expectClose(result.at([x, y]).incidentRadiation, (2 * power(1000) * angle) / Math.PI, 1e-5);
  }
});

test("a probe sees the edge of a shadow that cuts through its face", async () => {
  const screen = {
    points: [
      [0, 0.5],
      [0.5, 0.5],
    ],
    temperature: 0,
  };
  const top = (await hotFloor().wall("screen", screen).mesh({ size: 0.5 }).solve()).wall("top");
  // From (0.2, 1) the floor shows between x = 0.8 and 1.
  expectClose(
    top.at([0.2, 1]).incidentFlux,
    (power(1000) * (0.8 / Math.hypot(0.8, 1) - 0.6 / Math.hypot(0.6, 1))) / 2,
    1e-10,
  );
});

test("a slab's profile follows the exponential integrals", async () => {
  const result = await slab()
    .wall(["left", "right"], { temperature: 0 })
    .medium({ absorption: 2, temperature: 1000 })
    .mesh({ cells: 3 })
    .solve();
  const rows = result.profile({ samples: 6 }).objects();
  expect(Object.keys(rows[0])).toEqual(["distance", "x", "temperature", "incidentRadiation", "radiativeLoss"]);
  for (const { x, radiativeLoss } of rows) {
    expectClose(
      radiativeLoss,
      4 * power(1000) * (exponentialIntegral(2, 2 * x) + exponentialIntegral(2, 2 - 2 * x)),
      1e-4,
    );
  }
});

test("a profile through a body has gaps, and one that misses the space is refused", async () => {
  const result = await hotFloor()
    .wall("billet", { points: loop(0.4, 0.4, 0.6, 0.6), temperature: 300 })
    .mesh({ size: 0.2 })
    .solve();
  const temperatures = result.profile({ from: [0.5, 0], to: [0.5, 1], samples: 5 }).array("temperature");
  expect(temperatures.map(Number.isNaN)).toEqual([false, false, true, false, false]);
  await expectRefusal(() => result.profile({ from: [2, 0], to: [2, 1] }), "outside", /between \(0, 0\) and \(1, 1\)/);
  await expectRefusal(() => result.profile({ from: [0, 0] }), "invalid-option", /to is missing/);
});

test("a wall's profile runs along it without a jump, however it was drawn, and integrates to its rate", async () => {
  const result = await enclosure()
    .wall("lining", {
      points: [
        [
          [1, 1],
          [1, 0],
        ],
        [
          [0, 1],
          [0, 0],
        ],
        [
          [0, 1],
          [1, 1],
        ],
      ],
      temperature: 300,
      emissivity: 0.7,
    })
    .wall("floor", {
      points: [
        [0, 0],
        [1, 0],
      ],
      temperature: 1000,
    })
    .medium({ absorption: 1 })
    .solve();
  const rows = result.wall("lining").profile({ samples: 301 }).objects();
  rows.slice(1).forEach(({ x, y }, i) => expect(Math.hypot(x - rows[i].x, y - rows[i].y)).toBeCloseTo(0.01, 9));
  const integral = rows.slice(1).reduce((total, { heatFlux }, i) => total + 0.005 * (heatFlux + rows[i].heatFlux), 0);
  expectClose(integral, result.wall("lining").heatRate, 2e-3);
});

test("every part of a result is an Arquero table, in the user's coordinates", async () => {
  const result = await enclosure()
    .rectangle({ width: 2, height: 1, origin: [10, 20] })
    .wall(["left", "right", "top"], { temperature: 300 })
    .wall("bottom", { heatFlux: 1000 })
    .medium({ absorption: 0.5, heatSource: 250 })
    .mesh({ cells: [4, 2] })
    .solve();
  expect(result.cells.table().objects()[0]).toMatchObject({ region: "medium", x: 10.25, y: 20.25, volume: 0.25 });
  expect(result.faces.table().groupby("wall").count().objects()).toEqual(
    [
      ["bottom", 4],
      ["right", 2],
      ["top", 4],
      ["left", 2],
    ].map(([wall, count]) => ({ wall, count })),
  );
  const rates = Object.fromEntries(
    result.balance
      .table()
      .objects()
      .map(({ name, heatRate }) => [name, heatRate]),
  );
  expectClose(rates.bottom, 2000, 1e-12);
  expectClose(rates.medium, 500, 1e-12);
  expectClose(rates.left + rates.right + rates.top, -2500, 1e-7);
  expect(result.region("medium")).toMatchObject({ volume: 2, heatRate: rates.medium });
  expectClose(result.region("medium").meanTemperature, result.cells.temperature.reduce((a, b) => a + b) / 8, 1e-12);
  expect(result.walls().get("heatRate", 2)).toBeCloseTo(rates.top, 9);
  expect(result.convergence.table().numRows()).toBe(result.convergence.iterations + 1);
  expect(result.probes([[11, 20.5]]).objects()).toEqual([{ x: 11, y: 20.5, ...result.at([11, 20.5]) }]);
  expect(
    result
      .wall("top")
      .probes([[11, 21]])
      .objects(),
  ).toEqual([{ x: 11, y: 21, ...result.wall("top").at([11, 21]) }]);
});

test("a probe in the wrong place says where the right one is", async () => {
  const result = await hotFloor().mesh({ cells: 4 }).solve();
  await expectRefusal(() => result.at([2, 0.5]), "outside", /\(2, 0\.5\)/);
  await expectRefusal(() => result.at([0.5]), "invalid-option", /\[x, y\]/);
  await expectRefusal(() => result.wall("top").at([0.6, 0]), "outside", /1 m from wall "top"/, /\(0\.6, 1\)/);
  await expectRefusal(() => result.wall("tpo"), "unknown-name", /Did you mean "top"/);
  await expectRefusal(() => result.wall("top", { side: "back" }), "invalid-option", /only its front/);
});

test("writing to a result's arrays changes nothing else in it", async () => {
  const result = await hotFloor().medium({ absorption: 1, heatSource: 1000 }).mesh({ cells: 4 }).solve();
  for (const quantity of ["radiativeLoss", "temperature"]) result.cells[quantity].fill(0);
  expectClose(result.region("medium").heatRate, 1000, 1e-9);
  expect(result.region("medium").meanTemperature).toBeGreaterThan(500);
});

test("a medium that has only a temperature is pointed out", async () => {
  const { warnings } = await hotFloor().medium({ temperature: 2000 }).mesh({ cells: 4 }).solve();
  expect(warnings).toEqual([{ code: "unused-setting", message: expect.stringContaining("no absorption") }]);
});
