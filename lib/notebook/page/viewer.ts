// The script of an exported page. The page shows its outputs already, and its engine catches up unseen.
import { watchFigures } from "../../plot/space/turning.js";
import { isBusy, type PreparedCell } from "../reactive/messages.js";
import { addStyle, create, messageOf, pageData, unpackText } from "./dom.js";
import { Link } from "./link.js";
import { OutputsView } from "./outputs-view.js";
import { LIVE_STYLE } from "./style.js";

/** What an exported page carries for its engine. */
export interface Cargo {
  readonly cells: readonly PreparedCell[];
  readonly carried: Readonly<Record<string, string>>;
}

function showFailure(message: string): void {
  document.body.prepend(create("p", { className: "output error", role: "alert" }, message));
  for (const input of document.querySelectorAll<HTMLInputElement>(".control :is(input, select)")) input.disabled = true;
}

async function open(): Promise<void> {
  const { engine, cargo } = pageData() as Record<"engine" | "cargo", string>;
  const { cells, carried } = JSON.parse(await unpackText(cargo)) as Cargo;
  const views = new Map<string, OutputsView>();
  let isTouched = false;
  addEventListener("input", () => (isTouched = true), true);
  const link = new Link(
    engine,
    { carried },
    {
      width: () => document.querySelector("main")?.clientWidth ?? innerWidth,
      onCell(news) {
        // Until an input moves, what the page shows is up to date.
        if (isTouched || !isBusy(news.state)) views.get(news.cell)?.update(news);
      },
      onState: (state) => (document.body.dataset.state = state),
      onFailure: showFailure,
    },
  );
  for (const { id: cell } of cells) {
    const element = document.querySelector<HTMLElement>(`.cell > .outputs[data-cell="${cell}"]`);
    if (element) views.set(cell, new OutputsView(element, (key, setting) => link.move({ cell, key, setting })));
  }
  link.setCells(cells);
}

addStyle(LIVE_STYLE);
watchFigures();
open().catch((error: unknown) => showFailure(`The inputs cannot be moved in this browser (${messageOf(error)}).`));
