// The entry of a worker thread. It holds parts of the work and answers requests; see compute/parts.ts.
import { parentPort } from "node:worker_threads";
import { hostParts, type Message } from "./compute/parts.js";
import { rayPart } from "./transport/monte-carlo/ray-part.js";
import { factorPart } from "./transport/zonal/exact-factors.js";
import { trackPart } from "./transport/zonal/track-part.js";

const handle = hostParts([factorPart, trackPart, rayPart]);

parentPort?.on("message", (message: Message) => {
  const answer = handle(message);
  if (answer) parentPort?.postMessage(answer, "moved" in answer ? answer.moved : []);
});
