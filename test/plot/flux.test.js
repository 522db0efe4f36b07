import { readFileSync } from "node:fs";
import { join } from "node:path";
import { circle, enclosure } from "hohlraum";
import { expect, test, vi } from "vitest";
import { Cells } from "../../lib/api/element-sheets.js";
import { temporaryFolder } from "../notebook/notebooks.js";
import { expectClose, expectRefusal, hotFloor, power, slab, square } from "../support/common.js";
import { BOX_WALLS } from "../support/space.js";
import { box, meshOf } from "./models.js";
import { expectWellFormed, linesOf, parse, scalesOf, textsIn, within } from "./reading.js";

/** Between two black plates that planes of symmetry make infinite, the flux is the same everywhere. */
const FLUX = power(1000) - power(500);
const plates = await square()
  .wall(["left", "right"], { symmetry: true })
  .wall("bottom", { temperature: 1000 })
  .wall("top", { temperature: 500 })
  .mesh({ cells: 4 })
  .solve();
const layer = await slab()
  .wall("left", { temperature: 1000 })
  .wall("right", { temperature: 500 })
  .mesh({ cells: 4 })
  .solve();

/** Each arrow's middle, and its step from tail to tip, in pixels. */
function arrowsIn(svg, name = "arrows") {
  const shafts = within(svg, name, "path")
    .slice(0, 1)
    .flatMap(linesOf)
    .filter((_, i) => i % 2 === 0);
  return shafts.map(([tail, tip]) => ({
    middle: tail.map((at, axis) => (at + tip[axis]) / 2),
    step: tail.map((at, axis) => tip[axis] - at),
  }));
}

test("the components of the flux meet the closed form, and the table has them on request", () => {
  const { fluxX, fluxY, fluxZ } = plates.cells;
  fluxY.forEach((flux, cell) => {
    expectClose(flux, FLUX, 0.01);
    expect(Math.hypot(fluxX[cell], fluxZ[cell])).toBeLessThan(0.01 * FLUX);
  });
  for (const flux of layer.cells.fluxX) expectClose(flux, FLUX, 0.01);
  expect(plates.cells.table({ flux: true }).columnNames().slice(-3)).toEqual(["radiativeLoss", "fluxX", "fluxY"]);
});

test("the flux is found once, and only when it is read", () => {
  const mesh = meshOf(box(1, 1), { cells: 1 });
  const one = () => Float64Array.of(1);
  const flux = vi.fn(() => Float64Array.of(1, 2, 3));
  const inCells = () => ({
    temperature: one,
    incidentRadiation: one,
    emitted: one(),
    absorbed: one(),
    radiativeLoss: one(),
    flux,
  });
  const cells = new Cells({ mesh, inCells, variants: [] });
  cells[Symbol.for("Jupyter.display")]();
  expect(flux).not.toHaveBeenCalled();
  expect([...cells.fluxX, ...cells.fluxY, ...cells.fluxZ]).toEqual([1, 2, 3]);
  expect(flux).toHaveBeenCalledOnce();
});

test("a saved result has the flux as a vector in each cell", async () => {
  const path = join(temporaryFolder(), "plates.vtu");
  await plates.save(path);
  const pattern = /Vectors="flux"[^]*Name="flux" NumberOfComponents="3" format="binary">([^<]*)/;
  const bytes = Uint8Array.from(Buffer.from(pattern.exec(readFileSync(path, "utf8"))[1], "base64"));
  const { count, fluxX, fluxY, fluxZ } = plates.cells;
  const inCells = Array.from({ length: count }, (_, cell) => [fluxX[cell], fluxY[cell], fluxZ[cell]]).flat();
  expect([...new Float64Array(bytes.buffer, 8)]).toEqual([...inCells, ...new Array(3 * plates.faces.count).fill(NaN)]);
});

test("arrows stand in the cells of a coarse grid, and the key measures them", () => {
  expectWellFormed(plates.plot.flux().toSVG());
  const svg = parse(plates.plot.flux());
  const [arrows, [key]] = [arrowsIn(svg), arrowsIn(svg, "key")];
  expect(textsIn(svg, "key")).toEqual(["50000 W/m² of radiative flux"]);
  expect(arrows).toHaveLength(16);
  const corner = scalesOf(svg).pixelAt([0.125, 0.875]);
  arrows[0].middle.forEach((pixel, axis) => expect(Math.abs(pixel - corner[axis])).toBeLessThan(1));
  for (const { step } of arrows) expectClose((-step[1] / key.step[0]) * 50_000, FLUX, 0.01);
  expect(arrowsIn(parse(plates.plot.flux({ y: { reverse: true } })))[0].step[1]).toBeGreaterThan(0);
});

test("arrows are about as many as asked for, and keep out of bodies", async () => {
  const rod = circle({ centre: [0.5, 0.5], radius: 0.3, segments: 12 });
  const result = await hotFloor(300).wall("rod", { points: rod, temperature: 300 }).mesh({ size: 0.1 }).solve();
  const svg = parse(result.plot.flux({ arrows: 60, quantity: "temperature" }));
  const [[x, y], [rim]] = [
    [0.5, 0.5],
    [0.78, 0.5],
  ].map(scalesOf(svg).pixelAt);
  const arrows = arrowsIn(svg);
  expectClose(arrows.length, 60, 0.4);
  for (const { middle } of arrows) expect(Math.hypot(middle[0] - x, middle[1] - y)).toBeGreaterThan(rim - x);
  expect(textsIn(svg, "colour bar").join()).toMatch(/Temperature/);
});

test("at one temperature there are no arrows", async () => {
  const svg = parse((await hotFloor(1000).medium({ absorption: 1 }).mesh({ cells: 3 }).solve()).plot.flux());
  expect([arrowsIn(svg), textsIn(svg, "key")]).toEqual([[], ["No radiative flux"]]);
});

test("a slice lies along the flux unless it is placed", async () => {
  const result = await enclosure()
    .box({ size: [1, 1, 1], origin: [5, 6, 7] })
    .wall(BOX_WALLS, { temperature: 300 })
    .wall("front", { temperature: 1000 })
    .medium({ absorption: 1 })
    .mesh({ cells: 3 })
    .trace({ directions: 64, tracksPerCell: 4 })
    .solve();
  const svg = parse(result.plot.flux());
  expect(textsIn(svg, "subtitle")).toEqual(["At x = 5.5 m"]);
  expect(arrowsIn(svg).map(({ step }) => step[0] > 0)).toEqual(new Array(9).fill(true));
  expect(arrowsIn(parse(result.plot.flux({ z: 7.5 })))[1].step[1]).toBeLessThan(0);
  await expectRefusal(() => result.plot.flux({ x: 5.5, y: 6.5 }), "invalid-option", /plot.flux\(\): give a position/);
});

test("in a slab the flux is a profile, with the plates' own at its ends", () => {
  const svg = parse(layer.plot.flux());
  const level = scalesOf(svg).pixelAt([0, FLUX])[1];
  const dots = within(svg, "dot", "circle");
  expect(dots).toHaveLength(4 + 2);
  for (const dot of dots) expect(Math.abs(dot.getAttribute("cy") - level)).toBeLessThan(4);
});

test.each([
  [() => plates.plot.flux({ quantity: "heatFlux" }), "invalid-option", /quantity must be "magnitude" or/],
  [() => plates.plot.flux({ arrows: 0 }), "invalid-option", /arrows must be a whole number/],
  [() => plates.plot.flux({ arrow: 9 }), "unknown-option", /Did you mean "arrows"/],
  [() => plates.plot.flux("temperature"), "invalid-option", /must be an object/],
  [() => plates.plot.flux({ z: 0.5 }), "unknown-option", /no option "z"/],
  [() => layer.plot.flux({ arrows: 9 }), "invalid-option", /in a slab the flux is a line/],
])("refusal %#", (act, code, pattern) => expectRefusal(act, code, pattern));
