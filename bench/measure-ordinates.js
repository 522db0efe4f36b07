// Solves the case cube-grey with S8 several times, and prints what each run took as JSON.
//   node bench/measure-ordinates.js '{"cells":20,"runs":5,"tolerance":1e-4}'
import { build, spaceCases } from "../test/support/cases.js";

const { cells, runs, tolerance, threads, medium, isMeshedFirst } = JSON.parse(process.argv[2]);
const { steps, probes } = spaceCases.find(({ name }) => name === "cube-grey");

const times = [];
let first;
for (let run = 0; run < runs; run++) {
  const own = steps.map(([step, ...args]) => (step === "medium" && medium ? [step, medium] : [step, ...args]));
  const model = build({ steps: own, mesh: { cells } });
  // Its summary makes the mesh.
  if (isMeshedFirst) String(model);
  const [processor, start] = [process.cpuUsage(), performance.now()];
  const result = await model.trace({ quadrature: "S8", threads }).solve({ tolerance });
  const { user, system } = process.cpuUsage(processor);
  const [elapsed, megabytes] = [(performance.now() - start) / 1000, process.resourceUsage().maxRSS / 1024];
  times.push({ seconds: (user + system) / 1e6, elapsed, megabytes });
  first ??= result;
}

const { faces, convergence } = first;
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
  probe: first.wall("bottom").at(at).incidentFlux,
}));
console.log(JSON.stringify({ times, fluxes, iterations: convergence.iterations }));
