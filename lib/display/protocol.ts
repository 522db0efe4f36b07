// How values and notebook hosts find each other. The symbols are registered by name, so the library, the kernel and
// the runner need not share a copy of this module.
import type { Warning } from "../core/errors.js";
import type { Progress } from "../core/job.js";
import type { Control, Setting } from "./controls.js";

/** One value in several media types, as in Jupyter's `display_data` message. */
export interface MimeBundle {
  "text/plain": string;
  "text/html"?: string;
  "image/svg+xml"?: string;
}

/** The method that gives a value's {@link MimeBundle}. Deno's kernel looks for the same symbol. */
export const DISPLAY: unique symbol = Symbol.for("Jupyter.display");

/** The property of `globalThis` under which a notebook host offers its {@link Host}. */
export const HOST: unique symbol = Symbol.for("hohlraum.host");

/** What a notebook offers to the code in its cells. Ask for it before the first `await`, while the cell is known. */
export interface Host {
  /** Adds an output to the running cell, and returns a function that replaces it. An empty text hides the output. */
  show(bundle: MimeBundle): (replacement: MimeBundle) => void;
  /** Notes how one of the cell's results was made. */
  record?(provenance: Provenance): void;
  readonly reactive?: ReactiveHost;
}

/** What a reactive page offers besides. Each run of a cell has its own. */
export interface ReactiveHost {
  /** Fires when the run is out of date. */
  readonly signal: AbortSignal;
  /** Whether the cell runs because an input has moved. It is then likely to run again soon, with little changed. */
  readonly followsInput: boolean;
  /** The pixels that an output may fill, if the page says. */
  readonly width: number | undefined;
  /** Adds a control to the cell, and gives where the reader has set it. */
  control(control: Control): Setting;
  /** Without an argument, it says that the work has ended. */
  progress(now?: Progress): void;
  /** Makes this the running cell again, after a pause in which another may have run. */
  resume(): void;
}

/** What it takes to get a result again. */
export interface Provenance {
  /** Such as "Steady state". */
  readonly subject: string;
  /** Of the library. */
  readonly version: string;
  readonly method: string;
  /** Of the mesh, the trace and the solver, as they were used. A method that samples has its seed among them. */
  readonly settings: Readonly<Record<string, number | string>>;
  /** A cell may show a figure or a number without the result that has these. */
  readonly warnings: readonly Warning[];
}
