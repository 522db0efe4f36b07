// The package's browser entry in real Chromium, with and without shared memory.
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as hohlraum from "hohlraum";
import { expect, onTestFinished, test } from "vitest";
import { ROOT, temporaryFolder } from "../notebook/notebooks.js";
import { expectClose } from "../support/common.js";
import { withPage } from "./browser.js";

const library = () => readFileSync(join(ROOT, "dist/browser.js"), "utf8");

function fromDisk() {
  const path = join(temporaryFolder(), "page.html");
  writeFileSync(path, "<!doctype html><title>Page</title>");
  return pathToFileURL(path).href;
}

async function served(headers) {
  const server = createServer((_, response) =>
    response.writeHead(200, { "Content-Type": "text/html", ...headers }).end("<!doctype html>"),
  );
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}/`;
}

const ISOLATED = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

/** Calls a function with the library in a page. */
const withLibrary = (page, work) =>
  page.evaluate(
    `import(URL.createObjectURL(new Blob([${JSON.stringify(library())}], { type: "text/javascript" }))).then(${work})`,
  );

/** Does so in a fresh page, and counts the Web Workers that start. */
const inPage = (address, work) =>
  withPage(async (page, faults) => {
    let workers = 0;
    page.on("worker", () => workers++);
    await page.goto(address);
    const value = await withLibrary(page, work);
    expect(faults).toEqual([]);
    return { value, workers };
  });

async function solveThreeWays({ enclosure }) {
  const room = enclosure()
    .rectangle({ width: 1, height: 1 })
    .wall("bottom", { temperature: 1000 })
    .wall(["left", "right", "top"], { temperature: 0 });
  const gas = room.medium({ absorption: 1 });
  const models = [
    room.mesh({ cells: 20 }),
    gas.mesh({ cells: 80 }).trace({ threads: 2 }),
    gas.mesh({ cells: 10 }).trace({ rays: 1e6, threads: 2 }),
  ];
  const results = [];
  for (const model of models) results.push(await model.solve());
  return {
    hasSharedMemory: typeof SharedArrayBuffer === "function",
    threads: results.map(({ method }) => method.settings.threads),
    rates: results.map((result) => result.wall("top").heatRate),
    figure: results[2].plot.temperature().toSVG().slice(0, 4),
    rows: results[2].cells.table().filter("d => d.x < 0.5").numRows(),
  };
}

test.each([
  ["from a disk", fromDisk, false],
  ["from a server that allows shared memory", () => served(ISOLATED), true],
])("%s, Web Workers give Node's answers", async (_, open, hasSharedMemory) => {
  const [{ value, workers }, inNode] = [await inPage(await open(), solveThreeWays), await solveThreeWays(hohlraum)];
  expect(value).toMatchObject({ hasSharedMemory, threads: [1, 2, 2], figure: "<svg", rows: 50 });
  expect(workers).toBeGreaterThanOrEqual(2);
  value.rates.forEach((rate, i) => expectClose(rate, inNode.rates[i], 1e-9));
});

test("even one thread's work leaves the page, whose timers can stop it", async () => {
  const { value, workers } = await inPage(fromDisk(), async ({ enclosure }) => {
    const model = enclosure()
      .slab({ thickness: 1 })
      .wall(["left", "right"], { temperature: 300 })
      .medium({ absorption: 1 });
    return model
      .trace({ rays: 5e9, threads: 1 })
      .solve({ signal: AbortSignal.timeout(1500) })
      .catch(({ message }) => message);
  });
  expect(value).toMatch(/Interrupted while tracing/);
  expect(workers).toBe(1);
});

test("figure.toElement() gives a drawing that shows the value under the pointer, once however many there are", () =>
  withPage(async (page, faults) => {
    await page.goto(fromDisk());
    await withLibrary(page, async ({ enclosure }) => {
      const square = enclosure()
        .rectangle({ width: 1, height: 1 })
        .wall(["left", "right", "top"], { temperature: 0 })
        .medium({ absorption: 1 })
        .mesh({ cells: 11 });
      for (const temperature of [1000, 500]) {
        const result = await square.wall("bottom", { temperature }).solve();
        globalThis.document.body.append(result.plot.temperature({ width: 400 }).toElement());
      }
    });
    for (const [index, floor] of [1000, 500].entries()) {
      await page.locator('body > svg [aria-label="cells"]').nth(index).hover();
      const [, shown] = /^Temperature \(K\) in the cell: ([\d.]+)/.exec(await page.getByRole("tooltip").innerText());
      // Four such squares add up to one at the floor's temperature, so the centre has a quarter of its T⁴.
      expect(Number(shown)).toBeCloseTo(floor * 0.25 ** 0.25, 1);
    }
    await page.mouse.move(1000, 10);
    expect([await page.getByRole("tooltip").count(), faults]).toEqual([0, []]);
  }));

test("a page that forbids workers is told what to allow", async () => {
  const address = await served({ "Content-Security-Policy": "worker-src 'none'" });
  const { value } = await inPage(address, ({ enclosure }) =>
    enclosure()
      .rectangle({ width: 1, height: 1 })
      .exchangeFactors()
      .catch(({ code, message }) => ({ code, message })),
  );
  expect(value).toEqual({ code: "unsupported", message: expect.stringMatching(/worker-src blob:/) });
});
