// View factors in three dimensions: a cube against OpenFOAM's viewFactorsGen, and a large room with obstacles.
import { execFileSync, spawnSync } from "node:child_process";
import { beside, median } from "./tools.js";

/** In a fresh process, so that the first run is cold and the peak memory is its own. */
const measure = (model, runs) =>
  JSON.parse(execFileSync(process.execPath, [beside("measure-view-factors.js"), model, String(runs)]));

const rowOf = (program, faces, seconds, error, more = {}) => ({
  program,
  faces,
  "processor time (s)": seconds.toPrecision(2),
  "worst row, unsmoothed": error.toExponential(1),
  ...more,
});

export function viewFactors() {
  const [cold, ...warm] = measure("cube", 8);
  const { status, stdout } = spawnSync("python3", [beside("peer_openfoam_view_factors.py")], { encoding: "utf8" });
  const peer = status === 0 ? JSON.parse(stdout) : undefined;
  const against = (seconds) => ({ "times faster": peer ? (peer.cpuSeconds / seconds).toFixed(0) : "" });
  const own = [
    ["Hohlraum, first run", cold.seconds],
    ["Hohlraum, later runs", median(warm.map(({ seconds }) => seconds))],
  ].map(([name, seconds]) => rowOf(name, cold.faces, seconds, cold.error, against(seconds)));
  return {
    rows: [
      ...own,
      ...(peer ? [rowOf(peer.peer, peer.faces, peer.cpuSeconds, peer.worstRowError, against(peer.cpuSeconds))] : []),
    ],
    note: peer
      ? "Hohlraum's time includes meshing and smoothing; OpenFOAM's includes writing its matrix as text."
      : "OpenFOAM's viewFactorsGen was skipped: it needs python3 and Debian's package openfoam.",
  };
}

export function obstacles() {
  const [{ faces, seconds, error, megabytes }] = measure("room", 1);
  return {
    rows: [rowOf("Hohlraum", faces, seconds, error, { "peak memory (MB)": Math.round(megabytes) })],
    note: "A room with a block, a baffle and a ball of 512 facets: meshing, view factors and a solve, on all threads.",
  };
}
