// Saving the editor's notebook, and what the reader can do when that fails.
import type { Notebook } from "../format.js";
import { create, messageOf } from "../page/dom.js";
import type { Banner } from "./banner.js";
import { Conflict, load, save, saveCopy } from "./server.js";

export class Saver {
  readonly status = create("span", { className: "status", role: "status" });
  readonly #name: string;
  readonly #banner: Banner;
  readonly #current: () => Notebook;
  #revision: string;
  /** How many edits there have been, and how many of them are on the disk. */
  #edits = 0;
  #saved = 0;
  #saving = Promise.resolve();
  #hasFailed = false;

  constructor(name: string, revision: string, banner: Banner, current: () => Notebook) {
    this.#name = name;
    this.#revision = revision;
    this.#banner = banner;
    this.#current = current;
    addEventListener("beforeunload", (event) => this.#edits > this.#saved && event.preventDefault());
    addEventListener("focus", () => this.#inTurn(() => this.#lookAtDisk().catch(() => undefined)));
  }

  noteEdit(): void {
    this.#edits++;
    this.status.textContent = "Not saved";
  }

  save(): void {
    this.#inTurn(async () => {
      const edits = this.#edits;
      this.#revision = (await save(this.#current(), this.#revision)).revision;
      this.#saved = edits;
      if (this.#hasFailed) this.#banner.clear();
      this.#hasFailed = false;
      if (edits === this.#edits) this.status.textContent = "Saved";
    });
  }

  /** Each request must know the revision that the one before it has left. */
  #inTurn(act: () => Promise<void>): void {
    this.#saving = this.#saving.then(act).catch((error: unknown) => {
      this.#hasFailed = true;
      if (error instanceof Conflict) this.#offerChoice(error.message);
      else
        this.#banner.warn(`Nothing was saved. ${messageOf(error)}`, { "Download my version": () => this.#download() });
    });
  }

  async #lookAtDisk(): Promise<void> {
    if ((await load()).revision === this.#revision) return;
    const news = `"${this.#name}" has been changed on the disk.`;
    if (this.#edits > this.#saved) this.#offerChoice(news);
    else this.#banner.say(news, { Reload: () => location.reload() });
  }

  #offerChoice(text: string): void {
    const copy = async (): Promise<void> => {
      const edits = this.#edits;
      const { name } = await saveCopy(this.#current());
      this.#saved = edits;
      this.#banner.say(`Your version is saved as "${name}". This page still belongs to "${this.#name}".`, {
        Reload: () => location.reload(),
      });
    };
    const discard = (): void => {
      this.#saved = this.#edits;
      location.reload();
    };
    this.#banner.warn(text, { "Save mine as a copy": () => this.#inTurn(copy), "Discard mine": discard });
  }

  #download(): void {
    const file = new Blob([JSON.stringify(this.#current(), null, 1)]);
    create("a", { href: URL.createObjectURL(file), download: this.#name }).click();
  }
}
