// The entry of the kernel's second thread, which answers Jupyter's requests.
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { MANIFEST } from "../lib/notebook/package.js";
import { Checker } from "./checker.js";
import { Executor } from "./executor.js";
import type { ServerData } from "./messages.js";
import { Publisher } from "./publisher.js";
import { type Connection, PROTOCOL_VERSION, type Request, Wire } from "./wire.js";

/** Milliseconds for the rest of a "Run all" to arrive, when its first cell fails at once. */
const ARRIVAL_TIME = 50;

const { connectionFile, flag } = workerData as ServerData;
const checker = new Checker();
const wire = new Wire(JSON.parse(readFileSync(connectionFile, "utf8")) as Connection);
const executor = new Executor(parentPort as MessagePort, flag, checker, new Publisher(wire));

/** The shell's unanswered requests, and those of them that a failure has cancelled. */
const waiting = new Set<Request>();
const cancelled = new WeakSet<Request>();
let queue = Promise.resolve();

const HANDLERS: Partial<Record<string, (request: Request) => object | Promise<object>>> = {
  kernel_info_request: describeKernel,
  execute_request: execute,
  complete_request: ({ content }) => checker.complete(content.code ?? "", content.cursor_pos ?? 0),
  inspect_request: ({ content }) => checker.inspect(content.code ?? "", content.cursor_pos ?? 0),
  is_complete_request: ({ content }) => checker.isComplete(content.code ?? ""),
  comm_info_request: () => ({ comms: {} }),
  history_request: () => ({ history: [] }),
  interrupt_request: interrupt,
  shutdown_request: ({ content }) => ({ restart: content.restart ?? false }),
};

function describeKernel(): object {
  return {
    protocol_version: PROTOCOL_VERSION,
    implementation: "hohlraum",
    implementation_version: MANIFEST.version,
    banner: `Hohlraum ${MANIFEST.version}: TypeScript ${checker.typescriptVersion} on Node ${process.versions.node}`,
    language_info: {
      name: "typescript",
      version: checker.typescriptVersion,
      mimetype: "text/typescript",
      file_extension: ".ts",
      // JupyterLab reads `mode`, and the classic notebook the other two.
      codemirror_mode: { mode: "typescript", name: "javascript", typescript: true },
    },
  };
}

async function execute(request: Request): Promise<object> {
  if (cancelled.has(request)) return { status: "aborted" };
  const reply = await executor.execute(request);
  const { silent = false, stop_on_error = true } = request.content;
  if (reply.status === "error" && stop_on_error && !silent) {
    await sleep(ARRIVAL_TIME);
    for (const queued of waiting) cancelled.add(queued);
  }
  return reply;
}

function interrupt(): object {
  executor.interrupt();
  return {};
}

async function answer(request: Request): Promise<void> {
  const type = request.header.msg_type;
  wire.publish(request, "status", { execution_state: "busy" });
  try {
    const handler = HANDLERS[type];
    if (handler) wire.reply(request, { status: "ok", ...(await handler(request)) });
  } catch (thrown) {
    const { name: ename, message: evalue, stack = "" } = thrown as Error;
    const error = { ename, evalue, traceback: stack.split("\n") };
    if (type === "execute_request") wire.publish(request, "error", error);
    wire.reply(request, { status: "error", ...error });
  }
  wire.publish(request, "status", { execution_state: "idle" });
  if (type === "shutdown_request") await shutDown();
}

function receive(request: Request): void {
  if (request.channel === "control") return void answer(request);
  waiting.add(request);
  queue = queue.then(() => answer(request)).finally(() => waiting.delete(request));
}

async function shutDown(): Promise<void> {
  executor.interrupt();
  checker.close();
  await wire.close();
  executor.exit();
}

/** A Jupyter that is killed sends no request to shut down, and its kernels get another parent. */
function leaveWithJupyter(): void {
  const parent = process.ppid;
  if (String(parent) !== process.env.JPY_PARENT_PID) return;
  setInterval(() => {
    if (process.ppid !== parent) process.kill(process.pid);
  }, 1000);
}

leaveWithJupyter();
await wire.listen(receive);
