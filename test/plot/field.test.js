import { describe, expect, it } from "vitest";
import { sum } from "../../lib/core/arrays.js";
import { plotField } from "../../lib/plot/field.js";
import { pngAddress } from "../../lib/plot/png.js";
import { box, fieldOn, furnace, meshOf, regions, slab, wall } from "./models.js";
import { areaOf, covers, decodePng, expectWellFormed, numbers, parse, scalesOf, textsIn, within } from "./reading.js";

const grid = meshOf(box(2, 1), { cells: 10 });
const divided = meshOf(box(2, 1, { walls: [wall("baffle", 1, 0, 1, 1)] }), { size: 0.2 });
const noise = (_, i) => (1e4 * Math.sin(i) ** 2) % 1;

const draw = (mesh, inCells, onFaces, options) => parse(plotField(mesh, fieldOn(mesh, inCells, onFaces), options));
const areasIn = (svg, layer) => within(svg, layer, "path").map((path) => areaOf(path) / scalesOf(svg).pixelArea());
const barCount = (svg) => svg.querySelectorAll('[aria-label="colour bar"]').length;

function colourAt(svg, layer, pixel) {
  const filled = within(svg, layer, "path").filter((path) => path.getAttribute("fill") !== "none");
  return filled.findLast((path) => covers(path, pixel))?.getAttribute("fill");
}

describe("cells", () => {
  it("cover the space once, but for blanks", () => {
    const mesh = meshOf(furnace(), { size: 0.1 });
    const svg = draw(mesh, ([x, y]) => (x > 1.5 ? NaN : x + y));
    const volume = sum(mesh.cells.size.filter((_, cell) => mesh.cells.centre[2 * cell] <= 1.5));
    expect(sum(areasIn(svg, "cells"))).toBeCloseTo(volume, 3);
    expect(textsIn(svg, "colour bar").at(-1)).toBe("Temperature (K)");
  });

  it.each([
    ["smooth", ([x, y]) => Math.sin(9 * x) * y],
    ["noisy", noise],
  ])("of a large %s field stay small", (_, valueAt) => {
    const mesh = meshOf(box(1, 1), { cells: 300 });
    for (const as of ["cells", "contours"]) {
      expect(plotField(mesh, fieldOn(mesh, valueAt), { as }).toSVG().length).toBeLessThan(600_000);
    }
  });

  it("of a large mesh lie where they should in the image", () => {
    const svg = draw(meshOf(furnace(), { size: 0.012 }), ([x], i) => (x < 1 ? 0 : 9) + noise(x, i));
    const [image] = within(svg, "cells", "image");
    const { width, height, pixels } = decodePng(image.getAttribute("xlink:href"));
    const [left, top, across, up] = numbers(image, "x", "y", "width", "height");
    const shadeAt = (point) => {
      const [x, y] = scalesOf(svg).pixelAt(point);
      return pixels[Math.floor(((y - top) / up) * height) * width + Math.floor(((x - left) / across) * width)];
    };
    expect(shadeAt([0.98, 0.5])).toBeLessThan(30);
    expect(shadeAt([1.02, 0.5])).toBeGreaterThan(225);
    expect([shadeAt([0.5, 0.5]), shadeAt([1.5, 1.5])]).toEqual([0, 0]);
    const painted = (pixels.filter(Boolean).length / pixels.length) * across * up;
    expect(painted / scalesOf(svg).pixelArea()).toBeCloseTo(3 - Math.PI * 0.2 ** 2, 2);
  });

  it("survive compression, whatever the lengths of their runs", () => {
    const runs = Array.from({ length: 300 }, (_, run) => new Array(run + 1).fill((run * 37) % 256)).flat();
    const pixels = Uint8Array.from([...runs, ...runs]);
    for (const width of [1, 7, 301, runs.length]) {
      const address = pngAddress({ width, height: pixels.length / width, pixels, palette: [[0, 0, 0, 0]] });
      expect(Buffer.compare(decodePng(address).pixels, pixels)).toBe(0);
    }
  });
});

describe("contours", () => {
  it.each([
    ["a graded grid", meshOf(box(2, 1), { cells: 9, grading: 4 }), [2, 1.875, 1, 0.125]],
    [
      "triangles round a baffle",
      meshOf(box(2, 1, { walls: [wall("b", 0.5, 0.3, 1.4, 0.6)] }), { size: 0.15 }),
      [2, 1.875, 1, 0.125],
    ],
  ])("of a linear field enclose exact areas on %s", (_, mesh, expected) => {
    const svg = draw(mesh, ([x, y]) => x + y, undefined, { as: "contours", levels: [0.5, 1.5, 2.5] });
    expect(areasIn(svg, "bands")).toEqual(expected.map((area) => expect.closeTo(area, 3)));
  });

  it("run on across open edges with hanging corners", () => {
    const mesh = meshOf(regions(), { cells: [5, 9], grading: 3 });
    const svg = draw(mesh, ([x]) => x, undefined, { as: "contours", levels: [0.5, 1.5] });
    expect(areasIn(svg, "bands")).toEqual([1.5, 1, 0.125].map((area) => expect.closeTo(area, 3)));
  });

  it("keep the jump across a baffle, and between media", () => {
    const options = { as: "contours", levels: [400, 800] };
    const baffled = draw(divided, ([x]) => (x < 1 ? 300 : 900), undefined, options);
    expect(areasIn(baffled, "bands")).toEqual([2, 1, 1].map((area) => expect.closeTo(area, 3)));
    const mesh = meshOf(regions(), { size: 0.1 });
    const media = draw(mesh, (_, cell) => (mesh.cells.region[cell] === 2 ? 900 : 300), undefined, options);
    expect(areasIn(media, "bands")).toEqual([1.5, 0.5, 0.5].map((area) => expect.closeTo(area, 3)));
  });
});

describe("colours", () => {
  it.each(["cells", "contours"])("do not magnify rounding, as %s", (as) => {
    for (const level of [0, 1000]) {
      const figure = plotField(
        grid,
        fieldOn(
          grid,
          (_, i) => level + 1e-11 * Math.sin(i),
          () => level,
        ),
        { as },
      );
      expectWellFormed(figure.toSVG());
      expect(within(parse(figure), as === "cells" ? as : "bands", "path")).toHaveLength(1);
      expect(textsIn(parse(figure), "colour bar")).toEqual([String(level), "Temperature (K)"]);
    }
  });

  it("diverge from a neutral zero", () => {
    const svg = parse(plotField(grid, { ...fieldOn(grid, ([x]) => x - 0.5), diverging: true }));
    const [loss, zero, gain] = [0.1, 0.5, 1.9].map((x) =>
      colourAt(svg, "cells", scalesOf(svg).pixelAt([x, 0.55]))
        .match(/\d+/g)
        .map(Number),
    );
    expect(Math.max(...zero) - Math.min(...zero)).toBeLessThan(8);
    expect([loss[2] > loss[0], gain[0] > gain[2]]).toEqual([true, true]);
  });

  it("are shared by walls and cells, unless the walls would wash out the field", () => {
    const gas = ([x]) => 600 + 150 * x;
    const shared = draw(grid, gas, gas);
    const [x, y] = scalesOf(shared).pixelAt([1.1, 0]);
    expect(barCount(shared)).toBe(1);
    expect(colourAt(shared, "wall values", [x, y + 3])).toBe(colourAt(shared, "cells", [x, y - 3]));
    expect(barCount(draw(grid, gas, () => 0))).toBe(2);
    expect(barCount(draw(grid, gas, () => 0, { color: { domain: [0, 1000] } }))).toBe(1);
  });

  it("show each side of a two-sided wall on that side", () => {
    const svg = draw(divided, undefined, (_, face) => divided.faces.normal[2 * face], {
      color: { range: ["red", "blue"] },
    });
    const [x, y] = scalesOf(svg).pixelAt([1, 0.45]);
    const colours = [x - 3, x + 3].map((side) => colourAt(svg, "wall values", [side, y]));
    expect(colours).toEqual(["rgb(255, 0, 0)", "rgb(0, 0, 255)"]);
  });

  it("leave a field of blanks without a bar", () => {
    const figure = plotField(
      grid,
      fieldOn(grid, () => NaN),
      { as: "contours" },
    );
    expectWellFormed(figure.toSVG());
    expect(barCount(parse(figure))).toBe(0);
  });
});

it("a slab's field is a line that breaks at a shield, with the walls as dots", () => {
  const svg = draw(
    meshOf(slab(1, [0.5]), { cells: 40 }),
    ([x]) => 900 - 300 * x,
    ([x]) => 1000 - 500 * x,
  );
  expect(within(svg, "line", "path")[0].getAttribute("d").match(/M/g)).toHaveLength(2);
  const dots = within(svg, "dot", "circle").map((dot) => numbers(dot, "cx", "cy"));
  expect(dots).toHaveLength(4);
  expect(dots[0]).toEqual(
    scalesOf(svg)
      .pixelAt([0, 1000])
      .map((pixel) => expect.closeTo(pixel, 1)),
  );
});
