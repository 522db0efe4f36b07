// The cells of a notebook as a dataflow graph on Observable's runtime. Each cell is a variable whose value holds all
// that the cell declares, and each name is a variable that picks its part from that.
import { Runtime, type Variable } from "@observablehq/runtime";
import type { Setting } from "../../display/controls.js";
import { bindingsOf, type Scope } from "../cells/imports.js";
import { LiveCell, variableOfCell, variableOfName, type Box, type Cause, type Commons } from "./live-cell.js";
import { isBusy, type CellNews, type FromEngine, type Move, type PreparedCell } from "./messages.js";
import type { Modules } from "./modules.js";
import { keyOfOrigin, planGraph, type Origin } from "./plan.js";
import { Turns } from "./turns.js";

/**
 * A slider that is dragged moves every few milliseconds. If each move cancelled the work for the one before, nothing
 * would ever be shown. So that work has this many milliseconds to finish, and only the latest move follows it.
 */
const FRAME = 300;

export class Graph {
  readonly #post: (message: FromEngine) => void;
  readonly #commons: Commons;
  readonly #cells = new Map<string, LiveCell>();
  readonly #names = new Map<string, { origin: Origin; variable: Variable }>();
  /** By cell. They outlive it, as the page's own record does, which any later engine starts from. */
  readonly #settings = new Map<string, Map<string, Setting>>();
  #cause: Cause = "opening";
  #moves: Move[] = [];
  #frame: ReturnType<typeof setTimeout> | undefined;

  constructor(modules: Modules, post: (message: FromEngine) => void, width?: number) {
    this.#post = post;
    this.#commons = {
      module: new Runtime().module(),
      modules,
      width,
      turns: new Turns(),
      listings: new Map(),
      settingsOf: (cell) => this.#settingsOf(cell),
      cause: () => this.#cause,
      explain: (variable) => this.#explain(variable),
      tell: (news) => this.#tell(news),
    };
  }

  open(cells: readonly PreparedCell[], moves: readonly Move[]): void {
    for (const { cell, key, setting } of moves) this.#settingsOf(cell).set(key, setting);
    this.update(cells, "opening");
  }

  update(cells: readonly PreparedCell[], cause: Cause = "edit"): void {
    this.#post({ type: "heard" });
    this.#cause = cause;
    const plan = planGraph(cells);
    for (const [id, cell] of this.#cells) {
      if (cells.some((each) => each.id === id)) continue;
      cell.delete();
      this.#cells.delete(id);
    }
    for (const [name, { variable }] of this.#names) {
      if (plan.origins.has(name)) continue;
      variable.delete();
      this.#names.delete(name);
    }
    for (const [name, origin] of plan.origins) this.#defineName(name, origin);
    for (const own of plan.cells) {
      const known = this.#cells.get(own.cell.id);
      if (known) known.update(own);
      else this.#cells.set(own.cell.id, new LiveCell(own, this.#commons));
    }
    this.#goOn();
  }

  move(move: Move): void {
    this.#moves.push(move);
    if (this.#frame === undefined) this.#applyMoves();
  }

  #applyMoves(): void {
    clearTimeout(this.#frame);
    this.#frame = undefined;
    const moves = this.#moves.splice(0);
    if (moves.length === 0) return;
    this.#cause = "input";
    for (const { cell, key, setting } of moves) {
      // Only now, since a move that waits may yet be caught behind an endless loop.
      this.#post({ type: "heard" });
      this.#settingsOf(cell).set(key, setting);
    }
    for (const id of new Set(moves.map(({ cell }) => cell))) this.#cells.get(id)?.rerun();
    this.#frame = setTimeout(() => this.#applyMoves(), FRAME);
    this.#goOn();
  }

  #settingsOf(cell: string): Map<string, Setting> {
    const settings = this.#settings.get(cell) ?? new Map<string, Setting>();
    this.#settings.set(cell, settings);
    return settings;
  }

  #tell(news: CellNews): void {
    this.#post(news);
    if (!isBusy(news.state)) this.#goOn();
  }

  #goOn(): void {
    const busy = (): LiveCell[] => [...this.#cells.values()].filter(({ state }) => isBusy(state));
    if (busy().some(({ cause }) => cause === "input")) return;
    const hasMoves = this.#moves.length > 0;
    this.#applyMoves();
    if (!hasMoves && busy().length === 0) this.#post({ type: "idle" });
  }

  #defineName(name: string, origin: Origin): void {
    const { origin: before, variable = this.#commons.module.variable() } = this.#names.get(name) ?? {};
    this.#names.set(name, { origin, variable });
    if (before && keyOfOrigin(before) === keyOfOrigin(origin)) return;
    const { cell, imported } = origin;
    if (imported) {
      const load = (): Box => [bindingsOf(imported, this.#commons.modules.import(imported.specifier))[name]];
      variable.define(variableOfName(name), [], load);
    } else {
      variable.define(variableOfName(name), [variableOfCell(cell.id)], (values: Scope): Box => [values[name]]);
    }
  }

  #explain(variable: string): string {
    const [name, { origin }] = [...this.#names].find(([each]) => variableOfName(each) === variable) ?? ["", {}];
    return `This cell needs "${name}", and waits for cell ${origin?.cell.number ?? ""} to be mended.`;
  }
}
