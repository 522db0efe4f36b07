import { describe, expect, it } from "vitest";
import { range } from "../../lib/core/arrays.js";
import { boundsOf, distance, subtract } from "../../lib/geometry/vector.js";
import { plotGeometry } from "../../lib/plot/geometry.js";
import { plotMesh } from "../../lib/plot/mesh.js";
import { box, furnace, meshOf, openScene, plane, regions, slab, tube, wall } from "./models.js";
import { covers, expectWellFormed, linesOf, numbers, parse, scalesOf, textsIn, within } from "./reading.js";

const wallBounds = (svg) => boundsOf(within(svg, "walls", "path").flatMap(linesOf).flat());

describe("the figure of a geometry", () => {
  it.each([
    [2, 1, [0, 0], {}],
    [20, 1, [0, 0], {}],
    [1, 6, [-3, 0], {}],
    [0.002, 0.001, [300, 40], {}],
    [1, 1, [0, 0], { width: 700, height: 300 }],
  ])("shows %d m by %d m at %j to scale, where its axes say", (width, height, origin, options) => {
    const svg = parse(plotGeometry(box(width, height, { origin }), options));
    const { lower, upper } = wallBounds(svg);
    const [across, up] = subtract(upper, lower);
    expect(across / up / (width / height)).toBeCloseTo(1, 2);
    expect(distance(scalesOf(svg).pixelAt(origin), [lower[0], upper[1]])).toBeLessThan(0.05);
    expect(numbers(svg, "width")[0]).toBeLessThanOrEqual(options.width ?? 640);
    expect(textsIn(svg, "wall names")).toEqual(["bottom", "right", "top", "left"]);
  });

  it("gives walls different colours, and fills bodies alone", () => {
    const svg = parse(plotGeometry(furnace()));
    const { pixelAt } = scalesOf(svg);
    expect(new Set(within(svg, "walls", "path").map((path) => path.getAttribute("stroke"))).size).toBe(8);
    const [bodies] = within(svg, "bodies", "path");
    expect([0.5, 0.9, 1.5].map((at) => covers(bodies, pixelAt([at, at])))).toEqual([true, false, false]);
  });

  it("numbers a region inside it, though its middle is solid", () => {
    const svg = parse(plotGeometry(plane({ walls: [tube("shell", [0, 0], 1), tube("core", [0, 0], 0.8)] })));
    const centre = numbers(within(svg, "region numbers", "circle")[0], "cx", "cy");
    expect(covers(within(svg, "regions", "path")[0], centre)).toBe(true);
    expect(covers(within(svg, "bodies", "path")[0], centre)).toBe(false);
  });

  it("dashes open edges and lists the regions", () => {
    const svg = parse(plotGeometry(regions()));
    expect(svg.querySelector('[aria-label="open edges"]').hasAttribute("stroke-dasharray")).toBe(true);
    expect(textsIn(svg, "key")).toEqual(["1", "flame", "2", "gas", "3", "flue", "open edge"]);
  });

  it("marks loose ends and radiating sides in an open scene, without its frame", () => {
    const svg = parse(plotGeometry(openScene()));
    const { pixelAt } = scalesOf(svg);
    expect(within(svg, "loose ends", "circle")).toHaveLength(4);
    expect(textsIn(svg, "region numbers")).toEqual([]);
    expect(distance(wallBounds(svg).upper, pixelAt([1, 0]))).toBeLessThan(0.05);
    // The plate and the reflector face each other, so their arrows stay between them.
    const { lower, upper } = boundsOf(linesOf(within(svg, "radiating sides", "path")[0]).flat());
    expect(upper[1]).toBeCloseTo(pixelAt([0, 0])[1], 1);
    expect(lower[1]).toBeGreaterThan(pixelAt([0, 0.8])[1]);
  });

  it("names every wall of a crowded model, beside it or in the key", () => {
    const tubes = range(60).map((i) =>
      tube(`tube ${i}`, [0.8 + 0.04 * (i % 10), 0.4 + 0.04 * Math.floor(i / 10)], 0.015),
    );
    const svg = parse(plotGeometry(box(2, 1, { walls: tubes })));
    const shown = [...textsIn(svg, "wall names"), ...textsIn(svg, "key")];
    expect(shown.filter((name) => name.startsWith("tube")).sort()).toEqual(tubes.map(({ name }) => name).sort());
  });

  it("draws a slab with one axis, and a single plate", () => {
    const svg = parse(plotGeometry(slab(0.1, [0.04])));
    expect(textsIn(svg, "wall names")).toEqual(["left", "shield 1", "right"]);
    expect(textsIn(svg, "y-axis tick label")).toEqual([]);
    expectWellFormed(plotGeometry(plane({ walls: [wall("plate", 0, 0, 1, 0)], hasSurroundings: true })).toSVG());
  });
});

describe("the figure of a mesh", () => {
  const linesIn = (figure) => linesOf(within(parse(figure), "cells", "path")[0]);

  it("needs one line for each row and column of a grid", () => {
    expect(linesIn(plotMesh(meshOf(box(1, 1), { cells: 300 })))).toHaveLength(2 * 299);
  });

  it("shows the layers of a slab", () => {
    expect(linesIn(plotMesh(meshOf(slab(1), { cells: 10 })))).toHaveLength(11);
  });

  it("stays small for many triangles, and is drawn in lines again close up", () => {
    const mesh = meshOf(furnace(), { size: 0.009 });
    expect(mesh.cells.count).toBeGreaterThan(80_000);
    expect(plotMesh(mesh).toSVG().length).toBeLessThan(500_000);
    expect(linesIn(plotMesh(mesh, { x: { domain: [1, 1.4] }, y: { domain: [0.4, 0.7] } })).length).toBeGreaterThan(50);
  });
});
