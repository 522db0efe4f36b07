// In a browser all work runs on the page's own thread, which pauses often enough to keep the page alive.
import { HohlraumError } from "../core/errors.js";
import type { Thread, ThreadListener } from "./parts.js";

export const availableThreads = (): number => 0;

/** In bytes. A page cannot ask, and browsers give it about this much. */
export const machineMemory = (): number => 4e9;

export const startThread: (listener: ThreadListener) => Thread = () => {
  throw new HohlraumError("unsupported", "Threads need Node.js. Leave out the option threads.");
};
