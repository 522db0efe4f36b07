// How values and notebook hosts find each other. The symbols are registered by name, so the library, the kernel and
// the runner need not share a copy of this module.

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

/** What a notebook offers to the code in its cells. */
export interface Host {
  /** Adds an output to the running cell, and returns a function that replaces it. An empty text hides the output. */
  show(bundle: MimeBundle): (replacement: MimeBundle) => void;
}
