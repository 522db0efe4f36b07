// The entry of a Web Worker. It holds parts of the work and answers requests; see compute/parts.ts.
import { hostParts, type Message } from "./compute/parts.js";
import { PART_KINDS } from "./transport/part-kinds.js";

const handle = hostParts(PART_KINDS);

addEventListener("message", ({ data }: MessageEvent<Message>) => {
  const answer = handle(data);
  if (answer) postMessage(answer, { transfer: "moved" in answer ? answer.moved : [] });
});
