// The kernel's entry. Cells run here, on the main thread, where signals arrive. The sockets and the type checker have a
// thread of their own, so that output, heartbeats and interrupts get through while a cell computes.
import { randomUUID } from "node:crypto";
import { writeSync } from "node:fs";
import { inspect } from "node:util";
import { Worker } from "node:worker_threads";
import { isInterruption } from "../lib/notebook/cells/context.js";
import { Session, type Sink } from "../lib/notebook/cells/session.js";
import type { Command, Report, ServerData } from "./messages.js";

const flag = new Int32Array(new SharedArrayBuffer(4));
const workerData: ServerData = { connectionFile: process.argv[2], flag };
const server = new Worker(new URL("kernel-server.js", import.meta.url), { workerData, stdout: true, stderr: true });
const report = (message: Report): void => server.postMessage(message);

const sink: Sink = {
  write: (name, text) => report({ kind: "stream", name, text }),
  show(data) {
    const id = randomUUID();
    report({ kind: "display_data", id, data });
    return (replacement) => report({ kind: "update_display_data", id, data: replacement });
  },
};
const session = new Session(process.cwd(), sink, flag);

function obey(command: Command): void {
  if (command.kind === "exit") process.exit();
  if (command.kind === "run") {
    void session.run(command.source, command.number).then((outcome) => report({ kind: "done", outcome }));
  } else {
    Atomics.store(flag, 0, 0);
    // The library listens for this too, and stops its threads.
    process.emit("SIGINT", "SIGINT");
  }
}

/** An error that no cell awaits is worth a line, but not the loss of every variable. */
function reportStray(error: unknown): void {
  if (isInterruption(error)) return;
  sink.write("stderr", `Uncaught ${error instanceof Error ? String(error) : inspect(error)}\n`);
}

/** Writes to Jupyter's log, past the capture of the cells' output. */
function log(text: Buffer | string): void {
  writeSync(2, text.toString());
}

process.on("SIGINT", () => session.interrupt());
process.on("uncaughtException", reportStray).on("unhandledRejection", reportStray);
server.stdout.on("data", log);
server.stderr.on("data", log);
server.on("message", obey).on("error", (error) => {
  log(`The hohlraum kernel stopped. ${error.name === "HohlraumError" ? error.message : inspect(error)}\n`);
  process.exit(1);
});
