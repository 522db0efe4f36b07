// The notebook on the disk. A revision is the digest of its bytes, and a save names the revision that it may replace.
import { createHash } from "node:crypto";
import { access, constants, readFile } from "node:fs/promises";
import { basename, format, parse } from "node:path";
import { createText, savePieces } from "#files";
import { HohlraumError } from "../../core/errors.js";
import { notebookBytes, parseNotebook, writeNotebook, type Notebook } from "../format.js";

export interface Revision {
  readonly notebook: Notebook;
  readonly revision: string;
}

const revisionOf = (contents: Uint8Array | string): string => createHash("sha256").update(contents).digest("hex");

export class StoredNotebook {
  readonly path: string;
  #saving: Promise<unknown> = Promise.resolve();

  constructor(path: string) {
    this.path = path;
  }

  async read(): Promise<Revision> {
    const bytes = await notebookBytes(this.path);
    return { notebook: parseNotebook(bytes, this.path), revision: revisionOf(bytes) };
  }

  /** Gives the new revision. Saves take turns, so that of two pages only one can replace a revision. */
  async save(notebook: Notebook, replaced: string): Promise<string> {
    const text = writeNotebook(notebook);
    const saved = this.#saving.then(() => savePieces(this.path, [text], () => this.#checkReplaceable(replaced)));
    this.#saving = saved.catch(() => undefined);
    await saved;
    return revisionOf(text);
  }

  /** Saves it beside the file, under a name that is free, and gives that name. */
  async saveCopy(notebook: Notebook): Promise<string> {
    const { dir, name, ext } = parse(this.path);
    for (let count = 1; ; count++) {
      const path = format({ dir, name: `${name}-copy-${count}`, ext });
      if (await createText(path, writeNotebook(notebook))) return basename(path);
    }
  }

  async #checkReplaceable(expected: string): Promise<void> {
    const found = await readFile(this.path).then(revisionOf, () => undefined);
    if (found !== expected) {
      const fault = `"${basename(this.path)}" has been ${found ? "changed" : "removed"} on the disk, so nothing was saved.`;
      throw new HohlraumError("changed-on-disk", `${fault} Save your edits as a copy, or discard them.`);
    }
    // Renaming would replace even a file that is read-only.
    await access(this.path, constants.W_OK);
  }
}
