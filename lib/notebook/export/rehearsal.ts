// Runs a notebook as its page will, to find its faults, its first outputs, and the files that it reads.
import { Worker } from "node:worker_threads";
import { HohlraumError } from "../../core/errors.js";
import { isBusy, type CellNews } from "../reactive/messages.js";
import type { Remark, Script } from "./rehearsal-thread.js";

export interface Rehearsal {
  /** How each cell ended, by its id. */
  readonly ends: ReadonlyMap<string, CellNews>;
  /** What the folder was asked, with its answers in base64. */
  readonly answers: Readonly<Record<string, string>>;
}

export async function rehearse(script: Script): Promise<Rehearsal> {
  const thread = new Worker(new URL("rehearsal.js", import.meta.url), { workerData: script });
  const ends = new Map<string, CellNews>();
  const answers: Record<string, string> = {};
  try {
    await new Promise<void>((finish, fail) => {
      thread.on("message", (remark: Remark) => {
        if (remark.type === "idle") finish();
        if (remark.type === "read") answers[remark.key] = remark.answer;
        if (remark.type === "cell") {
          ends.set(remark.cell, { ...remark, outputs: remark.outputs ?? ends.get(remark.cell)?.outputs });
        }
      });
      thread.on("error", fail).on("exit", () => fail(stalled(script, ends)));
    });
    return { ends, answers };
  } finally {
    await thread.terminate();
  }
}

function stalled({ path, cells }: Script, ends: Rehearsal["ends"]): HohlraumError {
  const stuck =
    cells.find(({ id }) => ends.get(id)?.state === "running") ?? cells.find(({ id }) => isBusy(ends.get(id)?.state));
  const fault = "awaits a promise that nothing is left to settle";
  return new HohlraumError("cell-failed", `Cell ${stuck?.number ?? 1} of "${path}" ${fault}. Mend it.`);
}
