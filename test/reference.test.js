import fc from "fast-check";
import { enclosure } from "hohlraum";
import { expect, test } from "vitest";
import table from "../data/reference/crosbie-schrenker.json";
import { build, caseNamed, cases, spaceCases, worstError } from "./support/cases.js";
import { codesOf, randomRoom, uniform } from "./support/common.js";
import { incidentRadiation } from "./support/mesh-free.js";

test.each([...cases, ...spaceCases])("$name is within 0.1 % of its reference", async (each) => {
  const result = await build(each).solve();
  expect(worstError(result, each.probes)).toBeLessThan(1e-3);
  expect(result.balance.imbalance).toBeLessThan(1e-6);
  expect(codesOf(result)).toEqual([]);
});

test.each(cases)("$name is within 0.5 %, and quiet, on a mesh that is left to choose", async (each) => {
  const result = await build({ ...each, mesh: undefined }).solve();
  expect(worstError(result, each.probes)).toBeLessThan(5e-3);
  expect(result.warnings).toEqual([]);
});

test("the centre line of a square follows Crosbie and Schrenker's table", async () => {
  const result = await build(caseNamed("square-equilibrium")).solve();
  // At the hot wall we lie 2e-4 above the table on every mesh from 41² to 101². Elsewhere we meet its last digit.
  table.depth.forEach((depth, i) => {
    expect(Math.abs((result.at([0.5, depth]).temperature / 1000) ** 4 - table.sourceFunction[i])).toBeLessThan(
      depth < 0.01 ? 3e-4 : 1.1e-4,
    );
  });
});

test("a curtain that reflects agrees with a walk without a mesh", async () => {
  const oven = caseNamed("oven-with-black-curtain");
  const result = await build(oven).wall("curtain", { emissivity: 0.8 }).solve();
  const walls = oven.steps
    .filter(([step]) => step === "wall")
    .map(([, name, wall]) => (name === "curtain" ? { ...wall, emissivity: 0.8 } : wall));
  for (const { at, value: ifBlack } of oven.probes.filter(({ wall }) => !wall)) {
    const { mean, standardError } = incidentRadiation(walls, 0.4, at, 1e6);
    expect(Math.abs(result.at(at).incidentRadiation - mean)).toBeLessThan(3 * standardError);
    expect(mean - ifBlack).toBeGreaterThan(20 * standardError);
  }
});

test("random rooms agree with a walk without a mesh", async () => {
  const surface = fc.record({
    temperature: fc.option(uniform(300, 1200), { nil: undefined }),
    emissivity: uniform(0.3, 1),
  });
  const extinction = fc.oneof(fc.constant(0), uniform(0.2, 2));
  await fc.assert(
    fc.asyncProperty(
      randomRoom,
      fc.array(surface, { minLength: 11, maxLength: 11 }),
      extinction,
      async (room, surfaces, total) => {
        const walls = room.map((wall, i) => ({ ...wall, ...surfaces[i], ...(i === 0 && { temperature: 1000 }) }));
        const model = walls.reduce(
          (drawn, { name, ...wall }) =>
            drawn.wall(name, wall.temperature === undefined ? { ...wall, heatFlux: 0 } : wall),
          enclosure(),
        );
        const result = await model
          .medium({ absorption: total / 2, scattering: total / 2 })
          .mesh({ size: 0.12 })
          .trace({ azimuths: 64 })
          .solve();
        const { mean, standardError } = incidentRadiation(walls, total, [-0.05, 0.1], 2e5);
        expect(Math.abs(result.at([-0.05, 0.1]).incidentRadiation - mean)).toBeLessThan(
          4 * standardError + 1e-9 * mean,
        );
      },
    ),
    { seed: 1, numRuns: 10, endOnFailure: true },
  );
});
