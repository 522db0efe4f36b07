import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { userDataFolder } from "../../kernel-setup/install.js";
import { hohlraum, notebookOf, ROOT, spawned, temporaryFolder } from "../notebook/notebooks.js";

test("kernel install --prefix needs nothing on the PATH", async () => {
  const cwd = temporaryFolder();
  const { status } = await hohlraum(["kernel", "install", "--prefix", "env"], { cwd, env: { PATH: "" } });
  expect(status).toBe(0);
  expect(JSON.parse(readFileSync(join(cwd, "env/share/jupyter/kernels/hohlraum/kernel.json"), "utf8"))).toMatchObject({
    argv: [process.execPath, join(ROOT, "dist", "kernel.js"), "{connection_file}"],
    language: "typescript",
  });
});

test("kernel install honours JUPYTER_DATA_DIR", async () => {
  const data = temporaryFolder();
  await hohlraum(["kernel", "install"], { env: { JUPYTER_DATA_DIR: data } });
  expect(existsSync(join(data, "kernels/hohlraum/kernel.json"))).toBe(true);
});

test.for([
  ["linux", {}, "/home/a", "/home/a/.local/share/jupyter"],
  ["linux", { XDG_DATA_HOME: "/data" }, "/home/a", "/data/jupyter"],
  ["darwin", {}, "/Users/a", "/Users/a/Library/Jupyter"],
  ["win32", { APPDATA: "C:\\Roaming" }, "C:\\a", "C:\\Roaming\\jupyter"],
  ["win32", {}, "C:\\a", "C:\\a\\.jupyter\\data"],
])("the user's data folder on %s with %j", ([platform, environment, home, folder]) => {
  expect(userDataFolder(platform, environment, home)).toBe(folder);
});

test("without tslab notebooks run, and the installer says what to install", async () => {
  const cwd = temporaryFolder({ "a.ipynb": JSON.stringify(notebookOf(["1"])) });
  for (const name of ["package.json", "dist"]) cpSync(join(ROOT, name), join(cwd, name), { recursive: true });
  mkdirSync(join(cwd, "node_modules"));
  for (const name of readdirSync(join(ROOT, "node_modules")).filter((name) => !/tslab|hohlraum|^\./.test(name))) {
    symlinkSync(join(ROOT, "node_modules", name), join(cwd, "node_modules", name), "junction");
  }
  const command = (...args) => spawned(process.execPath, ["dist/cli.js", ...args], { cwd, env: {} });
  expect(await command("run", "a.ipynb", "--out", "a.html")).toMatchObject({ status: 0 });
  const { status, stderr } = await command("kernel", "install", "--prefix", ".");
  expect(status).toBe(1);
  expect(stderr).toContain("npm install --save-exact tslab@1.0.22");
  expect(existsSync(join(cwd, "share"))).toBe(false);
});
