import { gunzipSync } from "node:zlib";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { openEngine } from "../notebook/engine.js";
import { runTo } from "../notebook/notebooks.js";
import { expectRefusal, hotFloor, square } from "../support/common.js";

const DISPLAY = Symbol.for("Jupyter.display");
const documentOf = (html) => parseHTML(`<html><body>${html}</body></html>`).document;
const marksOf = (html) =>
  documentOf(html)
    .querySelector("svg")
    .outerHTML.replace(/ data-readout="[^"]*"|hohlraum-\w+/g, "");
const gas = hotFloor(300).medium({ absorption: 1 }).mesh({ cells: 6 });

test("an output carries its whole model, functions and arrays too, and gives the kernel's figure for a new setting", async () => {
  const peak = 1400;
  const model = gas
    .wall("top", { temperature: ([x]) => 300 + peak * x, emissivity: { perFace: [0.2, 0.3, 0.4, 0.5, 0.6, 0.7] } })
    .wall("left", { exterior: { temperature: 300, conductivity: ([, y]) => 1 + y, thickness: 0.1 } })
    .medium({ absorption: ([x, y]) => 0.5 + x * y });
  const figure = (plot) => plot.field("incidentRadiation", { title: `Peak ${peak}` });
  const explorer = model.explore({ walls: { bottom: { temperature: { range: [500, 1500], label: "T" } } }, figure });
  const html = (await explorer[DISPLAY]())["text/html"];
  const inKernel = async (each) => marksOf(figure((await each.solve()).plot)[DISPLAY]()["text/html"]);
  expect(marksOf(html)).toBe(await inKernel(model));

  const packed = documentOf(html).querySelector(".hohlraum-explorer").dataset.exploration;
  const text = JSON.stringify(String(gunzipSync(Buffer.from(packed, "base64"))));
  const page = openEngine({ cell: `require("#explorer").explorePacked(${text})` });
  await page.settled();
  page.move("cell", "T", 1234);
  await page.settled();
  expect(marksOf(page.cells.cell.outputs[1].html)).toBe(await inKernel(model.wall("bottom", { temperature: 1234 })));
});

test("sliders start at the model's values where they can", () => {
  const explorer = gas.explore({
    walls: { bottom: { temperature: [500, 1200], emissivity: [0.1, 1] }, top: { temperature: [400, 600] } },
    regions: { medium: { absorption: { range: [0, 4], step: 1 }, scattering: { range: [0, 4], value: 3 } } },
  });
  expect(
    String(explorer)
      .split("\n")
      .slice(1)
      .map((line) => line.trim()),
  ).toEqual([
    "bottom, temperature (K): 1000 (500 to 1200)",
    "bottom, emissivity: 1 (0.1 to 1)",
    "top, temperature (K): 500 (400 to 600)",
    "medium, absorption (1/m): 1 (0 to 4)",
    "medium, scattering (1/m): 3 (0 to 4)",
  ]);
});

test("a report shows the first figure with its warnings, and carries no solver", async () => {
  const report = await runTo("out.html", [
    `import { enclosure } from "hohlraum";
     enclosure().slab({ thickness: 1 }).wall("left", { temperature: 900 }).wall("right", { temperature: 0 }).mesh({ cells: 2 })
       .trace({ method: "zonal" }).explore({ medium: { absorption: [50, 150] } })`,
  ]);
  expect(report).toMatch(/<strong>100<\/strong>.*Warning \(thick-cells\).*<svg/s);
  expect([report.includes("<script"), report.length < 50_000]).toEqual([false, true]);
});

const medium = { absorption: [0.1, 2] };

test.for([
  [() => gas.explore({}), "invalid-option", /nothing to move/],
  [() => gas.explore({ walls: { botom: { temperature: [1, 2] } } }), "unknown-name", /Did you mean "bottom"/],
  [() => gas.explore({ walls: { top: { emisivity: [0, 1] } } }), "unknown-option", /Did you mean "emissivity"/],
  [() => gas.explore({ walls: { top: { emissivity: [0, 2] } } }), "invalid-option", /between 0 and 1, but got 2/],
  [
    () => gas.explore({ walls: { top: { temperature: [1, 2], heatFlux: [1, 2] } } }),
    "invalid-option",
    /temperature and heatFlux/,
  ],
  [() => gas.explore({ medium: { absorption: 1 } }), "invalid-option", /the absorption of "medium": the range/],
  [() => square().explore({ medium }), "missing-condition", /no thermal condition/],
  [
    () => gas.explore({ medium, figure: (result) => result.plot.temperature() }),
    "invalid-option",
    /Write it as \(plot\)/,
  ],
  [
    () => gas.explore({ medium, figure: (plot) => plot.temperature({ marks: () => [] }) }),
    "unsupported",
    /"marks" is code/,
  ],
  [
    () =>
      hotFloor()
        .medium({ temperature: () => 900 })
        .explore({ medium: { absorption: [1, 100] } }),
    "unsupported",
    /Give .mesh\(\) its cells/,
  ],
])("bad input %# is refused at once", ([act, code, message]) => expectRefusal(act, code, message));
