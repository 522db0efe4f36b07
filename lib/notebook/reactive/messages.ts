// What a page and its engine say to each other. The engine is a Web Worker that runs all the cells, so that the page's
// own thread has nothing to do but draw.
import type { Progress } from "../../core/job.js";
import type { Control, Setting } from "../../display/controls.js";
import type { CompiledCell } from "../cells/compile.js";
import type { ErrorReport } from "../format.js";

/** A code cell. It is compiled in Node, so that no page carries a compiler. */
export type PreparedCell = {
  readonly id: string;
  /** Its place among all the cells, counted from 1. */
  readonly number: number;
  readonly source: string;
  /** A cell runs again when this changes. */
  readonly revision?: number;
  readonly isStopped?: boolean;
} & ({ readonly compiled: CompiledCell; fault?: never } | { readonly fault: ErrorReport; compiled?: never });

/**
 * What can be asked about a path in the notebook's folder: whether it is a "file" or a "folder", a folder's names as
 * JSON, a file's bytes, or a file of code as CommonJS.
 */
export const QUESTIONS = ["kind", "names", "bytes", "module"] as const;
export type Question = (typeof QUESTIONS)[number];

/** Gives undefined where there is no such thing, and throws where it may not say. */
export type Disk = (question: Question, path: string) => Uint8Array | undefined;

/** A server's address for questions, or the answers that a page carries, in base64 by "question path". */
export type FolderAccess = { readonly address: string } | { readonly carried: Readonly<Record<string, string>> };

export interface Move {
  readonly cell: string;
  readonly key: string;
  readonly setting: Setting;
}

export type ToEngine =
  /** The first message. There are moves already if this engine takes the place of another. */
  | {
      readonly type: "open";
      folder: FolderAccess;
      cells: readonly PreparedCell[];
      moves: readonly Move[];
      width: number;
    }
  /** All the code cells. Those that are unchanged do not run again. */
  | { readonly type: "cells"; readonly cells: readonly PreparedCell[] }
  | ({ readonly type: "move" } & Move);

export type LiveOutput =
  | { readonly html: string }
  | { readonly key: string; readonly control: Control }
  | { readonly name: string; readonly download: Blob };

/** A cell is `waiting` for its turn or for those that it depends on, and `blocked` if one of them has failed. */
export type CellState = "waiting" | "running" | "done" | "failed" | "blocked";

export const isBusy = (state: string | undefined): boolean => state === "waiting" || state === "running";

export interface CellNews {
  readonly type: "cell";
  readonly cell: string;
  readonly state: CellState;
  /** All that this run has shown so far. Without it, what the page shows stays. */
  readonly outputs?: readonly LiveOutput[];
  readonly error?: ErrorReport;
  readonly progress?: Progress;
}

export type FromEngine =
  | CellNews
  /** The answer to each message, as it takes effect. An engine that gives none is stuck, and can only be replaced. */
  | { readonly type: "heard" }
  /** No cell is waiting or running. */
  | { readonly type: "idle" };
