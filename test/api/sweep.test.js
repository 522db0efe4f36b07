import { circle, enclosure } from "hohlraum";
import { expect, test } from "vitest";
import { expectClose, expectRefusal, hotFloor, power, slab } from "../support/common.js";

const plates = slab().wall("left", { temperature: 1000 }).wall("right", { temperature: 500 });
const onPlates = (options) =>
  plates.sweep({
    over: { emissivity: [0.2, 0.5] },
    change: (model, { emissivity }) => model.wall("left", { emissivity }),
    quantities: (result) => ({ flux: result.wall("left").heatRate }),
    ...options,
  });

test("a sweep has a row for each combination, with the closed form's flux", async () => {
  const table = await onPlates({
    over: { emissivity: [0.2, 0.5, 1], finish: ["brick", "paper"] },
    change: (model, { emissivity, finish }) => model.wall("left", { emissivity }).wall("right", { emissivity: finish }),
  });
  expect(table.columnNames()).toEqual(["emissivity", "finish", "flux", "warnings"]);
  expect(table.array("emissivity")).toEqual([0.2, 0.2, 0.5, 0.5, 1, 1]);
  for (const { emissivity, finish, flux, warnings } of table.objects()) {
    expectClose(
      flux,
      (power(1000) - power(500)) / (1 / emissivity + 1 / { brick: 0.93, paper: 0.85 }[finish] - 1),
      1e-7,
    );
    expect(warnings).toBe("");
  }
});

const traces = (result) => ({ traced: Number(result.timing.trace > 0), rate: result.wall("top").heatRate });
const total = (values) => values.reduce((sum, value) => sum + value);

test("rays are traced once for each medium, whatever the order, and their errors and warnings are kept", async () => {
  const model = hotFloor(300).mesh({ cells: 6 }).trace({ rays: 2e5 });
  const change = (base, { temperature, absorption }) => base.wall("bottom", { temperature }).medium({ absorption });
  const table = await model.sweep({
    over: { temperature: [800, 900, 1000], absorption: [0.5, 3] },
    change,
    quantities: traces,
  });
  expect(total(table.array("traced"))).toBe(2);
  expect(table.array("warnings").slice(0, 2)).toEqual(["", "thick-cells"]);
  const alone = (await change(model, { temperature: 900, absorption: 0.5 }).solve()).wall("top");
  expect(table.object(2)).toMatchObject({ rate: alone.heatRate, rateError: alone.standardError.heatRate });
});

test("a shape that is drawn again for each case is traced once for each size", async () => {
  const table = await hotFloor(300).sweep({
    over: { temperature: [400, 600], radius: [0.1, 0.2] },
    change: (model, { temperature, radius }) =>
      model
        .wall("rod", { points: circle({ centre: [0.5, 0.5], radius, segments: 12 }), temperature })
        .mesh({ size: 0.1 }),
    quantities: traces,
  });
  expect(total(table.array("traced"))).toBe(2);
  expect(new Set(table.array("rate")).size).toBe(4);
});

test("a bad value is refused, with its case, before anything is solved", async () => {
  let solved = 0;
  const quantities = () => ({ count: ++solved });
  await expectRefusal(
    () => onPlates({ over: { emissivity: [0.5, 1.5] }, quantities }),
    "invalid-option",
    /at emissivity = 1.5: Wall "left"/,
  );
  expect(solved).toBe(0);
});

const many = Array.from({ length: 200 }, (_, i) => i);
test.each([
  [{ over: { emissivity: [] } }, "invalid-option", /over must be lists/],
  [{ over: {} }, "invalid-option", /over must be lists/],
  [{ over: { a: many, b: many } }, "too-large", /40,000 cases/],
  [{ change: () => undefined }, "invalid-option", /must return an enclosure/],
  [{ change: () => enclosure() }, "invalid-geometry", /at emissivity = 0.2/],
  [{ quantities: (result) => result.wall("left").heatRate }, "invalid-option", /numbers by name/],
  [{ quantities: async () => ({ flux: 1 }) }, "invalid-option", /numbers by name/],
  [{ quantities: () => ({ emissivity: 1 }) }, "invalid-option", /column "emissivity" already/],
  [{ signal: AbortSignal.abort() }, "interrupted", /Interrupted/],
])("refusal %#", (options, code, pattern) => expectRefusal(() => onPlates(options), code, pattern));
