// Tables, files and studies of exchange in three dimensions.
import { enclosure, readExchangeFactors, readGeometry } from "hohlraum";
import { describe, expect, it } from "vitest";
import { saved, textOf } from "../formats/sets.js";
import { codesOf, expectClose, expectRefusal, hotFloor, power } from "../support/common.js";
import { BOX_WALLS, level } from "../support/space.js";

const oven = (origin = [0, 0, 10]) =>
  enclosure()
    .box({ size: [1, 1, 1], origin })
    .wall(BOX_WALLS, { temperature: 300, emissivity: 0.7 })
    .wall("bottom", { temperature: 1000 });
const gas = (origin) => oven(origin).medium({ absorption: 1 }).mesh({ cells: 2 });
const TRACKS = { directions: 256, tracksPerCell: 8 };
const sampled = await gas().trace(TRACKS).exchangeFactors();
const stored = async (factors) => readExchangeFactors((await saved(factors)).folder);

const plates = enclosure()
  .wall("floor", { points: level(0, 0, 1, 1), temperature: 900 })
  .wall("shade", { points: level(0, 0, 1, 1, 1), twoSided: true, heatFlux: 0 })
  .surroundings({ temperature: 300 })
  .mesh({ size: 0.5 });

describe("exchange factors in space", () => {
  it("have z in their tables", () => {
    const long = sampled.surfaceToGas.table().objects();
    expect(new Set(long.filter(({ from }) => from === "top").map(({ fromZ }) => fromZ))).toEqual(new Set([11]));
    expect(new Set(long.map(({ toZ }) => toZ))).toEqual(new Set([10.25, 10.75]));
    const wide = sampled.gasToGas.table({ shape: "wide" });
    expect(wide.columnNames().slice(0, 6)).toEqual(["name", "index", "x", "y", "z", "size"]);
  });

  it("take a point near a wall for its face, at any scale", async () => {
    const factors = await enclosure()
      .box({ size: [1e-3, 1e-3, 1e-3] })
      .mesh({ cells: 2 })
      .exchangeFactors();
    const landing = (point) => factors.plot.landing(point).toSVG();
    expect(landing([2e-4, 2e-4, 2e-5])).toEqual(landing([2e-4, 2e-4, 0]));
    expect(landing([8e-4, 2e-4, 0])).not.toEqual(landing([2e-4, 2e-4, 0]));
    await expectRefusal(() => landing([5e-4, 5e-4, 5e-4]), "invalid-option", /transparent/);
  });

  it("solve from their files as they do themselves", async () => {
    const factors = await stored(sampled);
    expect(factors.settings.surfaces[0]).toMatchObject({ x: 0, z: 10.25, normal: [1, 0, 0] });
    const black = gas().wall(BOX_WALLS, { temperature: 0, emissivity: 1 }).medium({ temperature: 1500 });
    const found = await black.trace({ factors }).solve();
    expectClose(found.wall("top").heatRate, -sampled.between("top", "medium") * power(1500), 1e-9);
    const again = await gas().trace({ factors }).exchangeFactors();
    expectClose(again.between("bottom", "medium"), sampled.between("bottom", "medium"), 1e-10);
  });

  it("keep what escapes an open scene", async () => {
    const factors = await stored(await plates.exchangeFactors());
    const [found, traced] = [await plates.trace({ factors }).solve(), await plates.solve()];
    expectClose(found.wall("floor").heatRate, traced.wall("floor").heatRate, 1e-9);
    expectClose((await plates.trace({ factors }).exchangeFactors()).between("floor", "shade"), 0.199825, 1e-5);
  });

  it("fit no model that lies at another height, or in a plane", async () => {
    const factors = await stored(sampled);
    const moved = gas([0, 0, 11]).trace({ factors });
    await expectRefusal(() => moved.solve(), "mismatched-factors", /10\.25\) in the files, but .*11\.25\) here/);
    await expectRefusal(() => hotFloor().trace({ factors }).solve(), "mismatched-factors", /three dimensions.*plane/);
  });

  it("add no z to the files of a plane", async () => {
    const { settings } = await saved(await hotFloor().mesh({ cells: 2 }).exchangeFactors());
    expect(textOf(settings)).not.toContain('"z"');
  });
});

describe("a study of a mesh in space", () => {
  const quantity = (result) => result.wall("top").heatRate;

  it("finds second order in the width of faces", async () => {
    const duct = oven().wall(["left", "right", "front", "back"], { heatFlux: 0 });
    const study = await duct.mesh({ cells: 3 }).study({ refine: "mesh", quantity });
    expect(Array.from(study.table().array("faces"))).toEqual([3, 5, 7, 10].map((cells) => 6 * cells ** 2));
    expect(study.order).toBeCloseTo(2, 0);
    expect(codesOf(study)).toEqual([]);
    const finer = quantity(await duct.mesh({ cells: 14 }).solve());
    expect(Math.abs(study.value - finer)).toBeLessThan(study.error);
  });

  it("finds the order in the width of cells", async () => {
    // The midpoint rule misses ∫x² dx = 1/3 by h²/12.
    const moment = ({ cells }) => cells.volume.reduce((total, volume, cell) => total + volume * cells.x[cell] ** 2, 0);
    const model = gas().trace({ directions: 16, tracksPerCell: 1 });
    const study = await model.study({ refine: "mesh", quantity: moment, cells: [2, 3, 5] });
    expect(study.order).toBeCloseTo(2, 6);
    expectClose(study.extrapolated, 1 / 3, 1e-8);
  });

  it("is refused for a file's own cells", async () => {
    const nodes = "$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n$EndNodes\n";
    const text = `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${nodes}$Elements\n1\n1 4 0 1 2 3 4\n$EndElements\n`;
    const model = enclosure(await readGeometry(new TextEncoder().encode(text)));
    for (const levels of [{}, { sizes: [0.1, 0.2, 0.4] }]) {
      await expectRefusal(
        () => model.study({ refine: "mesh", quantity, ...levels }),
        "unsupported",
        /imported mesh.*several sizes/,
      );
    }
  });
});
