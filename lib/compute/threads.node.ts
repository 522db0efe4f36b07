import { existsSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { Worker } from "node:worker_threads";
import { lazy } from "../core/lazy.js";
import type { Answer, Thread, ThreadListener } from "./parts.js";

const ENTRY = new URL("./worker.js", import.meta.url);

/** How many threads the machine can run at once; 0 if none can be started, as in a bundle without the worker's file. */
export const availableThreads: () => number = lazy(() => (existsSync(ENTRY) ? availableParallelism() : 0));

export const mustStayFree = (): boolean => false;

/** In bytes. A container may have less than its host. */
export const machineMemory = (): number => Math.min(totalmem(), process.constrainedMemory() || Infinity);

export function startThread(listener: ThreadListener): Thread {
  // Flags such as --input-type describe the user's script, and would stop the worker's own from loading.
  const worker = new Worker(ENTRY, { execArgv: [] });
  worker.on("message", (answer: Answer) => listener.onAnswer(answer));
  worker.on("error", (error) => listener.onFailure(error));
  worker.on("exit", (code) => listener.onFailure(new Error(`A worker thread stopped with code ${code}.`)));
  return {
    end: () => void worker.terminate(),
    after(milliseconds, act) {
      const timer = setTimeout(act, milliseconds).unref();
      return () => clearTimeout(timer);
    },
    post: (message) => worker.postMessage(message),
    setBusy: (isBusy) => (isBusy ? worker.ref() : worker.unref()),
  };
}
