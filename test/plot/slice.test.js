// Slices through the cells of a model in three dimensions.
import { enclosure, readGeometry } from "hohlraum";
import { describe, expect, test } from "vitest";
import { range, sum } from "../../lib/core/arrays.js";
import { expectClose, expectRefusal, hotFloor } from "../support/common.js";
import { areaOf, linesOf, parse, scalesOf, textsIn, within } from "./reading.js";

/** Ways to divide a hexahedron, by VTK's number for their kind. Corner 8 is its centre. */
// prettier-ignore
const KINDS = {
  hexahedra: [12, [[0, 1, 2, 3, 4, 5, 6, 7]]],
  prisms: [13, [[0, 2, 1, 4, 6, 5], [0, 3, 2, 4, 7, 6]]],
  tetrahedra: [10, [[0, 1, 2, 6], [0, 2, 3, 6], [0, 3, 7, 6], [0, 7, 4, 6], [0, 4, 5, 6], [0, 5, 1, 6]]],
  pyramids: [14, [[0, 1, 2, 3, 8], [7, 6, 5, 4, 8], [0, 4, 5, 1, 8], [1, 5, 6, 2, 8], [2, 6, 7, 3, 8], [3, 7, 4, 0, 8]]],
};
// prettier-ignore
const CORNERS = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1], [0.5, 0.5, 0.5]];

/** A cube of side 3 from (10, 0, 0), as a VTK file. Its middle cell may be left out, as a body. */
function cubeOf([type, pieces], hasBody) {
  const places = range(27)
    .filter((i) => !hasBody || i !== 13)
    .map((i) => [10 + (i % 3), Math.floor(i / 3) % 3, Math.floor(i / 9)]);
  const points = places.flatMap((place) => CORNERS.map((corner) => corner.map((step, axis) => place[axis] + step)));
  const cells = places.flatMap((_, i) =>
    pieces.map((piece) => [piece.length, ...piece.map((corner) => 9 * i + corner)]),
  );
  const lines = [
    "# vtk DataFile Version 3.0\ncube\nASCII\nDATASET UNSTRUCTURED_GRID",
    `POINTS ${points.length} double\n${points.flat().join(" ")}`,
    `CELLS ${cells.length} ${cells.flat().length}\n${cells.flat().join(" ")}`,
    `CELL_TYPES ${cells.length}\n${cells.map(() => type).join(" ")}\n`,
  ];
  return readGeometry(new TextEncoder().encode(lines.join("\n")));
}

const temperature = ([x, y, z]) => 500 + 30 * (x - 10) + 50 * y + 80 * z;

function solved(geometry) {
  const walls = geometry.walls.map(({ name }) => name);
  const model = enclosure(geometry).wall(walls, { temperature: 700 }).medium({ absorption: 0.1, temperature });
  return model.trace({ method: "monte-carlo", rays: 20_000, threads: 1 }).solve();
}

const areaIn = (svg, layer) => sum(within(svg, layer, "path").map(areaOf)) / Math.abs(scalesOf(svg).pixelArea());

describe.each(Object.keys(KINDS))("through %s", async (kind) => {
  const [full, hollow] = [await solved(await cubeOf(KINDS[kind])), await solved(await cubeOf(KINDS[kind], true))];

  test.each([
    [{ z: 1.3 }, 8, 1],
    [{ x: 11.5 }, 8, 1],
    [{ y: 1 }, 8, 1],
    [{ y: 0 }, 9, 0],
    [{ z: 3 }, 9, 0],
  ])("the cells at %j cover the gas once, and leave the body", (plane, gas, body) => {
    const svg = parse(hollow.plot.slice(plane));
    expectClose(areaIn(svg, "cells"), gas, 2e-3);
    expect(areaIn(svg, "bodies")).toBeCloseTo(body, 2);
  });

  test("the contour of a linear field lies where it should, between the cells' centres too", () => {
    const svg = parse(full.plot.slice({ y: 1.2, as: "contours", levels: [500, 720, 1000] }));
    const { pixelAt } = scalesOf(svg);
    const [origin, unit] = [pixelAt([0, 0]), pixelAt([1, 1])];
    const points = within(svg, "contours", "path").flatMap(linesOf).flat();
    expect(points.length).toBeGreaterThan(1);
    for (const pixel of points) {
      const [x, z] = pixel.map((value, axis) => (value - origin[axis]) / (unit[axis] - origin[axis]));
      // A cell's temperature is that of its mean T⁴, which is up to 2 K above its mean.
      expect(Math.abs(temperature([x, 1.2, z]) - 720)).toBeLessThan(2.5);
    }
  });
});

test("a slice says where it lies, and takes options for its axes by their own names", async () => {
  const result = await solved(await cubeOf(KINDS.hexahedra));
  const svg = parse(result.plot.slice({ x: 11.5, quantity: "radiativeLoss", z: { label: "Height" } }));
  expect(["subtitle", "x-axis label", "y-axis label"].flatMap((layer) => textsIn(svg, layer))).toEqual([
    "At x = 11.5 m",
    "y (m)",
    "Height",
  ]);
  expect(textsIn(svg, "colour bar")).toEqual(expect.arrayContaining(["Radiative loss (W/m³)", "Wall temperature (K)"]));

  for (const plane of [undefined, { x: 11, z: 1 }, { z: NaN }])
    await expectRefusal(() => result.plot.slice(plane), "invalid-option", /just one of x, y and z/);
  await expectRefusal(() => result.plot.slice({ x: 1 }), "outside", /between x = 10 and 13/);
  await expectRefusal(() => result.plot.slice({ z: 1, quantity: "heatFlux" }), "invalid-option", /incidentRadiation/);
  const flat = await hotFloor().mesh({ cells: 2 }).solve();
  await expectRefusal(() => flat.plot.slice({ x: 0.5 }), "unsupported", /three dimensions/);
});
