// Each format, whole and damaged.
import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { readGeometry } from "hohlraum";
import { describe, expect, test } from "vitest";
import { expectRefusal } from "../../support/common.js";
import { AREAS, gmsh, obj, read, SAMPLES, sizesOf, stl, view3d, vtk, vtu } from "./samples.js";

const changed = (bytes, from, to) => {
  const text = bytes.toString("latin1");
  expect(text).toMatch(from);
  return Buffer.from(text.replace(from, to), "latin1");
};

/** The geometry, or the HohlraumError. Any other error fails the test. */
const outcomeOf = (bytes) =>
  readGeometry(bytes).catch((error) => (error.name === "HohlraumError" ? error : Promise.reject(error)));

describe.each(SAMPLES)("$title", ({ title, bytes, sizes }) => {
  test("is told from its content, and read", async () => {
    expect(sizesOf(await readGeometry(bytes))).toEqual(sizes);
  });

  test("when cut off, gives the place, unless what is left is a whole file", async () => {
    for (let length = 0; length < bytes.length; length += 7) {
      const left = bytes.subarray(0, length);
      const outcome = await outcomeOf(left);
      if (outcome instanceof Error) expect(outcome.message).toMatch(/, (line|byte) \d+: /);
      else if (title === "obj") expect(/\n$/.test(left) || /cut off/.test(outcome.notes)).toBe(true);
      else if (title.startsWith("stl")) expect(left.toString()).toMatch(/endsolid\s*$/);
      else if (title.startsWith("vtk"))
        expect(outcome.walls.reduce((total, { area }) => total + area, 0)).toBeCloseTo(22, 9);
      else expect(sizesOf(outcome)).toEqual(sizes);
    }
  });

  test("when damaged, gives a sound geometry or a HohlraumError", async () => {
    const insert = fc.oneof(
      fc.uint8Array({ maxLength: 2 }),
      fc.constantFrom("-1", "0", "7", " ", "\n", "1e400", "nan", "99999999999", ".5").map((text) => Buffer.from(text)),
    );
    const damage = fc.tuple(fc.noBias(fc.nat(bytes.length)), fc.nat(2), insert);
    const check = async ([at, lost, added]) => {
      const outcome = await outcomeOf(Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + lost)]));
      if (!(outcome instanceof Error))
        for (const size of Object.values(sizesOf(outcome))) expect(size > 0 && size < Infinity).toBe(true);
    };
    await fc.assert(fc.asyncProperty(damage, check), { seed: 5, numRuns: 60 });
  });
});

test.each(SAMPLES.filter(({ isText }) => isText))(
  "$title bears byte-order marks, UTF-16 and any line ends",
  async ({ bytes, sizes }) => {
    const text = bytes.toString();
    const wide = (own) => Buffer.from(own, "utf16le");
    const forms = [`\ufeff${text}`, wide(`\ufeff${text}`), wide(`\ufeff${text}`).swap16(), wide(text), `\n${text}\n\n`];
    for (const form of [...forms, text.replaceAll("\n", "\r\n"), text.replaceAll("\n", "\r")]) {
      expect(sizesOf(await read(form))).toEqual(sizes);
    }
  },
);

const HUGE = "4000000000000";
const [OLD, NEW, GRID, XML] = [
  gmsh({ version: 2.2 }),
  gmsh({ version: 4.1 }),
  vtk({ version: 4.2, isGrid: true }),
  vtu({ format: "ascii" }),
];

// prettier-ignore
test.each([
  [OLD, "$Nodes\n8", `$Nodes\n${HUGE}`, "file", /line 11: 4000000000000 nodes are announced/],
  [OLD, "$Nodes\n8", "$Nodes\n7", "file", /expected "\$EndNodes"/],
  [OLD, "1999999000\n", "2000000000\n", "file", /second node with the tag 2000000000/],
  [OLD, "1 1 2000000000", "1 1 17", "file", /the node 17, which is not among/],
  [OLD, "3 5 2", "3 140 2", "unsupported", /element type 140/],
  [NEW, "4.1 0", "4 0", "unsupported", /line 2: this is version 4 .*msh41/],
  [NEW, "$Elements\n3 3", "$Elements\n3 4", "file", /4 elements are announced, but 3 follow/],
  [stl(), "vertex 1 2 0", "vertex 1,0 2 0", "file", /line 6: expected a coordinate, but found "1,0"/],
  [stl({ isBinary: true }), " \x0c\0\0\0", " \xff\xff\xff\0", "file", /byte 684: .*triangle 13 of the 16777215/],
  [stl({ isBinary: true }), " \x0c\0\0\0", " \x0b\0\0\0", "file", /byte 80: .*11 triangles, but 12 follow/],
  [obj(), "f 1 2 3 4", "f 1 2 3 9", "file", /line 10: a face has the vertex 9, but there are only 8/],
  [obj(), "f 1 2 3 4", "f 0 1 2 3", "file", /line 10: .*count from 1/],
  [obj(), "f 1 2 3 4", "f 1 3 2 4", "invalid-geometry", /line 10: a face crosses itself/],
  [obj(), "f 1 2 3 4", `f${" 1 2 3".repeat(700)}`, "too-large", /line 10: .*limit of 2,000 corners/],
  [obj(), "v 1 2 0", "v 1 0x2 0", "file", /line 3: expected a coordinate/],
  [GRID, "POINTS 8", `POINTS ${HUGE}`, "file", /line 5: 4000000000000 points are announced/],
  [GRID, "9 9 9 7", "9 9 5 7", "file", /cell 2 has 4 points, which does not suit its type/],
  [GRID, "9 9 9 7", "9 9 42 7", "unsupported", /type 42/],
  [GRID, "UNSTRUCTURED_GRID", "STRUCTURED_GRID", "unsupported", /line 4/],
  [XML, 'Points="8"', `Points="${HUGE}"`, "file", /line 5: the array "Points" has 24 values/],
  [XML, "0 1 2 3 0 4", "0 1 2 8 0 4", "file", /cell 0 has the point 8/],
  [vtu({ format: "raw", isCompressed: true }), "ZLib", "LZ4", "unsupported", /vtkLZ4DataCompressor/],
  [vtu({ format: "raw", isCompressed: true }), "_\x04\0\0\0\x30\0\0\0", "_\x04\0\0\0\x30\0\0\x70", "too-large", /unpack to 7.5 GB/],
  [view3d(), "V 3 ", "V 4 ", "file", /line 6: expected the number 3/],
  [view3d(), "0.5 floor", "50 floor", "file", /line 12: expected an emissivity from 0 to 1/],
  [view3d(), "F 3", "F 3a", "unsupported", /line 3/],
])("fault %# is named with its place", async (bytes, from, to, code, message) => {
  await expectRefusal(() => readGeometry(changed(bytes, from, to)), code, message);
});

test("a block that unpacks to far more than it says is refused", async () => {
  const bomb = deflateSync(Buffer.alloc(2e7));
  const header = Buffer.from(Uint32Array.of(1, 192, 0, bomb.length).buffer);
  const bytes = changed(
    vtu({ format: "raw", isCompressed: true }),
    " _",
    () => ` _${Buffer.concat([header, bomb]).toString("latin1")}`,
  );
  await expectRefusal(() => readGeometry(bytes), "file", /does not unpack to the 192 bytes/);
});

test("numbers may be Fortran's, keywords in any case, and names in the code page of Windows", async () => {
  const shouted = stl()
    .toString()
    .replace(/vertex (\d)/g, "VERTEX +0.$1D+01")
    .replaceAll("solid", "Solid")
    .replace("roof", "Dächer");
  expect(sizesOf(await readGeometry(Buffer.from(shouted, "latin1")))).toEqual({ floor: 2, "side wall": 18, Dächer: 2 });
});

test("OBJ: indices back from the end, textures, continued lines, and names by group, object or material", async () => {
  const square = (z) =>
    `v 0 0 ${z}\nv 2 0 ${z} 1\nv 2 1 ${z} 0.5 0.5 0.5\nv 0 1 ${z}\nvt 0 0\nf -4/1 -3//1 \\\n -2/1/1 -1 # done\n`;
  const text = ["usemtl steel\n", "o lid\n", "g all first\n", "g second all\n", "o base\n"].map(
    (names, z) => names + square(z),
  );
  expect(sizesOf(await read(text.join("")))).toEqual({ steel: 2, lid: 2, first: 2, second: 2, base: 2 });
});

test("VTK: any array can name the walls, and strips alternate", async () => {
  expect(sizesOf(await readGeometry(GRID, { names: "heat" }))).toEqual({ "wall 1": 5, "wall 2": 17 });
  await expectRefusal(() => readGeometry(GRID, { names: "hat" }), "unknown-name", /Did you mean "heat"/);
  expect(sizesOf(await readGeometry(GRID, { format: "vtk" }))).toEqual(AREAS);
  const strip = await read(
    "# vtk DataFile Version 2.0\nstrip\nASCII\nDATASET POLYDATA\nPOINTS 4 int\n0 0 0 1 0 0 0 1 0 1 1 0\nTRIANGLE_STRIPS 1 5\n4 0 1 2 3\n",
  );
  expect([strip.dimension, sizesOf(strip)]).toEqual([3, { unnamed: 1 }]);
  expect(strip.notes.join()).not.toMatch(/winding/);
});

describe("View3D", () => {
  const hatch = (z, first = 9) =>
    [
      [0.25, 0.5],
      [0.75, 0.5],
      [0.75, 1.5],
      [0.25, 1.5],
    ].map((xy, i) => `V ${first + i} ${xy.join(" ")} ${z}`);

  test("a subsurface is cut out of its base, and a null surface leaves a hole", async () => {
    const geometry = await readGeometry(
      view3d(...hatch(0), "S 7 9 10 11 12 1 0 0.2 hatch", "S 8 9 10 11 0 7 0 0.1 pane"),
    );
    expect(sizesOf(geometry)).toEqual({ floor: 1.5, side: 18, roof: 2, hatch: 0.25, pane: 0.25 });
    expect(geometry.notes).toEqual(['Cut the subsurfaces out of "floor", "hatch".']);
    expect(sizesOf(await readGeometry(view3d(...hatch(0), "N 7 12 11 10 9 1 0 0.2 gap")))).toEqual({
      floor: 1.5,
      side: 18,
      roof: 2,
    });
  });

  test("a subsurface must lie in its base", async () => {
    const bytes = view3d(...hatch(1), "S 7 9 10 11 12 1 0 0.2 hatch");
    await expectRefusal(() => readGeometry(bytes), "invalid-geometry", /line 22: surface 7 does not lie within/);
  });

  test("an obstruction is a wall, and surfaces that only share a name stay apart", async () => {
    const geometry = await readGeometry(
      view3d(...hatch(1), ...hatch(2, 13), "S 7 9 10 11 0 0 0 0.3 roof", "O 8 13 14 15 16"),
    );
    expect(sizesOf(geometry)).toEqual({ floor: 2, side: 18, roof: 2, "roof 7": 0.25, "obstruction 8": 0.5 });
    expect(geometry.walls.map(({ emissivity }) => emissivity)).toEqual([0.5, 0.9, 0.9, 0.3, undefined]);
  });
});
