// Stored rays: evaluating against scalar C, what sharing saves and costs, and memory over many evaluations.
import { enclosure } from "hohlraum";
import { BOX_WALLS } from "../test/support/space.js";
import { median, runInC } from "./tools.js";

const FAN = { polar: 8, azimuthal: 16 };
const cube = (cells) =>
  enclosure()
    .box({ size: [1, 1, 1] })
    .wall(BOX_WALLS, { temperature: 500 })
    .mesh({ cells });
const mean = (values) => values.reduce((total, value) => total + value) / values.length;

/** The medium of plain_march.c. */
function mediumOf(count, shift = 0) {
  const each = (valueOf) => ({ perCell: new Float64Array(count).map((_, cell) => valueOf(cell)) });
  return {
    absorption: each((cell) => 1 + 0.5 * Math.cos(cell + shift)),
    temperature: each((cell) => 1000 + 300 * Math.sin((3 * cell) / count + shift)),
  };
}

async function timed(traced, medium) {
  const [processor, start] = [process.cpuUsage(), performance.now()];
  const result = await traced.medium(medium).solve({ onProgress() {} });
  const { user, system } = process.cpuUsage(processor);
  return { result, seconds: (user + system) / 1e6, elapsed: (performance.now() - start) / 1000 };
}

export async function evaluating() {
  const [cells, runs] = [24, 9];
  const peer = runInC("plain_march.c", [cells, FAN.polar, FAN.azimuthal, runs]);
  const rowOf = (program, segments, seconds, elapsed, found) => ({
    program,
    segments: segments.toPrecision(3),
    "processor ns for each": ((1e9 * seconds) / segments).toFixed(1),
    "elapsed (s)": elapsed.toFixed(3),
    "mean G (W/m²)": found.toFixed(1),
  });
  const rows = peer ? [rowOf("Scalar C", peer.segments, median(peer.seconds), median(peer.seconds), peer.mean)] : [];
  for (const threads of [1, 2]) {
    const [traced, medium, measured] = [cube(cells).trace({ ...FAN, threads }), mediumOf(cells ** 3), []];
    for (let run = 0; run <= runs; run++) measured.push(await timed(traced, medium));
    const { result } = measured.shift();
    const [seconds, elapsed] = ["seconds", "elapsed"].map((key) => median(measured.map((own) => own[key])));
    rows.push(
      rowOf(
        `Hohlraum, threads: ${threads}`,
        result.method.settings.segments,
        seconds,
        elapsed,
        mean(result.cells.incidentRadiation),
      ),
    );
  }
  return {
    rows,
    note: "Hohlraum's time is that of a whole .medium().solve(), and it has the faces' rays too. C's is that of the loop alone.",
  };
}

export async function sharing() {
  const flame = ([x, y, z]) => 600 + 1200 * Math.exp(-10 * ((x - 0.4) ** 2 + (y - 0.5) ** 2 + (z - 0.6) ** 2));
  const rows = [];
  for (const cells of [16, 32]) {
    const model = cube(cells).medium({ absorption: 2, temperature: flame });
    const whole = await model.trace(FAN).solve({ onProgress() {} });
    for (const parts of [8, 64]) {
      const shared = await model.trace({ ...FAN, parts, sharing: true }).solve({ onProgress() {} });
      const errorsIn = (read) => read(shared).map((value, i) => 100 * Math.abs(value / read(whole)[i] - 1));
      const summary = (errors) =>
        `${Math.sqrt(mean(errors.map((own) => own * own))).toFixed(2)} / ${errors.toSorted().at(-1).toFixed(1)}`;
      rows.push({
        cells: `${cells}³`,
        parts,
        "share of the segments": (shared.method.settings.segments / whole.method.settings.segments).toFixed(2),
        memory: [whole, shared].map(({ method }) => method.description.split(", ").at(-1)).join(" to "),
        "cells (%)": summary(errorsIn(({ cells: own }) => own.incidentRadiation)),
        "faces (%)": summary(errorsIn(({ faces }) => faces.incidentFlux)),
        "a wall's rate (%)": (100 * (shared.wall("top").heatRate / whole.wall("top").heatRate - 1)).toFixed(2),
      });
    }
  }
  return {
    rows,
    note: "A flame in a cube, against whole rays. Errors of what arrives are the root mean square / the worst.",
  };
}

export async function steadyMemory() {
  const [traced, rows] = [cube(16).trace(FAN), []];
  for (let step = 1; step <= 1000; step++) {
    const { cells } = await traced.medium(mediumOf(16 ** 3, step)).solve({ onProgress() {} });
    if (step === 100 || step % 250 === 0)
      rows.push({ evaluations: step, cells: cells.count, "resident MB": Math.round(process.memoryUsage.rss() / 1e6) });
  }
  return { rows, note: "One trace, and a new medium at every step." };
}
