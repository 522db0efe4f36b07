import fc from "fast-check";
import { circle, enclosure } from "hohlraum";
import { expect, test } from "vitest";
import { finish } from "../../lib/core/job.js";
import { planeGeometry } from "../../lib/geometry/plane.js";
import { buildMesh } from "../../lib/mesh/build.js";
import { cornersOfCell } from "../../lib/mesh/mesh.js";
import { build, caseNamed, worstError } from "../support/cases.js";
import { corners, expectClose, expectRefusal, hotFloor, loop, randomRoom, slab, uniform } from "../support/common.js";

function meshOf(drawing, resolution) {
  const geometry = planeGeometry({
    walls: [],
    regions: [],
    orientations: new Map(),
    hasSurroundings: false,
    ...drawing,
  });
  return finish(buildMesh(geometry, { grading: 1, ...resolution }));
}

const sidesOf = (points) => points.map(([x, y], i) => Math.hypot(x - points.at(i - 1)[0], y - points.at(i - 1)[1]));

function leastAngle(mesh) {
  const angles = Array.from(mesh.cells.size, (_, cell) => {
    const [a, b, c] = sidesOf(cornersOfCell(mesh, cell)).sort((p, q) => p - q);
    return (Math.acos((b * b + c * c - a * a) / (2 * b * c)) * 180) / Math.PI;
  });
  return Math.min(...angles);
}

const shoelace = (points) =>
  points.reduce((total, [x, y], i) => total + (points.at(i - 1)[0] * y - x * points.at(i - 1)[1]) / 2, 0);

test("triangles fill any room once, are well shaped, and keep to the size", () => {
  fc.assert(
    fc.property(randomRoom, uniform(0.12, 0.8), (walls, size) => {
      const mesh = meshOf({ walls }, { size });
      const outline = walls.filter(({ name }) => name.startsWith("side")).map(({ points }) => points[0]);
      const body = walls.find(({ name }) => name === "body")?.points ?? [];
      expectClose(
        mesh.cells.size.reduce((a, b) => a + b),
        shoelace(outline) - shoelace(body),
        1e-12,
      );
      expect(Math.min(...mesh.cells.size)).toBeGreaterThan(0);
      expect(Math.max(...mesh.faces.size)).toBeLessThanOrEqual(size * (1 + 1e-6));
      expect(mesh.cells.across.filter((other) => other < 0)).toHaveLength(mesh.faces.count);
      // A room that is a quadrilateral in effect gets a grid.
      if (mesh.cells.corners.length === 3 * mesh.cells.count) expect(leastAngle(mesh)).toBeGreaterThan(26);
    }),
    { seed: 4, numRuns: 60 },
  );
});

test("triangles grow from a fine wire to the size asked for", () => {
  const walls = [
    { name: "box", points: loop(0, 0, 1, 1) },
    { name: "wire", points: circle({ centre: [0.4, 0.5], radius: 1e-4 }) },
  ];
  const mesh = meshOf({ walls }, { size: 0.1 });
  expect(leastAngle(mesh)).toBeGreaterThan(26);
  expect(mesh.cells.count).toBeLessThan(2500);
});

test("a needle-sharp corner and a hairline gap do not refine without end", () => {
  const walls = [
    {
      name: "wedge",
      points: [
        [0, 0],
        [1, 0],
        [1, 0.01],
        [1, 1],
        [0.9, 0.005],
        [0, 0],
      ],
    },
    {
      name: "foil",
      points: [
        [0.92, 1e-5],
        [0.99, 1e-5],
      ],
    },
  ];
  const mesh = meshOf({ walls }, { size: 0.1 });
  expect(mesh.cells.count).toBeLessThan(3000);
  expect(Math.min(...mesh.cells.size)).toBeGreaterThan(0);
});

test.each([
  ["anticlockwise", corners(0, 0, 2, 1), [6, 3]],
  [
    "clockwise",
    [
      [0, 0],
      [0, 1],
      [2, 1],
      [2, 0],
    ],
    [3, 6],
  ],
  [
    "from another corner",
    [
      [2, 0],
      [2, 1],
      [0, 1],
      [0, 0],
    ],
    [3, 6],
  ],
])("a quadrilateral's first count runs along its first edge, drawn %s", (_, points, cells) => {
  const mesh = meshOf({ regions: [{ name: "gas", points, walls: ["a", "a", "a", "a"] }] }, { cells });
  expect(mesh.cells.count).toBe(18);
  for (const size of mesh.faces.size) expectClose(size, 1 / 3, 1e-12);
});

test("grids that do not match, and triangles beside them, still give the reference", async () => {
  const reference = caseNamed("square-equilibrium");
  const steps = [
    ["region", "strip", corners(0, 0, 1, 0.3), { walls: ["bottom", "right", null, "left"] }],
    [
      "region",
      "block",
      [
        [0.45, 0.3],
        [0.45, 1],
        [0, 1],
        [0, 0.3],
      ],
      { walls: [null, "top", "left", null] },
    ],
    [
      "region",
      "lower",
      [
        [0.45, 0.3],
        [1, 0.3],
        [1, 1],
      ],
      { walls: [null, "right", null] },
    ],
    [
      "region",
      "upper",
      [
        [0.45, 0.3],
        [1, 1],
        [0.45, 1],
      ],
      { walls: [null, "top", null] },
    ],
    ...reference.steps.slice(1),
  ];
  const result = await build({ steps, mesh: { cells: [17, 11] } }).solve();
  expect(worstError(result, reference.probes)).toBeLessThan(1e-3);
  expect(
    result.cells
      .table()
      .array("region")
      .filter((name) => name === "block"),
  ).toHaveLength(17 * 11);
});

test("a baffle may pass from one region into the next", async () => {
  const baffle = {
    points: [
      [0.2, 0.4],
      [0.8, 0.6],
    ],
    heatFlux: 0,
  };
  const reference = caseNamed("square-in-two-regions");
  const inTwo = await build({ ...reference, mesh: { size: 0.08 } })
    .wall("baffle", baffle)
    .solve();
  const inOne = await hotFloor().medium({ absorption: 1 }).wall("baffle", baffle).mesh({ size: 0.08 }).solve();
  expectClose(inTwo.wall("top").heatRate, inOne.wall("top").heatRate, 2e-3);
});

test("grading makes cells smaller at walls, and not at open edges", async () => {
  const layers = (await slab().wall(["left", "right"], { temperature: 300 }).mesh({ cells: 11, grading: 8 }).solve())
    .cells.volume;
  expectClose(layers[5] / layers[0], 8, 1e-12);
  expectClose(layers[10], layers[0], 1e-12);

  const regions = [
    { name: "west", points: corners(0, 0, 1, 1), walls: ["a", null, "a", "a"] },
    { name: "east", points: corners(1, 0, 2, 1), walls: ["a", "a", "a", null] },
  ];
  const { size, region } = meshOf({ regions }, { cells: [5, 1], grading: 4 }).cells;
  const west = size.filter((_, cell) => region[cell] === 0);
  expectClose(west[4] / west[0], 4, 1e-12);
});

test("too many cells are refused at once", async () => {
  await expectRefusal(() => hotFloor().mesh({ cells: 1e6 }).solve(), "too-large", /2,000,000 cells/);
  await expectRefusal(
    () => slab().wall(["left", "right"], { temperature: 0 }).mesh({ size: 1e-12 }).solve(),
    "too-large",
  );
  const triangle = enclosure()
    .region(
      "gas",
      [
        [0, 0],
        [1, 0],
        [0, 1],
      ],
      { walls: "a" },
    )
    .wall("a", { temperature: 0 });
  await expectRefusal(() => triangle.mesh({ size: 1e-6 }).solve(), "too-large");
  await expectRefusal(
    () =>
      hotFloor()
        .mesh({ cells: [20_000, 1] })
        .solve(),
    "too-large",
    /15,000 faces/,
  );
  const ring = enclosure().wall("ring", { points: circle({ radius: 1, segments: 16_000 }), temperature: 0 });
  await expectRefusal(() => ring.solve(), "too-large", /about 16,000 faces/);
});
