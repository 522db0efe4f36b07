// Debian's Chromium, driven by Playwright.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

/** `$CHROMIUM`, or the one on the PATH. */
function launchChromium() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error("There is no chromium on the PATH. Install it, or set CHROMIUM.");
  return chromium.launch({ executablePath });
}

export const DESKTOP = { viewport: { width: 1100, height: 900 } };
export const PHONE = { viewport: { width: 390, height: 800 }, isMobile: true, hasTouch: true };

/** Runs `use` on a page of a fresh browser. `faults` collects the page's uncaught errors. */
export async function withPage(use, options = DESKTOP) {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage(options);
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    return await use(page, faults);
  } finally {
    await browser.close();
  }
}

/** Waits until no cell of a reactive page is waiting or running. */
export const settled = (page) => page.waitForSelector("body[data-state=idle]", { timeout: 100_000 });
