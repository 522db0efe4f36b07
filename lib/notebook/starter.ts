// The notebook that `hohlraum new` writes.
import { parse } from "node:path";
import { createText } from "#files";
import { HohlraumError } from "../core/errors.js";
import { writeNotebook, type Cell } from "./format.js";
import { splitLines } from "./source.js";

const INTRODUCTION = String.raw`A long duct has a hot floor and cold walls. The grey gas in it emits just what it absorbs:

$$4 \sigma T^4 = G.$$

Move a slider and the field follows.`;

const CODE = [
  `import { enclosure, slider } from "hohlraum";

const duct = enclosure()
  .rectangle({ width: 2, height: 1 })
  .wall(["left", "right", "top"], { temperature: 400 })
  .medium({ absorption: 0.5 })
  .mesh({ size: 0.05 });`,
  `const temperature = slider([600, 1800], { value: 1200, step: 10, label: "Floor, K" });
const emissivity = slider([0.1, 1], { value: 0.8, step: 0.05, label: "Roof, ε" });

const result = await duct
  .wall("bottom", { temperature })
  .wall("top", { emissivity })
  .solve();
result.plot.temperature({ color: { domain: [400, 1800] } })`,
  `const gain = -result.wall("top").heatRate / 1000;
console.log(\`The roof takes \${gain.toFixed(1)} kW for each metre of duct.\`);`,
];

/** Gives the path that it wrote. */
export async function createNotebook(name: string): Promise<string> {
  const path = /\.ipynb$/i.test(name) ? name : `${name}.ipynb`;
  if (/(^|[/\\])\s*\.ipynb$/i.test(path)) {
    throw new HohlraumError("invalid-option", `"${name}" is no name for a notebook. Give one such as "furnace".`);
  }
  const title = parse(path).name.replace(/[\\`*_[\]<>&$#~]/g, "\\$&");
  const cells: Cell[] = [
    { cell_type: "markdown", metadata: {}, source: splitLines(`# ${title}\n\n${INTRODUCTION}`) },
    ...CODE.map((code): Cell => ({
      cell_type: "code",
      execution_count: null,
      metadata: {},
      outputs: [],
      source: splitLines(code),
    })),
  ];
  const metadata = {
    kernelspec: { display_name: "Hohlraum (TypeScript)", language: "typescript", name: "hohlraum" },
    language_info: { name: "typescript" },
  };
  if (await createText(path, writeNotebook({ cells, metadata, nbformat: 4, nbformat_minor: 5 }))) return path;
  throw new HohlraumError("file", `"${path}" exists already, and is left as it is. Choose another name.`);
}
