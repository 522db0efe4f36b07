// One cell in the editor: its text, its buttons, and what it shows.
import type { EditorView } from "@codemirror/view";
import type { Setting } from "../../display/controls.js";
import type { Cell } from "../format.js";
import { create } from "../page/dom.js";
import { OutputsView } from "../page/outputs-view.js";
import type { PreparedCell } from "../reactive/messages.js";
import type { Readied } from "../serve/routes.js";
import { sourceOf, splitLines } from "../source.js";
import { button } from "./buttons.js";
import { textEditor } from "./text-editor.js";

/** What a cell asks of its notebook. */
export interface CellActions {
  changed(): void;
  run(view: CellView): void;
  shift(view: CellView, places: number): void;
  addAfter(view: CellView, type: "code" | "markdown"): void;
  remove(view: CellView): void;
  move(view: CellView, key: string, setting: Setting): void;
}

export class CellView {
  readonly id = crypto.randomUUID();
  readonly element: HTMLElement;
  readonly outputs: OutputsView;
  isStopped = false;
  readonly #stored: Cell;
  readonly #editor: EditorView;
  readonly #number = create("span", { className: "number" });
  readonly #rendered = create("div", { className: "rendered" });
  /** The text that was last run or shown, and how often that was asked for. */
  #accepted: string;
  #revision = 0;
  #readied: Readied = {};

  constructor(cell: Cell, actions: CellActions) {
    this.#stored = cell;
    this.#accepted = sourceOf(cell);
    const isCode = cell.cell_type === "code";
    const onChange = (): void => {
      this.#markEdited();
      actions.changed();
    };
    this.#editor = textEditor({ text: this.#accepted, isCode, onChange, onRun: () => actions.run(this) });
    this.outputs = new OutputsView(create("div", { className: "outputs" }), (key, setting) =>
      actions.move(this, key, setting),
    );
    const toggle = (): void => (this.element.classList.contains("is-open") ? actions.run(this) : this.edit());
    const tools = [
      isCode ? button("Run", () => actions.run(this), "Run the cell") : button("Edit", toggle, "Edit or show the text"),
      button("↑", () => actions.shift(this, -1), "Move up"),
      button("↓", () => actions.shift(this, 1), "Move down"),
      button("+ Code", () => actions.addAfter(this, "code"), "Add code below"),
      button("+ Text", () => actions.addAfter(this, "markdown"), "Add text below"),
      button("Delete", () => actions.remove(this), "Delete the cell"),
    ];
    const toolbar = create("div", { className: "tools" }, this.#number, ...tools);
    const shown = isCode ? this.outputs.element : this.#rendered;
    this.element = create("section", { className: isCode ? "cell is-code" : "cell" }, toolbar, this.#editor.dom, shown);
    this.#rendered.ondblclick = () => this.edit();
    this.#close();
  }

  /** The cell as it is to be saved. One that is unchanged keeps the outputs that Jupyter has stored. */
  get edited(): Cell {
    const text = this.#editor.state.doc.toString();
    if (text === sourceOf(this.#stored)) return this.#stored;
    const cleared = this.#stored.cell_type === "code" && { execution_count: null, outputs: [] };
    return { ...this.#stored, ...cleared, source: splitLines(text) };
  }

  /** The cell as it is to be run or shown. */
  get accepted(): Cell {
    return { ...this.#stored, outputs: undefined, source: this.#accepted };
  }

  get prepared(): PreparedCell | undefined {
    const { code } = this.#readied;
    return code && { ...code, id: this.id, revision: this.#revision, isStopped: this.isStopped };
  }

  edit(): void {
    this.element.classList.add("is-open");
    this.#editor.focus();
  }

  /** Takes the text as it stands, to be run even if it is unchanged. */
  accept(): void {
    this.#accepted = this.#editor.state.doc.toString();
    this.#revision++;
    this.isStopped = false;
    this.#close();
  }

  show(readied: Readied, number: number): void {
    if (readied.html !== this.#readied.html) this.#rendered.innerHTML = readied.html ?? "";
    if (!readied.code) this.outputs.update({ state: "done", outputs: [] });
    this.#number.textContent = String(number);
    this.#readied = readied;
    this.#markEdited();
  }

  /** Code is always open, and so is text that would show nothing to click on. */
  #close(): void {
    this.element.classList.toggle("is-open", this.#stored.cell_type === "code" || this.#accepted.trim() === "");
  }

  /** Says that the outputs are those of another text. */
  #markEdited(): void {
    const behindOutputs = this.#readied.code?.source ?? this.#accepted;
    this.element.classList.toggle("is-edited", this.#editor.state.doc.toString() !== behindOutputs);
  }
}
