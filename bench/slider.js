// A field of 40 × 40 cells that follows a slider, in an exported page in Chromium.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { settled, withPage } from "../test/integration/browser.js";
import { beside } from "./tools.js";

const SECONDS = 5;

const SQUARE = `enclosure()
  .rectangle({ width: 1, height: 1 })
  .wall(["bottom", "left", "right", "top"], { temperature: 300, emissivity: 0.8 })
  .medium({ absorption: 1 })
  .mesh({ cells: 40 })`;
const TEMPERATURE = `const temperature = slider([600, 1800], { value: 1000 });`;
const shown = (model) => `(await ${model}.solve()).plot.temperature()`;

const NOTEBOOKS = {
  "A wall's temperature": [`const square = ${SQUARE};`, TEMPERATURE, shown(`square.wall("bottom", { temperature })`)],
  "The same, all in one cell": [TEMPERATURE + shown(`${SQUARE}.wall("bottom", { temperature })`)],
  "A wall's emissivity": [
    `const square = ${SQUARE};`,
    `const emissivity = slider([0.1, 1]);`,
    shown(`square.wall("bottom", { temperature: 1000, emissivity })`),
  ],
};

export async function slider() {
  const rows = [];
  for (const [name, cells] of Object.entries(NOTEBOOKS)) {
    const folder = mkdtempSync(join(tmpdir(), "hohlraum-"));
    try {
      const path = exported(cells, folder);
      const { frames, longest } = await withPage(async (page) => {
        await page.goto(pathToFileURL(path).href);
        await settled(page);
        await page.locator("svg[role=img]").scrollIntoViewIfNeeded();
        return page.evaluate(drag, SECONDS);
      });
      rows.push({
        "The slider moves": name,
        "Fields a second": (frames / SECONDS).toFixed(1),
        "Longest pause of the page (ms)": longest.toFixed(0),
        "Page (MB)": (statSync(path).size / 1e6).toFixed(2),
      });
    } finally {
      rmSync(folder, { recursive: true });
    }
  }
  const note = `The slider moves at every frame of the browser for ${SECONDS} s. A field counts if a frame shows it. The page has mathematics, and so KaTeX's fonts.`;
  return { rows, note };
}

function exported(sources, folder) {
  const code = ['import { enclosure, slider } from "hohlraum";', ...sources].map((source) => ({
    cell_type: "code",
    source,
  }));
  const cells = [{ cell_type: "markdown", source: "$4 \\sigma T^4 = G$" }, ...code];
  writeFileSync(join(folder, "field.ipynb"), JSON.stringify({ cells, nbformat: 4, nbformat_minor: 4 }));
  execFileSync(process.execPath, [beside("../dist/cli.js"), "export", "field.ipynb", "--out", "field.html"], {
    cwd: folder,
  });
  return join(folder, "field.html");
}

/** This runs in the page. */
async function drag(seconds) {
  const { document, requestAnimationFrame } = globalThis;
  const track = document.querySelector("input[type=range]");
  const start = performance.now();
  let [frames, longest, last, figure] = [0, 0, start, document.querySelector("svg[role=img]")];
  while (last - start < 1000 * seconds) {
    track.value = Number(track.min) + (track.max - track.min) * (0.5 + 0.5 * Math.sin((last - start) / 400));
    track.dispatchEvent(new Event("input", { bubbles: true }));
    await new Promise((resolve) => requestAnimationFrame(resolve));
    [longest, last] = [Math.max(longest, performance.now() - last), performance.now()];
    if (!figure.isConnected) [frames, figure] = [frames + 1, document.querySelector("svg[role=img]")];
  }
  return { frames, longest };
}
