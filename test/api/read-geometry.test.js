// readGeometry() as a user meets it: sources, units, regrouping walls, and enclosures that start from a file.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { enclosure, readGeometry } from "hohlraum";
import { expect, test } from "vitest";
import { AREAS, FACES, gmsh, obj, POINTS, sizesOf, stl, view3d } from "../formats/geometry/samples.js";
import { temporaryFolder } from "../notebook/notebooks.js";
import { expectClose, expectRefusal, power } from "../support/common.js";

const cube = (side) => POINTS.map((point) => point.map((value) => side * Math.sign(value)));

test("it reads a path whatever its extension, and bytes in any wrapping", async () => {
  const path = join(temporaryFolder(), "box.OBJ");
  writeFileSync(path, stl());
  const padded = Uint8Array.from([1, 2, 3, ...stl(), 4]);
  const sources = [path, padded.subarray(3, -1), padded.buffer.slice(3, -1), new Blob([stl()])];
  for (const source of sources) expect(sizesOf(await readGeometry(source))).toEqual(AREAS);
  await expectRefusal(() => readGeometry(path, { format: "obj" }), "file", /box.OBJ", line 1: expected/);
});

test.each([
  [() => readGeometry("no/such.msh"), "file", /Cannot read "no\/such.msh"/],
  [() => readGeometry(String(obj())), "invalid-option", /a path, or a file's bytes/],
  [() => readGeometry(Buffer.from("ISO-10303-21;")), "file", /"ISO-10303-21;", like none of the formats/],
  [() => readGeometry(obj(), { units: "mm" }), "unknown-option", /Did you mean "unit"/],
  [() => readGeometry(obj(), { unit: "mile" }), "invalid-option", /"mm".* or a length in metres/],
  [() => readGeometry(obj(), { unit: 0 }), "invalid-option", /but got 0/],
  [() => readGeometry(obj(), { names: "id" }), "invalid-option", /array of a VTK file/],
  [() => readGeometry(obj(), { signal: AbortSignal.abort() }), "interrupted", /Interrupted/],
  [() => enclosure(readGeometry(obj())), "invalid-option", /await readGeometry/],
])("bad input %# is refused", (act, code, message) => expectRefusal(act, code, message));

test("it shows the unit that it took, and the size that follows", async () => {
  expect(String(await readGeometry(obj()))).toMatch("read in m since no unit was given: 1 × 2 × 3 m");
  expect(String(await readGeometry(obj(), { unit: "in" }))).toMatch("read in inches: 0.0254 × 0.0508 × 0.0762 m");
  expect(sizesOf(await readGeometry(gmsh({ version: 4.1 }), { unit: 10 }))).toMatchObject({ floor: 200, gas: 6000 });
});

test("a black cube of 100 mm that gives off 400 W is at 585.56 K", async () => {
  const body = enclosure(await readGeometry(obj(cube(100), FACES, []), { unit: "mm" }));
  const result = await body.wall("shell", { heatRate: 400 }).surroundings({ temperature: 0 }).solve();
  expectClose(result.wall("shell").at([0.05, 0.05, 0.1]).temperature, 585.56, 1e-5);
});

test("a cube whose floor is reversed has the factors of a cube", async () => {
  const geometry = await readGeometry(obj(cube(1), FACES.with(0, FACES[0].toReversed())));
  expect(geometry.notes).toEqual([expect.stringMatching(/winding of 1 face of "floor"/)]);
  expectClose((await enclosure(geometry).mesh({ size: 2 }).exchangeFactors()).between("floor", "roof"), 0.199825, 3e-6);
});

test("walls are split and renamed, and the geometry that they came from stays as it was", async () => {
  const whole = await readGeometry(obj(), { unit: "cm" });
  const parts = whole
    .split("west", ({ normal, wall }) => wall === "side wall" && normal[0] > 0.9)
    .split("lid", ({ centre }) => centre[2] > 0.029)
    .rename("floor", "lid");
  expect(sizesOf(parts)).toEqual({ lid: 4e-4, "side wall": 12e-4, west: 6e-4 });
  expect(sizesOf(whole)).toEqual({ floor: 2e-4, "side wall": 18e-4, roof: 2e-4 });
  expect(sizesOf(whole.remove("roof"))).toEqual({ floor: 2e-4, "side wall": 18e-4 });
  await expectRefusal(
    () => whole.split("lid", ({ centre }) => centre[2] > 2.9),
    "invalid-option",
    /no face passes.*metres/,
  );
  await expectRefusal(() => whole.split("lid", ({ normal }) => normal[2]), "invalid-option", /true or false/);
  await expectRefusal(() => whole.rename("flor", "base"), "unknown-name", /Did you mean "floor"/);
  await expectRefusal(() => whole.rename("floor", "surroundings"), "invalid-option", /taken/);
});

test("a file's emissivities follow their faces, and hold until .wall() sets others", async () => {
  const geometry = (await readGeometry(view3d())).rename("floor", "hearth").rename("roof", "side");
  expect(geometry.walls.map(({ emissivity }) => emissivity)).toEqual([0.5, 0.9]);
  const room = enclosure(geometry)
    .mesh({ size: 4 })
    .wall("hearth", { temperature: 1000 })
    .wall("side", { temperature: 0, emissivity: 1 });
  expectClose((await room.solve()).wall("hearth").heatRate, 0.5 * 2 * power(1000), 1e-6);
  const merged = geometry.rename("hearth", "side");
  expect([merged.walls[0].emissivity, merged.notes]).toEqual([
    undefined,
    [expect.stringMatching(/differ in emissivity/)],
  ]);
});
