// The outputs of one cell in a page. Only what has changed is replaced, so a control stays in the reader's hand.
import { counted } from "../../core/words.js";
import { withSetting, type Control, type Setting } from "../../display/controls.js";
import { isBusy, type CellNews, type CellState, type LiveOutput } from "../reactive/messages.js";
import { liveControl } from "./controls.js";
import { create } from "./dom.js";

interface Item {
  /** Equal for outputs that would look the same. */
  readonly identity: unknown;
  readonly element: Element;
}

type OnMove = (key: string, setting: Setting) => void;

export class OutputsView {
  readonly element: HTMLElement;
  readonly #onMove: OnMove;
  readonly #progress = create("div", { className: "progress" });
  /** Where the reader has set the controls, which the engine may not have heard yet when it has one made anew. */
  readonly #settings = new Map<string, Setting>();
  #items: Item[];

  /** It takes over what the element shows already, and brings its controls to life. */
  constructor(element: HTMLElement, onMove: OnMove) {
    this.element = element;
    this.#onMove = onMove;
    this.#items = [...element.children].map((child) => {
      const data = child.getAttribute("data-control");
      const item = data === null ? { identity: child, element: child } : this.#itemOf(JSON.parse(data) as LiveOutput);
      if (data !== null) child.replaceWith(item.element);
      return item;
    });
  }

  update({ state, outputs, progress }: Omit<CellNews, "type" | "cell">): void {
    this.element.dataset.state = state;
    this.element.ariaBusy = String(isBusy(state));
    if (outputs) this.#show(outputs, state);
    if (!progress || !isBusy(state)) {
      this.#progress.remove();
      return;
    }
    const bar = create("progress", { value: progress.fraction });
    this.#progress.replaceChildren(bar, ` ${progress.stage} ${Math.round(100 * progress.fraction)} %`);
    this.element.append(this.#progress);
  }

  /**
   * While a run goes on, the old outputs beyond its own stay, so that the page does not jump. The old controls stay
   * until a run succeeds: one may be in the reader's hand, or the only way back from a position that never finishes.
   */
  #show(outputs: readonly LiveOutput[], state: CellState): void {
    const spare = new Set(this.#items);
    const items = outputs.map((output) => {
      const identity = identityOf(output);
      const kept = [...spare].find((item) => item.identity === identity);
      if (kept) spare.delete(kept);
      return kept ?? this.#itemOf(output);
    });
    const stays = ({ element }: Item, index: number): boolean =>
      element.matches(".control") ? state !== "done" : isBusy(state) && index >= outputs.length;
    items.push(...this.#items.filter(stays).filter((item) => spare.delete(item)));
    for (const { element } of spare) {
      element.remove();
      if (element instanceof HTMLAnchorElement) URL.revokeObjectURL(element.href);
    }
    // An element that is moved loses the focus and the pointer, so those that are in place are left alone.
    items.forEach(({ element }, i) => {
      const occupant = this.element.children.item(i);
      if (occupant !== element) this.element.insertBefore(element, occupant);
    });
    this.#items = items;
  }

  #itemOf(output: LiveOutput): Item {
    return { identity: identityOf(output), element: this.#elementOf(output) };
  }

  #elementOf(output: LiveOutput): Element {
    if ("control" in output) return this.#controlOf(output.key, output.control);
    if ("html" in output) return create("div", { innerHTML: output.html });
    const { name, download } = output;
    const link = { className: "download", href: URL.createObjectURL(download), download: name };
    return create("a", link, `Download ${name} (${counted(download.size, "byte")})`);
  }

  #controlOf(key: string, control: Control): Element {
    const form = liveControl(withSetting(control, this.#settings.get(key)), (setting) => {
      this.#settings.set(key, setting);
      this.#onMove(key, setting);
    });
    return create("div", { className: "control" }, form);
  }
}

/** A control's setting is the reader's, who may have moved it again by the time that the engine answers. */
function identityOf(output: LiveOutput): unknown {
  if ("control" in output) return JSON.stringify([output.key, { ...output.control, setting: null }]);
  return "html" in output ? output.html : output;
}
