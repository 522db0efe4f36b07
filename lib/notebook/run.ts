import { extname, resolve } from "node:path";
import { saveText } from "#files";
import { HohlraumError } from "../core/errors.js";
import { executeNotebook } from "./execute.js";
import { type Executions, type Notebook, readNotebook, writeNotebook } from "./format.js";

/** Runs the notebook at `path`, and writes `out` as an HTML report or an executed notebook, if every cell succeeds. */
export async function runNotebook(path: string, out: string): Promise<void> {
  const extension = extname(out).toLowerCase();
  if (![".html", ".htm", ".ipynb"].includes(extension)) {
    throw new HohlraumError("invalid-option", `--out must end in .html or .ipynb, got "${out}".`);
  }
  const notebook = await readNotebook(path);
  const render = await prepare(notebook, path, extension);
  await saveText(resolve(out), render(await executeNotebook(notebook, path)));
}

async function prepare(notebook: Notebook, path: string, extension: string): Promise<(done: Executions) => string> {
  if (extension === ".ipynb") return (executions) => writeNotebook(notebook, executions);
  const { checkProse, renderReport } = await import("./report/page.js");
  checkProse(notebook, path);
  return (executions) => renderReport(notebook, executions, path);
}
