// The thread in which a page's own engine runs a notebook before it is exported. The engine takes over the globals.
import { runInThisContext } from "node:vm";
import { parentPort, workerData } from "node:worker_threads";
import { toBase64 } from "../../core/base64.js";
import { folderOf } from "../folder.js";
import { engineScript } from "../prepare.js";
import type { Disk, FromEngine, PreparedCell } from "../reactive/messages.js";

export interface Script {
  readonly path: string;
  readonly cells: readonly PreparedCell[];
}

/** The engine's messages, and each answer that it has had from the notebook's folder. */
export type Remark = FromEngine | { readonly type: "read"; readonly key: string; readonly answer: string };

interface Engine {
  startEngine(
    disk: Disk,
    remedy: string,
    post: (message: FromEngine) => void,
  ): { open(cells: Script["cells"], moves: []): void };
  reportStray: (error: unknown) => void;
}

const { path, cells } = workerData as Script;
const post = (remark: Remark): void => parentPort?.postMessage(remark);
const folder = folderOf(path);

const disk: Disk = (question, file) => {
  const answer = folder(question, file);
  if (answer) post({ type: "read", key: `${question} ${file}`, answer: toBase64(answer) });
  return answer;
};

const engine = runInThisContext(`(() => { ${engineScript(true)}; return engine; })()`) as Engine;
process.on("uncaughtException", engine.reportStray).on("unhandledRejection", engine.reportStray);
engine.startEngine(disk, "Check the path.", post).open(cells, []);
