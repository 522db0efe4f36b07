// Views in three dimensions.
import fc from "fast-check";
import { cylinder, enclosure, sphere } from "hohlraum";
import { describe, expect, test } from "vitest";
import { emptyModel } from "../../lib/api/model.js";
import { meshOf } from "../../lib/api/stages.js";
import { withBox } from "../../lib/api/steps/shapes.js";
import { withWall } from "../../lib/api/steps/wall.js";
import { DISPLAY } from "../../lib/display/protocol.js";
import { plotSpaceField } from "../../lib/plot/space/field.js";
import { unpack } from "../../lib/plot/space/packing.js";
import { readingAt } from "../../lib/plot/space/probe.js";
import { sightOf } from "../../lib/plot/space/sight.js";
import { expectRefusal, uniform } from "../support/common.js";
import { block, BOX_WALLS, level } from "../support/space.js";
import { fieldOn } from "./models.js";
import { decodePng, expectWellFormed, linesOf, numbers, parse, textsIn, within } from "./reading.js";

const SIZE = [3, 2, 1.5];
const box = (origin) => enclosure().box({ size: SIZE, origin });
const SAMPLED = { method: "monte-carlo", rays: 20_000, threads: 1 };

/** The scene that a figure carries into a page, as the page's script reads it. */
function carried(figure, viewpoint) {
  const [, data] = /data-scene="([^"]*)"/.exec(figure[DISPLAY]()["text/html"]);
  const scene = unpack(data.replaceAll("&quot;", '"'));
  const sight = sightOf(scene, viewpoint ?? scene.home, 2);
  const pixelOf = (point) => sight.camera.project(point.map((value, axis) => value - scene.origin[axis]));
  return { scene, sight, pixelOf, linesAt: (point) => readingAt(scene, sight, ...pixelOf(point))?.lines };
}

/** Red, green, blue and alpha of one of the first picture's images, where a point of the model lies. */
function colourAt(figure, layer, point) {
  const [image] = within(parse(figure), layer, "image");
  const [left, top, breadth] = numbers(image, "x", "y", "width");
  const { width, pixels, colourOf } = decodePng(image.getAttribute("xlink:href"));
  const [x, y] = carried(figure).pixelOf(point);
  const [column, row] = [x - left, y - top].map((length) => Math.floor((length * width) / breadth));
  return colourOf(pixels[row * width + column]);
}

/** Where a line toward the eye enters a block and leaves it. */
function passage(point, toward, [lower, upper]) {
  const ends = [0, 1, 2].map((axis) => [lower, upper].map((corner) => (corner[axis] - point[axis]) / toward[axis]));
  return [Math.max(...ends.map((pair) => Math.min(...pair))), Math.min(...ends.map((pair) => Math.max(...pair)))];
}

describe("what is seen", () => {
  // prettier-ignore
  const BODIES = { crate: [[0.4, 0.5, 0], [1, 1.1, 0.7]], mat: [[1.5, 0.3, 0], [2.7, 1.5, 0.02]], lamp: [[1.8, 0.8, 1], [2, 1, 1.1]] };
  const room = Object.entries(BODIES).reduce(
    (model, [name, ends]) => model.wall(name, { points: block(...ends) }),
    box(),
  );

  test("is the first body on the way from the eye, or else the floor, from any side", () => {
    const figure = room.plot.geometry();
    const property = fc.property(uniform(-179, 179), uniform(10, 80), (azimuth, elevation) => {
      const [around, above] = [azimuth + 0.1, elevation].map((degrees) => (degrees * Math.PI) / 180);
      const toward = [Math.cos(above) * Math.cos(around), Math.cos(above) * Math.sin(around), Math.sin(above)];
      const nameAt = (point) =>
        Object.entries(BODIES)
          .map(([name, ends]) => [name, ...passage(point, toward, ends)])
          .filter(([, enters, leaves]) => enters < leaves)
          .sort((a, b) => b[2] - a[2])[0]?.[0] ?? "bottom";
      const { linesAt } = carried(figure, { up: "z", azimuth: azimuth + 0.1, elevation });
      for (let x = 0.11; x < 2.9; x += 0.13) {
        for (let y = 0.11; y < 1.9; y += 0.13) {
          const nearby = [-0.03, 0.03].flatMap((dx) => [-0.03, 0.03].map((dy) => nameAt([x + dx, y + dy, 0])));
          const expected = nameAt([x, y, 0]);
          if (nearby.every((name) => name === expected)) expect(linesAt([x, y, 0])[0]).toBe(expected);
        }
      }
    });
    fc.assert(property, { seed: 1, numRuns: 8 });
  });

  test("is named, with the size and the axes, in a standalone file", () => {
    const figure = box([100, 0, 0]).plot.geometry({ title: "A <box>" });
    const svg = parse(figure);
    expect(textsIn(svg, "wall names").sort()).toEqual(["back", "bottom", "left"]);
    expect(textsIn(svg, "key")).toEqual(BOX_WALLS);
    expect(textsIn(svg, "axes")).toEqual(["x", "y", "z", "3 × 2 × 1.5 m, from (100, 0, 0)"]);
    expect(figure.toSVG()).not.toContain("data-scene");
    expectWellFormed(figure.toSVG().replace(/base64,[^"]*/g, ""));
  });

  test("is not mirrored: from above, x runs right and y up", () => {
    const { pixelOf } = carried(box().plot.geometry({ view: { azimuth: -90, elevation: 90 } }));
    const [origin, alongX, alongY] = [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
    ].map(pixelOf);
    expect(alongX[0] - origin[0]).toBeGreaterThan(100);
    expect(origin[1] - alongY[1]).toBeCloseTo(alongX[0] - origin[0], 6);
  });

  test.each([
    [{ view: { azimuth: 120, elevation: -25 } }, ["front", "right", "top"]],
    [{ view: { up: "y", azimuth: 30 } }, ["bottom", "front", "left"]],
    [{ view: { up: "y", azimuth: 120 } }, ["front", "left", "top"]],
    [{ cutAway: false }, ["front", "right", "top"]],
    [{ cutAway: false, hide: ["top", "front"] }, ["back", "bottom", "left", "right"]],
    [{ hide: BOX_WALLS }, []],
  ])("follows %j", (options, names) => {
    expect(textsIn(parse(box().plot.geometry(options)), "wall names").sort()).toEqual(names);
  });

  test("includes each side of a baffle, and its edge", () => {
    const figure = box().wall("shelf", { points: level(1, 0.5, 2, 1.5, 0.7) });
    const sideFrom = (elevation) => carried(figure.plot.geometry({ view: { elevation } })).linesAt([1.5, 1, 0.7])[0];
    expect([sideFrom(40), sideFrom(-40)].sort()).toEqual(["shelf, back", "shelf, front"]);
    const edgeOn = figure.plot.geometry({ view: { elevation: 0 }, shading: false });
    expect(colourAt(edgeOn, "shading and edges", [1.5, 1, 0.699])[3]).toBe(255);
    expect(colourAt(edgeOn, "shading and edges", [1.5, 1, 0.6])[3]).toBe(0);
  });

  test("leaves out the frame of an open scene, and the backs of its walls", () => {
    const plate = enclosure()
      .wall("plate", { points: level(0, 0, 1, 1) })
      .surroundings({ temperature: 300 });
    const { scene } = carried(plate.plot.mesh());
    expect(scene.parts.map(({ name }) => name)).toEqual(["plate"]);
    const sides = [30, -30].map((elevation) =>
      textsIn(parse(plate.plot.geometry({ view: { elevation } })), "wall names"),
    );
    expect(sides.flat().sort()).toEqual(["plate", "plate (from behind)"]);
  });

  test("has rays that a body hides drawn apart", () => {
    const figure = room.plot.rays({ from: [0.3, 1.6, 0.2], count: 60 });
    const svg = parse(figure);
    expect(textsIn(svg, "key")).toEqual(["emission (60)", "absorption (60)"]);
    expect(within(svg, "rays, hidden", "path")).toHaveLength(1);
    const { scene, pixelOf } = carried(figure);
    const [start] = linesOf(within(parse(box().plot.rays({ from: [0.3, 1.6, 0.2] })), "rays", "path")[0])[0];
    start.forEach((pixel, axis) => expect(pixel).toBeCloseTo(pixelOf([0.3, 1.6, 0.2])[axis], 1));
    expect(Math.max(...scene.strokes[0].lines.map((line) => line[1][2]))).toBeCloseTo(SIZE[2], 3);
    expect(within(parse(box().plot.rays()), "rays, hidden", "path")).toHaveLength(0);
  });
});

describe("a field", async () => {
  const model = box([500, 0, 0])
    .wall(BOX_WALLS, { temperature: 400 })
    .wall("bottom", { temperature: 1000 })
    .wall("left", { temperature: 600 })
    .medium({ absorption: 1, temperature: ([x]) => 500 + 100 * (x - 500) })
    .mesh({ cells: [6, 3, 3] })
    .trace(SAMPLED);
  const result = await model.solve();

  test("has the very colours of its bar on flat walls", () => {
    const color = { domain: [0, 1000], range: ["#000000", "#fa0000"] };
    const figure = result.plot.temperature({ color, slices: false });
    for (const [point, red] of [
      [[501.6, 0.7, 0], 250],
      [[500, 0.7, 0.7], 150],
      [[501.2, 2, 1.1], 100],
    ]) {
      expect(Math.abs(colourAt(figure, "surfaces", point)[0] - red)).toBeLessThanOrEqual(1);
      expect(colourAt(figure, "shading and edges", point)[3]).toBe(0);
    }
  });

  test("shows its gas in the middle, and gives values and positions under the pointer", () => {
    const { linesAt } = carried(result.plot.temperature());
    const [value, name, ...position] = linesAt([501.3, 1, 0.8]);
    expect([value, name]).toEqual(["Temperature (K) in the cell: 625", "slice at y = 1 m"]);
    position.forEach((line, axis) => expect(Math.abs(line.split(": ")[1] - [501.3, 1, 0.8][axis])).toBeLessThan(0.02));
    expect(linesAt([501, 0.2, 0]).slice(0, 2)).toEqual(["Temperature (K) on the face: 1000", "bottom"]);
    expect(linesAt([499, -2, 0])).toBeUndefined();
  });

  test("in contours changes colour at the level, and not at the side of a cell", () => {
    const figure = result.plot.temperature({ as: "contours", levels: [400, 630, 1000] });
    const [before, after, far] = [501.27, 501.33, 502.6].map((x) => colourAt(figure, "surfaces", [x, 1, 0.8]));
    expect(before).not.toEqual(after);
    expect(after).toEqual(far);
  });

  test("spans only the walls that are shown", () => {
    const ticks = textsIn(parse(result.plot.temperature({ hide: "bottom", slices: false })), "colour bar");
    expect(Math.max(...ticks.map(Number).filter(Number.isFinite))).toBe(600);
  });

  test("of landing outlines its source, though that is cut away", async () => {
    const figure = (await model.exchangeFactors()).plot.landing("top");
    expect(colourAt(figure, "shading and edges", [501.5, 0, 1.5])).toEqual([31, 223, 90, 255]);
    expect(textsIn(parse(figure), "key").join(" ")).toMatch(/% to walls, .* % to the gas/);
  });

  test("along z is drawn against z, on a wall too", () => {
    const line = { from: [500, 1, 0.1], to: [500, 1, 1.4], samples: 3 };
    for (const wall of [undefined, "left"]) expect(result.plot.profile({ ...line, wall }).toSVG()).toContain("z (m)");
  });

  test.each([
    [{ hide: "botom" }, "unknown-name", /Did you mean "bottom"/],
    [{ view: { elevation: 100 } }, "invalid-option", /view.elevation must be from -90 to 90/],
    [{ slices: { z: [1, NaN] } }, "invalid-option", /slices.z/],
    [{ slices: { x: 1 } }, "outside", /between x = 500 and 503/],
    [{ marks: [] }, "invalid-option", /plot.slice/],
  ])("refuses %j at once", (options, code, pattern) =>
    expectRefusal(() => result.plot.temperature(options), code, pattern),
  );
});

test("35,000 faces that do not meet corner to corner give a small figure, which turns without holes", () => {
  const pipe = cylinder({ from: [2.2, 1, 0], to: [2.2, 1, 0.9], radius: 0.2, closed: true });
  const walls = { pipe, ball: sphere({ centre: [0.8, 1, 0.9], radius: 0.3 }) };
  const drawn = Object.entries(walls).reduce(
    (model, [name, points]) => withWall(model, name, { points }),
    withBox(emptyModel(), { size: SIZE }),
  );
  const mesh = meshOf({ ...drawn, mesh: { size: 0.03 } });
  expect(mesh.faces.count).toBeGreaterThan(34_000);
  const figure = plotSpaceField(
    mesh,
    fieldOn(mesh, undefined, ([x], face) => 500 + 100 * x + ((face * 7919) % 11)),
  );
  expect(figure[DISPLAY]()["text/html"].length).toBeLessThan(420_000);

  const { linesAt, sight } = carried(figure, { up: "z", azimuth: 50, elevation: 60 });
  const [label, value] = linesAt([1.4, 0.4, 0])[0].split(": ");
  expect(label).toBe("Temperature (K) on the face, near here");
  expect(Math.abs(value - 645)).toBeLessThan(12);
  // A box is convex, so each row of its picture is one unbroken run.
  for (let row = 0; row < sight.height; row++) {
    const dots = sight.seen.polygonAt.subarray(row * sight.width, (row + 1) * sight.width);
    const [first, last] = [dots.findIndex((dot) => dot >= 0), dots.findLastIndex((dot) => dot >= 0)];
    if (first >= 0) expect(dots.subarray(first, last).includes(-1)).toBe(false);
  }
});
