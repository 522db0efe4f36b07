// `hohlraum serve` in real Chromium.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { code, markdown, notebookOf, serving, temporaryFolder } from "../notebook/notebooks.js";
import { DESKTOP, PHONE, settled, withPage } from "./browser.js";
import { python } from "./jupyter.js";
import { dragToEnd, eventually, fluxLine, lookAt, PLATES, PLATES_FILES } from "./pages.js";

async function withNotebook(notebook, use, device) {
  const path = join(temporaryFolder({ "a.ipynb": JSON.stringify(notebook), ...PLATES_FILES }), "a.ipynb");
  const { href } = await serving(path);
  const open = async (page, faults) => {
    await page.goto(href);
    const cell = (number) => page.locator(".cell").nth(number - 1);
    const press = (name, within = page) => within.getByRole("button", { name, exact: true }).click();
    const type = async (number, text) => {
      await cell(number).getByRole("textbox").fill(text);
      await page.keyboard.press("Shift+Enter");
    };
    const shown = (number) => cell(number).locator(".outputs").innerText();
    await use({ page, path, cell, press, type, shown, stored: () => JSON.parse(readFileSync(path, "utf8")) });
    expect(faults).toEqual([]);
  };
  await withPage(open, device);
}

test.for([DESKTOP, PHONE])("a slider gives the right new number at a width of $viewport.width", (device) => {
  const use = async ({ page, shown }) => {
    await eventually(() => shown(4)).toContain(fluxLine(1000));
    await dragToEnd(page, "Hot");
    await eventually(() => shown(4)).toContain(fluxLine(1500));
    expect([await page.evaluate("crossOriginIsolated"), await page.locator(".katex").count()]).toEqual([true, 1]);
    await lookAt(page, "served");
  };
  return withNotebook(notebookOf(PLATES), use, device);
});

/** nbformat only warns of a missing id. */
const VALIDATE = `import json, nbformat, sys
notebook = json.load(open(sys.argv[1], encoding="utf8"))
assert all(("id" in cell) == (notebook["nbformat_minor"] >= 5) for cell in notebook["cells"])
nbformat.validate(notebook)`;

const OUTPUT = { output_type: "stream", name: "stdout", text: ["from Jupyter\n"] };
const ran = (source, metadata) => ({ ...code(source, metadata), execution_count: 1, outputs: [OUTPUT] });

test.for([5, 4])(
  "cells are edited, added, moved and deleted, saved for Jupyter in format 4.%i, and reopened",
  (minor) => {
    const cells = [
      markdown("# Old"),
      ran("const a = 2;", { tags: ["kept"] }),
      ran("a * 3", { own: 1 }),
      '"doomed"',
      { ...markdown("raw"), cell_type: "raw" },
    ];
    const notebook = {
      ...notebookOf(cells, { authors: [{ name: "É" }], widgets: { state: {} } }),
      nbformat_minor: minor,
    };
    if (minor < 5) for (const cell of notebook.cells) delete cell.id;
    return withNotebook(notebook, async ({ page, path, cell, press, type, shown, stored }) => {
      await eventually(() => shown(3)).toContain("6");
      await type(3, "const b: number = a * 5;\nb");
      await press("Add code below", cell(3));
      await type(4, "b + 1");
      await press("Move up", cell(4));
      for (const undo of [true, false]) {
        await press("Delete the cell", cell(5));
        if (undo) await press("Undo");
      }
      await cell(1).getByRole("heading").dblclick();
      await type(1, "# New $x^2$");
      await page.keyboard.press("Control+s");
      await page.getByText("Saved", { exact: true }).waitFor();

      const saved = stored();
      expect(saved.cells.map(({ source }) => [source].flat().join(""))).toEqual([
        "# New $x^2$",
        "const a = 2;",
        "b + 1",
        "const b: number = a * 5;\nb",
        "raw",
      ]);
      expect([saved.metadata, saved.cells[1], saved.cells[4]]).toEqual([
        notebook.metadata,
        notebook.cells[1],
        notebook.cells[4],
      ]);
      expect(saved.cells[3]).toMatchObject({ metadata: { own: 1 }, outputs: [], execution_count: null });
      await python(["-c", VALIDATE, path]);
      await page.reload();
      await settled(page);
      expect([(await shown(3)).trim(), await cell(1).locator("h1 .katex").count()]).toEqual(["11", 1]);
    });
  },
);

test("a change on the disk stops a save, and the edits go to a copy", () =>
  withNotebook(notebookOf(["1"]), async ({ page, path, press, type, stored }) => {
    await type(1, '"mine"');
    writeFileSync(path, JSON.stringify(notebookOf(['"theirs"'])));
    await press("Save");
    await press("Save mine as a copy");
    await page.getByText('saved as "a-copy-1.ipynb"').waitFor();
    expect(stored().cells[0].source).toBe('"theirs"');
    expect(readFileSync(path.replace("a.ipynb", "a-copy-1.ipynb"), "utf8")).toContain("mine");
  }));

test("a save that succeeds takes back the warning of one that failed", () =>
  withNotebook(notebookOf(["1"]), async ({ page, press, type }) => {
    await type(1, "2");
    await settled(page);
    await page.context().setOffline(true);
    await press("Save");
    await page.getByText("Nothing was saved").waitFor();
    await page.context().setOffline(false);
    await press("Save");
    await page.getByText("Saved", { exact: true }).waitFor();
    expect(await page.getByText("Nothing was saved").count()).toBe(0);
  }));

test("a stopped cell keeps its input, which can lead it out of an endless loop", () => {
  const cells = [
    'import { toggle } from "hohlraum";',
    'const isEndless = toggle({ label: "Loop" }); while (isEndless); "ended"',
  ];
  return withNotebook(notebookOf(cells), async ({ page, cell, press, shown }) => {
    await page.getByLabel("Loop").check();
    await cell(2).locator("[data-state=running]").waitFor();
    await press("Stop");
    await eventually(() => shown(2)).toContain("Stopped");
    await page.getByLabel("Loop").uncheck();
    await press("Run the cell", cell(2));
    await eventually(() => shown(2)).toContain("ended");
  });
});

test("faults show at their cells, markup runs no script, and an endless loop can be stopped", () => {
  const cells = [
    "const x = 1;",
    "const x = 2;",
    "const y = z;",
    "const z = y;",
    markdown("$\\frac{1}$"),
    markdown('<img src="data:," onerror="document.title = `ran`">'),
    "0",
    '"after"',
  ];
  return withNotebook(notebookOf(cells), async ({ page, cell, press, type, shown }) => {
    await settled(page);
    expect(await shown(2)).toContain('"x" is defined more than once');
    expect(await shown(3)).toContain("Circular definition");
    expect(await cell(5).innerText()).toContain("cannot typeset");
    await type(7, "for (;;);");
    await cell(7).locator("[data-state=running]").waitFor();
    await press("Stop");
    await settled(page);
    expect([await shown(7), await shown(8), await page.title()]).toEqual([
      expect.stringContaining("Stopped"),
      expect.stringContaining("after"),
      "a.ipynb",
    ]);
    await lookAt(page, "faults");
  });
});
