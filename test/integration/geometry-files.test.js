// Geometry files as Gmsh and meshio write them, and reading in a real browser.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readGeometry } from "hohlraum";
import { expect, test } from "vitest";
import { sizesOf, vtu } from "../formats/geometry/samples.js";
import { ROOT, temporaryFolder } from "../notebook/notebooks.js";
import { withPage } from "./browser.js";

const VERSIONS = [2.2, 4.1].flatMap((version) =>
  [0, 1].map((binary) => `Mesh.MshFileVersion = ${version}; Mesh.Binary = ${binary};`),
);

/** Runs a script that saves once for each of some settings, and gives the paths of what it saved. */
function saved(script, settings, extension = "msh") {
  const saves = settings.map((setting, i) => `${setting} Save "${i}.${extension}";`);
  const folder = temporaryFolder({ "model.geo": [script, ...saves, ""].join("\n") });
  execFileSync("gmsh", ["model.geo", "-", "-v", "1"], { cwd: folder });
  return settings.map((_, i) => join(folder, `${i}.${extension}`));
}

// A square of quadrilaterals beside one of triangles, extruded in layers. Tetrahedra on top meet the former by pyramids.
const MIXED = `
  Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0};
  Point(4) = {2, 1, 0}; Point(5) = {1, 1, 0}; Point(6) = {0, 1, 0};
  Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6}; Line(6) = {6, 1}; Line(7) = {2, 5};
  Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1}; Curve Loop(2) = {2, 3, 4, -7}; Plane Surface(2) = {2};
  Transfinite Curve{:} = 3; Transfinite Surface{1}; Recombine Surface{1}; Mesh.MeshSizeMin = 0.5;`;
const SOLID = `${MIXED}
  low[] = Extrude {0, 0, 1} { Surface{1, 2}; Layers{2}; Recombine; };
  high[] = Extrude {0, 0, 0.5} { Surface{low[0]}; };
  Physical Surface("hot floor", 70) = {1}; Physical Surface("ground", 5) = {1, 2}; Physical Surface(9) = {high[0]};
  Physical Volume("layers", 5) = {low[1], low[7]}; Physical Volume("cap") = {high[1]};
  Mesh 3;`;
const SIZES = { "hot floor": 1, ground: 1, "wall 9": 1, unnamed: 9, layers: 2, cap: 0.5 };

test.each([1, 2, 3, 4, 5])("all four kinds of cell are read at order %i, complete or not", async (order) => {
  for (const incomplete of [0, 1]) {
    const script = `Mesh.ElementOrder = ${order}; Mesh.SecondOrderIncomplete = ${incomplete}; ${SOLID}`;
    for (const path of saved(script, VERSIONS)) expect(sizesOf(await readGeometry(path)), path).toEqual(SIZES);
  }
});

test("so are meshes with every element saved, with parametric nodes, or in partitions", async () => {
  const extras = ["Mesh.SaveAll = 1;", "Mesh.SaveParametric = 1;", "Mesh.SaveAll = 0; PartitionMesh 3;"];
  const settings = extras.flatMap((extra) => [extra + VERSIONS[2], VERSIONS[3]]);
  for (const path of saved(SOLID, settings)) expect(sizesOf(await readGeometry(path)), path).toEqual(SIZES);
});

test("a flat mesh is 2-D", async () => {
  const script = `${MIXED} Physical Curve("floor") = {1, -2}; Physical Surface("a") = {1}; Physical Surface("b") = {2}; Mesh 2;`;
  for (const path of saved(script, VERSIONS)) {
    const geometry = await readGeometry(path);
    expect([geometry.dimension, sizesOf(geometry)]).toEqual([2, { floor: 2, unnamed: 4, a: 1, b: 1 }]);
  }
});

test("Gmsh's own VTK files are read, with no cell inside out", async () => {
  for (const path of saved(SOLID, VERSIONS.slice(0, 2), "vtk")) {
    const { regions, notes } = await readGeometry(path);
    expect(regions.map(({ volume }) => Number(volume.toFixed(9)))).toEqual([2, 0.5]);
    expect(notes.join()).not.toMatch(/winding of \d+ cell/);
  }
});

test("what meshio writes is read", async () => {
  const [source] = saved(SOLID.replace('Physical Surface("ground", 5) = {1, 2};', ""), [VERSIONS[0]]);
  const folder = temporaryFolder();
  const script = `
import meshio, sys
mesh = meshio.read(sys.argv[1])
for binary in (False, True):
    for version in ("4.2", "5.1"): meshio.vtk.write(f"{version}{binary}.vtk", mesh, fmt_version=version, binary=binary)
    for packing in (None, "zlib"):
        for header in ("UInt32", "UInt64"): meshio.vtu.write(f"{binary}{packing}{header}.vtu", mesh, binary, packing, header)`;
  execFileSync("/usr/bin/python3", ["-c", script, source], { cwd: folder, stdio: "pipe" });
  expect(readdirSync(folder)).toHaveLength(12);
  for (const name of readdirSync(folder)) {
    const sizes = { "wall 70": 1, "wall 9": 1, unnamed: 10, "region 5": 2, "region 71": 0.5 };
    expect(sizesOf(await readGeometry(join(folder, name))), name).toEqual(sizes);
  }
});

test("a browser reads a compressed file that the user has picked", async () => {
  const library = readFileSync(join(ROOT, "dist/browser.js"), "utf8");
  const bytes = [...vtu({ format: "raw", isCompressed: true })];
  const work = `async ({ readGeometry }) => (await readGeometry(new File([Uint8Array.from([${bytes}])], "a.vtu"))).walls`;
  const source = `import(URL.createObjectURL(new Blob([${JSON.stringify(library)}], { type: "text/javascript" }))).then(${work})`;
  const walls = await withPage((page) => page.evaluate(source));
  expect(sizesOf({ walls, regions: [] })).toEqual({ floor: 2, "side wall": 18, roof: 2 });
});
