import { arc, circle, enclosure } from "hohlraum";
import { expect, test } from "vitest";
import { corners, expectClose, expectRefusal, hotFloor, power, slab, square } from "../support/common.js";

test.each([
  [
    () => square().wall("top", { temprature: 300 }),
    "unknown-option",
    /Wall "top".*"temprature".*Did you mean "temperature"/,
  ],
  [
    () => square().wall("top", { convection: { coeficient: 1, temperature: 1 } }),
    "unknown-option",
    /"convection\.coeficient".*"coefficient"/,
  ],
  [() => square().solve({ colour: 1 }), "unknown-option", /Choose from "tolerance"/],
  [
    () => square().wall("top", { emissivity: 1.2 }),
    "invalid-option",
    /emissivity must be between 0 and 1, but got 1\.2/,
  ],
  [() => square().wall("top", { emissivity: "brik" }), "unknown-name", /Did you mean "brick"/],
  [() => square().wall("top", { temperature: -20 }), "invalid-option", /kelvin.*-20/],
  [() => square().wall("top", { temperature: "300" }), "invalid-option", /a number, a function.*"300"/],
  [() => square().wall("top", { heatFlux: NaN }), "invalid-option", /finite.*NaN/],
  [() => square().wall("top", { temperature: 300, heatFlux: 0 }), "invalid-option", /temperature and heatFlux/],
  [
    () => square().wall("top", { exterior: { temperature: 300, conductivity: 1 } }),
    "invalid-option",
    /exterior\.thickness is missing/,
  ],
  [
    () => square().wall("top", { opening: true, temperature: 300, emissivity: 0.5 }),
    "invalid-option",
    /opening is black/,
  ],
  [
    () => square().wall("top", { minTemperature: 500 }).wall("top", { maxTemperature: 400 }),
    "invalid-option",
    /500 K.*400 K/,
  ],
  [() => square().wall("top", { side: "back", heatFlux: 1 }), "invalid-option", /share their temperature/],
  [() => square().wall("top"), "invalid-option", /must be an object/],
  [() => square().wall([], {}), "invalid-option", /one or more names/],
  [
    () =>
      square().wall(["a", "b"], {
        points: [
          [0, 0],
          [1, 1],
        ],
      }),
    "invalid-option",
    /only one wall/,
  ],
  [
    () =>
      square().wall("a", {
        points: [
          [0, 0],
          [1, NaN],
        ],
      }),
    "invalid-option",
    /points\[1\] must be a point/,
  ],
  [() => square().wall("top", { symmetry: true, temperature: 300 }), "invalid-option", /one thermal condition/],
  [() => square().wall("top", { symmetry: true, emissivity: 0.5 }), "invalid-option", /no other property/],
  [() => square().wall("top", { specularity: 1.2 }), "invalid-option", /specularity must be between 0 and 1/],
  [() => square().medium({ asymmetry: 1 }), "invalid-option", /asymmetry must be a mean cosine/],
  [() => square().trace({ method: "guess", rays: 1 }), "unsupported", /"zonal", "monte-carlo"/],
  [() => square().trace({ azimuths: 33 }), "invalid-option", /even/],
  [() => square().medium({ absorption: -0.01 }), "invalid-option", /absorption must be zero or positive.*-0\.01/],
  [() => square().medium({ temperature: 300, heatSource: 1 }), "invalid-option", /Keep one/],
  [() => square().medium("medium", { refractiveIndex: 1.5 }), "invalid-option", /whole enclosure/],
  [() => square().medium({ absorption: { perCell: [1, NaN] } }), "invalid-option", /in cell 1, but got NaN/],
  [() => square().mesh({ cells: 2.5 }), "invalid-option", /whole number/],
  [() => square().mesh({ cells: 4, size: 1 }), "invalid-option", /Keep one/],
  [() => square().slab({ thickness: 1 }), "invalid-geometry", /a rectangle already/],
  [() => enclosure().rectangle({ width: 0, height: 1 }), "invalid-option", /width must be a positive length/],
  [
    () => enclosure().region("gas", corners(0, 0, 1, 1), { walls: ["a"] }),
    "invalid-option",
    /4 edges, but walls names 1/,
  ],
  [() => enclosure({ width: 1 }), "invalid-option", /takes no options/],
  [() => circle({ center: [0, 0], radius: 1 }), "unknown-option", /"centre"/],
  [() => arc({ radius: 1, from: 10, to: 10 }), "invalid-option", /sweep of 0°/],
  [() => enclosure().solve(), "invalid-geometry", /no shape/],
  [() => hotFloor().wall("botom", { temperature: 1 }).solve(), "unknown-name", /Did you mean "bottom"/],
  [() => hotFloor().medium("flame", {}).solve(), "unknown-name", /no region "flame"/],
  [() => square().wall(["left", "right"], { temperature: 300 }).solve(), "missing-condition", /"bottom", "top"/],
  [() => hotFloor().wall("top", { side: "back", emissivity: 0.5 }).solve(), "invalid-option", /only its front/],
  [
    () =>
      hotFloor()
        .mesh({ cells: [2, 2, 2] })
        .solve(),
    "invalid-option",
    /two axes/,
  ],
  [() => hotFloor().medium({ absorption: 1e9 }).mesh({ cells: 2 }).solve(), "too-large", /mean free paths/],
  [
    () =>
      hotFloor()
        .medium({ absorption: { perCell: [1, 2] } })
        .mesh({ cells: 2 })
        .solve(),
    "invalid-option",
    /2 values, but it has 4 cells/,
  ],
  [
    () =>
      hotFloor()
        .medium({ absorption: ([x]) => 0.5 - x })
        .mesh({ cells: 2 })
        .solve(),
    "invalid-option",
    /gave -0\.\d+ at \(0\.\d+, 0\.\d+\), in cell 1/,
  ],
  [
    () =>
      hotFloor()
        .wall("top", { temperature: () => undefined })
        .solve(),
    "invalid-option",
    /Wall "top": temperature.*gave undefined/,
  ],
  [
    () =>
      hotFloor()
        .wall("top", { temperature: (point) => point.x.y })
        .solve(),
    "invalid-option",
    /failed at .*TypeError/,
  ],
])("bad input %# is refused with $1: $2", (act, code, pattern) => expectRefusal(act, code, pattern));

test("settings merge, and a new condition replaces the old", async () => {
  const result = await slab()
    .wall(["left", "right"], { heatFlux: 5, emissivity: 0.5 })
    .mesh({ cells: 4 })
    .trace()
    .wall("left", { temperature: 1000, emissivity: undefined })
    .wall("right", { temperature: 0, emissivity: 1 })
    .medium({ absorption: 1, temperature: 700 })
    .medium({ heatSource: 0 })
    .medium({ absorption: 0 })
    .solve();
  expectClose(result.wall("left").heatRate, 0.5 * power(1000), 1e-9);
});

test("a step leaves its builder as it was, and keeps no hold on the caller's arrays", async () => {
  const points = corners(0, 0, 1, 1);
  const temperatures = [300, 900];
  const model = enclosure()
    .region("gas", points, { walls: ["floor", "rest", "rest", "rest"] })
    .wall("rest", { temperature: 0 })
    .wall("floor", { temperature: { perFace: temperatures } })
    .mesh({ cells: 2 });
  points[1][0] = 5;
  temperatures.fill(0);
  model.wall("floor", { temperature: 5 });
  expectClose((await model.solve()).wall("floor").heatRate, 18831.3, 1e-5);
});

test("values for each cell follow the order of result.cells", async () => {
  const model = hotFloor()
    .medium({ absorption: 1 })
    .mesh({ cells: [5, 3] });
  const first = await model.solve();
  const second = await model.medium({ temperature: { perCell: first.cells.x.map((x) => 1000 * x) } }).solve();
  expectClose(second.at([0.75, 0.5]).temperature, 700, 1e-12);
});

test("names that mean something to JavaScript are just names", async () => {
  const result = await hotFloor()
    .wall("__proto__", {
      points: [
        [0.2, 0.5],
        [0.8, 0.5],
      ],
      temperature: 0,
    })
    .mesh({ size: 0.5 })
    .solve();
  expect(result.wall("__proto__").heatRate).toBeLessThan(0);
  await expectRefusal(() => square().wall("top", { emissivity: "constructor" }), "unknown-name");
});
