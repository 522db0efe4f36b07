import { dirname, resolve } from "node:path";
import { HohlraumError } from "../core/errors.js";
import { override } from "./cells/globals.js";
import { Session } from "./cells/session.js";
import type { Cell, ErrorReport, Execution, Executions, Notebook } from "./format.js";
import { Recorder, tidy } from "./recorder.js";
import { hasTag, isToRun, sourceOf } from "./source.js";

/** Runs the code cells of the notebook read from `path`, in this process and in the notebook's folder. */
export async function executeNotebook(notebook: Notebook, path: string): Promise<Executions> {
  const recorder = new Recorder();
  const startingFolder = process.cwd();
  process.chdir(dirname(resolve(path)));
  const session = new Session(process.cwd(), recorder);
  const stopWatching = watchProcess(session);
  const executions = new Map<Cell, Execution>();
  try {
    for (const [index, cell] of notebook.cells.entries()) {
      if (cell.cell_type === "code") executions.set(cell, await executeCell(cell, index + 1));
    }
  } finally {
    stopWatching();
    session.close();
    process.chdir(startingFolder);
  }
  for (const execution of executions.values()) execution.outputs = tidy(execution.outputs);
  return executions;

  async function executeCell(cell: Cell, number: number): Promise<Execution> {
    if (!isToRun(cell)) return { execution_count: null, outputs: [] };
    const outcome = await session.run(sourceOf(cell), number);
    if (outcome.error) checkMayFail(cell, number, path, outcome.error);
    return recorder.finish(outcome);
  }
}

export function checkMayFail(cell: Cell, number: number, path: string, { traceback }: ErrorReport): void {
  if (hasTag(cell, "raises-exception")) return;
  throw new HohlraumError("cell-failed", `Cell ${number} of "${path}" failed.\n${traceback.join("\n")}`);
}

/** Makes all that would end the process in the middle of a cell fail that cell. Returns a function that stops it. */
function watchProcess(session: Session): () => void {
  const fail = (error: unknown): void => session.fail(error);
  const stall = (): void => fail(new Error("The cell awaits a promise that nothing is left to settle."));
  const restoreExit = override(process, "exit", () => {
    throw new Error("A cell may not call process.exit(). Throw an error to stop the notebook.");
  });
  process.on("uncaughtException", fail).on("unhandledRejection", fail).on("beforeExit", stall);
  return () => {
    process.off("uncaughtException", fail).off("unhandledRejection", fail).off("beforeExit", stall);
    restoreExit();
  };
}
