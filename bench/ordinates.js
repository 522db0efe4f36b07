// Discrete ordinates and P-1: against code_saturne, on large meshes, and from thin media to thick.
import { execFileSync, spawnSync } from "node:child_process";
import { enclosure } from "hohlraum";
import { spaceCases } from "../test/support/cases.js";
import { beside, median } from "./tools.js";

/** In a fresh process, so that the first run is cold and the peak memory is its own. */
const measure = (settings) =>
  JSON.parse(execFileSync(process.execPath, [beside("measure-ordinates.js"), JSON.stringify(settings)]));

const percent = (share) => (100 * share).toFixed(2);

function worstOf(fluxes, key) {
  const { probes } = spaceCases.find(({ name }) => name === "cube-grey");
  const exactAt = (point) => probes.find(({ at, wall }) => wall && at.join() === point.join()).value;
  return percent(Math.max(...fluxes.map((each) => Math.abs(each[key] / exactAt(each.at) - 1))));
}

export function saturne() {
  const command = [beside("peer_saturne.py"), "cube-grey", "--cells", "20", "--quadrature", "S8"];
  const { status, stdout } = spawnSync("python3", command, { encoding: "utf8" });
  const peer = status === 0 ? JSON.parse(stdout) : undefined;
  const rowOf = (program, seconds, onFaces, atProbes) => ({
    program,
    "processor time (s)": seconds.toPrecision(2),
    "error on faces (%)": onFaces,
    "error of probes (%)": atProbes,
    "times faster": peer ? (peer.radiationSeconds / seconds).toFixed(1) : "",
  });
  const rowsOf = (name, settings) => {
    const { times, fluxes } = measure({ cells: 20, runs: 31, ...settings });
    const errors = [worstOf(fluxes, "faces"), worstOf(fluxes, "probe")];
    const later = median(times.slice(1).map(({ seconds }) => seconds));
    return [rowOf(name, later, ...errors), rowOf(`${name}, first run`, times[0].seconds, ...errors)];
  };
  const rows = [
    ...rowsOf("Hohlraum to 1e-4", { tolerance: 1e-4, isMeshedFirst: true }),
    rowsOf("Hohlraum to 1e-8, with meshing", {})[0],
  ];
  return {
    rows: peer
      ? [rowOf("code_saturne to 1e-4", peer.radiationSeconds, worstOf(peer.probes, "incidentFlux"), ""), ...rows]
      : rows,
    note: peer
      ? "Hohlraum's time includes sampling the properties and all the checks behind its warnings. code_saturne's is that of its radiation passes alone."
      : "code_saturne was skipped: it needs python3, gfortran and Debian's package code-saturne.",
  };
}

export function largeOrdinates() {
  const [given, thick] = [
    { absorption: 1, temperature: 1000 },
    { absorption: 100, heatSource: 1e5 },
  ];
  const rows = [
    [100, given, 1],
    [100, given, 2],
    [50, thick, 2],
  ].map(([cells, medium, threads]) => {
    const { times, iterations } = measure({ cells, runs: 1, threads, medium });
    const [{ elapsed, megabytes }] = times;
    const kind = medium === given ? "given temperature" : "thick, with a heat source";
    return {
      cells: `${cells}³`,
      medium: kind,
      threads,
      iterations,
      seconds: elapsed.toFixed(0),
      "peak MB": Math.round(megabytes),
    };
  });
  return { rows, note: "The grey cube with S8, meshing included." };
}

const SIDES = ["left", "right", "bottom", "top"];
const square = enclosure()
  .rectangle({ width: 1, height: 1 })
  .wall(SIDES, { temperature: 0 })
  .wall("bottom", { temperature: 1000 });
const slab = enclosure().slab({ thickness: 1 }).wall("left", { temperature: 1000 }).wall("right", { temperature: 0 });
const cube = enclosure()
  .box({ size: [1, 1, 1] })
  .wall([...SIDES, "front", "back"], { temperature: 0 })
  .wall("bottom", { temperature: 1000 });

export async function iterations() {
  const models = {
    "Slab, 40 cells": slab.mesh({ cells: 40 }),
    "Square, 40²": square.mesh({ cells: 40 }),
    "Square, 160²": square.mesh({ cells: 160 }),
    "Triangles of 0.025": square
      .wall("baffle", {
        points: [
          [0.5, 1],
          [0.4, 0.5],
        ],
        heatFlux: 0,
      })
      .mesh({ size: 0.025 }),
    "Cube, 16³": cube.mesh({ cells: 16 }),
  };
  const rows = [];
  for (const [mesh, model] of Object.entries(models)) {
    const row = { mesh };
    for (const absorption of [0.1, 1, 10, 100, 1000]) {
      const countBy = async (options) =>
        (await model.medium({ absorption }).trace(options).solve()).convergence.iterations;
      row[`τ = ${absorption}`] = `${await countBy({ quadrature: "S8" })} / ${await countBy({ method: "p1" })}`;
    }
    rows.push(row);
  }
  return { rows, note: "Iterations to 1e-8 in radiative equilibrium, by S8 and by P-1." };
}

/** The error of a wall's heat rate in per cent, marked if the result warns. */
const markedError = (result, reference, wall) =>
  percent(result.wall(wall).heatRate / reference.wall(wall).heatRate - 1) +
  (result.warnings.length > 0 ? " (warns)" : "");

export async function boundaryLayers() {
  const rows = [];
  for (const albedo of [0, 0.5, 0.9, 0.99]) {
    const row = { albedo };
    for (const depth of [0.25, 0.4, 1, 2, 4]) {
      const extinction = (40 * depth) / Math.sqrt(3 * (1 - albedo));
      const medium = { absorption: extinction * (1 - albedo), scattering: extinction * albedo, temperature: 1000 };
      const model = slab.wall("left", { temperature: 0 }).medium(medium).trace({ method: "ordinates" });
      const reference = await model.mesh({ cells: 1000, grading: 100 }).solve();
      row[`${depth} lengths`] = markedError(await model.mesh({ cells: 40 }).solve(), reference, "left");
    }
    rows.push(row);
  }
  return {
    rows,
    note: "A hot slab between cold walls, by the diffusion lengths across each of 40 cells, against 1,000 graded ones.",
  };
}

export async function thinToThick() {
  const rows = [];
  for (const absorption of [1, 10, 20, 40, 100, 1000]) {
    const [plates, floor] = [slab, square].map((model) => model.medium({ absorption }));
    const quadrature = { polar: 8, azimuthal: 64 };
    const inSlab = await plates
      .mesh({ cells: 2000, grading: 30 })
      .trace({ method: "zonal" })
      .solve({ maxIterations: 5000 });
    const inSquare = await floor
      .mesh({ cells: 80, grading: Math.min(300, 2 * absorption) })
      .trace({ quadrature })
      .solve();
    const coarse = await floor.mesh({ cells: 40 }).trace({ quadrature }).solve();
    const slabBy = async (options) =>
      markedError(await plates.mesh({ cells: 40 }).trace(options).solve(), inSlab, "left");
    rows.push({
      τ: absorption,
      "slab, linear": await slabBy({ method: "ordinates" }),
      "slab, upwind": await slabBy({ scheme: "upwind" }),
      "slab, P-1": await slabBy({ method: "p1" }),
      "square, hot floor": markedError(coarse, inSquare, "bottom"),
      "square, roof": markedError(coarse, inSquare, "top"),
    });
  }
  return { rows, note: "Errors of heat rates in per cent on 40 cells across, in radiative equilibrium." };
}
