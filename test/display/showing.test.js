import { inspect } from "node:util";
import { enclosure } from "hohlraum";
import { afterEach, expect, test } from "vitest";
import { expectRefusal, hotFloor, slab } from "../support/common.js";

const HOST = Symbol.for("hohlraum.host");
const bundleOf = (value) => value[Symbol.for("Jupyter.display")]();
afterEach(() => delete globalThis[HOST]);

const oven = hotFloor(300).medium({ absorption: 1 });
const result = await oven.mesh({ cells: 6 }).solve();

test.each([
  ["an enclosure", oven, /^Enclosure of 1 × 1 m with 4 walls\n {2}bottom: 1000 K/, "<svg"],
  ["a mesh", oven.mesh({ cells: 6 }), /36 cells, 24 faces/, "<svg"],
  ["a result", result, /^Steady state on 36 cells[^]*bottom: 1000 K, \d+/, "<svg"],
  ["a figure", result.plot.temperature(), /^Figure: Temperature/, "<svg"],
  ["a table", result.cells.table(), /region +x +y[^]*16 more rows/, "<table"],
  ["a derived table", result.faces.table().groupby("wall").count(), /bottom +6/, "<table"],
  ["a balance", result.balance, /^Heat rates in W\/m;/, "<table"],
  ["a wall", result.wall("top"), /^top: 300 K, -\d+/, "<table"],
  ["a history", result.convergence, /^Converged after/, "<table"],
])("%s prints a short summary, and shows itself in a notebook", (_, value, summary, markup) => {
  expect(inspect(value)).toMatch(summary);
  expect(inspect(value).split("\n").length).toBeLessThan(25);
  expect(bundleOf(value)["text/html"]).toContain(markup);
  expect(bundleOf(value)["text/plain"]).toMatch(summary);
});

test("an enclosure that is not yet valid says why, and does not throw", () => {
  expect(bundleOf(enclosure())).toEqual({ "text/plain": expect.stringContaining("no shape yet") });
});

test("warnings show with the result", async () => {
  const rough = await oven.medium({ absorption: 30 }).mesh({ cells: 4 }).solve();
  expect(String(rough)).toContain("Warning (thick-cells)");
  expect(bundleOf(rough)["text/html"]).toContain("Warning (thick-cells)");
});

test("a name stays text wherever it shows", async () => {
  const name = '</script><b>&"';
  const model = hotFloor()
    .wall(name, {
      points: [
        [0.2, 0.5],
        [0.8, 0.5],
      ],
      heatFlux: 0,
      maxTemperature: 100,
    })
    .mesh({ size: 0.3 });
  const solved = await model.solve();
  for (const value of [
    model.plot.geometry(),
    solved,
    solved.balance,
    solved.wall(name),
    solved.faces.table().slice(-1),
    solved.plot.profile({ wall: name, samples: 3, x: { label: name } }),
  ]) {
    const html = bundleOf(value)["text/html"];
    expect(html).toContain("&lt;/script&gt;");
    expect(html).not.toMatch(/<\/script>|<b>/);
  }
});

test("long work shows a bar in the notebook, and takes it away", async () => {
  const shown = [];
  const replace = (bundle) => shown.push(bundle);
  globalThis[HOST] = { show: (bundle) => replace(bundle) && replace };
  // A slow function makes the work long on any machine.
  const until = performance.now() + 700;
  const absorption = () => {
    while (performance.now() < until);
    return 1;
  };
  await hotFloor().medium({ absorption }).mesh({ cells: 4 }).solve();
  expect(shown[0]["text/html"]).toMatch(/<progress max="100" value="\d+">/);
  expect(shown.at(-1)).toEqual({ "text/plain": "" });
});

test.each([
  ["temperature", "Temperature (K)"],
  ["incidentRadiation", "Wall temperature (K)"],
  ["radiativeLoss", "Radiative loss (W/m³)"],
  ["incidentFlux", "Incident flux (W/m²)"],
  ["radiosity", "Radiosity (W/m²)"],
  ["radiativeFlux", "Net radiative flux (W/m²)"],
  ["heatFlux", "Heat flux supplied (W/m²)"],
])("the field of %s is labelled, as cells and as contours", (quantity, label) => {
  for (const as of ["cells", "contours"]) {
    const svg = result.plot.field(quantity, { as }).toSVG();
    expect(svg).toContain(label);
    expect(svg).not.toContain("NaN");
  }
});

test("profiles are drawn against a coordinate where they follow one", async () => {
  expect(result.plot.profile({ from: [0.5, 0], to: [0.5, 1], samples: 5 }).toSVG()).toContain("y (m)");
  expect(result.plot.profile({ from: [0, 0], to: [1, 1], samples: 5 }).toSVG()).toContain(
    "Distance along the line (m)",
  );
  expect(result.plot.profile({ wall: "top", quantity: "heatFlux", samples: 5 }).toSVG()).toContain("x (m)");
  expect(result.plot.convergence().toSVG()).toContain("Relative residual");
  const plates = await slab().wall(["left", "right"], { temperature: 300 }).solve();
  expect(plates.plot.profile().toSVG()).toContain("Temperature (K)");
  await expectRefusal(
    () => result.plot.profile({ wall: "top", quantity: "radiativeLoss" }),
    "invalid-option",
    /"heatFlux"/,
  );
  await expectRefusal(() => result.plot.field("heat"), "invalid-option", /"temperature"/);
});
