import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hohlraum, markdown, notebookOf, ROOT, temporaryFolder } from "../notebook/notebooks.js";

const withNotebook = (cells, files) =>
  temporaryFolder({ "course/a.ipynb": JSON.stringify(notebookOf(cells)), ...files });

test("--version and --help", async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(await hohlraum(["--version"])).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect((await hohlraum(["--help"])).stdout).toMatch(/run \[options\] <notebook>[^]*kernel/);
});

test("run works in the notebook's folder, writes from the caller's, and ends despite a timer", async () => {
  const cwd = withNotebook(["setInterval(() => {}, 1000); console.log(process.cwd()); process.chdir('..')"]);
  const run = await hohlraum(["run", "course/a.ipynb", "--out", "site/a.html"], { cwd });
  expect(run).toEqual({ status: 0, stdout: "Wrote site/a.html\n", stderr: "" });
  expect(readFileSync(join(cwd, "site/a.html"), "utf8")).toContain(join(cwd, "course"));
});

test("a failing cell is named, stops the run and spares the earlier output", async () => {
  const cells = [markdown("Text"), "1;\nthrow new RangeError('too hot')", "require('fs').writeFileSync('ran', '')"];
  const cwd = withNotebook(cells, { "a.html": "earlier" });
  expect(await hohlraum(["run", "course/a.ipynb", "--out", "a.html"], { cwd })).toEqual({
    status: 1,
    stdout: "",
    stderr: `hohlraum: Cell 2 of "course/a.ipynb" failed.
RangeError: too hot
  at cell 2, line 2
      throw new RangeError('too hot')
`,
  });
  expect(readFileSync(join(cwd, "a.html"), "utf8")).toBe("earlier");
  expect(existsSync(join(cwd, "course/ran"))).toBe(false);
});

test.for([
  [["run", "course/a.ipynb"], "required option '-o, --out <file>'"],
  [["run", "course/a.ipynb", "--out", "a.pdf"], '--out must end in .html or .ipynb, got "a.pdf"'],
  [["run", "gone.ipynb", "--out", "a.html"], 'Cannot read "gone.ipynb"'],
  [["run", "course/a.ipynb", "--out", "course/a.ipynb/a.html"], "Cannot write"],
  [["rn"], "Did you mean run?"],
])("%j is refused", async ([args, message]) => {
  const { status, stderr } = await hohlraum(args, { cwd: withNotebook(["1"]) });
  expect(status).toBe(1);
  expect(stderr).toContain(message);
});
