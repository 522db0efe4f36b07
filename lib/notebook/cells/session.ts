import { setImmediate } from "node:timers/promises";
import { createContext, runInContext, runInThisContext } from "node:vm";
import { HOST, type Host, type Provenance } from "../../display/protocol.js";
import type { Bundle, ErrorReport, StreamName } from "../format.js";
import { bundleOf, checkBundle } from "./bundle.js";
import { compileCell, type Import, type Linker } from "./compile.js";
import { CellContext, interruption, isInterruption, type Surroundings } from "./context.js";
import { captureOutput, override } from "./globals.js";
import { bindingsOf, type Scope } from "./imports.js";
import { Modules } from "./modules.js";
import { cellFilename, reportError, type Listing } from "./traceback.js";

/** Where the outputs of cells go. */
export interface Sink {
  write(name: StreamName, text: string): void;
  /** Adds an output, and returns a function that replaces it. */
  show(bundle: Bundle): (replacement: Bundle) => void;
  record?(provenance: Provenance): void;
}

/** How a cell ended: with an error, with a value to show, or with neither. */
export interface Outcome {
  error?: ErrorReport;
  result?: Bundle;
}

/**
 * Runs the cells of one notebook, one at a time, for both the kernel and the runner. Until it is closed it owns the
 * process's console, and offers the global `display` and the {@link Host}.
 */
export class Session {
  readonly #sink: Sink;
  readonly #surroundings: Surroundings;
  readonly #sources = new Map<number, Listing>();
  readonly #restorers: (() => void)[];
  readonly #launcher = createContext();
  readonly #displays: Promise<void>[] = [];
  #running?: { context: CellContext; fail: (error: unknown) => void };

  /** Imports start from `folder`. Raising `flag`, from any thread, stops the loops of cells. */
  constructor(folder: string, sink: Sink, flag: Int32Array = new Int32Array(1)) {
    this.#sink = sink;
    this.#surroundings = { scope: Object.create(null) as Scope, modules: new Modules(folder), flag, interrupts: 0 };
    const host: Host = {
      show: (bundle) => {
        const replace = sink.show(checkBundle(bundle));
        return (replacement) => replace(checkBundle(replacement));
      },
      record: (provenance) => sink.record?.(provenance),
    };
    this.#restorers = [
      ...captureOutput((name, text) => sink.write(name, text)),
      override(globalThis, HOST, host),
      override(globalThis, "display", (value: unknown) => this.#display(value)),
    ];
  }

  /** Runs a cell, which tracebacks call by its `number`. A cell that fails declares nothing. */
  async run(source: string, number: number): Promise<Outcome> {
    this.#sources.set(number, { number, source });
    const context = new CellContext(this.#surroundings);
    try {
      return await new Promise<Outcome>((resolve, fail) => {
        this.#running = { context, fail };
        this.#evaluate(source, number, context).then(resolve, fail);
      });
    } catch (thrown) {
      const error = isBreak(thrown) ? interruption() : thrown;
      if (isInterruption(error)) this.interrupt();
      context.withdraw();
      return { error: reportError(error, { cell: number, line: context.line }, this.#sources) };
    } finally {
      this.#running = undefined;
      this.#displays.length = 0;
    }
  }

  /** Ends the running cell, if there is one, with `error`. */
  fail(error: unknown): void {
    this.#running?.context.abandon();
    this.#running?.fail(error);
  }

  /** Ends the running cell, if there is one, and all code of cells that is waiting. */
  interrupt(): void {
    if (!this.#running) return;
    this.#surroundings.interrupts++;
    this.fail(interruption());
  }

  close(): void {
    for (const restore of this.#restorers) restore();
  }

  async #evaluate(source: string, number: number, context: CellContext): Promise<Outcome> {
    const { scope, modules } = this.#surroundings;
    const { code, imports } = compileCell(source, (name) => name in scope);
    const link = runInThisContext(code, cellFilename(number)) as Linker;
    const imported: Scope = Object.create(null) as Scope;
    for (const statement of imports) Object.assign(imported, await bindImport(statement, context));

    const [value] = (await this.#launch(() => link(context, modules.requireFrom())(imported))) ?? [];
    const result = value === undefined ? undefined : await bundleOf(value);
    await Promise.all(this.#displays);
    // Node reports an unhandled rejection once its queues are empty, and the report belongs to this cell.
    await setImmediate();
    return { result };
  }

  /** Up to its first `await`, SIGINT can break into a cell even where it runs code that is not its own. */
  #launch<Value>(start: () => Value): Value {
    this.#launcher.start = start;
    return runInContext("start()", this.#launcher, { breakOnSigint: true, displayErrors: false }) as Value;
  }

  #display(value: unknown): void {
    const bundle = bundleOf(value);
    if (!(bundle instanceof Promise)) return void this.#sink.show(bundle);
    // A blank output holds the place of one that is not ready.
    const shown = bundle.then(this.#sink.show({ "text/plain": "" }));
    const running = this.#running;
    if (running) this.#displays.push(shown.catch(running.fail));
  }
}

/** Loads a module, and shares and returns the names that a statement takes from it. */
async function bindImport(statement: Import, context: CellContext): Promise<Scope> {
  context.line = statement.line;
  const imported = bindingsOf(statement, context.resume(context.mark, await context.load(statement.specifier)));
  for (const name of Object.keys(imported)) context.share(name, () => imported[name]);
  return imported;
}

function isBreak(thrown: unknown): boolean {
  return (thrown as NodeJS.ErrnoException | null | undefined)?.code === "ERR_SCRIPT_EXECUTION_INTERRUPTED";
}
