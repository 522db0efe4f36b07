// Each gas model's error on the line-by-line slabs, and its time for a cell.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { readGasTable } from "hohlraum";
import { cases, slabError } from "./gas-slabs.js";
import { beside, median } from "./tools.js";

const TABLE_FOLDER = process.env.GAS_TABLES ?? "/usr/share/code_saturne/data/thch";

/** The package exports the models only by name, so they are compiled from the source. */
async function importSource(file) {
  const entryPoints = [beside(`../lib/physics/gases/${file}`)];
  const { outputFiles } = await build({ entryPoints, bundle: true, format: "esm", write: false });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}

function microsecondsPerCell(model) {
  const states = Array.from({ length: 5000 }, (_, cell) => ({
    temperature: 600 + cell / 4,
    pressure: 101325,
    moleFractions: { H2O: 0.1 + cell * 2e-5, CO2: 0.1 },
    soot: 0,
  }));
  const gases = model.prepare({ pathLength: 1, reference: states[2500] });
  const into = new Float64Array(model.greyGases);
  const time = () => {
    const start = performance.now();
    for (const state of states) {
      gases.absorption(state, into);
      gases.weights(state, state.temperature, into);
    }
    return (1000 * (performance.now() - start)) / states.length;
  };
  return median(Array.from({ length: 5 }, time));
}

export async function gases() {
  const { GAS_MODELS } = await importSource("models.ts");
  const { referenceState } = await importSource("reference.ts");
  const paths = ["ADF8", "ADF50", "MFS"].map((name) => join(TABLE_FOLDER, `dp_radiat_${name}`)).filter(existsSync);
  const rows = [...GAS_MODELS, ...(await Promise.all(paths.map(readGasTable)))].map((model) => ({
    Model: model.name,
    "Grey gases": model.greyGases,
    ...Object.fromEntries(Object.keys(cases).map((name) => [name, slabError(model, referenceState, name).toFixed(1)])),
    "µs a cell": microsecondsPerCell(model).toFixed(1),
  }));
  return { rows, note: `The largest error in % of the peak. code_saturne's tables are looked for in ${TABLE_FOLDER}.` };
}
