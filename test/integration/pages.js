// What the tests of reactive pages share: a notebook with a known answer, and the reader's hand.
import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { hohlraum, markdown, notebookOf, temporaryFolder } from "../notebook/notebooks.js";
import { power } from "../support/common.js";

export const PLATES = [
  markdown("# Two plates\n\nThey exchange $q = \\varepsilon \\sigma (T_1^4 - T_2^4)$."),
  `import { enclosure, select, slider, toggle } from "hohlraum";
import { readFileSync } from "node:fs";

const cold = Number(readFileSync("data/cold.txt", "utf8"));`,
  `const hot = slider([500, 1500], { value: 1000, step: 10, label: "Hot" });
const emissivity = select([1, 0.5], { label: "Emissivity" });
const isShielded = toggle({ label: "Shield" });`,
  `const plates = enclosure()
  .slab({ thickness: 1 })
  .wall("left", { temperature: hot, emissivity })
  .wall("right", { temperature: cold });
const shield = { points: [[0.5]], heatFlux: 0 };
const result = await (isShielded ? plates.wall("shield", shield) : plates).solve();
console.log("Flux", result.wall("left").heatRate.toFixed(1));
result.plot.temperature({ height: 220 })`,
];
export const PLATES_FILES = { "data/cold.txt": "300" };

export const fluxLine = (hot, resistance = 1) => `Flux ${((power(hot) - power(300)) / resistance).toFixed(1)}`;

/** The address of a page whose notebook and data are gone. */
export async function exported(cells, files) {
  const [from, to] = [temporaryFolder({ "a.ipynb": JSON.stringify(notebookOf(cells)), ...files }), temporaryFolder()];
  const { stderr } = await hohlraum(["export", join(from, "a.ipynb"), "--out", join(to, "a.html")]);
  expect(stderr).toBe("");
  rmSync(join(from, "data"), { recursive: true, force: true });
  return pathToFileURL(join(to, "a.html")).href;
}

export const eventually = (read) => expect.poll(read, { timeout: 60_000 });

/** Drags the thumb with the mouse, to the end of its track. */
export async function dragToEnd(page, label) {
  const track = page.getByRole("slider", { name: label });
  await track.hover();
  const { x, y, width, height } = await track.boundingBox();
  await page.mouse.down();
  await page.mouse.move(x + width + 20, y + height / 2, { steps: 15 });
  await page.mouse.up();
}

/** Checks that nothing sticks out sideways. With `SCREENSHOTS` set to a folder, it also saves a picture there. */
export async function lookAt(page, name) {
  const { width } = page.viewportSize();
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(width);
  const folder = process.env.SCREENSHOTS;
  if (!folder) return;
  mkdirSync(folder, { recursive: true });
  await page.screenshot({ path: join(folder, `${name}-${width}.png`), fullPage: true });
}
