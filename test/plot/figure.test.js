import { mkdtemp, readdir, readFile, rm, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { DISPLAY } from "../../lib/display/protocol.js";
import { plotField } from "../../lib/plot/field.js";
import { plotGeometry } from "../../lib/plot/geometry.js";
import { plotLines } from "../../lib/plot/lines.js";
import { plotMesh } from "../../lib/plot/mesh.js";
import { box, fieldOn, meshOf, pairs, wall } from "./models.js";
import { expectWellFormed, numbers, parse, scalesOf, textsIn, within } from "./reading.js";

const mesh = meshOf(box(2, 1), { cells: 6 });
const field = fieldOn(mesh, ([x]) => 500 + 100 * x);

describe("a figure", () => {
  it("has its own paper as a file, and takes the page's colours inline", () => {
    const figure = plotField(mesh, field, { title: "Gas" });
    const forms = figure[DISPLAY]();
    expect(forms["text/plain"]).toBe('Figure "Gas": Temperature (K) on 36 cells');
    expect(forms["image/svg+xml"]).toMatch(/^<svg [^>]* color="#1a1a1a"[^>]*><rect [^>]*fill="#fff"/);
    expect(forms["text/html"]).toMatch(/^<svg [^>]*max-width:100%[^>]*><g/);
    expect(forms["text/html"]).not.toMatch(/ color=|<style|foreignObject/);
  });

  it("gives the same bytes each time, and ids that no other figure has", () => {
    const marks = (Plot) => Plot.line(pairs(0, 0, 1, 1), { marker: "arrow" });
    const draw = (title) => plotField(mesh, field, { title, marks, x: { domain: [0, 1] } }).toSVG();
    const idsIn = (svg) => Array.from(svg.matchAll(/ id="([^"]+)"/g), (match) => match[1]);
    const [one, again, other] = ["one", "one", "other"].map(draw);
    expect(again).toBe(one);
    expect(idsIn(one).length).toBeGreaterThan(2);
    expect(idsIn(one).filter((id) => idsIn(other).includes(id))).toEqual([]);
    for (const [, id] of one.matchAll(/(?:href="|url\()#([\w-]+)/g)) expect(idsIn(one)).toContain(id);
  });

  it("keeps names as text, in content and in attributes", () => {
    const name = '</script><b>&"';
    const marks = (Plot) => Plot.dot([[1, 1]], { ariaDescription: name, title: () => name });
    const options = { title: name, caption: `${name}\u0001\ud800`, x: { label: name }, className: name, marks };
    const series = [name, "other"].map((each) => ({ name: each, x: [0, 1], y: [0, 1] }));
    const figures = [
      plotGeometry(box(2, 1, { name, walls: [wall(name, 0.5, 0.5, 1.5, 0.5)] }), options),
      plotMesh(mesh, options),
      plotField(mesh, { ...field, label: name, unit: name }, options),
      plotLines({ x: { label: name }, y: { label: name }, series }, options),
    ];
    for (const figure of figures) {
      expectWellFormed(figure.toSVG());
      expectWellFormed(figure[DISPLAY]()["text/html"]);
      expect(textsIn(parse(figure), "title")).toEqual([name]);
      expect(parse(figure).querySelector("b, script")).toBeNull();
    }
  });
});

describe("options", () => {
  it("add marks in the units of the axes", () => {
    const svg = parse(plotMesh(mesh, { marks: (Plot) => [Plot.dot([[1.5, 0.25]])] }));
    const expected = scalesOf(svg).pixelAt([1.5, 0.25]);
    numbers(within(svg, "dot", "circle")[0], "cx", "cy").forEach((pixel, i) =>
      expect(pixel).toBeCloseTo(expected[i], 1),
    );
  });

  it("merge with the figure's own", () => {
    const x = { transform: (metres) => 1000 * metres, label: "x (mm)", ticks: [0, 2000] };
    const svg = parse(plotField(mesh, field, { width: 500, x, style: "font-size: 15px; background: ivory" }));
    expect(numbers(svg, "width")).toEqual([500]);
    expect(svg.getAttribute("viewBox")).toMatch(/^0 0 400 /);
    expect(svg.firstElementChild.getAttribute("fill")).toBe("ivory");
    expect(textsIn(svg, "x-axis tick label")).toEqual(["0", "2000"]);
    expect([...textsIn(svg, "x-axis label"), ...textsIn(svg, "y-axis label")]).toEqual(["x (mm)", "y (m)"]);
  });

  it.each([
    [{ titel: "a" }, "unknown-option", 'Did you mean "title"?'],
    [{ color: { sceme: "viridis" } }, "unknown-option", 'Did you mean "scheme"?'],
    [{ width: -1 }, "invalid-option", "width must be from 100 to 10000 pixels, but got -1"],
    [{ as: "dots" }, "invalid-option", '"cells" or "contours"'],
    [{ levels: [1, NaN] }, "invalid-option", "levels must be"],
    [{ x: { domain: [1, 1] } }, "invalid-option", "x.domain must be two different numbers"],
    [{ style: { fontSize: "large" } }, "invalid-option", "style.fontSize"],
    [{ margin: 400 }, "invalid-option", "no room"],
  ])("refuse %j", (options, code, words) => {
    const error = expect.objectContaining({ name: "HohlraumError", code, message: expect.stringContaining(words) });
    expect(() => plotField(mesh, field, options).toSVG()).toThrow(error);
  });
});

describe("saving", () => {
  async function scratchFolder() {
    const folder = await mkdtemp(join(tmpdir(), "hohlraum-figure-"));
    onTestFinished(() => rm(folder, { recursive: true }));
    return folder;
  }

  it("replaces a file whole, and leaves nothing else", async () => {
    const folder = join(await scratchFolder(), "new");
    const path = join(folder, "figure.svg");
    await plotMesh(mesh).save(path);
    const before = await stat(path);
    await plotField(mesh, field).save(path);
    expect((await stat(path)).ino).not.toBe(before.ino);
    expect(await readFile(path, "utf8")).toBe(`${plotField(mesh, field).toSVG()}\n`);
    expect(await readdir(folder)).toEqual(["figure.svg"]);
  });

  it("refuses another format", async () => {
    const folder = await scratchFolder();
    await expect(plotMesh(mesh).save(join(folder, "figure.png"))).rejects.toThrow('End the name with ".svg"');
    expect(await readdir(folder)).toEqual([]);
  });
});
