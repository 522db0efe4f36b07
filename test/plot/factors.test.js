import { enclosure } from "hohlraum";
import { describe, expect, test } from "vitest";
import { range, sum } from "../../lib/core/arrays.js";
import { plotMatrix } from "../../lib/plot/matrix.js";
import { expectRefusal, exponentialIntegral, slab, square } from "../support/common.js";
import { decodePng, expectWellFormed, linesOf, numbers, parse, scalesOf, textsIn, within } from "./reading.js";

/** The first two colours of a heat map's palette. */
const [GAP, ZERO] = [0, 1];

function imageOf(svg) {
  const [image] = within(svg, "matrix", "image");
  const { width, height, pixels } = decodePng(image.getAttribute("xlink:href"));
  const [left, top, across, down] = numbers(image, "x", "y", "width", "height");
  const dotAt = (pixel, start, length, dots) => Math.floor(((pixel - start) / length) * dots);
  const at = (x, y) => pixels[width * dotAt(y, top, down, height) + dotAt(x, left, across, width)];
  return { width, height, pixels, at };
}

/** Where each name lies along an axis. */
function namesOf(svg, axis) {
  const labels = within(svg, `${axis}-axis tick label`, "text");
  const pixelOf = (label) => Number(label.getAttribute("transform").match(/[-\d.]+/g)[axis === "x" ? 0 : 1]);
  return Object.fromEntries(labels.map((label) => [label.textContent, pixelOf(label)]));
}

const keyOf = (figure) => textsIn(parse(figure), "key").join(" ");
const barTicks = (figure) => textsIn(parse(figure), "colour bar").map(Number).filter(Number.isFinite);

describe("the heat map", () => {
  test("has its blocks where their names are, with zeros apart", async () => {
    const room = square()
      .wall("<shelf>", {
        points: [
          [0, 0.5],
          [1, 0.5],
        ],
      })
      .medium({ absorption: 1 });
    const figure = (await room.mesh({ size: 0.25 }).exchangeFactors()).plot.matrix();
    expectWellFormed(figure.toSVG());
    const svg = parse(figure);
    const [x, y, image] = [namesOf(svg, "x"), namesOf(svg, "y"), imageOf(svg)];
    const names = ["bottom", "right", "top", "left", "<shelf>, front", "<shelf>, back", "medium"];
    expect(Object.keys(y).sort()).toEqual(names.sort());
    const isZero = (to) => image.at(x[to], y.bottom) === ZERO;
    expect(["bottom", "top", "<shelf>, front", "<shelf>, back"].map(isZero)).toEqual([true, true, true, false]);
    expect(image.pixels).toContain(GAP);
    expect(textsIn(svg, "blocks")).toEqual(["surfaces", "gas", "surfaces", "gas"]);
    expect(keyOf(figure)).toBe("zero");
  });

  test("of one matrix has its rows and columns, and that of an empty one is refused", async () => {
    const { plot } = await slab().medium({ absorption: 1 }).exchangeFactors();
    const svg = parse(plot.matrix({ block: "surfaceToGas", color: { type: "linear" } }));
    const [y, image] = [namesOf(svg, "y"), imageOf(svg)];
    expect([Object.keys(y), Object.keys(namesOf(svg, "x"))]).toEqual([["left", "right"], ["medium"]]);
    const near = namesOf(svg, "x").medium - 100;
    expect(image.at(near, y.left)).toBeGreaterThan(image.at(near, y.right));

    const clear = (await slab().exchangeFactors()).plot;
    await expectRefusal(() => clear.matrix({ block: "gasToGas" }), "invalid-option", /gasToGas is empty/);
    await expectRefusal(() => plot.matrix({ block: "gas" }), "invalid-option", /"gasToGas"/);
    await expectRefusal(() => plot.matrix({ blocks: "gasToGas" }), "unknown-option", /"block"/);
    await expectRefusal(() => plot.matrix({ x: { type: "log" } }), "invalid-option", /linear/);
    await expectRefusal(() => plot.matrix(null), "invalid-option", /an object/);
  });

  test("of a large matrix is small, keeps its diagonal, and names only what fits", () => {
    const groups = range(100).map((group) => ({ name: `w${group}`, members: range(30).map((i) => 30 * group + i) }));
    const sections = [{ name: "all", groups }];
    const row = (member) => new Float64Array(3000).fill(1e-4).fill(1, member, member + 1);
    const figure = plotMatrix({ label: "Factor", rows: sections, columns: sections, row }, {});
    const svg = parse(figure);
    const { width, height, pixels } = imageOf(svg);
    const brightest = pixels.reduce((most, pixel) => Math.max(most, pixel));
    expect(range(height).filter((y) => !pixels.subarray(y * width, (y + 1) * width).includes(brightest))).toEqual([]);
    expect(pixels.filter((pixel) => pixel === brightest).length).toBeLessThan(2 * height);
    expect(figure.toSVG().length).toBeLessThan(50_000);
    const places = Object.values(namesOf(svg, "y"));
    expect(places.length).toBeGreaterThan(15);
    expect(Math.min(...places.slice(1).map((place, i) => place - places[i]))).toBeGreaterThan(11);
  });
});

describe("where radiation lands", () => {
  test("is a density, whatever the mesh, and its source is marked", async () => {
    for (const cells of [10, 40]) {
      const figure = (await square().mesh({ cells }).exchangeFactors()).plot.landing("bottom");
      expectWellFormed(figure.toSVG());
      // The floor fills half of the view from the foot of a side wall, so the colours run up to nearly 0.5 for each m².
      expect(Math.max(...barTicks(figure))).toBeGreaterThanOrEqual(0.4);
      expect(Math.max(...barTicks(figure))).toBeLessThan(0.5);
      const svg = parse(figure);
      const [line] = linesOf(within(svg, "source", "path")[0]);
      const ends = [
        [0, 0],
        [1, 0],
      ].map(scalesOf(svg).pixelAt);
      expect(Math.max(...line.flat().map((pixel, i) => Math.abs(pixel - ends.flat()[i])))).toBeLessThan(1);
    }
  });

  test("has a log scale for the gas, which leaves the walls' own scale alone", async () => {
    const factors = await square().medium({ absorption: 2 }).mesh({ cells: 12 }).exchangeFactors();
    const svg = parse(factors.plot.landing([0.45, 0]));
    const bars = [...svg.querySelectorAll('[aria-label="colour bar"]')];
    const [gas, walls] = bars.map((bar) => [...bar.querySelectorAll("text")].map((text) => text.textContent));
    expect(gas).toContain("10−1");
    expect(Number(walls[0])).toBe(0);
  });

  test("starts from the element at a point, and adds up to the factors", async () => {
    const room = square()
      .wall("fin", {
        points: [
          [0.5, 0],
          [0.5, 0.5],
        ],
      })
      .mesh({ size: 0.25 });
    const factors = await room.medium({ absorption: 1 }).exchangeFactors();
    const [cell, face] = [factors.gasToGas.rows[5], factors.surfaceToGas.rows[2]];
    const inGas = Number((100 * factors.between({ cell: cell.index }, "medium")).toPrecision(3));
    expect(keyOf(factors.plot.landing([cell.x, cell.y]))).toMatch(new RegExp(`^From cell 5 .* ${inGas} % to the gas$`));
    expect(keyOf(factors.plot.landing([face.x, face.y]))).toMatch(/^From face 2 /);
    await expectRefusal(() => factors.plot.landing([3, 3]), "outside", /\(3, 3\)/);
    await expectRefusal(() => factors.plot.landing([0.5]), "invalid-option", /\[x, y\]/);

    const clear = await room.exchangeFactors();
    const sideAt = (x) => clear.elements[String(clear.plot.landing([x, 0.2])).match(/face (\d+)/)[1]].side;
    expect([0.499, 0.5, 0.501].map(sideAt)).toEqual(["front", "front", "back"]);
    await expectRefusal(() => clear.plot.landing([0.2, 0.7]), "invalid-option", /transparent/);
  });

  test("in the end takes in reflection, and tells what escapes", async () => {
    const strips = enclosure()
      .wall("lower", {
        points: [
          [0, 0],
          [1, 0],
        ],
      })
      .wall("upper", {
        points: [
          [1, 1],
          [0, 1],
        ],
        emissivity: 0.3,
      });
    const factors = await strips.mesh({ size: 0.1 }).exchangeFactors();
    expect(keyOf(factors.plot.landing("lower"))).toMatch(/41\.4 % to walls, 58\.6 % escapes/);
    const total = factors.total();
    const escaping = (100 * total.between("lower", "surroundings")).toPrecision(3);
    expect(keyOf(total.plot.landing("lower"))).toContain(`${escaping} % escapes`);
  });

  test("in a slab is the line 2κE₂(κx), with the plates' shares below", async () => {
    const factors = await slab(0.01).medium({ absorption: 50 }).mesh({ cells: 40 }).exchangeFactors();
    const figure = factors.plot.landing("left");
    expect(keyOf(figure)).toMatch(/55\.7 % to the gas, 44\.3 % to right/);
    const svg = parse(figure);
    const points = within(svg, "line", "path")[0]
      .getAttribute("d")
      .match(/[\d.]+,[\d.]+/g);
    const { x } = factors.gasToGas.rows[20];
    const expected = scalesOf(svg).pixelAt([x, 100 * exponentialIntegral(2, 50 * x)]);
    const found = points[20].split(",").map(Number);
    expect(sum(found.map((pixel, axis) => Math.abs(pixel - expected[axis])))).toBeLessThan(1.5);
  });
});
