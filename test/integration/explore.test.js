// `model.explore()` in Jupyter Notebook, in real Chromium.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { notebookOf, temporaryFolder } from "../notebook/notebooks.js";
import { power } from "../support/common.js";
import { DESKTOP, PHONE, withPage } from "./browser.js";
import { notebookServer } from "./jupyter.js";
import { dragToEnd, eventually, lookAt } from "./pages.js";

const CELLS = [
  `import { enclosure, slider } from "hohlraum";
const absorption = slider([0, 2], { value: 1, label: "Absorption" });
const square = enclosure()
  .rectangle({ width: 1, height: 1 })
  .wall("bottom", { temperature: 1000 })
  .wall(["left", "right", "top"], { temperature: 0 })
  .medium({ absorption })
  .mesh({ cells: 11 });`,
  `square.explore({
  walls: { bottom: { temperature: [500, 1500] } },
  medium: { absorption: [0.1, 2] },
  figure: (plot) => plot.field("incidentRadiation"),
})`,
  `(await square.solve()).plot.temperature({ width: 400 })`,
];
const KERNEL = { kernelspec: { name: "hohlraum", language: "typescript", display_name: "Hohlraum" } };

/** The value under the pointer, at the centre of a figure's cells. */
async function atCentre(page, figure) {
  await page.mouse.move(0, 0);
  await figure.locator('[aria-label="cells"]').hover({ timeout: 5000 });
  return Number(/: ([\d.e+]+)/.exec(await page.getByRole("tooltip").innerText())[1]);
}

test("its sliders solve in the browser, and still do in the saved notebook without a kernel", async () => {
  const folder = temporaryFolder({ "a.ipynb": JSON.stringify(notebookOf(CELLS, KERNEL)) });
  const address = new URL(await notebookServer(folder));
  address.pathname = "/notebooks/a.ipynb";
  const open = async (page) => {
    await page.goto(address.href);
    await page.waitForFunction("globalThis.Jupyter?.notebook?.kernel?.info_reply?.status");
    return page.locator(".hohlraum-explorer");
  };
  // Four such squares add up to a black body, so the centre gets a quarter of its incident radiation, 4σT⁴.
  const expectFloorAt = (page, explorer, temperature) =>
    eventually(async () => (await atCentre(page, explorer)) / power(temperature)).toBeCloseTo(1, 3);

  await withPage(async (page) => {
    const explorer = await open(page);
    await page.evaluate("Jupyter.notebook.execute_all_cells()");
    const plain = page.locator(".output_area svg[role=img]").nth(1);
    await plain.waitFor({ timeout: 60_000 });
    expect(await atCentre(page, plain)).toBeCloseTo(1000 * 0.25 ** 0.25, 1);
    expect(await page.locator(".output_area").first().innerText()).toContain("Absorption: 1 (0 to 2)");
    await expectFloorAt(page, explorer, 1000);
    // Digits are Jupyter's shortcuts for headings.
    await explorer.getByRole("spinbutton").first().clear();
    await page.keyboard.type("1234");
    await expectFloorAt(page, explorer, 1234);
    // Jupyter moves a cell by taking it off the page, here before the engine can answer.
    await explorer.evaluate((element) => {
      const box = Object.assign(element.querySelector("input"), { value: 700 });
      box.dispatchEvent(new Event("input", { bubbles: true }));
      element.parentElement.append(element);
    });
    await expectFloorAt(page, explorer, 700);
    await page.evaluate("Jupyter.notebook.save_notebook()");
    await eventually(() => readFileSync(join(folder, "a.ipynb"), "utf8").includes("data-engine")).toBe(true);
  });

  for (const device of [DESKTOP, PHONE]) {
    const reopen = async (page) => {
      const explorer = await open(page);
      await page.evaluate("new Promise((done) => Jupyter.notebook.session.delete(done))");
      await dragToEnd(page, "bottom, temperature (K)");
      await expectFloorAt(page, explorer, 1500);
      await lookAt(page, "jupyter");
    };
    await withPage(reopen, device);
  }
});
