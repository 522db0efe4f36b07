import fc from "fast-check";
import { circle, enclosure, viewFactor } from "hohlraum";
import { describe, expect, test } from "vitest";
import {
  codesOf,
  exponentialIntegral,
  expectClose,
  expectRefusal,
  hotFloor,
  integrate,
  power,
  SIDES,
  slab,
  square,
  triangulated,
  uniform,
} from "../support/common.js";
import { CELL_KINDS, distorted, gasMesh } from "../support/gas-meshes.js";
import { BOX_WALLS, level } from "../support/space.js";

const METHODS = [
  { method: "zonal" },
  { method: "monte-carlo", rays: 100_000 },
  { method: "ordinates" },
  { method: "p1" },
  { method: "stored-rays" },
];

const black = (temperature) => power(temperature) / Math.PI;
const cube = () => enclosure().box({ size: [1, 1, 1] });
const hotCube = () => cube().wall(BOX_WALLS, { temperature: 0 }).wall("bottom", { temperature: 1000 });
const plates = () => slab().wall("left", { temperature: 1000 }).wall("right", { temperature: 0 });
const hotGas = () => plates().medium({ absorption: 0.8, temperature: 700 }).mesh({ cells: 8 });
const throughGas = (thickness) => black(700) + (black(1000) - black(700)) * Math.exp(-thickness);

/** Directions along edges and diagonals, and points on corners and sides, are the hard ones for a walk. */
const awkwardDirection = fc
  .array(fc.oneof(fc.constantFrom(-1, 0, 1), uniform(-1, 1)), { minLength: 3, maxLength: 3 })
  .filter(([x, y]) => x !== 0 || y !== 0);
const awkwardPoint = (dimension) =>
  fc.array(fc.oneof(fc.constantFrom(0, 0.25, 0.5, 1), uniform(0, 1)), { minLength: dimension, maxLength: dimension });

describe("a line of sight", () => {
  test.each(METHODS)("through a slab has the exact intensity, by $method", async (trace) => {
    const result = await hotGas().trace(trace).solve();
    const line = result.lineOfSight({ point: [0.9], direction: [-3, 0, 4] });
    expectClose(line.intensity, throughGas((0.8 * 0.9) / 0.6), 1e-6);
    expectClose(black(line.brightnessTemperature), line.intensity, 1e-12);
    expect(line.end).toMatchObject({
      wall: "left",
      side: "front",
      point: [expect.closeTo(0)],
      distance: expect.closeTo(1.5),
    });
    expectClose(line.end.transmittance, Math.exp(-1.2), 1e-6);
    expectClose((await result.wall("right").normalIntensity()).intensity[0], throughGas(0.8), 1e-9);
    const flux = power(700) + 2 * exponentialIntegral(3, 0.8) * (power(1000) - power(700));
    expectClose(result.sensor({ point: [1], normal: [-1, 0, 0] }).incidentFlux, flux, 1e-3);
  });

  test.each(CELL_KINDS)("through distorted %s has the exact length", async (kind) => {
    const model = await gasMesh({ across: 3, kind, place: distorted });
    const result = await model
      .wall(BOX_WALLS, { temperature: 1000 })
      .medium({ absorption: 0.8, temperature: 700 })
      .trace({ method: "ordinates", quadrature: "S4" })
      .solve();
    const isExact = (point, direction) => {
      const reaches = point.map((own, axis) =>
        direction[axis] ? (Number(direction[axis] > 0) - own) / direction[axis] : Infinity,
      );
      const length = Math.min(...reaches) * Math.hypot(...direction);
      expectClose(result.lineOfSight({ point, direction }).intensity, throughGas(0.8 * length), 1e-4);
    };
    const inside = awkwardPoint(3).filter((point) => point.every((own) => own > 0.01 && own < 0.99));
    fc.assert(fc.property(inside, awkwardDirection, isExact), { seed: 1, numRuns: 150 });
  });

  test("along a slab sees the gas there, and is refused in clear space", async () => {
    const line = (await hotGas().solve()).lineOfSight({ point: [0.3], direction: [0, 1, 0] });
    expect([line.brightnessTemperature, line.end]).toEqual([expect.closeTo(700, 6), undefined]);
    const clear = await plates().solve();
    await expectRefusal(() => clear.lineOfSight({ point: [0.3], direction: [0, 1, 0] }), "invalid-option", /Tilt it/);
  });

  test.each([{ method: "ordinates" }, { method: "stored-rays", polar: 2, azimuthal: 4 }])(
    "off the cells' centres follows the gas within them, by $method",
    async (trace) => {
      const [absorption, temperature] = [([, y]) => 0.5 + y, ([x, y]) => 800 + 400 * y + 100 * x];
      const result = await hotFloor().medium({ absorption, temperature }).mesh({ cells: 12 }).trace(trace).solve();
      const exact = integrate((x) => 1.01 * Math.exp(-1.01 * x) * black(temperature([x, 0.51])), 0, 1);
      expectClose(result.lineOfSight({ point: [0, 0.51], lookAt: [1, 0.51] }).intensity, exact, 2e-3);
    },
  );

  test("reads a wall at the very point where it ends", async () => {
    const temperature = ([x]) => 500 + 800 * x;
    const result = await hotFloor()
      .wall("bottom", { temperature })
      .wall("left", { heatFlux: 0 })
      .mesh({ cells: 8 })
      .solve();
    const toward = (lookAt) => result.lineOfSight({ point: [0.5, 0.5], lookAt }).brightnessTemperature;
    expectClose(toward([0.26, 0]), temperature([0.26]), 1e-5);
    expectClose(toward([0, 0.01]), result.wall("left").at([0, 0.01]).temperature, 1e-5);
  });

  test("follows mirrors back and forth", async () => {
    const polished = { emissivity: 0.3, specularity: 1 };
    const result = await plates()
      .wall(["left", "right"], polished)
      .medium({ absorption: 0.2, temperature: 0 })
      .trace({ method: "ordinates" })
      .solve();
    const passed = Math.exp(-0.2 * Math.SQRT2);
    const exact = (0.3 * black(1000) * passed) / (1 - (0.7 * passed) ** 2);
    expectClose(result.lineOfSight({ point: [1], direction: [-1, 1, 0] }).intensity, exact, 1e-5);
  });

  test("goes on beyond a plane of symmetry, and says so if it never ends", async () => {
    const result = await hotCube()
      .wall(["left", "right"], { symmetry: true })
      .mesh({ cells: 2 })
      .trace({ method: "ordinates", quadrature: "S4" })
      .solve();
    const line = result.lineOfSight({ point: [0.5, 0.5, 0.8], direction: [-1, 0, -1] });
    expectClose(line.brightnessTemperature, 1000, 1e-9);
    expect(line.end).toMatchObject({ wall: "bottom", point: [0.3, 0.5, 0].map((x) => expect.closeTo(x, 4)) });
    expect(String(line)).toMatch(
      /as bright as 1000 K, on a line that ends on "bottom" at \(0.3\d*, 0.5, 0\), 1.131 m away/,
    );
    expect(codesOf(result.lineOfSight({ point: [0.5, 0.5, 0.8], direction: [1, 0, 0] }))).toEqual(["inconclusive"]);
  });

  test("from a thin wall sets out on the side that it looks to", async () => {
    const result = await plates()
      .wall("shield", { points: [[0.5]], temperature: 600 })
      .solve();
    const ends = [-1, 1].map((x) => result.lineOfSight({ point: [0.5], direction: [x, 0, 0] }).end.wall);
    expect(ends).toEqual(["left", "right"]);
    const sides = (await result.wall("shield").normalIntensity()).table();
    expect(sides.objects()).toMatchObject([
      { side: "front", brightnessTemperature: expect.closeTo(1000) },
      { side: "back", intensity: 0 },
    ]);
  });

  test("from far outside an open scene meets a body or the surroundings", async () => {
    const pipe = { points: circle({ centre: [200, 0], radius: 0.1 }), temperature: 900 };
    const result = await enclosure().wall("pipe", pipe).surroundings({ temperature: 300 }).mesh({ size: 0.05 }).solve();
    const [hit, ...missed] = [0, 0.12, 5].map((y) => result.lineOfSight({ point: [150, 0], lookAt: [200, y] }));
    expect([hit.brightnessTemperature, hit.end.distance]).toEqual([expect.closeTo(900), expect.closeTo(49.9)]);
    for (const line of missed)
      expect([line.brightnessTemperature, line.end.wall]).toEqual([expect.closeTo(300), "surroundings"]);
    const flux = result.sensor({ point: [150, 0], normal: [1, 0, 0] }).incidentFlux;
    expectClose(flux, power(300) + 0.002 * (power(900) - power(300)), 3e-3);
  });

  test("is turned by mirrors among warped cells", async () => {
    const model = await gasMesh({ across: 3, place: distorted });
    const result = await model
      .wall(BOX_WALLS, { temperature: 1000 })
      .wall(["left", "top"], { symmetry: true })
      .medium({ absorption: 0.8, temperature: 700 })
      .trace({ method: "ordinates", quadrature: "S4" })
      .solve();
    expectClose(
      result.lineOfSight({ point: [0.5, 0.3, 0.5], direction: [-1, 0, 1] }).intensity,
      throughGas(1.2 * Math.SQRT2),
      1e-4,
    );
    for (const intensity of (await result.wall("right").normalIntensity()).intensity)
      expectClose(intensity, throughGas(1.6), 1e-4);
  });

  const gas = { absorption: 0.5, scattering: 1, temperature: 800, refractiveIndex: 1.5 };
  const grey = { temperature: 800, emissivity: 0.5 };
  test.each([
    ["squares", 2, square().wall(SIDES, grey).wall("left", { symmetry: true }).medium(gas).mesh({ cells: 4 })],
    ["triangles", 2, triangulated().wall(SIDES, grey).medium(gas).mesh({ size: 0.25 })],
    [
      "bricks",
      3,
      cube()
        .wall(BOX_WALLS, { ...grey, specularity: 0.5 })
        .medium(gas)
        .mesh({ cells: 4 })
        .trace({ method: "ordinates", quadrature: "S4" }),
    ],
    ["bare faces", 3, cube().wall(BOX_WALLS, grey).wall(["left", "top"], { symmetry: true }).mesh({ cells: 2 })],
  ])("in an isothermal enclosure of %s reads its temperature, wherever it runs", async (_, dimension, model) => {
    const result = await model.solve();
    const isUniform = (point, direction) => {
      const line = result.lineOfSight({ point, direction });
      expectClose(line.brightnessTemperature, 800, 1e-6);
      expect(line.warnings).toEqual([]);
    };
    fc.assert(fc.property(awkwardPoint(dimension), awkwardDirection, isUniform), {
      seed: 1,
      numRuns: 60,
    });
  });

  test("has Monte Carlo's standard errors", async () => {
    const model = plates().medium({ absorption: 1 }).mesh({ cells: 10 });
    const read = (result) => result.lineOfSight({ point: [1], direction: [-1, 1, 0] });
    const result = await model.trace({ rays: 20_000, sampling: "analogue" }).solve();
    const [line, exact] = [read(result), read(await model.solve())];
    expectClose(
      line.standardError.intensity,
      result.standardErrorOf((each) => read(each).intensity),
      0.1,
    );
    expect(Math.abs(line.intensity - exact.intensity)).toBeLessThan(4 * line.standardError.intensity);
    expect(exact.standardError).toBeUndefined();
  });

  test("sees what a thin haze scatters once, by the phase function", async () => {
    const [scattering, g] = [1e-4, 0.6];
    const result = await plates()
      .medium({ scattering, asymmetry: g })
      .mesh({ cells: 2 })
      .trace({ method: "ordinates" })
      .solve();
    const line = result.lineOfSight({ point: [0], direction: [1, 0, 0] });
    const backward = ((1 - g) / (2 * g)) * ((1 + g) / Math.hypot(1, g) - 1);
    expectClose(line.intensity, scattering * backward * black(1000), 4e-3);
    expect(line.warnings).toEqual([]);
  });
});

describe("a flux sensor", () => {
  test("has the view factor from its point, at any tilt", async () => {
    const result = await hotCube().mesh({ cells: 2 }).solve();
    const sensors = fc.record({
      point: fc.tuple(uniform(0, 1), uniform(0, 1), uniform(0.01, 1)),
      normal: fc.option(fc.tuple(uniform(-1, 1), uniform(-1, 1), uniform(-1, -0.2)), { nil: undefined }),
    });
    const agrees = (sensor) => {
      const reading = result.sensor(sensor);
      expectClose(reading.incidentFlux, power(1000) * viewFactor(sensor, level(0, 0, 1, 1)).ab, 0.01);
      expect(reading.warnings).toEqual([]);
    };
    fc.assert(fc.property(sensors, agrees), { seed: 1, numRuns: 6 });
  });

  test("takes sin²θ of a uniform field from a cone, and a sphere its share of all directions", async () => {
    const result = await plates().solve();
    const cone = { point: [0.5], normal: [-1, 0.2, 0], fieldOfView: 60 };
    expect(result.sensor(cone)).toMatchObject({
      incidentFlux: expect.closeTo(power(1000) / 4, 6),
      brightnessTemperature: expect.closeTo(1000, 6),
    });
    expectClose(
      result.sensor({ ...cone, shape: "sphere" }).incidentFlux,
      (power(1000) * (1 - Math.sqrt(0.75))) / 2,
      1e-9,
    );
  });

  test.each([
    [
      "a grey gas",
      hotFloor(400).wall("left", { heatFlux: 0 }).medium({ absorption: 1, scattering: 0.5 }).mesh({ cells: 10 }),
    ],
    [
      "mirrors and anisotropic scattering",
      hotFloor(800)
        .wall("left", { emissivity: 0.4, specularity: 0.7 })
        .medium({ absorption: 1, scattering: 1, asymmetry: 0.7 })
        .mesh({ cells: 10 })
        .trace({ method: "ordinates", quadrature: "S16" }),
    ],
  ])("agrees with the probes in %s", async (_, model) => {
    const result = await model.solve();
    expectClose(4 * result.sensor({ point: [0.3, 0.6] }).incidentFlux, result.at([0.3, 0.6]).incidentRadiation, 5e-3);
    const onWall = result.sensor({ point: [0.3, 1], normal: [0, -1, 0] });
    expectClose(onWall.incidentFlux, result.wall("top").at([0.3, 1]).incidentFlux, 5e-3);
    expect(onWall.warnings).toEqual([]);
  });

  test("finds two sparks, each a billionth of its view", async () => {
    const sparks = [level(0, 0, 1e-4, 1e-4), level(1, 0, 1 + 1e-4, 1e-4)];
    const result = await enclosure()
      .wall("sparks", { points: sparks, temperature: 3000 })
      .surroundings({ temperature: 0 })
      .solve();
    const sensor = { point: [0.3, 0.2, 2], normal: [0.2, 0, -1] };
    const factor = viewFactor(sensor, sparks[0]).ab + viewFactor(sensor, sparks[1]).ab;
    expectClose(result.sensor(sensor).incidentFlux, factor * power(3000), 7e-3);
  });

  test("finds a wire's images in planes of symmetry", async () => {
    const wire = { points: circle({ centre: [0.5, 0.5], radius: 1e-3, segments: 8 }), temperature: 3000 };
    const result = await square()
      .wall(["right", "top"], { temperature: 0 })
      .wall(["left", "bottom"], { symmetry: true })
      .wall("wire", wire)
      .solve();
    const reading = result.sensor({ point: [0.8, 0.3] });
    expectClose(4 * reading.incidentFlux, result.at([0.8, 0.3]).incidentRadiation, 4e-3);
    expect(reading.rays).toBeLessThan(100_000);
  });

  test("finds a slit with a fire behind it", async () => {
    const halves = [
      [
        [0, 0.5],
        [0.4999, 0.5],
      ],
      [
        [0.5001, 0.5],
        [1, 0.5],
      ],
    ];
    const result = await hotFloor(300).wall("screen", { points: halves, temperature: 300 }).mesh({ size: 0.5 }).solve();
    const reading = result.sensor({ point: [0.5, 1], normal: [0, -1, 0] });
    expectClose(reading.incidentFlux, power(300) + 2e-4 * (power(1000) - power(300)), 3e-3);
    expect(reading.warnings).toEqual([]);
  });

  test("says so if it has not settled, and repeats its digits", async () => {
    const result = await hotCube().mesh({ cells: 2 }).solve();
    const [first, again, other] = [1, 1, 2].map((seed) => result.sensor({ point: [0.2, 0.5, 0.9], rays: 1000, seed }));
    expect(String(first)).toMatch(/± .* W\/m².*\nWarning \(noisy\).*have not settled.*more rays/);
    expect([again.incidentFlux, other.incidentFlux].map((flux) => flux === first.incidentFlux)).toEqual([true, false]);
  });
});

describe("a camera", () => {
  const temperatures = { left: 400, right: 500, front: 600, back: 700, bottom: 800, top: 900 };
  const room = BOX_WALLS.reduce(
    (model, wall) => model.wall(wall, { temperature: temperatures[wall] }),
    cube().mesh({ cells: 2 }),
  );
  const view = { point: [0.5, 0.5, 0.5], direction: [0, 1, 0], fieldOfView: 140, pixels: 3 };
  const crossOf = (image) => [1, 3, 4, 5, 7].map((pixel) => Math.round(image.brightnessTemperature[pixel]));

  test("has up at the top and right on the right", async () => {
    const result = await room.solve();
    expect(crossOf(await result.camera(view))).toEqual([900, 400, 700, 500, 800]);
    expect(crossOf(await result.camera({ ...view, up: [1, 1, 0] }))).toEqual([500, 900, 700, 800, 400]);
    expect(crossOf(await result.camera({ ...view, direction: [0, 0, -1] }))).toEqual([700, 400, 800, 500, 600]);
  });

  test("has square pixels, each a line of sight", async () => {
    const image = await (await hotGas().solve()).camera({ point: [1], lookAt: [0], fieldOfView: 90, pixels: [4, 2] });
    expect(image.table().objects()[4]).toMatchObject({ column: 0, row: 1 });
    expectClose(image.intensity[4], throughGas(0.8 * Math.hypot(1, 0.75, 0.25)), 1e-5);
  });

  test("shows as a small figure with a colour bar", async () => {
    const image = await (await room.solve()).camera({ ...view, pixels: [200, 150] });
    const svg = image.plot().toSVG();
    expect(svg).toMatch(/data:image\/png[^]*Brightness temperature \(K\)/);
    expect(svg.length).toBeLessThan(80_000);
    expect(image.plot({ quantity: "intensity", color: { type: "log" } }).toSVG()).toContain("Intensity");
    expect(String(image)).toMatch(/200 × 150 pixels.*400 to 900 K/);
  });

  test("warns of faces that are too long for the picture", async () => {
    const result = await hotCube().wall("back", { heatFlux: 0 }).mesh({ cells: 3 }).solve();
    expect(codesOf(await result.camera({ ...view, pixels: 8 }))).toEqual(["coarse-faces"]);
  });

  test("reports its progress, and can be interrupted", async () => {
    const controller = new AbortController();
    const onProgress = ({ stage }) => stage === "Taking the image" && controller.abort();
    const result = await room.solve();
    await expectRefusal(
      () => result.camera({ ...view, pixels: 1000, signal: controller.signal, onProgress }),
      "interrupted",
    );
  });
});

test("bad input is refused with its remedy", async () => {
  const result = await hotFloor().mesh({ cells: 2 }).solve();
  const point = [0.5, 0.5];
  const cases = [
    [
      "lineOfSight",
      { point, direction: [1, 0] },
      "invalid-option",
      /direction must be a direction \[x, y, z\].*got \[1, 0\]/,
    ],
    ["lineOfSight", { point }, "invalid-option", /Give either a direction/],
    ["lineOfSight", { point, lookAt: point }, "invalid-option", /own point/],
    ["lineOfSight", { point: [2, 0], direction: [-1, 0, 0] }, "outside", /\(2, 0\) lies outside/],
    ["sensor", { point, normal: [0, 0, 0] }, "invalid-option", /not zero/],
    ["sensor", { point, fieldOfView: 30 }, "invalid-option", /30 degrees needs a normal/],
    ["sensor", { point, normal: [1, 0, 0], fieldOfView: 200 }, "invalid-option", /shape: "sphere"/],
    ["sensor", { point, normals: [1, 0, 0] }, "unknown-option", /Did you mean "normal"/],
    ["camera", { point, lookAt: [1, 0.5], up: [1, 0, 0] }, "invalid-option", /Give one across it/],
    ["camera", { point, lookAt: [1, 0.5], pixels: [3, 0] }, "invalid-option", /\[columns, rows\]/],
    ["camera", { point, lookAt: [1, 0.5], pixels: 5000 }, "too-large", /fewer pixels/],
  ];
  for (const [sensor, options, code, pattern] of cases)
    await expectRefusal(() => result[sensor](options), code, pattern);
});
