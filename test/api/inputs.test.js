import fc from "fast-check";
import { select, slider, toggle } from "hohlraum";
import { expect, test } from "vitest";
import { runCells, textOf } from "../notebook/notebooks.js";
import { expectRefusal } from "../support/common.js";

test("outside a reactive page, inputs give their initial value and show it", async () => {
  const outputs = await runCells([
    'import { select, slider, toggle } from "hohlraum";',
    'const emissivity = slider([0.1, 1], { value: 0.8, step: 0.1, label: "Emissivity" })',
    'const gas = select(new Map([["thin", { absorption: 0.1 }], ["<thick>", null]]), { label: "<b>Gas" })',
    'const isOpen = toggle({ value: true, label: "Door" })',
    "[emissivity, gas, isOpen]",
  ]);
  expect(outputs.slice(1).map(textOf)).toEqual([
    "Emissivity: 0.8 (0.1 to 1)",
    "<b>Gas: thin (one of 2)",
    "Door: on",
    "[ 0.8, { absorption: 0.1 }, true ]",
  ]);
  expect(outputs[2][0].data["text/html"]).toContain("&lt;b&gt;Gas");
});

test("without a value they start in the middle, at the first choice, and off", () => {
  expect([slider([0.1, 0.7], { step: 0.1 }), slider([0.01, 100], { scale: "log" }), select([3, 4]), toggle()]).toEqual([
    0.4,
    1,
    3,
    false,
  ]);
  expect(select([true, false, 0], { value: 0 })).toBe(0);
});

test("a slider's own start lies in its range, on one of its stops", () => {
  const tenths = (options) => fc.integer(options).map((count) => count / 10);
  const holds = (lower, step, stops, scale) => {
    const upper = lower + step * stops;
    const start = slider([lower, upper], { step, scale });
    expect(start >= lower && start <= upper).toBe(true);
    expect((start - lower) / step).toBeCloseTo(Math.round((start - lower) / step), 6);
  };
  const inputs = [tenths({ min: 1, max: 999 }), tenths({ min: 1, max: 99 }), tenths({ min: 10, max: 99 })];
  fc.assert(fc.property(...inputs, fc.constantFrom("linear", "log"), holds), { seed: 1, numRuns: 2000 });
});

test.for([
  [() => slider([1, 0]), "invalid-option", /slider\(\): the range must be two numbers, the lower one first.*\[1, 0\]/],
  [() => slider([0, NaN]), "invalid-option", /the range/],
  [
    () => slider([0, 1], { value: 2, label: "ε" }),
    "invalid-option",
    /The slider "ε": value must be within the range, from 0 to 1, but got 2/,
  ],
  [() => slider([0, 1], { step: 0 }), "invalid-option", /step must be positive/],
  [() => slider([0, 1], { scale: "log" }), "invalid-option", /cannot start at 0/],
  [() => slider([0, 1], { lable: "a" }), "unknown-option", /Did you mean "label"/],
  [() => select([]), "invalid-option", /one or more/],
  [() => select([{}]), "invalid-option", /or a Map/],
  [() => select([1, "1"]), "invalid-option", /"1" is listed twice/],
  [() => select(["a"], { value: "b" }), "invalid-option", /"b", which is no choice. Give one of "a"/],
  [() => toggle({ value: 1 }), "invalid-option", /true or false/],
])("bad input %# is refused", ([act, code, message]) => expectRefusal(act, code, message));
