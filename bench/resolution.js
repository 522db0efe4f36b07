// The errors that the warnings thick-cells and ray-effects guard against, measured against far finer runs.
import { enclosure } from "hohlraum";

const SIDES = ["bottom", "right", "top", "left"];
const square = enclosure().rectangle({ width: 1, height: 1 });
const percent = (share) => (100 * share).toFixed(2);
const codesOf = ({ warnings }) => warnings.map(({ code }) => code).join(" ");

/** Squares of optical width 20. */
const THICK = {
  "Hot floor": square
    .wall(SIDES, { temperature: 500 })
    .wall("bottom", { temperature: 1000 })
    .medium({ absorption: 20 }),
  "Insulated sides": square
    .wall(SIDES, { heatFlux: 0 })
    .wall("bottom", { temperature: 1000 })
    .wall("top", { temperature: 300 })
    .medium({ absorption: 20 }),
  Scattering: square
    .wall(SIDES, { temperature: 300, emissivity: 0.7 })
    .medium({ absorption: 10, scattering: 10, temperature: 1000 }),
  "Heat source": square.wall(SIDES, { temperature: 300 }).medium({ absorption: 20, heatSource: 1e4 }),
};

const readings = (result) => [
  result.wall("bottom").heatRate,
  result.wall("top").heatRate,
  result.wall("bottom").at([0.37, 0]).radiativeFlux,
  result.wall("left").at([0, 0.33]).incidentFlux,
  result.at([0.37, 0.04]).incidentRadiation,
  result.at([0.13, 0.81]).incidentRadiation,
];

export async function thickness() {
  const rows = [10, 20, 25, 40].map((cells) => ({ Cells: cells, "Optical thickness of a cell": 20 / cells }));
  for (const [name, model] of Object.entries(THICK)) {
    const fine = readings(await model.mesh({ cells: 120, grading: 8 }).solve());
    for (const row of rows) {
      const result = await model.mesh({ cells: row.Cells }).solve();
      row[name] =
        percent(Math.max(...readings(result).map((value, i) => Math.abs(value / fine[i] - 1)))) +
        (codesOf(result) && " (warns)");
    }
  }
  return {
    rows,
    note: "The largest error in per cent, over two heat rates and four probes, against 120 × 120 graded cells.",
  };
}

export async function streaks() {
  const rows = [];
  for (const [absorption, cells, azimuths] of [
    [1, 21],
    [1, 41],
    [1, 41, 256],
    [0.01, 41],
    [0.01, 41, 24],
  ]) {
    const model = square
      .wall(SIDES, { temperature: 0 })
      .wall("bottom", { temperature: 1000 })
      .medium({ absorption })
      .mesh({ cells });
    const [result, fine] = [await model.trace({ azimuths }).solve(), await model.trace({ azimuths: 1024 }).solve()];
    const errors = result.cells.incidentRadiation.map((value, cell) =>
      Math.abs(value / fine.cells.incidentRadiation[cell] - 1),
    );
    const errorIn = (read) => percent(Math.abs(read(result) / read(fine) - 1));
    rows.push({
      "Absorption (1/m)": absorption,
      Cells: `${cells} × ${cells}`,
      Azimuths: result.method.settings.azimuths + (azimuths ? "" : " (default)"),
      "Cell means, rms": percent(Math.hypot(...errors) / cells),
      "Worst cell": percent(Math.max(...errors)),
      Probe: errorIn((each) => each.at([0.3, 0.7]).incidentRadiation),
      "Heat rate": errorIn((each) => each.wall("top").heatRate),
      Warnings: codesOf(result),
    });
  }
  return {
    rows,
    note: "Errors in per cent, of incident radiation and of the top wall's rate, against 1,024 azimuths.",
  };
}
