// Surfaces that the Gmsh on the PATH fills with tetrahedra.
import { join } from "node:path";
import { cone, cylinder, enclosure, readGeometry, sphere } from "hohlraum";
import { expect, test } from "vitest";
import { temporaryFolder } from "../notebook/notebooks.js";
import { expectClose, power } from "../support/common.js";
import { block, blockSides, BOX_WALLS, level, placement } from "../support/space.js";

const total = (values) => values.reduce((a, b) => a + b, 0);
const cube = () =>
  enclosure()
    .box({ size: [1, 1, 1] })
    .wall(BOX_WALLS, { temperature: 0 });
const upright = (x, y0, y1, z0, z1) => blockSides([x, y0, z0], [x, y1, z1]).right;
const across = (y, x0, x1, z0, z1) => blockSides([x0, y, z0], [x1, y, z1]).back;
const FEW_TRACKS = { directions: 64, tracksPerCell: 1 };

/** What is put in a unit cube; then the volume that is left, the area that radiates of it, and that of the floor. */
const OBSTACLES = {
  "a floating body": [{ points: block([0.2, 0.2, 0.2], [0.7, 0.7, 0.7]) }, 0.875, 1.5, 1],
  "a body on the floor": [{ points: block([0.2, 0.2, 0], [0.7, 0.7, 0.5]) }, 0.875, 1.25, 0.75],
  "a hollow shield": [{ points: block([0.2, 0.2, 0.2], [0.7, 0.7, 0.7]), twoSided: true }, 1, 3, 1],
  "a free baffle": [{ points: level(0.2, 0.2, 0.7, 0.6, 0.5) }, 1, 0.4, 1],
  "a baffle on the floor": [{ points: upright(0.5, 0.2, 0.7, 0, 0.6) }, 1, 0.6, 1],
  "a partition": [{ points: upright(0.4, 0, 1, 0, 1) }, 1, 2, 1],
  "crossing baffles": [{ points: [upright(0.5, 0.2, 0.7, 0.1, 0.6), across(0.4, 0.2, 0.8, 0, 0.4)] }, 1, 0.98, 1],
  "baffles that touch edge to edge": [
    { points: [upright(0.5, 0.2, 0.7, 0.5, 0.9), across(0.4, 0.2, 0.8, 0.1, 0.5)] },
    1,
    0.88,
    1,
  ],
  "a baffle that touches the floor with a corner": [
    {
      points: [
        [0.5, 0.4, 0],
        [0.5, 0.8, 0.5],
        [0.5, 0.2, 0.5],
      ],
    },
    1,
    0.3,
    1,
  ],
};

test.each(Object.keys(OBSTACLES))("a cube with %s keeps its volume, areas and sides", async (name) => {
  const [obstacle, volume, area, floor] = OBSTACLES[name];
  const model = cube()
    .wall("obstacle", { ...obstacle, temperature: 0 })
    .medium({ absorption: 1, temperature: 1000 });
  const { cells, faces } = await model.mesh({ size: 0.4 }).trace(FEW_TRACKS).solve();
  const walls = faces.table().array("wall");
  const areaOf = (wall) => total(faces.area.filter((_, face) => walls[face] === wall));
  expectClose(total(cells.volume), volume, 1e-12);
  expectClose(areaOf("obstacle"), area, 1e-12);
  expectClose(areaOf("bottom"), floor, 1e-12);
});

const round = Array.from({ length: 7 }, (_, k) => [
  0.6 + 0.15 * Math.cos(0.9 * k),
  0.6 + 0.15 * Math.sin(0.9 * k),
  0.5,
]);
const halves = (a, b, c, d) => [
  [a, b, c],
  [a, c, d],
];

/** The polygons of a sheet in a unit cube, if any, and of a window that is drawn on it or on the floor. */
const WINDOWS = {
  "the floor": [undefined, level(0.2, 0.2, 0.6, 0.7, 0)],
  "a baffle": [level(0.1, 0.1, 0.9, 0.9, 0.5), level(0.3, 0.3, 0.5, 0.6, 0.5)],
  "a partition of two triangles": [halves(...level(0, 0, 1, 1, 0.5)), [round, level(0.1, 0.5, 0.3, 0.7, 0.5)]],
  "the back of a plate": [halves(...level(0.1, 0.1, 0.9, 0.9, 0.5)), level(0.1, 0.1, 0.9, 0.9, 0.5).toReversed()],
};

test.each(Object.keys(WINDOWS))("a window on %s shines into a thin gas as it does without one", async (name) => {
  const [sheet, points] = WINDOWS[name];
  const room = sheet ? cube().wall("sheet", { points: sheet, temperature: 0 }) : cube();
  const model = room.wall("window", { points, temperature: 1000 }).mesh({ size: 0.4 });
  const [clear, filled] = [await model.solve(), await model.medium({ absorption: 1e-6, temperature: 0 }).solve()];
  expectClose(total(filled.cells.volume), 1, 1e-12);
  expectClose(total(filled.faces.area), total(clear.faces.area), 1e-12);
  const emitted = clear.wall("window").heatRate;
  for (const wall of ["window", "top", "bottom"])
    expect(Math.abs(filled.wall(wall).heatRate - clear.wall(wall).heatRate) / emitted, wall).toBeLessThan(5e-3);
});

test("a partition keeps the heat out of the other room, and its front where it was drawn", async () => {
  const model = cube().wall("screen", { points: upright(0.4, 0, 1, 0, 1), temperature: 0 });
  const result = await model.wall("right", { temperature: 1000 }).medium({ absorption: 1 }).mesh({ size: 0.4 }).solve();
  expect(result.wall("screen", { side: "front" }).heatRate).toBeLessThan(-0.2 * power(1000));
  expect(Math.abs(result.wall("screen", { side: "back" }).heatRate)).toBeLessThan(1e-6 * power(1000));
});

test.each([1, 1e-4, 1e4])("a turned cube of side %d m radiates as a box does", async (scale) => {
  const place = placement({ yaw: 0.5, roll: 1, scale, shift: [300, 0, 0] });
  const gas = { absorption: 1 / scale, temperature: 1000 };
  const points = block([0, 0, 0], [1, 1, 1]).map((side) => side.map(place));
  const found = await enclosure().wall("all", { points, temperature: 0 }).medium(gas).mesh({ cells: 3 }).solve();
  const box = await cube()
    .medium({ ...gas, absorption: 1 })
    .mesh({ cells: 4 })
    .solve();
  expectClose(found.wall("all").heatRate / scale ** 2, 6 * box.wall("top").heatRate, 2e-3);
});

test("a ball of gas has the emissivity of the closed form", async () => {
  const model = enclosure().wall("shell", { points: sphere({ radius: 1 }), temperature: 0 });
  const result = await model.medium({ absorption: 1, temperature: 1000 }).mesh({ size: 0.5 }).solve();
  // The optical diameter of the sphere with the polyhedron's mean chord, 4V/A.
  const { area, heatRate } = result.wall("shell");
  const depth = (6 * result.region("medium").volume) / area;
  expectClose(-heatRate / area / power(1000), 1 - (2 / depth ** 2) * (1 - (1 + depth) * Math.exp(-depth)), 2e-3);
});

test("the mesh is the same each time, also for a figure, and is kept", async () => {
  const drawn = () =>
    enclosure()
      .wall("tube", { points: cylinder({ from: [0, 0, 0], to: [1, 1, 1], radius: 0.5, closed: true, segments: 9 }) })
      .wall("tip", { points: cone({ from: [0.5, 0.5, 0.5], to: [0, 0, 0], radius: 0.2, closed: true, segments: 5 }) })
      .wall(["tube", "tip"], { temperature: 500 })
      .medium({ absorption: 1 })
      .mesh({ size: 0.4 })
      .trace(FEW_TRACKS);
  const [first, model] = [await drawn().solve(), drawn()];
  model.plot.mesh();
  const second = await model.solve();
  expect([first.timing.mesh > 0, second.timing.mesh]).toEqual([true, 0]);
  expect(second.cells.x).toEqual(first.cells.x);
});

test("a room in an open scene has gas within, and none around it", async () => {
  const model = cube()
    .wall("panel", { points: upright(2, 0, 1, 0, 1), temperature: 1000 })
    .surroundings({ temperature: 0 })
    .medium({ absorption: 1, temperature: 1000 });
  const result = await model.mesh({ size: 0.5 }).solve();
  const alone = await cube().medium({ absorption: 1, temperature: 1000 }).mesh({ cells: 4 }).solve();
  const regions = result.cells.table().array("region");
  expectClose(total(result.cells.volume.filter((_, cell) => regions[cell] === "medium")), 1, 1e-12);
  expectClose(result.wall("right").heatRate, alone.wall("right").heatRate, 2e-3);
});

test("a saved result serves as a mesh, with its baffle the same way round", async () => {
  const solved = (model) =>
    model
      .wall([...BOX_WALLS, "screen"], { temperature: 0 })
      .wall("right", { temperature: 1000 })
      .medium({ absorption: 1 })
      .trace({ directions: 128, tracksPerCell: 4 })
      .solve();
  const path = join(temporaryFolder(), "room.vtu");
  const first = await solved(
    cube()
      .wall("screen", { points: upright(0.4, 0, 1, 0, 0.7) })
      .mesh({ size: 0.5 }),
  );
  await first.save(path);
  const again = await solved(enclosure(await readGeometry(path)));
  expect([again.cells.count, again.faces.count]).toEqual([first.cells.count, first.faces.count]);
  const [found, expected] = [again, first].map((result) => result.wall("screen", { side: "front" }).heatRate);
  expectClose(found, expected, 1e-6);
});
