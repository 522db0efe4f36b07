// Makes notebooks in temporary folders, and runs the built command on them.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const COMMAND = join(ROOT, "dist", "cli.js");

/** A folder that holds `files` (contents by relative path), and is removed when the test ends. */
export function temporaryFolder(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "hohlraum-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const markdown = (source, rest) => ({ cell_type: "markdown", metadata: {}, source, ...rest });

export function code(source, metadata = {}) {
  return { cell_type: "code", execution_count: null, metadata, outputs: [], source };
}

/** A cell whose error does not stop the run. */
export const failing = (source) => code(source, { tags: ["raises-exception"] });

/** A notebook of `cells`, in which a string stands for a code cell. */
export function notebookOf(cells, metadata = {}) {
  const full = cells.map((cell, index) => ({ id: `cell-${index}`, ...(typeof cell === "string" ? code(cell) : cell) }));
  return { cells: full, metadata, nbformat: 4, nbformat_minor: 5 };
}

/** Runs a program to its end. Gives `{ status, stdout, stderr }`, whatever the status. */
export function spawned(program, args, options) {
  return new Promise((resolve) => {
    execFile(program, args, { maxBuffer: Infinity, ...options }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}

export const hohlraum = (args, options) => spawned(process.execPath, [COMMAND, ...args], options);

/** Runs `cells` with `hohlraum run` beside `files`, and gives the text of what it wrote. */
export async function runTo(out, cells, files) {
  const cwd = temporaryFolder({ "in.ipynb": JSON.stringify(notebookOf(cells)), ...files });
  const { status, stderr } = await hohlraum(["run", "in.ipynb", "--out", out], { cwd });
  if (status !== 0) throw new Error(stderr);
  return readFileSync(join(cwd, out), "utf8");
}

/** The outputs of each cell under `hohlraum run`. */
export async function runCells(cells, files) {
  return JSON.parse(await runTo("out.ipynb", cells, files)).cells.map(({ outputs }) => outputs);
}

/** A cell's outputs as plain text, with an error as "name: message". */
export function textOf(outputs) {
  return outputs.map(({ text, data, ename, evalue }) => text ?? data?.["text/plain"] ?? `${ename}: ${evalue}`).join("");
}

/** Starts `hohlraum serve` for the length of the test, and gives the address that it prints. */
export async function serving(path) {
  const server = spawn(process.execPath, [COMMAND, "serve", path], { stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(() => void server.kill());
  const [line] = await once(createInterface(server.stdout), "line");
  return new URL(/http\S+/.exec(line)[0]);
}
