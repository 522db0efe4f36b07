// A cell as a variable of the dataflow graph. The runtime says when the cell may be out of date; the cell knows
// whether it is, since it compares its inputs with those of its last run. So of two sliders in one cell, each reruns
// only what uses it.
import type { Module, Variable } from "@observablehq/runtime";
import type { Setting } from "../../display/controls.js";
import type { CompiledCell } from "../cells/compile.js";
import type { Scope } from "../cells/imports.js";
import { reportError, type Listing } from "../cells/traceback.js";
import type { ErrorReport } from "../format.js";
import { isBusy, type CellNews, type CellState, type LiveOutput } from "./messages.js";
import type { Modules } from "./modules.js";
import { rendered } from "./outputs.js";
import type { CellPlan } from "./plan.js";
import { Run } from "./run.js";
import type { Turns } from "./turns.js";

/** Why cells are running. */
export type Cause = "opening" | "edit" | "input";

/** What the cells of a graph have in common. */
export interface Commons {
  readonly module: Module;
  readonly modules: Modules;
  readonly turns: Turns;
  readonly width: number | undefined;
  readonly listings: Map<number, Listing>;
  /** Where the reader has set a cell's controls, by their keys. */
  readonly settingsOf: (cell: string) => ReadonlyMap<string, Setting>;
  readonly cause: () => Cause;
  /** Says why a name has no value. */
  readonly explain: (variable: string) => string;
  readonly tell: (news: CellNews) => void;
}

/** The runtime would await a promise and iterate a generator, so each value travels in a box. */
export type Box = readonly [value: unknown];

export const variableOfCell = (id: string): string => `cell ${id}`;
export const variableOfName = (name: string): string => `name ${name}`;

/** The milliseconds for which outputs are gathered, and for which a run in doubt may still prove to be up to date. */
const GATHERING = 250;
const GRACE = 100;

interface Attempt {
  readonly run: Run;
  readonly boxes: readonly Box[];
  readonly values: Promise<Scope>;
  hasStarted?: boolean;
  error?: ErrorReport;
}

export class LiveCell {
  state: CellState = "waiting";
  cause: Cause = "opening";
  readonly #commons: Commons;
  readonly #variable: Variable;
  #plan: CellPlan;
  #serial = 0;
  #attempt: Attempt | undefined;
  #hasNews = false;
  #isDeleted = false;
  #gathering: ReturnType<typeof setTimeout> | undefined;
  #grace: ReturnType<typeof setTimeout> | undefined;

  constructor(plan: CellPlan, commons: Commons) {
    this.#commons = commons;
    this.#plan = plan;
    this.#variable = commons.module.variable({
      pending: () => this.#doubt(),
      fulfilled: () => this.#settle("done"),
      rejected: ({ input }) => (input === undefined ? this.#settle("failed") : this.#block(input)),
    });
    this.rerun();
  }

  update(plan: CellPlan): void {
    // An error names cells by their numbers.
    const keyOf = ({ cell, inputs, fault }: CellPlan): string =>
      JSON.stringify([
        cell.source,
        cell.revision,
        inputs,
        fault,
        isBusy(this.state) || this.state === "done" || cell.number,
      ]);
    const isChanged = keyOf(plan) !== keyOf(this.#plan);
    this.#plan = plan;
    if (isChanged) this.rerun();
    else this.#commons.listings.set(this.#serial, plan.cell);
  }

  rerun(): void {
    const { cell, inputs, fault } = this.#plan;
    const { listings } = this.#commons;
    this.#drop();
    // What the old code has declared may be called until the new code has run, so its listing stays.
    if (listings.get(this.#serial)?.source !== cell.source) this.#serial = listings.size + 1;
    listings.set(this.#serial, cell);
    this.#doubt();
    const evaluate = (invalidation: Promise<never>, ...boxes: Box[]): Promise<Scope> => {
      if (fault || !cell.compiled) throw new Error("The cell cannot run.");
      // The runtime waits for one computation before it starts the next.
      return Promise.race([this.#attemptWith(cell.compiled, boxes).values, invalidation]);
    };
    this.#variable.define(variableOfCell(cell.id), ["invalidation", ...inputs.map(variableOfName)], evaluate);
  }

  delete(): void {
    this.#isDeleted = true;
    this.#drop();
    this.#variable.delete();
  }

  #attemptWith(compiled: CompiledCell, boxes: readonly Box[]): Attempt {
    clearTimeout(this.#grace);
    const kept = this.#attempt;
    if (kept?.boxes.every(([value], i) => Object.is(value, boxes[i][0]))) {
      if (kept.hasStarted && !kept.run.hasEnded) this.#tell("running");
      return kept;
    }
    this.#drop();
    return (this.#attempt = this.#begin(compiled, boxes));
  }

  #begin(compiled: CompiledCell, boxes: readonly Box[]): Attempt {
    const { modules, turns, listings, width, settingsOf } = this.#commons;
    const [serial, { cell, inputs }] = [this.#serial, this.#plan];
    const run: Run = new Run({
      ...{ number: cell.number, serial, modules, width },
      settings: settingsOf(cell.id),
      followsInput: this.cause === "input",
      onChange: () => this.#attempt?.run === run && this.#gather(),
      onOutdated: () => this.#attempt?.run === run && this.rerun(),
    });
    const values = new Promise<Scope>((resolve, reject) => {
      const work = (): Promise<void> => {
        attempt.hasStarted = this.#hasNews = true;
        this.#tell("running");
        const scope = Object.fromEntries(inputs.map((name, i) => [name, boxes[i][0]]));
        // Its end is news too: it may bring an error, and only then does the page drop what an earlier run has shown.
        const ended = run.execute(compiled, scope).finally(() => (this.#hasNews ||= this.#attempt === attempt));
        return ended.then(resolve, (thrown: unknown) => {
          attempt.error = reportError(thrown, { cell: serial, line: run.line }, listings);
          reject(new Error("The cell failed."));
        });
      };
      turns.take({ number: cell.number, isUrgent: this.cause !== "opening", signal: run.signal, work });
    });
    const attempt: Attempt = { run, boxes, values };
    return attempt;
  }

  #doubt(): void {
    this.cause = this.#commons.cause();
    this.#tell("waiting");
    clearTimeout(this.#grace);
    if (this.#attempt?.run.hasEnded === false) this.#grace = setTimeout(() => this.#drop(), GRACE);
  }

  #drop(): void {
    clearTimeout(this.#grace);
    this.#attempt?.run.cancel();
    this.#attempt = undefined;
    this.#hasNews = false;
  }

  #gather(): void {
    this.#hasNews = true;
    if (this.#gathering !== undefined) return;
    this.#gathering = setTimeout(() => {
      this.#gathering = undefined;
      if (this.#hasNews) this.#tell(this.state, this.#outputs());
    }, GATHERING);
  }

  #settle(state: "done" | "failed"): void {
    this.#tell(state, this.#hasNews || this.#plan.fault ? this.#outputs() : undefined);
  }

  #block(variable: string): void {
    this.#drop();
    this.#tell("blocked", [rendered({ output_type: "stream", name: "stderr", text: this.#commons.explain(variable) })]);
  }

  get #error(): ErrorReport | undefined {
    return this.#plan.fault ?? this.#attempt?.error;
  }

  #outputs(): LiveOutput[] {
    this.#hasNews = false;
    const error = this.#error ? [rendered({ output_type: "error", ...this.#error })] : [];
    return [...(this.#attempt?.run.outputs.all() ?? []), ...error];
  }

  #tell(state: CellState, outputs?: LiveOutput[]): void {
    if (this.#isDeleted) return;
    this.state = state;
    const [error, progress] = [this.#error, this.#attempt?.run.progress];
    this.#commons.tell({ type: "cell", cell: this.#plan.cell.id, state, outputs, error, progress });
  }
}
