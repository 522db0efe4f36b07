// How time and memory grow with the cells, and what a second thread gains.
import { measure, median } from "./tools.js";

export function scaling() {
  const sizes = [
    [30, 1],
    [95, 1],
    [300, 1],
    [300, 2],
  ];
  const measured = sizes.map(([cells, threads]) => {
    const runs = measure({ cells, trace: { threads }, runs: cells < 100 ? 9 : 3 });
    // The first run's peak is that of one problem: later ones may find the garbage of those before.
    return { cells, threads, elapsed: median(runs.map(({ elapsed }) => elapsed)), megabytes: runs[0].megabytes };
  });
  const ratio = (a, b) => (measured[a].elapsed / measured[b].elapsed).toFixed(1);
  return {
    rows: measured.map(({ cells, threads, elapsed, megabytes }) => ({
      Cells: `${cells} × ${cells}`,
      Threads: threads,
      Seconds: elapsed.toPrecision(2),
      "Peak MB": megabytes.toFixed(0),
    })),
    note: `Ten times the cells take ${ratio(1, 0)} and then ${ratio(2, 1)} times as long. Two threads are ${ratio(2, 3)} times as fast as one.`,
  };
}
