// Wall conditions, probes and balances in three dimensions, against closed forms.
import { enclosure, sphere } from "hohlraum";
import { expect, test } from "vitest";
import { codesOf, expectClose, expectRefusal, power, SIGMA } from "../support/common.js";
import { block, blockSides, BOX_WALLS, level } from "../support/space.js";

const cube = (side = 1) => enclosure().box({ size: [side, side, side] });
const body = (options, sky = 0) =>
  enclosure()
    .wall("body", { points: block([0, 0, 0], [0.1, 0.1, 0.1]), ...options })
    .surroundings({ temperature: sky })
    .mesh({ cells: 2 });

/** Between opposite and between adjacent sides of a cube. */
const [OPPOSITE, ADJACENT] = [0.199824895698, 0.200043776075];

test("a floor that is wound the wrong way is turned, and the summary says so", async () => {
  const sides = Object.entries(blockSides([0, 0, 0], [1, 1, 1]));
  const room = sides.reduce(
    (model, [name, side]) => model.wall(name, { points: name === "bottom" ? side : side.toReversed() }),
    enclosure(),
  );
  expect(String(room)).toContain('Polygons of "bottom" were turned');
  const factors = await room.mesh({ cells: 3 }).exchangeFactors();
  expectClose(factors.between("bottom", "top"), OPPOSITE, 1e-6);
  expectClose(factors.between("bottom", "left"), ADJACENT, 1e-6);
});

test("a lone plate needs surroundings, and then loses heat from its front", async () => {
  const plate = enclosure()
    .wall("plate", { points: level(0, 0, 2, 1), temperature: 400, emissivity: 0.8 })
    .mesh({ cells: 2 });
  await expectRefusal(() => plate.solve(), "open-scene", /gap/, /surroundings/);
  const result = await plate.surroundings({ temperature: 300 }).solve();
  expectClose(result.wall("plate").heatRate, 2 * 793.85, 1e-5);
  expectClose(result.at([1, 0.5, 1e4]).incidentRadiation, 4 * power(300), 1e-6);
});

test.for([
  ["a heat rate", { heatRate: 400 }, 585.56],
  ["a heat flux", { heatFlux: 400 / 0.06, emissivity: 0.5 }, 585.56 * 2 ** 0.25],
  [
    "conduction from within",
    { exterior: { temperature: 500 + power(500) / 10, conductivity: 1, thickness: 0.1 } },
    500,
  ],
  ["convection", { heatFlux: power(600) + 20 * 300, convection: { coefficient: 20, temperature: 300 } }, 600],
])("a cube in cold space, with %s, takes the temperature of its own balance", async ([, options, temperature]) => {
  const result = await body(options).solve();
  expectClose(result.wall("body").meanTemperature, temperature, 1e-5);
  expectClose(result.wall("body").at([0.1, 0.03, 0.04]).temperature, temperature, 1e-5);
  expect(String(result)).toContain(" W supplied");
});

test("concentric spheres exchange one rate at two fluxes, also through a shield", async () => {
  const ball = (radius) => sphere({ radius, segments: 12 });
  const gap = enclosure()
    .wall("inner", { points: ball(0.1), temperature: 1000, emissivity: 0.8 })
    .wall("outer", { points: ball(0.2), temperature: 500, emissivity: 0.3 })
    .mesh({ size: 1 });
  const [bare, shielded] = [
    await gap.solve(),
    await gap.wall("shield", { points: ball(0.15), twoSided: true, heatFlux: 0, emissivity: 0.2 }).solve(),
  ];
  const [inner, outer, shield] = ["inner", "outer", "shield"].map((name) => shielded.wall(name).area);
  const resistance = 1 / (0.8 * inner) + (1 / 0.3 - 1) / outer;
  expectClose(bare.wall("inner").heatRate, (power(1000) - power(500)) / resistance, 1e-3);
  expectClose(
    -shielded.wall("outer").heatRate,
    (power(1000) - power(500)) / (resistance + (2 / 0.2 - 1) / shield),
    1e-3,
  );
  expect(Math.abs(shielded.balance.imbalance)).toBeLessThan(1e-8);
});

test("a patch of two temperatures emits the mean of T⁴", async () => {
  const temperature = ([x]) => (x < 0.5 ? 300 : 900);
  const result = await cube()
    .wall(BOX_WALLS, { temperature: 0 })
    .wall("bottom", { temperature })
    .mesh({ cells: 1 })
    .solve();
  expectClose(result.wall("bottom").heatRate, 18831.3, 1e-5);
});

test("probes see a hot floor exactly, with cells and without", async () => {
  const drawn = enclosure()
    .wall("top", { points: block([0, 0, 0], [1, 1, 1]).toSpliced(4, 1) })
    .wall("bottom", { points: level(0, 0, 1, 1) });
  for (const room of [cube().wall(BOX_WALLS, { temperature: 0 }), drawn.wall("top", { temperature: 0 })]) {
    const result = await room.wall("bottom", { temperature: 1000 }).mesh({ cells: 3 }).solve();
    expectClose(result.wall("top").at([0.5, 0.5, 1]).incidentFlux, 0.2394565 * power(1000), 1e-5);
    expectClose(result.at([0.5, 0.5, 0.5]).incidentRadiation, (4 * power(1000)) / 6, 1e-5);
    const profile = result.wall("top").profile({ from: [0.1, 0.5, 1], to: [0.9, 0.5, 1], samples: 3 });
    expect([profile.array("z"), profile.get("incidentFlux", 0) / profile.get("incidentFlux", 2)]).toEqual([
      [1, 1, 1],
      expect.closeTo(1, 6),
    ]);
    expect([Math.max(...result.faces.z), result.faces.table().columnNames().includes("z")]).toEqual([1, true]);
    await expectRefusal(() => result.at([0.5, 0.5, 1.1]), "outside");
    await expectRefusal(() => result.at([0.5, 0.5]), "invalid-option", /\[x, y, z\]/);
  }
});

test("a gas that is given by functions is read back at a point, and emits their integral", async () => {
  const temperature = ([x, y, z]) => 1000 * (1 + x * y + z) ** 0.25;
  const result = await cube()
    .wall(BOX_WALLS, { temperature: 0 })
    .medium({ absorption: 0.1, temperature })
    .mesh({ cells: 4 })
    .solve();
  expectClose(result.at([0.3, 0.6, 0.9]).temperature, temperature([0.3, 0.6, 0.9]), 1e-4);
  expectClose(result.balance.emitted, 4 * 0.1 * SIGMA * 1e12 * 1.75, 1e-9);
});

test("faces that are too long for a reradiating duct warn, by about their true error", async () => {
  const duct = enclosure()
    .box({ size: [1, 1, 8] })
    .wall(BOX_WALLS, { heatFlux: 0 })
    .wall("bottom", { temperature: 1000 })
    .wall("top", { temperature: 0 });
  const [coarse, fine] = [
    await duct.mesh({ cells: [2, 2, 10] }).solve(),
    await duct.mesh({ cells: [3, 3, 96] }).solve(),
  ];
  expect([codesOf(coarse), codesOf(fine)]).toEqual([["coarse-faces"], []]);
  const claimed = /off by ([\d.]+) %/.exec(coarse.warnings[0].message)[1] / 100;
  expectClose(claimed, coarse.wall("top").heatRate / fine.wall("top").heatRate - 1, 0.3);
});

test("a room whose walls all float has no answer, even beside one that has", async () => {
  const closet = { points: block([0.2, 0.2, 0.2], [0.4, 0.4, 0.4]), twoSided: true, heatFlux: 0, emissivity: 0 };
  const model = cube().wall(BOX_WALLS, { temperature: 300 }).wall("closet", closet).mesh({ cells: 1 });
  await expectRefusal(() => model.solve(), "no-solution", /"closet"/);
});
