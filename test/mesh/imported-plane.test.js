import fc from "fast-check";
import { enclosure, readGeometry } from "hohlraum";
import { describe, expect, it } from "vitest";
import { codesOf, expectClose, expectRefusal, hotFloor, loop, power, SIDES, uniform } from "../support/common.js";

/** Reads a Gmsh file of these points, and of elements that are each a name and then indices of points. */
function imported(points, elements) {
  const dimensionOf = (corners) => (corners.length === 2 ? 1 : 2);
  const groups = [...new Set(elements.map(([name, ...corners]) => `${dimensionOf(corners)} TAG "${name}"`))];
  const section = (name, lines) => [`$${name}`, lines.length, ...lines, `$End${name}`];
  const lineOf = ([name, ...corners], i) => {
    const tag = 1 + groups.indexOf(`${dimensionOf(corners)} TAG "${name}"`);
    return [i + 1, corners.length - 1, 2, tag, tag, ...corners.map((corner) => corner + 1)].join(" ");
  };
  const lines = [
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat",
    ...section(
      "PhysicalNames",
      groups.map((group, i) => group.replace("TAG", i + 1)),
    ),
    ...section(
      "Nodes",
      points.map(([x, y], i) => `${i + 1} ${x} ${y} 0`),
    ),
    ...section("Elements", elements.map(lineOf)),
  ];
  return readGeometry(new TextEncoder().encode(`${lines.join("\n")}\n`)).then(enclosure);
}

/** A unit square of n × n cells, column by column. `regionAt` leaves a hole where it gives nothing. */
function grid(n, { regionAt = () => "gas", place = (point) => point, isCut = () => false, walls = () => [] } = {}) {
  const at = (i, j) => i * (n + 1) + j;
  const steps = (count) => [...Array(count).keys()];
  const points = steps(n + 1).flatMap((i) => steps(n + 1).map((j) => place([i / n, j / n], i, j)));
  const rim = steps(n).flatMap((k) => [
    ["bottom", at(k, 0), at(k + 1, 0)],
    ["right", at(n, k), at(n, k + 1)],
    ["top", at(k, n), at(k + 1, n)],
    ["left", at(0, k), at(0, k + 1)],
  ]);
  const cells = steps(n).flatMap((i) =>
    steps(n).flatMap((j) => {
      const [name, a, b, c, d] = [regionAt(i, j), at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)];
      if (!name) return [];
      return isCut(i, j)
        ? [
            [name, a, b, c],
            [name, a, c, d],
          ]
        : [[name, a, b, c, d]];
    }),
  );
  return imported(points, [...rim, ...walls(at), ...cells]);
}

const heated = (model) => model.wall(SIDES, { temperature: 0 }).wall("bottom", { temperature: 1000 });
const isMiddle = (i, j) => [i, j].every((k) => k === 1 || k === 2);
const chain = (name, points) => points.slice(1).map((to, i) => [name, points[i], to]);
const ring = (at) => [at(1, 1), at(2, 1), at(3, 1), at(3, 2), at(3, 3), at(2, 3), at(1, 3), at(1, 2), at(1, 1)];

describe("an imported plane mesh", () => {
  it("keeps its cells in the file's order, so that perCell fits", async () => {
    const temperatures = Array.from({ length: 9 }, (_, cell) => 500 + 100 * cell);
    const result = await heated(await grid(3))
      .medium({ absorption: 0.1, temperature: { perCell: temperatures } })
      .solve();
    temperatures.forEach((temperature, cell) => {
      expectClose(result.cells.x[cell], (Math.floor(cell / 3) + 0.5) / 3, 1e-12);
      expectClose(result.cells.y[cell], ((cell % 3) + 0.5) / 3, 1e-12);
      expectClose(result.cells.temperature[cell], temperature, 1e-12);
    });
  });

  it("has the crossed strings' factors and the square's volume, however it is distorted, turned and moved", async () => {
    const shifts = fc.array(uniform(-0.05, 0.05), { minLength: 50, maxLength: 50 });
    const holds = async (shift, angle, offset) => {
      const place = (point, i, j) => {
        const [x, y] = point.map((value, axis) => value + (value % 1 === 0 ? 0 : shift[2 * (5 * i + j) + axis]));
        return [offset + x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
      };
      const model = heated(await grid(4, { place, isCut: (i, j) => (i + j) % 2 === 0 }));
      expectClose((await model.exchangeFactors()).between("bottom", "top"), Math.SQRT2 - 1, 1e-10);
      const result = await model.medium({ absorption: 1 }).solve();
      expect([result.cells.count, result.faces.count]).toEqual([24, 16]);
      expectClose(result.region("gas").volume, 1, 1e-10);
    };
    await fc.assert(fc.asyncProperty(shifts, uniform(0, 6.28), uniform(0, 500), holds), { seed: 1, numRuns: 8 });
  });

  it.each([
    ["zonal", {}, 2e-3],
    ["monte-carlo", { rays: 200_000 }, 1e-2],
  ])("gives what the drawn square gives, by the %s method", async (method, options, tolerance) => {
    const gas = { absorption: 1, temperature: 1200 };
    const drawn = await hotFloor().medium(gas).mesh({ cells: 6 }).solve();
    const own = heated(await grid(6, { isCut: (i) => i < 3 })).medium(gas);
    const result = await own.trace({ method, ...options }).solve();
    expect(result.cells.count).toBe(54);
    expectClose(result.wall("top").heatRate, drawn.wall("top").heatRate, tolerance);
  });

  it("takes a hole for a body", async () => {
    const model = await grid(4, {
      regionAt: (i, j) => !isMiddle(i, j) && "gas",
      walls: (at) => chain("tube", ring(at)),
    });
    const factors = await model.exchangeFactors();
    expectClose(factors.between("tube", "left"), 0.25, 1e-12);
    expectClose(factors.between("left", "tube"), 0.5, 1e-12);
  });

  it("takes a closed wall between cells for a shield, also within one region", async () => {
    const model = await grid(4, { walls: (at) => chain("shield", ring(at)) });
    const result = await model.wall(SIDES, { temperature: 1000 }).wall("shield", { temperature: 0 }).solve();
    expect([result.cells.count, result.faces.count]).toEqual([16, 32]);
    expectClose(result.wall("shield", { side: "back" }).heatRate, -2 * power(1000), 1e-10);
    expect(result.wall("shield", { side: "front" }).heatRate).toBeCloseTo(0, 6);
  });

  it("has its regions and baffles where a drawing of them has", async () => {
    const regionAt = (i, j) => (isMiddle(i, j) ? "flame" : "air");
    const own = await grid(4, { regionAt, walls: (at) => chain("fin", [at(2, 0), at(2, 1), at(2, 2)]) });
    const drawn = hotFloor()
      .region("flame", loop(0.25, 0.25, 0.75, 0.75), { walls: null })
      .wall("fin", {
        points: [
          [0.5, 0],
          [0.5, 0.5],
        ],
      })
      .mesh({ size: 0.1 });
    const solved = (model) =>
      heated(model).wall("fin", { temperature: 0 }).medium("flame", { absorption: 2, temperature: 1500 }).solve();
    const [found, expected] = [await solved(own), await solved(drawn)];
    expect(found.cells.count).toBe(16);
    expectClose(found.region("flame").volume, 0.25, 1e-12);
    for (const wall of ["fin", "top"]) expectClose(found.wall(wall).heatRate, expected.wall(wall).heatRate, 5e-3);
  });

  it("is meshed afresh at any size, or where a wall is drawn in it", async () => {
    const model = heated(await grid(6, { isCut: () => true }));
    expect((await model.mesh({ size: 0.5 }).solve()).cells.count).toBe(4);
    const result = await model.wall("tube", { points: loop(0.4, 0.4, 0.6, 0.6), temperature: 0 }).solve();
    expectClose(result.region("gas").volume, 0.96, 1e-12);
  });

  it("acts like drawn walls if it has only lines", async () => {
    const points = [
      [0, 0],
      [0.3, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ];
    const plates = await imported(points, [...chain("lower", [0, 1, 2]), ["upper", 3, 4]]);
    const factors = await plates.exchangeFactors();
    expectClose(factors.between("lower", "upper"), Math.SQRT2 - 1, 1e-12);
    expect(codesOf(factors)).toEqual([]);
    await expectRefusal(() => plates.wall(["lower", "upper"], { temperature: 300 }).solve(), "open-scene");
  });

  it("refuses a cell that is not convex, and its remedy works", async () => {
    const model = heated(await grid(2, { place: (point, i, j) => (i === 1 && j === 1 ? [0.1, 0.1] : point) }));
    await expectRefusal(
      () => model.solve(),
      "invalid-geometry",
      /Cell 0 .* not convex.*\(0\.1, 0\.1\).*\.mesh\(\{ size/,
    );
    expectClose(
      (await model.mesh({ size: 0.25 }).solve()).wall("top").heatRate,
      -(Math.SQRT2 - 1) * power(1000),
      1e-10,
    );
  });

  it.each(["left", "right"])("refuses a hanging node beside region %s, which would act as a wall", async (region) => {
    const points = [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
      [2, 0],
      [2, 0.5],
      [1, 0.5],
      [2, 1],
    ];
    const model = await imported(points, [
      ["left", 0, 1, 2, 3],
      [region, 1, 4, 5, 6],
      [region, 6, 5, 7, 2],
    ]);
    await expectRefusal(
      () => model.exchangeFactors(),
      "invalid-geometry",
      /corner to corner, from \(1, 0\) to \(1, 1\)/,
    );
  });

  it("is studied only on fresh meshes", async () => {
    const model = heated(await grid(2)).wall(["left", "right"], { heatFlux: 0 });
    const study = { refine: "mesh", quantity: (result) => result.wall("top").heatRate };
    await expectRefusal(() => model.study(study), "unsupported", /imported mesh.*\.mesh\(\{ size/);
    expect((await model.study({ ...study, sizes: [0.1, 0.05, 0.025] })).order).toBeCloseTo(2, 0);
  });
});
