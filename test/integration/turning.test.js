// Figures in three dimensions turn under the pointer, in real Chromium.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { hohlraum, notebookOf, ROOT, temporaryFolder } from "../notebook/notebooks.js";
import { DESKTOP, PHONE, settled, withPage } from "./browser.js";
import { notebookServer } from "./jupyter.js";
import { dragToEnd, eventually, lookAt } from "./pages.js";

const CELLS = [
  `import { enclosure, slider } from "hohlraum";
const hot = slider([500, 1500], { value: 1000, label: "Hot" });`,
  `const result = await enclosure()
  .box({ size: [1, 1, 1] })
  .wall(["left", "right", "bottom", "top"], { temperature: 300 })
  .wall("back", { temperature: 400 })
  .wall("front", { temperature: hot })
  .mesh({ cells: 2 })
  .trace({ method: "monte-carlo", rays: 1e4 })
  .solve();
result.plot.temperature({ view: { azimuth: -90, elevation: 0 } })`,
];
const KERNEL = { kernelspec: { name: "hohlraum", language: "typescript", display_name: "Hohlraum" } };

/** Pixels of dragging for half a turn. */
const HALF_TURN = 360;

async function middleOf(page) {
  // In one step, since the picture is replaced whenever it is drawn again.
  const { x, y, width, height } = await page.locator("svg[role=img]").evaluate(() => {
    const picture = globalThis.document.querySelector('[aria-label="surfaces"] image');
    picture.scrollIntoView({ block: "nearest" });
    return picture.getBoundingClientRect().toJSON();
  });
  return { x: x + width / 2, y: y + height / 2 };
}

async function isAtRest(page) {
  const before = await middleOf(page);
  await page.waitForTimeout(400);
  return before.y === (await middleOf(page)).y;
}

async function inMiddle(page) {
  const { x, y } = await middleOf(page);
  await page.mouse.move(x + 3, y);
  await page.mouse.move(x, y);
  return (await page.getByRole("tooltip").allInnerTexts()).join().split("\n").slice(0, 2).join(", ");
}

async function drag(page, across, down = 0) {
  const { x, y } = await middleOf(page);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + across, y + down, { steps: 4 });
  await page.mouse.up();
}

async function swipe(page, across, down) {
  const [{ x, y }, session] = [await middleOf(page), await page.context().newCDPSession(page)];
  const touch = (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
  await touch("touchStart", { x, y });
  for (let i = 1; i <= 6; i++) await touch("touchMove", { x: x + (across * i) / 6, y: y + (down * i) / 6 });
  await touch("touchEnd");
}

const onFace = (temperature, wall) => `Temperature (K) on the face: ${temperature}, ${wall}`;

async function exported() {
  const folder = temporaryFolder({ "a.ipynb": JSON.stringify(notebookOf(CELLS)) });
  expect((await hohlraum(["export", join(folder, "a.ipynb"), "--out", join(folder, "a.html")])).stderr).toBe("");
  return pathToFileURL(join(folder, "a.html")).href;
}

test("in a page it turns by mouse and by finger, and stays turned when a slider moves", async () => {
  const address = await exported();
  await withPage(async (page, faults) => {
    await page.goto(address);
    await settled(page);
    await eventually(() => inMiddle(page)).toBe(onFace(400, "back"));
    await drag(page, HALF_TURN);
    await eventually(() => inMiddle(page)).toBe(onFace(1000, "front"));
    await dragToEnd(page, "Hot");
    await eventually(() => inMiddle(page)).toBe(onFace(1500, "front"));
    await drag(page, 60, 50);
    await lookAt(page, "turned");
    await page.mouse.dblclick(...Object.values(await middleOf(page)));
    await eventually(() => inMiddle(page)).toBe(onFace(400, "back"));
    expect(faults).toEqual([]);
  });
  await withPage(async (page, faults) => {
    await page.goto(address);
    await settled(page);
    await swipe(page, 0, -150);
    // The page scrolls on after the finger has left it.
    await eventually(() => isAtRest(page)).toBe(true);
    await eventually(() => inMiddle(page)).toBe(onFace(400, "back"));
    // The near wall follows the finger to the right, which brings the eye round to the left.
    await swipe(page, HALF_TURN / 2, 0);
    await eventually(() => inMiddle(page)).toBe(onFace(300, "right"));
    await lookAt(page, "turned");
    expect(faults).toEqual([]);
  }, PHONE);
});

test("as an element, it is drawn again with the walls that come into sight", () =>
  withPage(async (page, faults) => {
    const library = JSON.stringify(readFileSync(join(ROOT, "dist/browser.js"), "utf8"));
    const show = ({ enclosure }) =>
      globalThis.document.body.append(
        enclosure()
          .box({ size: [1, 1, 1] })
          .plot.geometry()
          .toElement(),
      );
    await page.evaluate(
      `import(URL.createObjectURL(new Blob([${library}], { type: "text/javascript" }))).then(${show})`,
    );
    const names = async () => (await page.locator('[aria-label="wall names"] text').allTextContents()).sort();
    expect(await names()).toEqual(["back", "bottom", "left"]);
    await drag(page, HALF_TURN, -100);
    await eventually(names).toEqual(["front", "right", "top"]);
    expect(faults).toEqual([]);
  }));

test("it turns in Jupyter", async () => {
  const address = new URL(
    await notebookServer(temporaryFolder({ "a.ipynb": JSON.stringify(notebookOf(CELLS, KERNEL)) })),
  );
  address.pathname = "/notebooks/a.ipynb";
  await withPage(async (page) => {
    await page.goto(address.href);
    await page.waitForFunction("globalThis.Jupyter?.notebook?.kernel?.info_reply?.status");
    await page.evaluate("Jupyter.notebook.execute_all_cells()");
    await page.locator("[data-scene]").waitFor({ timeout: 60_000 });
    await eventually(() => inMiddle(page)).toBe(onFace(400, "back"));
    await drag(page, HALF_TURN);
    await eventually(() => inMiddle(page)).toBe(onFace(1000, "front"));
  }, DESKTOP);
});
