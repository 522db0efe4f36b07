// P-1 against the closed forms of its own equation (Modest, Radiative Heat Transfer).
import { circle, enclosure } from "hohlraum";
import { expect, test } from "vitest";
import { sum } from "../../lib/core/arrays.js";
import { codesOf, expectClose, expectRefusal, hotFloor, integrate, power, slab } from "../support/common.js";
import { gasMesh, rounded } from "../support/gas-meshes.js";
import { BOX_WALLS } from "../support/space.js";

const P1 = { method: "p1" };
const ROOT = Math.sqrt(3);

test.each([0.1, 1, 30, 5000])(
  "between grey plates %f mean free paths apart it is exact on any mesh",
  async (thickness) => {
    const result = await slab()
      .wall("left", { temperature: 1200, emissivity: 0.8 })
      .wall("right", { temperature: 400, emissivity: 0.5, specularity: 0.5 })
      .medium({ absorption: 0.4 * thickness, scattering: 0.6 * thickness, asymmetry: 0.5 })
      .mesh({ cells: 7, grading: 3 })
      .trace(P1)
      .solve({ tolerance: 1e-12 });
    const flux = (power(1200) - power(400)) / (0.75 * 0.7 * thickness + 1 / 0.8 + 1 / 0.5 - 1);
    expectClose(result.wall("left").at([0]).heatFlux, flux, 1e-8);
    expectClose(result.cells.fluxX[3], flux, 1e-8);
    expect(codesOf(result)).toEqual(thickness < 10 ? ["thin-medium"] : []);
  },
);

test("an isothermal slab converges to its closed form at second order", async () => {
  const half = ROOT * 1.5;
  const exact = (4 * power(1000)) / (2 + ROOT / Math.tanh(half));
  const errorAt = async (cells) => {
    const model = slab().wall(["left", "right"], { temperature: 0 }).medium({ absorption: 3, temperature: 1000 });
    return Math.abs((await model.mesh({ cells }).trace(P1).solve()).wall("left").at([0]).incidentFlux / exact - 1);
  };
  expect(await errorAt(80)).toBeLessThan(1e-4);
  expect(Math.log2((await errorAt(40)) / (await errorAt(80)))).toBeCloseTo(2, 1);
});

const bessel = (order, x) =>
  integrate((angle) => Math.exp(x * Math.cos(angle)) * Math.cos(order * angle), 0, Math.PI) / Math.PI;

test("an isothermal cylinder of triangles has its Bessel functions", async () => {
  const result = await enclosure()
    .wall("tube", { points: circle({ radius: 1, segments: 144 }), temperature: 0 })
    .medium({ absorption: 1, temperature: 1000 })
    .mesh({ size: 0.06 })
    .trace(P1)
    .solve();
  const scale = 1 / (bessel(0, ROOT) + (2 / ROOT) * bessel(1, ROOT));
  expectClose(result.wall("tube").at([1, 0]).incidentFlux, (4 / ROOT) * power(1000) * scale * bessel(1, ROOT), 0.001);
  expectClose(result.at([0.3, 0.4]).incidentRadiation, 4 * power(1000) * (1 - scale * bessel(0, ROOT / 2)), 0.001);
});

test("a ball of skewed hexahedra converges to its closed form at second order", async () => {
  // With a uniform source, G/4 is a parabola above Marshak's jump at the wall.
  const exactAt = (squared) => 1e4 * (1 / 6 + (5 * (1 - squared)) / 8);
  const errorAt = async (across) => {
    const ball = (await gasMesh({ across, place: rounded })).wall(BOX_WALLS, { temperature: 0 });
    const { cells } = await ball.medium({ absorption: 5, heatSource: 1e4 }).trace(P1).solve();
    const miss = (i) => cells.incidentRadiation[i] / 4 - exactAt(cells.x[i] ** 2 + cells.y[i] ** 2 + cells.z[i] ** 2);
    return Math.sqrt(sum(cells.volume.map((volume, i) => volume * miss(i) ** 2)) / sum(cells.volume)) / exactAt(0);
  };
  const [coarse, fine] = [await errorAt(7), await errorAt(14)];
  expect(fine).toBeLessThan(0.01);
  expect(Math.log2(coarse / fine)).toBeGreaterThan(1.8);
});

test("a linear field is exact on parallelograms that lean by 70°", async () => {
  const lean = Math.tan((70 * Math.PI) / 180);
  const level = ([x, y]) => 1 + 0.1 * x + 0.3 * y;
  // Marshak's condition: what leaves a wall exceeds φ there by half the flux into the medium.
  const wallFacing = (normal) => ({
    temperature: (point) =>
      1000 * (level(point) - ((2 / 3 / 4) * (0.1 * normal[0] + 0.3 * normal[1])) / Math.hypot(...normal)) ** 0.25,
  });
  const { cells } = await enclosure()
    .region(
      "gas",
      [
        [0, 0],
        [1, 0],
        [1 + lean, 1],
        [lean, 1],
      ],
      { walls: ["a", "b", "c", "d"] },
    )
    .wall("a", wallFacing([0, 1]))
    .wall("b", wallFacing([-1, lean]))
    .wall("c", wallFacing([0, -1]))
    .wall("d", wallFacing([1, -lean]))
    .medium({ absorption: 4 })
    .mesh({ cells: 5 })
    .trace(P1)
    .solve({ tolerance: 1e-12 });
  cells.incidentRadiation.forEach((found, i) =>
    expectClose(found / 4, power(1000) * level([cells.x[i], cells.y[i]]), 1e-10),
  );
});

test("it says where the medium is too thin, where it is clear, and where it absorbs at a wall", async () => {
  const warningsOf = async (medium) =>
    (await hotFloor().medium(medium).mesh({ cells: 80, grading: 20 }).trace(P1).solve()).warnings;
  expect(await warningsOf({ absorption: 1 })).toEqual([
    { code: "thin-medium", message: expect.stringMatching(/only 1 mean free path/) },
  ]);
  expect(await warningsOf({})).toEqual([
    { code: "thin-medium", message: expect.stringMatching(/gives it an extinction of/) },
  ]);
  expect(await warningsOf({ absorption: 45 })).toEqual([]);
  expect(await warningsOf({ absorption: 45, temperature: 500 })).toEqual([
    { code: "out-of-range", message: expect.stringMatching(/7.2 %/) },
  ]);
  expect((await hotFloor(1000).trace(P1).solve()).warnings).toEqual([]);
  await expectRefusal(() => hotFloor().trace(P1).exchangeFactors(), "unsupported", /"p1"/);
});
