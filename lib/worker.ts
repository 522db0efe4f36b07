// The entry of a worker thread. It holds parts of the work and answers requests; see compute/parts.ts.
import { parentPort } from "node:worker_threads";
import { hostParts, type Message } from "./compute/parts.js";
import { PART_KINDS } from "./transport/part-kinds.js";

const handle = hostParts(PART_KINDS);

parentPort?.on("message", (message: Message) => {
  const answer = handle(message);
  if (answer) parentPort?.postMessage(answer, "moved" in answer ? answer.moved : []);
});
