// In a browser a thread is a Web Worker. Its script travels inside the library, so a page needs no second file, and
// works from a disk.
import { HohlraumError } from "../core/errors.js";
import { lazy } from "../core/lazy.js";
import type { Answer, Thread, ThreadListener } from "./parts.js";

/** The bundle of lib/worker.browser.ts, which the build puts here. */
declare const THREAD_SCRIPT: string | undefined;

const script = typeof THREAD_SCRIPT === "string" ? THREAD_SCRIPT : "";
const address = lazy(() => URL.createObjectURL(new Blob([script], { type: "text/javascript" })));

export const availableThreads = (): number =>
  script && typeof Worker === "function" ? navigator.hardwareConcurrency || 1 : 0;

/** A page's own thread draws it, so even work for one thread goes to another. */
export const mustStayFree = (): boolean => typeof document === "object" && availableThreads() > 0;

/** In bytes. A page cannot ask, and browsers give it about this much. */
export const machineMemory = (): number => 4e9;

export function startThread(listener: ThreadListener): Thread {
  const worker = new Worker(address(), { name: "hohlraum" });
  worker.onmessage = ({ data }: MessageEvent<Answer>) => listener.onAnswer(data);
  worker.onerror = (event) => {
    event.preventDefault();
    const remedy =
      'If the page has a Content-Security-Policy, allow "worker-src blob:" and "script-src \'wasm-unsafe-eval\'".';
    listener.onFailure(
      new HohlraumError("unsupported", `A Web Worker failed (${event.message || "it could not start"}). ${remedy}`),
    );
  };
  return {
    post: (message) => worker.postMessage(message),
    setBusy: () => undefined,
    end: () => worker.terminate(),
    after: setTimer,
  };
}

function setTimer(milliseconds: number, act: () => void): () => void {
  const timer = setTimeout(act, milliseconds);
  return () => clearTimeout(timer);
}
