// The script of a served page.
import { watchFigures } from "../../plot/space/turning.js";
import { addStyle, create, messageOf, pageData } from "../page/dom.js";
import { LIVE_STYLE } from "../page/style.js";
import { Banner } from "./banner.js";
import { button } from "./buttons.js";
import { NotebookView } from "./notebook-view.js";
import { Saver } from "./saver.js";
import { load } from "./server.js";
import { EDITOR_STYLE } from "./style.js";

const { name, engine } = pageData() as Record<"name" | "engine", string>;
const banner = new Banner();
const toolbar = create("div", {}, create("strong", {}, name));

async function open(): Promise<void> {
  const { notebook, revision } = await load();
  const saver = new Saver(name, revision, banner, () => view.edited);
  const view: NotebookView = new NotebookView(notebook, engine, banner, () => saver.noteEdit());
  const stop = Object.assign(
    button("Stop", () => view.stop()),
    { className: "stop" },
  );
  toolbar.append(
    saver.status,
    button("Run all", () => view.runAll()),
    stop,
    button("Save", () => saver.save()),
  );
  document.querySelector("main")?.append(view.element);
  addEventListener("keydown", (event) => {
    if (event.key.toLowerCase() !== "s" || !(event.ctrlKey || event.metaKey) || event.altKey) return;
    event.preventDefault();
    saver.save();
  });
}

addStyle(LIVE_STYLE + EDITOR_STYLE);
watchFigures();
document.body.prepend(create("header", {}, toolbar, banner.element));
open().catch((error: unknown) => banner.warn(messageOf(error)));
