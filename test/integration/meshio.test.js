// Saved results as meshio reads them. PYTHON names an interpreter that has it.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { enclosure, readGeometry } from "hohlraum";
import { expect, test } from "vitest";
import { ROOT, temporaryFolder } from "../notebook/notebooks.js";
import { corners, hotFloor, slab } from "../support/common.js";
import { BOX_WALLS } from "../support/space.js";

const python = (...given) => execFileSync(process.env.PYTHON ?? "/usr/bin/python3", given, { maxBuffer: 1e8 });

async function read(result) {
  const path = join(temporaryFolder(), "result.vtu");
  await result.save(path);
  return JSON.parse(python(join(ROOT, "test/integration/read-vtu.py"), path));
}

const RAYS = { method: "monte-carlo", rays: 100_000 };
const GAS = { absorption: 1 };
const heated = (model) => model.wall(BOX_WALLS, { temperature: 300 }).wall("bottom", { temperature: 900 });
const pentagon = [
  [0, 0],
  [2, 0],
  [2, 1],
  [1, 2],
  [0, 1],
];

const MODELS = {
  "a slab": [slab().wall(["left", "right"], { temperature: 500 }).medium(GAS).mesh({ cells: 3 }), ["line", "vertex"]],
  "a plane with a flame and a fin, by rays": [
    hotFloor()
      .region("flame", corners(0.2, 0.2, 0.5, 0.5), { walls: null })
      .wall('<fin & "Söhne">', {
        points: [
          [0.7, 0],
          [0.7, 0.5],
        ],
        heatFlux: 0,
      })
      .medium(GAS)
      .mesh({ size: 0.2 })
      .trace(RAYS),
    ["line", "quad", "triangle"],
  ],
  "a grid that takes several pieces of text": [hotFloor().medium(GAS).mesh({ cells: 90 }), ["line", "quad"]],
  "a box far from the origin": [
    heated(enclosure().box({ size: [1, 2, 3], origin: [100, 200, -300] }))
      .medium(GAS)
      .mesh({ cells: 2 })
      .trace(RAYS),
    ["hexahedron", "quad"],
  ],
  "a surface without cells": [
    enclosure()
      .wall("plate", { points: pentagon.map((point) => [...point, 1]), twoSided: true, temperature: 900 })
      .surroundings({ temperature: 300 })
      .mesh({ size: 5 }),
    ["polygon"],
  ],
};

test.each(Object.keys(MODELS))("meshio finds every element and field of %s", async (name) => {
  const [model, types] = MODELS[name];
  const result = await model.solve();
  const file = await read(result);
  expect([...new Set(file.types)].sort()).toEqual(types);
  expect(file.types.length).toBe(result.cells.count + result.faces.count);

  for (const [sheet, first] of [
    [result.cells, 0],
    [result.faces, result.cells.count],
  ]) {
    if (sheet.count === 0) continue;
    const table = sheet.table();
    const own = (values) => values.slice(first, first + sheet.count);
    for (const column of table.columnNames()) {
      const expected = Array.from(table.array(column));
      if (column === "wall" || column === "region") {
        expect(own(file.fields[column])).toEqual(expected.map((each) => file.names[`${column}:${each}`]));
      } else if (column === "side") {
        expect(own(file.fields.side)).toEqual(expected.map((side) => Number(side === "back")));
      } else if ("xyz".includes(column)) {
        const places = own(file.corners).map((points) => points.map((point) => point["xyz".indexOf(column)]));
        const isAround = (at, i) => Math.min(...at) <= expected[i] + 1e-9 && Math.max(...at) >= expected[i] - 1e-9;
        expect(places.every(isAround)).toBe(true);
      } else expect(own(file.fields[column]), column).toEqual(expected);
    }
  }
  const { count, fluxX, fluxY, fluxZ } = result.cells;
  const vectors = Array.from({ length: count }, (_, cell) => [fluxX[cell], fluxY[cell], fluxZ[cell]]);
  expect(file.fields.flux?.slice(0, count) ?? []).toEqual(vectors);
  expect("temperatureError" in file.fields).toBe(result.method.name === "monte-carlo");
  expect(new Set(file.fields.heatFlux.slice(0, result.cells.count))).toEqual(new Set(result.cells.count ? [null] : []));
});

test("all four kinds of cell come back with the corners that meshio gave them", async () => {
  const cube = [0, 1].flatMap((z) => corners(0, 0, 1, 1).map((point) => [...point, z]));
  const points = [...cube, [0.5, 0.5, 2], [2, 0, 0], [2, 0, 1], [1.5, 0.5, 2]];
  const cells = {
    hexahedron: [0, 1, 2, 3, 4, 5, 6, 7],
    pyramid: [4, 5, 6, 7, 8],
    wedge: [1, 9, 2, 5, 10, 6],
    tetra: [5, 10, 6, 11],
  };
  const path = join(temporaryFolder(), "mixed.vtu");
  const blocks = Object.entries(cells).map(([type, own]) => [type, [own]]);
  const write =
    "import json, meshio, sys; p, c = json.loads(sys.argv[2]); meshio.Mesh(p, [tuple(b) for b in c]).write(sys.argv[1])";
  python("-c", write, path, JSON.stringify([points, blocks]));

  const geometry = await readGeometry(path);
  const model = enclosure(geometry).wall(geometry.walls[0].name, { temperature: 500 }).medium(GAS).trace(RAYS);
  const file = await read(await model.solve());
  expect(file.types.slice(0, 4)).toEqual(Object.keys(cells));
  expect(file.corners.slice(0, 4)).toEqual(Object.values(cells).map((own) => own.map((point) => points[point])));
  [1, 1 / 3, 1 / 2, 1 / 6].forEach((volume, cell) => expect(file.fields.volume[cell]).toBeCloseTo(volume, 12));
});
