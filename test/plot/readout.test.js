// What a figure says under the pointer.
import fc from "fast-check";
import { circle } from "hohlraum";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { readerOf } from "../../lib/display/readout.js";
import { expectClose, hotFloor, slab, square } from "../support/common.js";

/** Reads a figure at shares of its frame, or at a point on its linear axes. Gives numbers by label. */
function pointerOn(figure) {
  const html = figure[Symbol.for("Jupyter.display")]()["text/html"];
  const readout = JSON.parse(parseHTML(html).document.querySelector("[data-readout]").getAttribute("data-readout"));
  const [read, { left, right, top, bottom }] = [readerOf(readout), readout.frame];
  const atShares = ([across, down]) => {
    const { lines = [] } = read(left + across * (right - left), top + down * (bottom - top)) ?? {};
    return Object.fromEntries(lines.map((line) => line.split(": ")).map(([label, value]) => [label, Number(value)]));
  };
  return {
    atShares,
    at: (point) => atShares(readout.rulers.map(({ from, to }, axis) => (point[axis] - from) / (to - from))),
  };
}

const given = ([x, y]) => 500 + 400 * x + 200 * y;
const inside = fc.array(
  fc.integer({ min: 1, max: 996 }).map((count) => count / 997),
  { minLength: 2, maxLength: 2 },
);

test.for([
  ["cells", {}],
  ["contours", { as: "contours" }],
  ["reversed axes", { x: { reverse: true }, y: { domain: [1, 0] } }],
])("a field drawn with %s gives the value of the cell, and the position", async ([, options]) => {
  const result = await hotFloor().medium({ absorption: 1, temperature: given }).mesh({ cells: 5 }).solve();
  const { at } = pointerOn(result.plot.temperature(options));
  const holds = (point) => {
    const found = at(point);
    expectClose(
      found["Temperature (K) in the cell"],
      given(point.map((each) => (Math.floor(5 * each) + 0.5) / 5)),
      2e-3,
    );
    expect(Math.hypot(found["x (m)"] - point[0], found["y (m)"] - point[1])).toBeLessThan(1e-3);
  };
  fc.assert(fc.property(inside, holds), { seed: 1 });
});

test("walls give their own quantity, and a solid gives none", async () => {
  const tube = { points: circle({ centre: [0.5, 0.5], radius: 0.2 }), temperature: 600 };
  const result = await hotFloor(300).wall("tube", tube).medium({ absorption: 1 }).mesh({ size: 0.1 }).solve();
  const { at, atShares } = pointerOn(result.plot.field("incidentRadiation"));
  const onWalls = [
    [0.31, -0.008],
    [1.008, 0.31],
    [0.502, 0.693],
  ].map((point) => at(point)["Wall temperature (K) on the face"]);
  expect(onWalls).toEqual([1000, 300, 600]);
  expect(Object.keys(at([0.5, 0.5]))).toEqual(["x (m)", "y (m)"]);
  expect(atShares([1.2, 0.5])).toEqual({});
});

test("a large mesh carries a sample of its values, and says so", async () => {
  const model = hotFloor().medium({ absorption: 1, temperature: given }).mesh({ cells: 90 }).trace({ azimuths: 4 });
  const { at } = pointerOn((await model.solve()).plot.temperature());
  fc.assert(
    fc.property(inside, (point) =>
      expectClose(
        at(point.map((each) => 0.02 + 0.96 * each))["Temperature (K) in the cell, near here"],
        given(point.map((each) => 0.02 + 0.96 * each)),
        0.012,
      ),
    ),
    { seed: 1 },
  );
});

test("a line gives its nearest point", async () => {
  const result = await slab()
    .wall("left", { temperature: 1000 })
    .wall("right", { temperature: 0 })
    .medium({ absorption: 1 })
    .solve();
  const found = pointerOn(result.plot.profile({ samples: 11 })).at([0.51, 900]);
  expect(found).toEqual({ "Temperature (K)": Number((1000 * 0.5 ** 0.25).toFixed(2)), "x (m)": 0.5 });
});

test("a heat map gives the factor with its walls, and a file carries nothing", async () => {
  const figure = (await square().mesh({ cells: 1 }).exchangeFactors()).plot.matrix();
  const [factor, ...names] = Object.entries(pointerOn(figure).atShares([0.6, 0.1]));
  expect([factor[1], names.map(([name]) => name)]).toEqual([0.41421, ["From bottom", "To top"]]);
  expect(figure.toSVG()).not.toContain("data-readout");
});
