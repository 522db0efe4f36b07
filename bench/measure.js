// Solves the square with one hot side several times, in a process of its own, and prints what each run took as JSON.
//   node bench/measure.js '{"cells":21,"runs":15}'
import { enclosure, STEFAN_BOLTZMANN } from "hohlraum";
import { caseNamed } from "../test/support/cases.js";

const { cells, runs, trace = {} } = JSON.parse(process.argv[2]);
const probes = caseNamed("square-equilibrium").probes.filter(({ wall }) => !wall);
const HOT = 4 * STEFAN_BOLTZMANN * 1000 ** 4;

const measured = [];
for (let run = 0; run < runs; run++) {
  const [clock, processor] = [performance.now(), process.cpuUsage()];
  // Each run has a problem of its own, so that nothing is kept from the one before.
  const result = await enclosure()
    .rectangle({ width: 1 + run * 1e-7, height: 1 })
    .wall("bottom", { temperature: 1000 })
    .wall(["right", "top", "left"], { temperature: 0 })
    .medium({ absorption: 1 + run * 1e-7 })
    .mesh({ cells })
    .trace(trace)
    .solve();
  const error = Math.max(...probes.map(({ at, value }) => Math.abs(result.at(at).incidentRadiation - value) / HOT));
  const { user, system } = process.cpuUsage(processor);
  const [seconds, elapsed] = [(user + system) / 1e6, (performance.now() - clock) / 1000];
  measured.push({ seconds, elapsed, error, timing: result.timing, megabytes: process.resourceUsage().maxRSS / 1024 });
}
console.log(JSON.stringify(measured));
