import { enclosure, geometryFromCells } from "hohlraum";
import { expect, test } from "vitest";
import { expectClose, expectRefusal, power, slab } from "../support/common.js";
import { lattice, middlesOf } from "../support/grids.js";

test.each([
  ["a slab", slab().wall("shield", { points: [[0.5]] })],
  ["a rectangle", enclosure().rectangle({ width: 2, height: 1, origin: [100, -5] })],
  ["a box", enclosure().box({ size: [1, 2, 3], origin: [7, 8, 9] })],
])("the elements of %s need no temperatures, are copies, and are those of the result", async (_, shape) => {
  const model = shape.mesh({ cells: 2 });
  const spoilt = await model.elements();
  for (const array of [spoilt.points, ...Object.values(spoilt.cells), ...Object.values(spoilt.faces)]) array.fill?.(0);
  const { dimension, points, cells, faces } = await model.elements();
  const result = await model.wall([...new Set(faces.walls)], { temperature: 300 }).solve();
  expect([cells.volumes, faces.areas]).toEqual([result.cells.volume, result.faces.area]);
  expect([faces.walls, faces.sides]).toEqual(["wall", "side"].map((name) => result.faces.table().array(name)));
  for (const [own, solved] of [
    [cells, result.cells],
    [faces, result.faces],
  ]) {
    own.centres.forEach((value, i) => {
      const [element, axis] = [Math.floor(i / dimension), i % dimension];
      const corners = own.corners.subarray(own.offsets[element], own.offsets[element + 1]);
      expect(value).toBe(solved["xyz"[axis]][element]);
      expect(
        corners.reduce((total, corner) => total + points[dimension * corner + axis], 0) / corners.length,
      ).toBeCloseTo(value, 9);
    });
  }
  faces.normals.forEach((along, i) => {
    const inward =
      cells.centres[dimension * faces.cells[Math.floor(i / dimension)] + (i % dimension)] - faces.centres[i];
    expect(along).toBeCloseTo(Math.abs(inward) < 1e-9 ? 0 : Math.sign(inward), 9);
  });
});

test.each([[[3, 2]], [[3, 2, 2]]])("a caller's cells keep their order and their names: %j", async (counts) => {
  const { points, cells: listed } = lattice(counts, (point) => point.map((value) => 1000 * value + 500));
  const cells = listed.toReversed();
  const walls = { inlet: [counts.length === 2 ? [0, 4] : [0, 4, 16, 12]] };
  const geometry = geometryFromCells({ points, cells, walls, regions: { flame: [1, 4] }, unit: "mm" });
  const elements = await enclosure(geometry).elements();
  middlesOf({ points, cells })
    .flat()
    .forEach((value, i) => expect(elements.cells.centres[i]).toBeCloseTo(value / 1000, 12));
  expect(elements.cells.regions.slice(0, 3)).toEqual(["medium", "flame", "medium"]);
  expectClose(geometry.walls.find(({ name }) => name === "inlet").area, counts.length === 2 ? 0.5 : 0.25, 1e-12);

  const {
    dimension,
    points: flat,
    cells: { corners, offsets },
  } = elements;
  for (const layout of [{ offsets }, { cornersPerCell: 2 ** dimension }]) {
    const model = enclosure(geometryFromCells({ dimension, points: flat, cells: corners, ...layout }));
    const perCell = cells.map((_, cell) => 500 + cell);
    const result = await model
      .wall("unnamed", { temperature: 0 })
      .medium({ absorption: 1, temperature: { perCell } })
      .trace({ method: "p1" })
      .solve();
    result.cells.emitted.forEach((emitted, cell) => expectClose(emitted, 4 * power(500 + cell), 1e-12));
    result.cells.x.forEach((x, cell) => expect(x).toBeCloseTo(elements.cells.centres[dimension * cell], 12));
  }
});

test("cells are repaired, and a fault names its cell, point or face", async () => {
  const { points, cells } = lattice([2, 1]);
  expect(geometryFromCells({ points, cells: [cells[0], cells[1].toReversed()] }).notes[0]).toMatch(/winding of 1 cell/);
  for (const [change, pattern] of [
    [{ cells: [cells[0], [1, 2, 6]] }, /cell 1 has the point 6. Give a whole number from 0 to 5/],
    [{ cells: [cells[0], [0, 1, 2]] }, /cell 1: a cell is flat/],
    [{ cells: [...cells, cells[0]] }, /cell 2: a cell overlaps/],
    [{ cells: cells.flat() }, /cornersPerCell or offsets/],
    [{ cells: cells.flat(), offsets: [4, 8] }, /offsets\[0\] is 4/],
    [{ points: points.with(2, [1, NaN]) }, /point 2 is \[1, NaN\]/],
    [{ points: points.flat() }, /Give dimension/],
    [{ points: [[0], [1]] }, /\.slab\(\)/],
    [{ points: points.map((point) => [...point, 0]) }, /cell 0: a cell is flat/],
    [
      {
        walls: {
          lid: [
            [3, 4],
            [0, 5],
          ],
        },
      },
      /face 1 of wall "lid".* no side of any cell/,
    ],
    [{ regions: { a: [0], b: [1, 0] } }, /cell 0 is in the regions "a" and "b"/],
  ])
    await expectRefusal(() => geometryFromCells({ points, cells, ...change }), "invalid-geometry", pattern);
});
