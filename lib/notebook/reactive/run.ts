// One run of one cell.
//
// Runs may overlap, and a browser has no AsyncLocalStorage to tell which of them some code belongs to. But compiled
// cells pass through `resume` after every `await`, and the library does so after its pauses. That keeps `Run.current`.
import type { Progress } from "../../core/job.js";
import type { Setting } from "../../display/controls.js";
import type { Host } from "../../display/protocol.js";
import { bundleOf, checkBundle } from "../cells/bundle.js";
import type { CellServices, CompiledCell, Linker } from "../cells/compile.js";
import { interruption } from "../cells/context.js";
import { bindingsOf, type Scope } from "../cells/imports.js";
import { cellFilename } from "../cells/traceback.js";
import { META, type Modules } from "./modules.js";
import { Outputs } from "./outputs.js";

export interface Commission {
  /** The cell's place in the notebook, and a number that names its code in stack traces. */
  readonly number: number;
  readonly serial: number;
  readonly settings: ReadonlyMap<string, Setting>;
  readonly followsInput: boolean;
  readonly width: number | undefined;
  readonly modules: Modules;
  /** It has new outputs, or has made progress. */
  readonly onChange: () => void;
  /** A file that it has read has been written since. */
  readonly onOutdated: () => void;
}

export class Run implements CellServices<Run | undefined> {
  static current: Run | undefined;

  readonly commission: Commission;
  readonly outputs: Outputs;
  readonly host: Host;
  readonly meta = META;
  readonly flag = new Int32Array(1);
  line = 1;
  progress: Progress | undefined;
  readonly #cancellation = new AbortController();
  readonly #getters = new Map<string, () => unknown>();
  readonly #displays: Promise<void>[] = [];
  #hasEnded = false;

  constructor(commission: Commission) {
    this.commission = commission;
    const outputs = (this.outputs = new Outputs(commission.onChange));
    this.host = {
      show(bundle) {
        const replace = outputs.show(checkBundle(bundle));
        return (replacement) => replace(checkBundle(replacement));
      },
      record: (provenance) => outputs.record(provenance),
      reactive: {
        signal: this.signal,
        followsInput: commission.followsInput,
        width: commission.width,
        control: (control) => outputs.control(control, commission.settings),
        progress: (now) => {
          this.progress = now;
          commission.onChange();
        },
        resume: () => void (Run.current = this),
      },
    };
  }

  get signal(): AbortSignal {
    return this.#cancellation.signal;
  }

  get hasEnded(): boolean {
    return this.#hasEnded;
  }

  /** Gives the values of the names that the cell declares. `inputs` are those that it takes from other cells. */
  async execute({ code, imports }: CompiledCell, inputs: Scope): Promise<Scope> {
    try {
      const imported: Scope = {};
      for (const statement of imports) {
        this.line = statement.line;
        Object.assign(imported, bindingsOf(statement, this.commission.modules.import(statement.specifier)));
      }
      Run.current = this;
      const body = link(code, { ...NODE_GLOBALS, ...TIMERS, ...inputs }, this.commission.serial);
      const [last] = this.resume(this, await body(this, this.commission.modules.require)(imported)) ?? [];
      if (last !== undefined) this.display(last);
      await Promise.all(this.#displays);
      return Object.fromEntries([...this.#getters].map(([name, get]) => [name, get()]));
    } finally {
      this.#hasEnded = true;
    }
  }

  /** Ends its work and its timers. The functions of a run that has ended may still be in use, so their loops go on. */
  cancel(): void {
    if (!this.#hasEnded) this.flag[0] = 1;
    this.#cancellation.abort();
  }

  display(value: unknown): void {
    const bundle = bundleOf(value);
    if (!(bundle instanceof Promise)) return void this.outputs.show(bundle);
    // A blank output holds the place of one that is not ready.
    const shown = bundle.then(this.outputs.show({ "text/plain": "" }));
    shown.catch(() => undefined);
    this.#displays.push(shown);
  }

  async load(specifier: string): Promise<object> {
    return Promise.resolve(this.commission.modules.import(specifier));
  }

  share(name: string, get: () => unknown): void {
    this.#getters.set(name, get);
  }

  halt(): never {
    throw interruption();
  }

  get mark(): Run | undefined {
    return Run.current;
  }

  resume<Value>(run: Run | undefined, value: Value): Value {
    Run.current = run;
    return run?.signal.aborted ? this.halt() : value;
  }
}

/** Puts names around a cell's code, on its first line, so that stack traces count lines as the reader does. */
function link(code: string, names: Scope, serial: number): Linker {
  const body = code.replace(/^"use strict";/, "$& return");
  const source = `(function (${Object.keys(names).join(", ")}) { ${body} })\n//# sourceURL=${cellFilename(serial)}`;
  return ((0, eval)(source) as (...values: unknown[]) => Linker)(...Object.values(names));
}

type Timer = (act: (...args: unknown[]) => void, milliseconds?: number, ...args: unknown[]) => unknown;

/** A timer that belongs to the run that sets it, and ends with it. */
function owned(set: Timer): Timer {
  return (act, milliseconds, ...args) => {
    const run = Run.current;
    const timer = set(() => {
      if (run?.signal.aborted) {
        clearInterval(timer as number);
        return;
      }
      Run.current = run;
      act(...args);
    }, milliseconds);
    return timer;
  };
}

/** An export is rehearsed in Node. What a cell found only there would fail first in the reader's hands. */
const NODE_GLOBALS = { process: undefined, Buffer: undefined, global: undefined, setImmediate: undefined };

const TIMERS = { setTimeout: owned(setTimeout), setInterval: owned(setInterval) };
