// In real Chromium: a page shows no result beside a control at another position, unless it says that it is out of date.
import { expect, test } from "vitest";
import { settled, withPage } from "./browser.js";
import { eventually, exported } from "./pages.js";

const IMPORTS = 'import { select, slider } from "hohlraum";';
const sleep = (milliseconds) => `await new Promise((wake) => setTimeout(wake, ${milliseconds}));`;

async function withCells(cells, use) {
  const address = await exported([IMPORTS, ...cells]);
  await withPage(async (page, faults) => {
    await page.goto(address);
    await settled(page);
    const [box, track] = ["spinbutton", "slider"].map((role) => (name) => page.getByRole(role, { name }));
    const printed = async () => (await page.locator(".stdout").allInnerTexts()).join("").trim();
    await use({ page, box, track, printed });
    expect(faults).toEqual([]);
  });
}

test("the outputs of an earlier position go when a slow run ends", () =>
  withCells(
    [`const x = slider([0, 9], { value: 9, label: "x" }); if (x > 5) console.log("large"); ${sleep(400)}`],
    async ({ page, box, printed }) => {
      await box("x").fill("1");
      await settled(page);
      expect(await printed()).toBe("");
    },
  ));

test("a number that is refused leaves neither the box nor the thumb astray", () =>
  withCells(
    ['console.log(slider([0, 10], { value: 2.5, step: 2, label: "x" }));'],
    async ({ page, box, track, printed }) => {
      const after = async (typed) => {
        await box("x").fill(typed);
        await box("x").blur();
        await settled(page);
        return [await box("x").inputValue(), await track("x").inputValue(), await printed()];
      };
      expect(await after("99")).toEqual(["2.5", "2", "2.5"]);
      expect(await after("8")).toEqual(["8", "8", "8"]);
      expect(await after("2.5")).toEqual(["8", "8", "8"]);
    },
  ));

test("a log slider at its end does not look refused", () =>
  withCells(['slider([0.1, 10], { scale: "log", label: "x" });'], async ({ page, track }) => {
    const outline = () => page.evaluate("getComputedStyle(document.activeElement).outline");
    await track("x").press("ArrowRight");
    const before = await outline();
    await track("x").press("End");
    expect(await outline()).toBe(before);
  }));

test("a control that is made anew stands where the reader has moved it meanwhile", () =>
  withCells(
    [
      `const top = slider([5, 20], { value: 10, label: "top" });
       const x = slider([0, top], { value: 1, label: "x" });
       for (const end = Date.now() + (top > 10 ? 1000 : 0); Date.now() < end; );
       console.log(x);`,
    ],
    async ({ page, box, printed }) => {
      await box("top").fill("20");
      await page.locator("[data-state=running]").waitFor();
      await box("x").fill("7");
      await settled(page);
      expect([await box("x").inputValue(), await printed()]).toEqual(["7", "7"]);
    },
  ));

test("a slider after an await stays in the reader's hand while its cell prints", () =>
  withCells(
    [
      `const seen = [];`,
      `if (seen.length > 0) display("again");
       ${sleep(400)}
       seen.push(slider([0, 9], { value: 1, step: 1, label: "x" }));`,
    ],
    async ({ page, box, track }) => {
      await track("x").focus();
      for (let press = 0; press < 2; press++) {
        await page.keyboard.press("ArrowRight");
        await settled(page);
      }
      expect(await box("x").inputValue()).toBe("3");
    },
  ));

test("results fade while the engine cannot hear a move, and a move just before an endless loop still ends it", () =>
  withCells(
    [
      'const x = slider([0, 9], { value: 1, label: "x" }), y = slider([0, 9], { value: 1, label: "y" });',
      "console.log(y);",
      `if (x === 2) { ${sleep(200)} for (;;); }`,
    ],
    async ({ page, box, printed }) => {
      await page.locator("input[type=number]").evaluateAll(([x, y]) => {
        for (const [input, value] of [
          [x, 2],
          [y, 5],
          [x, 3],
        ]) {
          input.value = value;
          input.dispatchEvent(new Event("input", { bubbles: true }));
        }
      });
      const opacity = () => page.evaluate(`getComputedStyle(document.querySelector(".stdout").parentElement).opacity`);
      await eventually(opacity).toBe("0.35");
      await settled(page);
      expect([await box("y").inputValue(), await printed()]).toEqual(["5", "5"]);
    },
  ));

test("controls and results agree when the reader comes back to the page", () =>
  withCells(
    ['console.log(slider([0, 9], { value: 1, label: "x" }), select(["a", "b"], { label: "y" }));'],
    async ({ page, box, printed }) => {
      await box("x").fill("7");
      await page.getByLabel("y", { exact: true }).selectOption("b");
      await page.goto("about:blank");
      await page.goBack();
      await settled(page);
      expect(await printed()).toBe(`${await box("x").inputValue()} ${await page.locator(":checked").innerText()}`);
    },
  ));
