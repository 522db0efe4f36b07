import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { failing, hohlraum, markdown, notebookOf, runTo, temporaryFolder } from "./notebooks.js";

const stored = (...cells) => JSON.stringify(notebookOf(cells));
const pageAt = (...path) => parseHTML(readFileSync(join(...path), "utf8")).document;

async function exporting(cells, files = {}, flags = []) {
  const cwd = temporaryFolder({ "class/a.ipynb": stored(...cells), "a.html": "old", ...files });
  return { cwd, ...(await hohlraum(["export", "class/a.ipynb", "--out", "a.html", ...flags], { cwd })) };
}

function carriedBy(page) {
  const { cargo } = JSON.parse(page.getElementById("hohlraum-data").textContent);
  return Object.keys(JSON.parse(gunzipSync(Buffer.from(cargo, "base64"))).carried).filter(
    (key) => !key.startsWith("kind"),
  );
}

test("a page holds its first outputs, carries the files that it reads or names and no others, and lists them", async () => {
  const cells = [
    'import { loadCSV } from "arquero"; void (await loadCSV(`${"table"}.csv`));',
    'import { readFileSync } from "node:fs"; import { twice } from "./tools"; import { toggle } from "hohlraum";',
    'twice(Number(readFileSync(toggle() ? "named.txt" : ["re", "ad.txt"].join(""), "utf8")))',
  ];
  const files = Object.fromEntries(
    ["read.txt", "table.csv", "named.txt", "answers.txt", "more/a.txt", "more/.key"].map((name) => [
      `class/${name}`,
      "21",
    ]),
  );
  files["class/tools.ts"] = "export const twice = (x: number) => 2 * x;";
  const { cwd, stdout, stderr } = await exporting(cells, files, ["--include", "more"]);
  expect(stdout, stderr).toMatch(
    /^Wrote a.html \(.*B\), which carries "more\/a.txt", "named.txt", "read.txt", "table.csv", "tools.ts"\n$/,
  );
  const page = pageAt(cwd, "a.html");
  expect(page.querySelector("pre.value").textContent.trim()).toBe("42");
  expect(carriedBy(page).sort()).toEqual([
    "bytes more/a.txt",
    "bytes named.txt",
    "bytes read.txt",
    "bytes table.csv",
    "module tools.ts",
    "names more",
  ]);
  expect(page.querySelectorAll("[src], link")).toHaveLength(0);
});

test("users' text stays text", async () => {
  const name = "</script><b>&\"'<!--";
  const { cwd, stderr } = await exporting([
    `import { select } from "hohlraum"; select([${JSON.stringify(name)}], { label: ${JSON.stringify(name)} })`,
  ]);
  const page = pageAt(cwd, "a.html");
  expect([page.querySelectorAll("b").length, page.querySelectorAll("script").length], stderr).toEqual([0, 2]);
  expect(JSON.parse(page.querySelector(".control").dataset.control).control.choices).toEqual([name]);
});

test.for([
  ["a failing cell", ["1", "const x = null.y;", "x"], /Cell 2 of "class\/a.ipynb" failed.\nTypeError/],
  ["a name defined twice", ["const x = 1;", "const x = 2;"], /"x" is defined more than once, in cells 1 and 2/],
  ["what only Node has", ["process.cwd()"], /undefined \(reading 'cwd'\)/],
  ["an await without an end", ["1", "await new Promise(() => {})"], /Cell 2 of .* nothing is left to settle/],
  ["a file outside the folder", ['require("fs").readFileSync("../a.html")'], /outside the notebook's folder/],
  ["a mistyped formula", [markdown("$\\frac{1}$")], /cell 1: cannot typeset/],
])("%s is refused, and the old page stays", async ([, cells, message]) => {
  const { cwd, status, stderr } = await exporting(cells);
  expect([status, readFileSync(join(cwd, "a.html"), "utf8")]).toEqual([1, "old"]);
  expect(stderr).toMatch(message);
});

test("a cell may fail if it is tagged, Markdown outputs are typeset, and nothing is written beside the notebook", async () => {
  const formula = '({ [Symbol.for("Jupyter.display")]: () => ({ "text/markdown": "**$x^2$**" }) })';
  const { cwd, stderr } = await exporting([failing("null.y"), formula, 'require("fs").writeFileSync("out.txt", "1")']);
  const page = pageAt(cwd, "a.html");
  expect(page.querySelector(".outputs .error")?.textContent, stderr).toContain("TypeError");
  expect(page.querySelectorAll(".outputs strong .katex")).toHaveLength(1);
  expect(readdirSync(join(cwd, "class"))).toEqual(["a.ipynb"]);
});

test("a link out of the folder is not carried", async () => {
  const cwd = temporaryFolder({ "class/a.ipynb": stored('"link.txt"'), "secret.txt": "secret" });
  symlinkSync("../secret.txt", join(cwd, "class/link.txt"));
  const command = ["export", "class/a.ipynb", "--out", "a.html"];
  await hohlraum(command, { cwd });
  expect(carriedBy(pageAt(cwd, "a.html"))).toEqual([]);
  expect((await hohlraum([...command, "--include", "link.txt"], { cwd })).stderr).toContain("leads outside");
});

test("a folder becomes a site, whose index and links lead to its pages", async () => {
  const cwd = temporaryFolder({
    "course/10 last #1.ipynb": stored(markdown("# Last <of> all\n\nThe end. [Back](2-first.ipynb#First)")),
    "course/2-first.ipynb": stored(markdown("# First\n\nThe start."), "1"),
    "course/index.ipynb": stored("2"),
    "course/.ipynb_checkpoints/2-first.ipynb": "",
  });
  const { status, stderr } = await hohlraum(["export", "course", "--out", "site"], { cwd });
  expect(status, stderr).toBe(0);
  const links = [...pageAt(cwd, "site/index.html").querySelectorAll("h2 a")];
  expect(links.map(({ textContent }) => textContent.replace(/\s+/, " "))).toEqual(["First", "Last all", "index"]);
  for (const link of links)
    expect(existsSync(join(cwd, "site", decodeURIComponent(link.getAttribute("href"))))).toBe(true);
  const hrefs = [...pageAt(cwd, "site/10 last #1.html").querySelectorAll("a")].map((link) => link.getAttribute("href"));
  expect(hrefs).toEqual(["index.html", "2-first.html#First"]);
});

test("a site with a failing notebook is not written at all", async () => {
  const cwd = temporaryFolder({ "course/a.ipynb": stored("1"), "course/b.ipynb": stored("null.y") });
  const { status } = await hohlraum(["export", "course", "--out", "site"], { cwd });
  expect([status, readdirSync(cwd)]).toEqual([1, ["course"]]);
});

test("reports and pages record the version, method, settings, seed and warnings behind each result", async () => {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  const cells = [
    `import { enclosure } from "hohlraum";
     const layer = enclosure().slab({ thickness: 1 }).wall(["left", "right"], { temperature: 300 }).medium({ absorption: 1, temperature: 900 });
     void (await layer.mesh({ cells: 12 }).solve({ tolerance: 1e-6 }));`,
    "for (const seed of [17, 18]) await layer.trace({ rays: 3200, seed }).exchangeFactors();",
  ];
  const { cwd } = await exporting(cells);
  for (const page of [pageAt(cwd, "a.html"), parseHTML(await runTo("out.html", cells)).document]) {
    const [zonal, sampled] = [...page.querySelectorAll(".provenance")].map(({ textContent }) => textContent);
    expect(zonal).toContain(`1 result by Hohlraum ${version}: zonal`);
    expect(zonal).toMatch(/mesh: 12 cells, 2 faces \(cells 12\).*tolerance: 0.000001/);
    expect(sampled).toMatch(
      /2 with warnings: noisy.*monte-carlo.*rays: 3200; seed: 17; sampling: low-discrepancy.*seed: 18/,
    );
  }
});

test("`new` writes a notebook that runs and exports, and overwrites nothing", async () => {
  const cwd = temporaryFolder({ "mine.ipynb": "mine" });
  for (const args of [
    ["new", "sub/$kiln_1"],
    ["run", "sub/$kiln_1.ipynb", "-o", "r.html"],
    ["export", "sub/$kiln_1.ipynb", "-o", "p.html"],
  ]) {
    expect((await hohlraum(args, { cwd })).stderr).toBe("");
  }
  const [report, page] = ["r.html", "p.html"].map((name) => pageAt(cwd, name));
  expect([page.title, page.querySelectorAll(".control").length]).toEqual(["$kiln_1", 2]);
  expect(page.querySelector("pre.stdout").textContent).toBe(report.querySelector("pre.stdout").textContent);
  expect((await hohlraum(["new", "mine"], { cwd })).stderr).toContain("exists already");
  expect(readFileSync(join(cwd, "mine.ipynb"), "utf8")).toBe("mine");
});
