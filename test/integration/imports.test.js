import { appendFileSync, cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, temporaryFolder } from "../notebook/notebooks.js";
import { executeCells, textOf } from "./jupyter.js";

const CELLS = [
  'import { HohlraumError } from "hohlraum";\nconst fault = new HohlraumError("file", "lost");',
  "fault.code + process.version[0]",
  "fault.coed",
];

/** A project laid out as npm would install it, with links in place of the dependencies. */
function installedProject() {
  const project = temporaryFolder({ "package.json": "{}", "course/.keep": "" });
  const library = join(project, "node_modules", "hohlraum");
  mkdirSync(library, { recursive: true });
  for (const name of ["package.json", "dist"]) cpSync(join(ROOT, name), join(library, name), { recursive: true });
  for (const name of readdirSync(join(ROOT, "node_modules")).filter((name) => !/^(hohlraum$|\.)/.test(name))) {
    symlinkSync(join(ROOT, "node_modules", name), join(project, "node_modules", name), "junction");
  }
  return { project, library, cwd: join(project, "course"), command: join(library, "dist", "cli.js") };
}

test.for([
  ["a folder of the repository", () => ({ cwd: join(ROOT, "docs") })],
  ["a project that installed it", installedProject],
  ["any other folder", () => ({ cwd: temporaryFolder() })],
  ["stock tslab", () => ({ kernel: "tslab" })],
])("the library loads with its types in %s", async ([, setUp]) => {
  const [imported, used, mistyped] = await executeCells(CELLS, setUp());
  expect(imported).toMatchObject({ status: "ok", outputs: [] });
  expect(textOf(used.outputs).trim()).toBe("filev");
  expect(mistyped.status).toBe("error");
  expect(textOf(mistyped.outputs)).toContain("Property 'coed' does not exist on type 'HohlraumError'");
});

test("a type from a dependency of the library passes between cells in any folder", async () => {
  const { project, library, command } = installedProject();
  mkdirSync(join(project, "node_modules/sheets"));
  writeFileSync(join(project, "node_modules/sheets/index.d.ts"), "export interface Sheet { rows: number }");
  appendFileSync(join(library, "dist/types/lib/index.d.ts"), 'export declare const sheet: import("sheets").Sheet;');
  appendFileSync(join(library, "dist/index.js"), "export const sheet = { rows: 2 };");
  const cells = ['import { sheet } from "hohlraum"; const mine = sheet;', "mine.rows", "mine.rose"];
  const results = await executeCells(cells, { cwd: temporaryFolder(), command });
  expect(results.map(({ outputs }) => textOf(outputs))).toEqual(["", "2", expect.stringContaining("on type 'Sheet'")]);
});
