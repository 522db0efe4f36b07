// Solving in a cell that follows an input, which starts from the solutions before.
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose, hotFloor } from "../support/common.js";

const HOST = Symbol.for("hohlraum.host");
const reactive = { followsInput: true, progress() {}, resume() {} };

async function following(model) {
  globalThis[HOST] = { reactive };
  try {
    return await model.solve();
  } finally {
    delete globalThis[HOST];
  }
}

const room = () => hotFloor(300).wall("top", { emissivity: 0.3 }).medium({ absorption: 2 }).mesh({ cells: 8 });

test("once it has met each source, any mixture of them takes one iteration", async () => {
  const model = room();
  const iterations = [];
  for (const [floor, side, heatSource] of [
    [900, 300, 0],
    [900, 700, 0],
    [500, 500, 1e4],
    [1200, 400, 5e3],
    [800, 900, 2e3],
  ]) {
    const result = await following(
      model.wall("bottom", { temperature: floor }).wall("left", { temperature: side }).medium({ heatSource }),
    );
    iterations.push(result.convergence.iterations);
  }
  expect(Math.min(...iterations.slice(0, 3))).toBeGreaterThan(5);
  expect(Math.max(...iterations.slice(3))).toBeLessThanOrEqual(2);
});

test("whatever changes between solves, the answer is that of a fresh one", async () => {
  const change = fc.oneof(
    fc.integer({ min: 600, max: 2000 }).map((temperature) => (model) => model.wall("bottom", { temperature })),
    fc.integer({ min: 1, max: 10 }).map((tenths) => (model) => model.wall("top", { emissivity: tenths / 10 })),
    fc.integer({ min: 1, max: 3 }).map((absorption) => (model) => model.medium({ absorption })),
    fc
      .nat(99)
      .map(
        (coefficient) => (model) => model.wall("left", { heatFlux: 0, convection: { coefficient, temperature: 300 } }),
      ),
  );
  const holds = async (changes) => {
    let model = room();
    for (const each of changes) {
      model = each(model);
      // A step that changes nothing makes a model of its own, which is not given the same solution.
      const [recycled, fresh] = [await following(model), await model.medium({}).solve()];
      expect(recycled.convergence.residuals.at(-1)).toBeLessThanOrEqual(1e-8);
      expectClose(recycled.wall("top").heatRate, fresh.wall("top").heatRate, 1e-6);
    }
  };
  await fc.assert(fc.asyncProperty(fc.array(change, { minLength: 10, maxLength: 14 }), holds), { seed: 2, numRuns: 6 });
});
