// Solves the case cube-grey with S8 several times, and prints what each run took as JSON.
//   node bench/measure-ordinates.js '{"cells":20,"runs":5,"tolerance":1e-4}'
import { build, spaceCases } from "../test/support/cases.js";

const { cells, runs, tolerance, threads, medium } = JSON.parse(process.argv[2]);
const { steps, probes } = spaceCases.find(({ name }) => name === "cube-grey");

const measured = [];
for (let run = 0; run < runs; run++) {
  const own = steps.map(([step, ...args]) => (step === "medium" && medium ? [step, medium] : [step, ...args]));
  const model = build({ steps: own, mesh: { cells } });
  const [processor, start] = [process.cpuUsage(), performance.now()];
  const result = await model.trace({ quadrature: "S8", threads }).solve({ tolerance });
  const { user, system } = process.cpuUsage(processor);
  const [elapsed, megabytes] = [(performance.now() - start) / 1000, process.resourceUsage().maxRSS / 1024];
  measured.push({ seconds: (user + system) / 1e6, elapsed, megabytes, result });
}

const { faces, convergence } = measured[0].result;
/** As the peer's are read: the mean of the faces around the point. */
function fromFaces([x, y]) {
  const isNear = (face) => faces.z[face] === 0 && Math.hypot(faces.x[face] - x, faces.y[face] - y) < 1 / cells;
  const around = faces.incidentFlux.filter((_, face) => isNear(face));
  return around.reduce((total, flux) => total + flux) / around.length;
}
const onWalls = cells > 50 ? [] : probes.filter(({ wall }) => wall);
const fluxes = onWalls.map(({ at }) => ({
  at,
  faces: fromFaces(at),
  probe: measured[0].result.wall("bottom").at(at).incidentFlux,
}));
const times = measured.map(({ seconds, elapsed, megabytes }) => ({ seconds, elapsed, megabytes }));
console.log(JSON.stringify({ times, fluxes, iterations: convergence.iterations }));
