// What happens around Gmsh, with a stand-in for it. test/integration/gmsh.test.js has the real one.
import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { enclosure } from "hohlraum";
import { afterEach, describe, expect, it, vi } from "vitest";
import { DISPLAY } from "../../lib/display/protocol.js";
import { temporaryFolder } from "../notebook/notebooks.js";
import { expectRefusal } from "../support/common.js";
import { block } from "../support/space.js";

const NAME = 'x"; SystemCall "';
const room = (mesh = { size: 0.5 }) =>
  enclosure()
    .wall(NAME, { points: block([10, 0, 0], [11, 1, 1]), temperature: 300 })
    .medium({ absorption: 1 })
    .mesh(mesh);

/** Leaves on the PATH only a "gmsh" that runs some JavaScript, or none. */
function standIn(code) {
  const script = `#!${process.execPath}\nconst fs = require("node:fs");\n${code}`;
  const [bin, scratch] = [temporaryFolder(code === undefined ? {} : { gmsh: script }), temporaryFolder()];
  if (code !== undefined) chmodSync(join(bin, "gmsh"), 0o755);
  vi.stubEnv("PATH", bin).stubEnv("TMPDIR", scratch);
  return { bin, scratch };
}
afterEach(() => vi.unstubAllEnvs());

describe.skipIf(process.platform === "win32")("filling with Gmsh", () => {
  it("says how to do without it, and still shows the model", async () => {
    const { scratch } = standIn();
    for (const act of [() => room().solve(), () => room().plot.mesh()]) {
      await expectRefusal(act, "missing-package", /not on the PATH.*apt install gmsh.*readGeometry/);
    }
    expect(String(room())).toMatch(/^Enclosure of 1 × 1 × 1 m/);
    expect(room()[DISPLAY]()["text/html"]).toContain("<svg");
    expect(readdirSync(scratch)).toEqual([]);
  });

  it("refuses too many cells, and grading, before it looks for Gmsh", async () => {
    standIn();
    await expectRefusal(() => room({ size: 0.01 }).solve(), "too-large", /4,700,000 cells.*larger size/);
    await expectRefusal(() => room({ size: 0.5, grading: 2 }).solve(), "unsupported", /grading is 2/);
  });

  it("gives Gmsh no name, and reports its errors by the user's names and coordinates", async () => {
    const { bin, scratch } = standIn(`fs.copyFileSync(process.argv[2], __dirname + "/script");
      console.error("Error   : Overlap on surface 1, intersection (0,0.25,0.5)");`);
    const place = /Overlap on wall "x"; SystemCall "" near \(10, 0\.5, 0\.5\), intersection \(10, 0\.25, 0\.5\)/;
    await expectRefusal(() => room().solve(), "invalid-geometry", place);
    expect(readFileSync(join(bin, "script"), "utf8")).not.toMatch(/"|SystemCall/);
    expect(readdirSync(scratch)).toEqual([]);
  });

  const writing = (text) => `fs.writeFileSync(process.argv.at(-1), ${JSON.stringify(text)})`;
  const FORMAT = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n";
  it.each([
    ['console.error("no libGLU"); process.exit(127)', /exited with code 127: no libGLU/],
    ['process.kill(process.pid, "SIGKILL")', /was ended by SIGKILL/],
    ["", /wrote no mesh/],
    [writing(`${FORMAT}$Nodes\n5\n1 0 0`), /its mesh, line 6/],
    [writing(`${FORMAT}$Nodes\n0\n$EndNodes\n$Elements\n0\n$EndElements\n`), /cover 0 m² of the 1 m² of wall/],
  ])("gives the cause when Gmsh does this: %j", async (code, cause) => {
    standIn(code);
    await expectRefusal(() => room().solve(), "invalid-geometry", /^Gmsh could not fill/, cause);
  });

  it("ends Gmsh when it is interrupted", async () => {
    const { bin, scratch } = standIn(`fs.writeFileSync(__dirname + "/draft", String(process.pid));
      fs.renameSync(__dirname + "/draft", __dirname + "/pid"); setTimeout(() => {}, 100_000);`);
    const stop = new AbortController();
    const refused = expectRefusal(() => room().solve({ signal: stop.signal }), "interrupted", /filling/);
    await vi.waitUntil(() => existsSync(join(bin, "pid")), { timeout: 60_000 });
    stop.abort();
    await refused;
    expect(() => process.kill(Number(readFileSync(join(bin, "pid"), "utf8")), 0)).toThrow(/ESRCH/);
    expect(readdirSync(scratch)).toEqual([]);
  });
});
