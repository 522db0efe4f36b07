// test/integration/meshio.test.js reads the same files with a parser that is not ours.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { enclosure, readGeometry } from "hohlraum";
import { describe, expect, it } from "vitest";
import { temporaryFolder } from "../notebook/notebooks.js";
import { corners, expectClose, expectRefusal, hotFloor } from "../support/common.js";
import { BOX_WALLS, level } from "../support/space.js";

async function readBack(result) {
  const path = join(temporaryFolder(), "result.vtu");
  await result.save(path);
  return readGeometry(path);
}

function expectSameWalls(geometry, result) {
  const names = result.walls().array("name");
  expect(geometry.walls.map(({ name }) => name)).toEqual(names);
  for (const { name, area } of geometry.walls) expectClose(area, result.wall(name).area, 1e-12);
}

describe("a saved result", () => {
  it("reads back as the same plane mesh, with any names", async () => {
    const [fin, flame] = ['<fin & "Söhne">', "wall: flame"];
    const conditions = (model) =>
      model
        .wall(["bottom", "right", "top", "left"], { temperature: 500 })
        .wall(fin, { heatFlux: 0 })
        .medium(flame, { absorption: 1, temperature: 1500 });
    const drawn = enclosure()
      .rectangle({ width: 1, height: 1, origin: [100, 0] })
      .region(flame, corners(100.2, 0.2, 100.5, 0.5), { walls: null })
      .wall(fin, {
        points: [
          [100.7, 0],
          [100.7, 0.6],
        ],
      })
      .mesh({ size: 0.2 });
    const result = await conditions(drawn).solve();
    const geometry = await readBack(result);
    expectSameWalls(geometry, result);
    const again = await conditions(enclosure(geometry)).solve();
    expect(again.faces.count).toBe(result.faces.count);
    expect(again.cells.table().array("region")).toEqual(result.cells.table().array("region"));
    result.cells.x.forEach((x, cell) => expectClose(again.cells.x[cell], x, 1e-12));
    expectClose(again.wall("top").heatRate, result.wall("top").heatRate, 2e-3);
  });

  it("reads back as the same mesh in space", async () => {
    const conditions = (model) =>
      model.wall(BOX_WALLS, { temperature: 300 }).medium({ absorption: 1, temperature: 900 });
    const box = enclosure().box({ size: [1, 2, 3], origin: [5, 6, 7] });
    const result = await conditions(box).mesh({ cells: 2 }).trace({ directions: 64, tracksPerCell: 4 }).solve();
    const geometry = await readBack(result);
    expectSameWalls(geometry, result);
    const again = await conditions(enclosure(geometry)).trace({ directions: 64, tracksPerCell: 4 }).solve();
    for (const axis of "xyz") result.cells[axis].forEach((at, cell) => expectClose(again.cells[axis][cell], at, 1e-12));
  });

  it("has a two-sided wall once when it is read back, and no frame around an open scene", async () => {
    const result = await enclosure()
      .wall("floor", { points: level(0, 0, 1, 1), temperature: 900 })
      .wall("shade", { points: level(0, 0, 1, 2, 1), twoSided: true, heatFlux: 0 })
      .surroundings({ temperature: 300 })
      .mesh({ size: 0.5 })
      .solve();
    expectSameWalls(await readBack(result), result);
  });

  it("is not changed by what the user does to the result's arrays", async () => {
    const [result, folder] = [await hotFloor().mesh({ cells: 2 }).solve(), temporaryFolder()];
    await result.save(join(folder, "before.vtu"));
    result.faces.temperature.fill(1);
    await result.save(join(folder, "after.VTU"));
    expect(readFileSync(join(folder, "after.VTU"))).toEqual(readFileSync(join(folder, "before.vtu")));
  });

  it("leaves the old file if it is interrupted, and refuses other endings", async () => {
    const [result, folder] = [await hotFloor().mesh({ cells: 2 }).solve(), temporaryFolder({ "a.vtu": "old" })];
    await expectRefusal(() => result.save(join(folder, "a.vtu"), { signal: AbortSignal.abort() }), "interrupted");
    await expectRefusal(() => result.save(join(folder, "a.csv")), "invalid-option", /\.vtu.*table\(\)/);
    await expectRefusal(() => result.save(join(folder, "a.vtu", "b.vtu")), "file", /Cannot write/);
    expect([readdirSync(folder), readFileSync(join(folder, "a.vtu"), "utf8")]).toEqual([["a.vtu"], "old"]);
  });
});
