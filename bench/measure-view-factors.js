// Finds a model's view factors several times, and prints what each run took as JSON.
//   node bench/measure-view-factors.js cube 5
import { enclosure, sphere } from "hohlraum";
import { block, blockSides, BOX_WALLS } from "../test/support/space.js";

const [name, runs] = process.argv.slice(2);

/** Each run has a problem of its own, so that nothing is kept from the one before. */
const box = (run) => enclosure().box({ size: [1 + run * 1e-7, 1, 1] });

const room = (run) =>
  box(run)
    .wall(BOX_WALLS, { heatFlux: 0 })
    .wall("top", { temperature: 300, emissivity: 0.8 })
    .wall("block", { points: block([0.1, 0.1, 0], [0.4, 0.4, 0.5]), temperature: 900, emissivity: 0.7 })
    .wall("baffle", { points: blockSides([0.2, 0.6, 0], [0.2, 1, 0.6]).left, heatFlux: 0 })
    .wall("ball", { points: sphere({ centre: [0.7, 0.6, 0.5], radius: 0.12 }), heatFlux: 0 })
    .mesh({ size: 1 / 37 });

const measured = [];
for (let run = 0; run < Number(runs); run++) {
  const processor = process.cpuUsage();
  const model = name === "room" ? room(run) : box(run).mesh({ cells: 16 });
  if (name === "room") await model.solve();
  const factors = await model.exchangeFactors();
  const { user, system } = process.cpuUsage(processor);
  const [seconds, megabytes] = [(user + system) / 1e6, process.resourceUsage().maxRSS / 1024];
  measured.push({ faces: factors.elements.length, seconds, megabytes, error: factors.raw.rowSumError });
}
console.log(JSON.stringify(measured));
