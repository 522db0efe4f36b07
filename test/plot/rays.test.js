import { circle, enclosure } from "hohlraum";
import { describe, expect, it } from "vitest";
import { boundsOf, distance } from "../../lib/geometry/vector.js";
import { corners, expectRefusal, exponentialIntegral, SIDES, slab, square } from "../support/common.js";
import { expectWellFormed, linesOf, parse, scalesOf, textsIn, within } from "./reading.js";

/** What a reader can take from the figure: the paths and markers in the units of the axes, and the key's counts. */
function read(figure) {
  expectWellFormed(figure.toSVG());
  const svg = parse(figure);
  const [zero, one] = [0, 1].map((at) => scalesOf(svg).pixelAt([at, at]));
  const pointAt = (pixel) => pixel.map((value, axis) => (value - zero[axis]) / (one[axis] - zero[axis]));
  const linesIn = (layer) =>
    within(svg, layer, "path")
      .flatMap(linesOf)
      .map((line) => line.map(pointAt));
  const middleOf = ({ lower, upper }) => lower.map((value, axis) => (value + upper[axis]) / 2);
  const key = textsIn(svg, "key").map((text) => text.match(/^(.+?)(?: \((\d+)\))?$/));
  return {
    linesIn,
    paths: linesIn("rays"),
    marks: (layer) => linesIn(layer).map((line) => middleOf(boundsOf(line))),
    counts: Object.fromEntries(key.map(([, meaning, count]) => [meaning, count && Number(count)])),
  };
}

const expectShare = (count, total, share) =>
  expect(Math.abs(count - total * share)).toBeLessThan(4 * Math.sqrt(total * share * (1 - share)));

const startsOf = (model, options) => read(model.plot.rays(options)).paths.map(([start]) => start);

describe("the figure of rays", () => {
  it("sends to the far wall the share that crossed strings give, where the model lies", () => {
    const room = enclosure().rectangle({ width: 1, height: 1, origin: [300, 40] });
    const { marks, counts, paths } = read(room.plot.rays({ from: "bottom", count: 1000 }));
    expect(counts).toEqual({ emission: 1000, absorption: 1000 });
    for (const [, y] of marks("emission")) expect(y).toBeCloseTo(40, 2);
    expectShare(marks("absorption").filter(([, y]) => y > 40.999).length, 1000, Math.SQRT2 - 1);
    marks("absorption").forEach((mark, ray) => expect(distance(mark, paths[ray][1])).toBeLessThan(1e-3));
  });

  it("lets through a slab what the exponential integral says, with plates as long as the paths", () => {
    const { paths, linesIn } = read(slab().medium({ absorption: 0.5 }).plot.rays({ from: "left", count: 1000 }));
    expectShare(paths.filter((path) => path.at(-1)[0] > 0.9999).length, 1000, 2 * exponentialIntegral(3, 0.5));
    const drift = boundsOf(paths.flat());
    for (const { lower, upper } of linesIn("walls").map(boundsOf)) {
      expect([lower[1] < drift.lower[1], upper[1] > drift.upper[1]]).toEqual([true, true]);
    }
  });

  it("marks each kind of event by a shape of its own, and counts it", () => {
    const model = square()
      .wall(SIDES, { emissivity: 0.2, specularity: 0.5 })
      .wall("left", { symmetry: true })
      .medium({ absorption: 0.1, scattering: 1 });
    const figure = model.plot.rays();
    const { counts, marks, linesIn } = read(figure);
    const walls = ["emission", "diffuse reflection", "mirror reflection"];
    for (const meaning of [...walls, "absorption"]) expect(marks(meaning)).toHaveLength(counts[meaning]);
    expect(marks("scattering")).toHaveLength(2 * counts.scattering);
    for (const [x, y] of walls.flatMap(marks)) expect(Math.min(x, y, 1 - x, 1 - y)).toBeCloseTo(0, 3);
    // A plane of symmetry emits nothing, and is not drawn as a wall.
    expect(marks("emission").filter(([x]) => x < 1e-3)).toEqual([]);
    expect(boundsOf(linesIn("planes of symmetry").flat()).upper[0]).toBeCloseTo(0, 3);
    const samples = within(parse(figure), "key", "path").map(
      (path) => path.getAttribute("d") + (path.getAttribute("fill") === "none"),
    );
    expect(new Set(samples).size).toBe(6);
  });

  it("shows escapes, and cuts a ray that never ends", () => {
    const pipe = enclosure()
      .wall("pipe", { points: circle({ radius: 1 }) })
      .surroundings({ temperature: 0 });
    expect(read(pipe.plot.rays({ count: 9 })).counts).toEqual({ emission: 9, escape: 9 });
    const mirrors = square().wall(SIDES, { emissivity: 0, specularity: 1 });
    expect(read(mirrors.plot.rays({ count: 2 })).counts).toEqual({
      emission: 2,
      "mirror reflection": 398,
      "cut short": 2,
    });
  });

  it("starts from a region, a cell, a face, a point or one side", () => {
    const rooms = enclosure()
      .region("west", corners(0, 0, 1, 1), { walls: ["shell", null, "shell", "shell"] })
      .region("east", corners(1, 0, 2, 1), { walls: ["shell", "end", "shell", null] })
      .mesh({ cells: 2 });
    const expectWithin = (from, [x0, y0, x1, y1]) => {
      const { lower, upper } = boundsOf(startsOf(rooms, { from, count: 300 }));
      [...lower, ...upper].forEach((edge, i) => expect(Math.abs(edge - [x0, y0, x1, y1][i])).toBeLessThan(0.03));
    };
    expectWithin("east", [1, 0, 2, 1]);
    expectWithin({ cell: 1 }, [0.5, 0, 1, 0.5]);
    expectWithin({ face: 0 }, [0, 0, 0.5, 0]);
    expectWithin([1.3, 0.2], [1.3, 0.2, 1.3, 0.2]);

    const divided = square().wall("baffle", {
      points: [
        [0.2, 0.5],
        [0.8, 0.5],
      ],
    });
    const rises = (side) =>
      read(divided.plot.rays({ from: "baffle", side })).paths.filter(([a, b]) => b[1] > a[1]).length;
    expect([rises("front"), rises("back")]).toEqual([30, 0]);
  });

  it("is the same for the same seed", () => {
    const [first, again, other] = [5, 5, 6].map((seed) => square().plot.rays({ seed }).toSVG());
    expect([again === first, other === first]).toEqual([true, false]);
  });

  it.each([
    [{ from: "botom" }, "unknown-name", /Did you mean "bottom"/],
    [{ from: { cell: 4 } }, "invalid-option", /from.cell must be a whole number from 0 to 3, but got 4/],
    [{ from: { face: -1 } }, "invalid-option", /from 0 to 7/],
    [{ from: 3 }, "invalid-option", /from must be the name of a wall or region/],
    [{ from: [0.5] }, "invalid-option", /a point \[x, y\]/],
    [{ from: [2, 2] }, "outside", /\(2, 2\)/],
    [{ from: "top", side: "back" }, "invalid-option", /only its front/],
    [{ side: "front" }, "invalid-option", /names no wall/],
    [{ count: 1001 }, "invalid-option", /from 1 to 1000/],
    [{ cuont: 5 }, "unknown-option", /Did you mean "count"/],
    [{ width: 5 }, "invalid-option", /width/],
  ])("refuses %j", (options, code, pattern) =>
    expectRefusal(() => square().mesh({ cells: 2 }).plot.rays(options), code, pattern),
  );
});
