import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { failing, markdown, runTo } from "./notebooks.js";

const report = async (cells, files) => parseHTML(await runTo("out.html", cells, files)).document;
const texts = (page, selector) => [...page.querySelectorAll(selector)].map((node) => node.textContent.trim());
const shows = (bundle) => `display({ [Symbol.for("Jupyter.display")]: () => (${JSON.stringify(bundle)}) })`;
const SVG = '<svg xmlns="http://www.w3.org/2000/svg"/>';

test("renders Markdown and code, and takes its title from the first heading", async () => {
  const page = await report([markdown("# A *grey* gas\n\n| a |\n| - |\n| 1 |\n\n```ts\nlet a\n```"), "const b = 1"]);
  expect(page.title).toBe("A grey gas");
  expect(texts(page, "#A-grey-gas, td")).toEqual(["A grey gas", "1"]);
  expect(texts(page, ".hljs-keyword")).toEqual(["let", "const"]);
});

test("typesets mathematics with fonts of its own, and leaves other dollars alone", async () => {
  const page = await report([
    markdown("$\\newcommand{\\eb}{E_b}$ It costs $5 or $6, and `$x$` is code."),
    markdown("Both $a_1 * b_1$ and\n$$\n\\eb = \\sigma T^4\n$$\n\n\\begin{align}x &= 1\\end{align}"),
  ]);
  expect(texts(page, "annotation").slice(1, 3)).toEqual(["a_1 * b_1", "\\eb = \\sigma T^4"]);
  expect(page.querySelectorAll(".katex-display")).toHaveLength(2);
  expect(texts(page, "p")[0]).toContain("It costs $5 or $6, and $x$ is code.");
  const sources = [...texts(page, "style")[0].matchAll(/url\((.{5})/g)].map(([, start]) => start);
  expect(new Set(sources)).toEqual(new Set(["data:"]));
});

test("a bad formula is refused before any cell runs", async () => {
  await expect(report(["throw 1", markdown("$\\sigmaa$")])).rejects.toThrow(/cell 2: cannot typeset "\\sigmaa"/);
});

test("inlines local, attached and newly written images, and links to those on the web", async () => {
  const attachments = { "b.png": { "image/png": "QUJD" } };
  const page = await report(
    [
      markdown('![a](<img/a b.svg>) ![](attachment:b.png) <img width=9 alt="a > b" src="new.png">', { attachments }),
      markdown('![far](https://example.org/c.png) `<img src="gone.png">` <!-- <img src="gone.png"> -->'),
      'require("node:fs").writeFileSync("new.png", "new")',
    ],
    { "img/a b.svg": SVG },
  );
  expect([...page.querySelectorAll("img")].map((image) => image.getAttribute("src"))).toEqual([
    `data:image/svg+xml;base64,${btoa(SVG)}`,
    "data:image/png;base64,QUJD",
    `data:image/png;base64,${btoa("new")}`,
  ]);
  expect(texts(page, 'a[href="https://example.org/c.png"]')).toEqual(["far"]);
});

test("a missing image is named with its cell", async () => {
  await expect(report([markdown("![](gone.png)")])).rejects.toThrow('cell 1: cannot read the image "gone.png"');
});

test("prefers HTML to an image, and an image to text", async () => {
  const page = await report([
    shows({ "text/plain": "text", "image/svg+xml": SVG, "text/html": "<figure>rich</figure>" }),
    shows({ "text/plain": "drawing", "image/svg+xml": SVG }),
    shows({ "text/plain": "text", "text/markdown": "**bold**" }),
  ]);
  expect(texts(page, ".output")).toEqual(["rich", "", "bold"]);
  expect([...page.querySelectorAll(".output img")].map((image) => image.getAttribute("alt"))).toEqual(["drawing"]);
});

test("text stays text in code, streams, values, errors and raw cells", async () => {
  const name = "</pre></script><b>&amp;";
  const page = await report([
    `const name = "${name}"; console.log(name); name`,
    failing("throw new Error(name)"),
    { cell_type: "raw", metadata: {}, source: name },
  ]);
  expect(page.querySelector("b")).toBeNull();
  expect(texts(page, ".stdout, .value, .raw")).toEqual([name, name, name]);
  expect(texts(page, ".error")[0]).toContain(`Error: ${name}`);
});

test("terminal colours and overwritten lines are left out", async () => {
  const page = await report(['console.log("1 %\\r\\x1b[32m100 %\\x1b[0m")']);
  expect(texts(page, ".stdout")).toEqual(["100 %"]);
});
