// What is mended in a geometry, and what is said about it.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { expectClose, expectRefusal, uniform } from "../../support/common.js";
import { AREAS, FACES, obj, POINTS, read, sizesOf } from "./samples.js";

function facesOf(geometry) {
  const faces = [];
  geometry.split("all", (face) => faces.push(face) > 0);
  return faces;
}

const looksAt =
  (target) =>
  ({ centre, normal }) =>
    normal.reduce((total, value, axis) => total + value * (target[axis] - centre[axis]), 0) > 0;

/** Gmsh 2.2. Each element is its type, its physical tag and its points, counted from 0. */
const mesh = (points, elements) =>
  [
    ...["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$Nodes", points.length],
    ...points.map(([x, y, z = 0], i) => `${i + 1} ${x} ${y} ${z}`),
    ...["$EndNodes", "$Elements", elements.length],
    ...elements.map(
      ([type, tag, ...nodes], i) => `${i + 1} ${type} 2 ${tag} 1 ${nodes.map((node) => node + 1).join(" ")}`,
    ),
    "$EndElements",
  ].join("\n");

test("a sound file needs no note", async () => {
  expect((await read(obj())).notes).toEqual([]);
});

test("loose, reversed faces are welded and wound alike, at any scale and position", async () => {
  const model = fc.record({
    power: uniform(-4, 4),
    shift: uniform(-1e5, 1e5),
    turned: fc.subarray([0, 1, 3, 5], { minLength: 1 }),
  });
  const check = async ({ power, shift, turned }) => {
    const place = (point, noise = 0) => point.map((value) => 10 ** power * (value + shift + noise));
    const points = FACES.flatMap((face, i) =>
      (turned.includes(i) ? face.toReversed() : face).map((point) => place(POINTS[point], 1e-8 * i)),
    );
    const geometry = await read(
      obj(
        points,
        FACES.map((_, i) => [0, 1, 2, 3].map((corner) => 4 * i + corner)),
      ),
    );
    expect(geometry.notes).toEqual([
      expect.stringMatching(/Welded 24 points into 8/),
      expect.stringMatching(`winding of ${turned.length} face`),
    ]);
    expect(facesOf(geometry).every(looksAt(place([0.5, 1, 1.5])))).toBe(true);
    for (const { name, area } of geometry.walls) expectClose(area, AREAS[name] * 100 ** power, 1e-6);
  };
  await fc.assert(fc.asyncProperty(model, check), { seed: 2, numRuns: 30 });
});

test("a Möbius strip is left as it is", async () => {
  const points = [
    [0, 0, 0],
    [2, 0, 1],
    [1, 2, 0],
    [0, 1, 2],
    [2, 2, 2],
  ];
  const geometry = await read(
    obj(
      points,
      points.map((_, i) => [i, (i + 1) % 5, (i + 2) % 5]),
      [],
    ),
  );
  expect(geometry.notes).toEqual([expect.stringMatching(/cannot all wind alike/)]);
});

test("a warped face is split along its shorter diagonal, if that lies inside it", async () => {
  const warped = await read(
    obj(
      [
        [0, 0, 0],
        [1, 0, 0],
        [1, 1, 0.2],
        [0, 1, 0],
      ],
      [[0, 1, 2, 3]],
    ),
  );
  expectClose(warped.walls[0].area, 0.5 + Math.sqrt(1.08) / 2, 1e-12);
  expect(warped.notes).toEqual([expect.stringMatching(/Split 1 warped face/)]);
  const dart = await read(
    obj(
      [
        [0, 0, 0],
        [9, -1, 0],
        [5, 0, 0.001],
        [9, 1, 0],
      ],
      [[0, 1, 2, 3]],
    ),
  );
  expectClose(dart.walls[0].area, 5, 1e-5);
});

test("a concave polygon keeps its area, plane or warped", async () => {
  const check = async (radii, lift) => {
    const step = (2 * Math.PI) / radii.length;
    const points = radii.map((radius, i) => [
      radius * Math.cos(i * step),
      radius * Math.sin(i * step),
      i === 0 ? lift : 0,
    ]);
    const exact = radii.reduce((total, radius, i) => total + (radius * radii.at(i - 1) * Math.sin(step)) / 2, 0);
    const faces = facesOf(await read(obj(points, [points.map((_, i) => i)])));
    expect(faces).toHaveLength(lift ? radii.length - 2 : 1);
    expectClose(
      faces.reduce((total, { area, normal }) => total + area * Math.abs(normal[2]), 0),
      exact,
      1e-9,
    );
  };
  const radii = fc.array(uniform(0.3, 2), { minLength: 5, maxLength: 14 });
  await fc.assert(fc.asyncProperty(radii, fc.constantFrom(0, 0.01), check), { seed: 3, numRuns: 60 });
});

test("overlapping faces are kept, and faces without an area are not", async () => {
  const rug = [
    [0.2, 0.2, 0],
    [0.7, 0.2, 0],
    [0.2, 1.2, 0],
    [0.5, 0, 0],
  ];
  const geometry = await read(obj([...POINTS, ...rug], [...FACES, [8, 9, 10], [0, 11, 1], [0, 1, 1]], ["floor"]));
  expect(sizesOf(geometry)).toEqual({ floor: 2, shell: 20.25 });
  expect(geometry.notes).toEqual([
    "Left out 2 faces without an area.",
    expect.stringMatching(/Kept 2 overlapping faces of "floor", "shell"/),
  ]);
});

describe("cells", () => {
  const TWO = [...POINTS, ...POINTS.slice(4).map(([x, y]) => [x, y, 4])];
  const [LOWER, UPPER] = [
    [5, 1, 0, 1, 2, 3, 4, 5, 6, 7],
    [5, 2, 4, 5, 6, 7, 8, 9, 10, 11],
  ];

  test.each([
    [4, [0, 1, 3, 4], [1, 0, 3, 4], 1],
    [7, [0, 1, 2, 3, 6], [3, 2, 1, 0, 6], 2],
    [6, [0, 1, 3, 4, 5, 7], [4, 5, 7, 0, 1, 3], 3],
    [5, [0, 1, 2, 3, 4, 5, 6, 7], [4, 5, 6, 7, 0, 1, 2, 3], 6],
  ])("of type %i are turned the right way out, and their skin faces them", async (type, proper, inverted, volume) => {
    const middle = [0, 1, 2].map((axis) =>
      proper.reduce((total, point) => total + POINTS[point][axis] / proper.length, 0),
    );
    for (const corners of [proper, inverted]) {
      const geometry = await read(mesh(POINTS, [[type, 0, ...corners]]));
      expect(sizesOf(geometry).medium).toBe(volume);
      expect(/winding of 1 cell/.test(geometry.notes)).toBe(corners === inverted);
      expect(facesOf(geometry).every(looksAt(middle))).toBe(true);
    }
  });

  test.each([
    ["ParaView 5", [0, 3, 1, 4, 7, 5]],
    ["VTK 9.7", [0, 1, 3, 4, 5, 7]],
  ])("that are prisms are read in the order of %s", async (_, corners) => {
    const array = (name, values) => `<DataArray type="Float64" Name="${name}">${values.join(" ")}</DataArray>`;
    const geometry = await read(`<VTKFile type="UnstructuredGrid"><UnstructuredGrid>
      <Piece NumberOfPoints="8" NumberOfCells="1"><Points>${array("points", POINTS.flat())}</Points>
      <Cells>${array("connectivity", corners)}${array("offsets", [6])}${array("types", [13])}</Cells>
      </Piece></UnstructuredGrid></VTKFile>`);
    expect(sizesOf(geometry).medium).toBe(3);
    expect(facesOf(geometry).every(looksAt([0.3, 0.6, 1.5]))).toBe(true);
  });

  test("keep their names in a result that a viewer has saved again as legacy VTK", async () => {
    const geometry = await read(
      [
        ...["# vtk DataFile Version 4.2", "vtk output", "ASCII", "DATASET UNSTRUCTURED_GRID"],
        ...["FIELD FieldData 2", "wall:hot%20floor 1 1 int", 0, "region:gas 1 1 int", 0],
        ...["POINTS 8 double", ...POINTS.flat(), "CELLS 2 14", "8 0 1 2 3 4 5 6 7", "4 0 1 2 3", "CELL_TYPES 2", 12, 9],
        ...["CELL_DATA 2", "FIELD FieldData 3", "region 1 2 int 0 -1", "wall 1 2 int -1 0", "side 1 2 int -1 0", ""],
      ].join("\n"),
    );
    expect(sizesOf(geometry)).toEqual({ "hot floor": 2, unnamed: 20, gas: 6 });
  });

  test("a named face between cells is a thin wall, which can be removed", async () => {
    const geometry = await read(mesh(TWO, [LOWER, UPPER, [3, 7, 4, 5, 6, 7]]));
    expect(sizesOf(geometry)).toEqual({ "wall 7": 2, unnamed: 28, "region 1": 6, "region 2": 2 });
    expect(geometry.notes.join()).toMatch(/"wall 7" lie between cells/);
    expect(sizesOf(geometry.remove("wall 7").rename("region 2", "region 1"))).toEqual({ unnamed: 28, "region 1": 8 });
    await expectRefusal(() => geometry.remove("unnamed"), "invalid-geometry", /boundary of the cells/);
    await expectRefusal(() => geometry.rename("wall 7", "region 1"), "invalid-option", /name of a region/);
  });

  test("an element that is listed for each of its groups counts once", async () => {
    const geometry = await read(mesh(TWO, [LOWER, UPPER, UPPER.with(1, 1)]));
    expect(sizesOf(geometry)).toEqual({ unnamed: 28, "region 1": 6, "region 2": 2 });
  });

  test("a boundary layer thinner than the tolerance is not welded shut", async () => {
    const geometry = await read(
      mesh(
        TWO.map(([x, y, z]) => [x, y, Math.min(z, 3 + 1e-6)]),
        [LOWER, UPPER],
      ),
    );
    expectClose(geometry.regions[1].volume, 2e-6, 1e-8);
  });

  test.each([
    [[LOWER, LOWER], /line 22: a cell overlaps another/],
    [[[4, 1, 0, 1, 2, 3]], /line 21: a cell is flat/],
    [[LOWER, [3, 7, 8, 9, 10, 11]], /line 22: a face of "wall 7" is no side of any cell/],
  ])("that make no mesh are refused (%#)", async (elements, message) => {
    await expectRefusal(() => read(mesh(TWO, elements)), "invalid-geometry", message);
  });

  test("that do not meet corner to corner show as overlapping walls", async () => {
    const points = [
      [0, 0],
      [2, 0],
      [1, 1],
      [1, 0],
      [1, -1],
    ];
    const geometry = await read(
      mesh(points, [
        [2, 1, 0, 1, 2],
        [2, 1, 0, 4, 3],
        [2, 1, 3, 4, 1],
      ]),
    );
    expect(geometry.notes.at(-1)).toMatch(/Kept 3 overlapping faces/);
  });

  test("at one z they are 2-D, unless the user says otherwise", async () => {
    const flat = mesh(
      [
        [0, 0, 5],
        [2, 0, 5],
        [2, 1, 5],
        [0, 1, 5],
      ],
      [
        [1, 3, 1, 0],
        [2, 1, 0, 1, 2],
        [2, 1, 0, 3, 2],
      ],
    );
    const geometry = await read(flat);
    expect([geometry.dimension, geometry.size, sizesOf(geometry)]).toEqual([
      2,
      [2, 1],
      { "wall 3": 2, unnamed: 4, "region 1": 2 },
    ]);
    expect(facesOf(geometry).every(looksAt([1, 0.5]))).toBe(true);
    expect(sizesOf(await read(flat, { dimension: 3 }))).toEqual({ "wall 1": 2 });
    await expectRefusal(() => read(obj(), { dimension: 2 }), "invalid-geometry", /one z/);
  });
});
