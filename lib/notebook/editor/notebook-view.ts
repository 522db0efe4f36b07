// The cells of the editor, kept in step with their engine.
import type { Setting } from "../../display/controls.js";
import type { Cell, Notebook } from "../format.js";
import { create, messageOf } from "../page/dom.js";
import { Link } from "../page/link.js";
import type { Banner } from "./banner.js";
import { button } from "./buttons.js";
import { CellView, type CellActions } from "./cell-view.js";
import { addressOf, ready } from "./server.js";

/** The milliseconds that a stopped cell has to give way, before its engine is replaced. */
const STOPPING = 1000;

export class NotebookView implements CellActions {
  readonly element = create("div");
  readonly changed: () => void;
  readonly #notebook: Notebook;
  readonly #banner: Banner;
  readonly #link: Link;
  readonly #views: CellView[];
  #latestRequest = 0;

  constructor(notebook: Notebook, engine: string, banner: Banner, onChange: () => void) {
    this.#notebook = notebook;
    this.#banner = banner;
    this.changed = onChange;
    this.#link = new Link(
      engine,
      { address: addressOf("/file") },
      {
        width: () => this.element.clientWidth,
        onCell: (news) => this.#views.find(({ id, prepared }) => id === news.cell && prepared)?.outputs.update(news),
        onState: (state) => (document.body.dataset.state = state),
        onFailure: (message) => banner.warn(message),
      },
    );
    this.#views = notebook.cells.map((cell) => new CellView(cell, this));
    const adders = (["code", "markdown"] as const).map((type) =>
      button(
        type === "code" ? "+ Code" : "+ Text",
        () => this.#add(this.#views.length, type),
        `Add ${type === "code" ? "code" : "text"} at the end`,
      ),
    );
    this.element.append(
      ...this.#views.map(({ element }) => element),
      create("div", { className: "tools at-end" }, ...adders),
    );
    this.#refresh();
  }

  /** With the texts as they stand, whether or not they have been run. */
  get edited(): Notebook {
    return { ...this.#notebook, cells: this.#views.map(({ edited }) => edited) };
  }

  /** Starts afresh, which also reads the files beside the notebook again. */
  runAll(): void {
    for (const view of this.#views) view.accept();
    this.#link.close();
    this.#refresh();
  }

  stop(): void {
    for (const view of this.#views) view.isStopped ||= view.outputs.element.dataset.state === "running";
    this.#tellEngine(STOPPING);
  }

  run(view: CellView): void {
    view.accept();
    this.#refresh();
  }

  move({ id }: CellView, key: string, setting: Setting): void {
    this.#link.move({ cell: id, key, setting });
  }

  shift(view: CellView, places: number): void {
    const from = this.#views.indexOf(view);
    const neighbour = this.#views[from + places] as CellView | undefined;
    if (!neighbour) return;
    [this.#views[from], this.#views[from + places]] = [neighbour, view];
    // It is the neighbour that moves, so that the button keeps the focus.
    view.element[places < 0 ? "after" : "before"](neighbour.element);
    view.element.scrollIntoView({ block: "nearest" });
    this.#rearranged();
  }

  addAfter(view: CellView, type: "code" | "markdown"): void {
    this.#add(this.#views.indexOf(view) + 1, type);
  }

  remove(view: CellView): void {
    const index = this.#views.indexOf(view);
    this.#views.splice(index, 1);
    view.element.remove();
    this.#rearranged();
    this.#banner.say(`Cell ${index + 1} is deleted.`, {
      Undo: () => this.#insert(Math.min(index, this.#views.length), new CellView(view.edited, this)),
    });
  }

  #add(index: number, type: "code" | "markdown"): void {
    // Ids came with format 4.5, and an older one forbids them.
    const common = { ...(this.#notebook.nbformat_minor >= 5 && { id: crypto.randomUUID() }), metadata: {}, source: [] };
    const cell: Cell =
      type === "code"
        ? { cell_type: type, ...common, execution_count: null, outputs: [] }
        : { cell_type: type, ...common };
    const view = new CellView(cell, this);
    this.#insert(index, view);
    view.edit();
  }

  #insert(index: number, view: CellView): void {
    this.element.children[index].before(view.element);
    this.#views.splice(index, 0, view);
    this.#rearranged();
  }

  #rearranged(): void {
    this.changed();
    this.#refresh();
  }

  #refresh(): void {
    const request = ++this.#latestRequest;
    const views = [...this.#views];
    document.body.dataset.state = "busy";
    ready({ ...this.#notebook, cells: views.map(({ accepted }) => accepted) }).then(
      (readied) => {
        if (request !== this.#latestRequest) return;
        views.forEach((view, index) => view.show(readied[index], index + 1));
        this.#tellEngine();
      },
      (error: unknown) => {
        document.body.dataset.state = "idle";
        this.#banner.warn(`Nothing was run. ${messageOf(error)}`);
      },
    );
  }

  #tellEngine(patience?: number): void {
    this.#link.setCells(
      this.#views.flatMap(({ prepared }) => prepared ?? []),
      patience,
    );
  }
}
