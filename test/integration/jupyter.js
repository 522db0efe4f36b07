// Runs cells and notebooks under real Jupyter, with our kernel ("hohlraum") or with stock tslab ("tslab").
// Kernels are registered in a temporary folder, so call these functions inside a test.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { COMMAND, ROOT, spawned, temporaryFolder } from "../notebook/notebooks.js";

export { textOf } from "../notebook/notebooks.js";

const MODULES = ["jupyter_client", "nbconvert", "jupyter_kernel_test", "notebook"];
let foundPython;

/** The first Python with Jupyter's modules: `$PYTHON`, or one on the PATH. */
function findPython() {
  const names = process.platform === "win32" ? ["python.exe"] : ["python3", "python"];
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  const probe = `import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, ${JSON.stringify(MODULES)})))`;
  foundPython ??= [process.env.PYTHON, ...onPath].find((path) => path && spawnSync(path, ["-c", probe]).status === 0);
  if (!foundPython) throw new Error(`No Python has ${MODULES.join(", ")}. Install them, or set PYTHON.`);
  return foundPython;
}

async function succeed(program, args, options) {
  const run = await spawned(program, args, options);
  if (run.status !== 0) throw new Error(`${args.join(" ")} ended with ${run.status}:\n${run.stderr}`);
  return run;
}

/** An environment with both kernels registered, ours by `command`. */
async function withKernels(command) {
  const argv = [process.execPath, join(ROOT, "node_modules/tslab/bin/tslab"), "kernel", "--config-path"];
  const tslab = { argv: [...argv, "{connection_file}"], display_name: "tslab", language: "typescript" };
  const prefix = temporaryFolder({ "share/jupyter/kernels/tslab/kernel.json": JSON.stringify(tslab) });
  await succeed(process.execPath, [command, "kernel", "install", "--prefix", prefix]);
  const data = join(prefix, "share", "jupyter");
  return { ...process.env, JUPYTER_PATH: data, JUPYTER_DATA_DIR: data, JUPYTER_CONFIG_DIR: prefix };
}

/** Runs Python with both kernels. Throws with its log if it fails. */
export async function python(args, { cwd = ROOT, command = COMMAND } = {}) {
  return succeed(findPython(), args, { cwd, env: await withKernels(command) });
}

/** Starts Jupyter Notebook in a folder for the length of the test, and gives its address with the token. */
export async function notebookServer(cwd) {
  const flags = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=28888", "--port-retries=200"];
  const options = { cwd, env: await withKernels(COMMAND), stdio: ["ignore", "ignore", "pipe"] };
  const server = spawn(findPython(), ["-m", "notebook", ...flags], options);
  onTestFinished(async () => {
    if (server.kill()) await once(server, "exit");
  });
  let log = "";
  return new Promise((resolve, reject) => {
    server.on("exit", () => reject(new Error(`Jupyter Notebook has ended:\n${log}`)));
    server.stderr.on("data", (text) => {
      const address = /http:\S+token=\w+(?=\s)/.exec((log += text));
      if (address) resolve(new URL(address[0]));
    });
  });
}

/**
 * Runs cells in a fresh kernel, going on after errors. A cell is its source, or `{ source, interruptOn, signal }` to
 * interrupt it once its output holds the text `interruptOn`: as Jupyter would, or with `signal` by a bare SIGINT.
 * With `queued`, all are sent at once, as by "Run all".
 *
 * Gives `{ status, outputs, messages }` for each: the outputs as a notebook stores them, and the messages as sent.
 */
export async function executeCells(cells, { kernel = "hohlraum", queued = false, ...options } = {}) {
  const job = { cells: cells.map((cell) => (typeof cell === "string" ? { source: cell } : cell)), queued };
  const folder = temporaryFolder({ "job.json": JSON.stringify(job) });
  const driver = fileURLToPath(new URL("drive.py", import.meta.url));
  await python([driver, kernel, join(folder, "job.json"), join(folder, "results.json")], options);
  const results = JSON.parse(readFileSync(join(folder, "results.json"), "utf8"));
  return results.map((result) => ({ ...result, outputs: outputsOf(result.messages) }));
}

/** Runs a notebook file with `nbconvert --execute`, in its own folder, and gives the executed notebook. */
export async function executeNotebook(path, { kernel = "hohlraum", ...options } = {}) {
  const folder = temporaryFolder();
  const flags = ["--to=notebook", "--execute", `--ExecutePreprocessor.kernel_name=${kernel}`];
  await python(["-m", "nbconvert", ...flags, `--output-dir=${folder}`, "--output=out", path], options);
  return JSON.parse(readFileSync(join(folder, "out.ipynb"), "utf8"), joinStoredLines);
}

/** nbconvert stores text as lists of lines. */
function joinStoredLines(key, value) {
  return Array.isArray(value) && /^(source$|text$|text\/|image\/)/.test(key) ? value.join("") : value;
}

function outputsOf(messages) {
  const outputs = [];
  const displays = new Map();
  for (const { type, transient, ...content } of messages) {
    const last = outputs.at(-1);
    if (type === "update_display_data") Object.assign(displays.get(transient.display_id) ?? {}, content);
    else if (type === "stream" && last?.name === content.name) last.text += content.text;
    else outputs.push({ output_type: type, ...content });
    if (type === "display_data") displays.set(transient?.display_id, outputs.at(-1));
  }
  return outputs;
}
