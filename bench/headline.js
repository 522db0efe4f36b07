// Processor time, over all threads, to reach 1e-3 in (T/T_hot)⁴ on the centre line of the square with one hot side.
// The peer is textbook Monte Carlo in C, which needs about 1e8 rays on the same 21 × 21 cells for that error.
import { STEFAN_BOLTZMANN } from "hohlraum";
import { caseNamed } from "../test/support/cases.js";
import { measure, median, runInC } from "./tools.js";

const CELLS = 21;

function runPeer() {
  const peer = runInC("plain_monte_carlo.c", [CELLS, "1e8", 1]);
  if (!peer) return undefined;
  const errors = caseNamed("square-equilibrium")
    .probes.filter(({ wall }) => !wall)
    .map(({ at, value }) => Math.abs(peer.centreLine[Math.floor(at[1] * CELLS)] - value / (4e12 * STEFAN_BOLTZMANN)));
  return { seconds: peer.seconds, error: Math.max(...errors) };
}

export function headline() {
  const fiveTimes = (trace) => Array.from({ length: 5 }, () => measure({ cells: CELLS, runs: 15, trace }));
  const typical = (processes) => ({
    seconds: median(processes.map((runs) => median(runs.map(({ seconds }) => seconds)))),
    error: median(processes[0].map(({ error }) => error)),
  });
  const zonal = fiveTimes({});
  const [many, few] = [2e6, 2e5].map((rays) => typical(fiveTimes({ rays })));
  const peer = runPeer();
  const row = (solver, { seconds, error }) => ({
    Solver: solver,
    "Processor seconds": seconds.toPrecision(2),
    Error: error.toExponential(1),
    "Times faster": peer ? (peer.seconds / seconds).toFixed(0) : "",
  });
  return {
    rows: [
      ...(peer ? [row("Textbook Monte Carlo in C, 1e8 rays", peer)] : []),
      row("Zonal", typical(zonal)),
      row("Zonal, first run", typical(zonal.map((runs) => runs.slice(0, 1)))),
      row("Monte Carlo, 2e6 rays", many),
      row("Monte Carlo, 2e5 rays", few),
    ],
    note: peer
      ? "Each of Hohlraum's times is the median over five fresh processes, of the median of 15 runs."
      : "The peer was skipped: it needs cc.",
  };
}
