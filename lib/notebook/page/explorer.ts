// The script in an output of `model.explore()`. It defines the element that display/explorer.ts writes, as a reactive
// page of one cell.
import { watchFigures } from "../../plot/space/turning.js";
import type { PreparedCell } from "../reactive/messages.js";
import { addStyle, create, unpackText } from "./dom.js";
import { Link } from "./link.js";
import { OutputsView } from "./outputs-view.js";
import { EXPLORER_STYLE, LIVE_STYLE } from "./style.js";

/** The element's name, which the output puts around this script. */
declare const TAG: string;

function cellFor(exploration: string): PreparedCell {
  const code = `"use strict"; (_, require) => async () => [require("#explorer").explorePacked(${JSON.stringify(exploration)})]`;
  return { id: "", number: 1, source: "", compiled: { code, imports: [], declares: [], uses: [], assigns: [] } };
}

class ExplorerElement extends HTMLElement {
  #link: Link | undefined;
  #cells: PreparedCell[] = [];
  #isLive = false;

  connectedCallback(): void {
    // While a page is being read, an element is connected before it has its children.
    if (document.readyState === "loading") addEventListener("DOMContentLoaded", () => void this.#open());
    else void this.#open();
  }

  disconnectedCallback(): void {
    this.#link?.close();
  }

  /** A notebook may hold many of these, so an engine starts only when its reader comes near. */
  async #open(): Promise<void> {
    // Jupyter takes an output off the page to move its cell, which may have cut work short.
    if (this.dataset.state !== "idle") this.#link?.setCells(this.#cells);
    if (this.#isLive) return;
    this.#isLive = true;
    this.#cells = [cellFor(await unpackText(this.dataset.exploration ?? ""))];
    const connect = (): Link => {
      if (this.#link) return this.#link;
      this.#link = new Link(
        this.dataset.engine ?? "",
        { carried: {} },
        {
          width: () => this.clientWidth,
          onCell: (news) => view.update(news),
          onState: (state) => (this.dataset.state = state),
          onFailure: (message) => this.prepend(create("p", { className: "error", role: "alert" }, message)),
        },
      );
      this.#link.setCells(this.#cells);
      return this.#link;
    };
    const outputs = this.querySelector<HTMLElement>(".outputs") ?? this;
    const view = new OutputsView(outputs, (key, setting) => connect().move({ cell: "", key, setting }));
    for (const control of outputs.querySelectorAll(".control")) control.addEventListener("pointerenter", connect);
    if (!outputs.querySelector(".output")) connect();
  }
}

if (!customElements.get(TAG)) {
  addStyle(LIVE_STYLE + EXPLORER_STYLE);
  customElements.define(TAG, ExplorerElement);
  watchFigures();
}
