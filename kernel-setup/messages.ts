// What the kernel's two threads say to each other.
import type { Outcome } from "../lib/notebook/cells/session.js";
import type { Bundle, StreamName } from "../lib/notebook/format.js";

/** The `workerData` of the server's thread. */
export interface ServerData {
  connectionFile: string;
  /** Raised by the server to stop a busy cell, and lowered by the main thread when it gets to the command. */
  flag: Int32Array;
}

/** From the server to the main thread. */
export type Command = { kind: "run"; source: string; number: number } | { kind: "interrupt" } | { kind: "exit" };

export type CellOutput =
  | { kind: "stream"; name: StreamName; text: string }
  | { kind: "display_data" | "update_display_data"; id: string; data: Bundle };

/** From the main thread to the server. */
export type Report = CellOutput | { kind: "done"; outcome: Outcome };
