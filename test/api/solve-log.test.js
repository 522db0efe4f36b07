import { afterEach, expect, test, vi } from "vitest";
import { expectClose, expectRefusal, hotFloor, power, slab } from "../support/common.js";

async function logged(model, options) {
  const lines = [];
  const result = await model.solve({ ...options, log: (line) => lines.push(line) });
  return { lines, result };
}

const rowOf = (lines, name) =>
  lines
    .find((line) => line.startsWith(`  ${name} `))
    .trim()
    .split(/ +/)
    .slice(1);
const cooled = () =>
  slab()
    .wall("left", { temperature: 1000 })
    .wall("right", { heatFlux: 0, convection: { coefficient: 50, temperature: 300 } });

afterEach(() => vi.restoreAllMocks());

test("the wall balance has the closed form's temperatures and rates", async () => {
  const supplied = 50 * (700 - 300) - (power(1000) - power(700));
  const { lines } = await logged(cooled().wall("right", { heatFlux: supplied }));
  expect(lines[0]).toMatch(/by the zonal method/);
  expect(lines[1]).toMatch(/^The method was chosen\. ./);
  expect(lines.join("\n")).not.toMatch(/Iteration|Newton/);
  const [condition, ...numbers] = rowOf(lines, "right");
  expect(condition).toBe("heatFlux");
  [700, 700, 700, power(700) - power(1000), 20_000, supplied].forEach((exact, i) =>
    expectClose(numbers[i], exact, 1e-5),
  );
  expect(lines.at(-1)).toMatch(/^The imbalance is/);
});

test("a wall has its range of temperatures, and a plane of symmetry none", async () => {
  const model = hotFloor(300).wall("left", { symmetry: true }).wall("right", { heatFlux: 0 }).mesh({ cells: 8 });
  const { lines, result } = await logged(model);
  const [least, mean, greatest] = rowOf(lines, "right").slice(1).map(Number);
  expectClose(mean, result.wall("right").meanTemperature, 1e-5);
  expect(least < mean && mean < greatest).toBe(true);
  expect(rowOf(lines, "left")).toEqual(["symmetry", "0", "0", "0"]);
});

test("every iteration and Newton step is logged, and again for a solution that was kept", async () => {
  const model = cooled().medium({ absorption: 1 }).mesh({ cells: 10 });
  await model.solve();
  const kept = await logged(model, { verbosity: 2 });
  const fresh = await logged(model.wall("left", { temperature: 1000 }), { verbosity: 2 });
  expect(kept.result.timing.solve).toBe(0);
  expect(kept.lines).toEqual(fresh.lines.toSpliced(1, 0, "The solution was kept from before."));

  const { iterations, residuals } = fresh.result.convergence;
  const heard = fresh.lines.filter((line) => line.includes("Iteration"));
  expect(heard).toHaveLength(iterations);
  expect(heard[0]).toBe(`  Iteration 1: residual ${residuals[1].toExponential(2)}`);
  const steps = fresh.lines.filter((line) => line.startsWith("Newton step"));
  expect(steps.length).toBeGreaterThan(1);
  expectClose(/temperatures ([\d.]+)/.exec(steps.at(-1))[1], fresh.result.wall("right").meanTemperature, 1e-5);
});

test("iterations are logged as they happen", async () => {
  const [stop, lines] = [new AbortController(), []];
  const log = (line) => lines.push(line) === 3 && stop.abort();
  const model = cooled().medium({ absorption: 1 }).mesh({ cells: 10 });
  await expectRefusal(() => model.solve({ verbosity: 2, log, signal: stop.signal }), "interrupted");
  expect(lines.at(-1)).toMatch(/Iteration 2/);
});

test("Monte Carlo tells its solve once", async () => {
  const { lines } = await logged(cooled().trace({ rays: 1e4 }), { verbosity: 2 });
  expect(lines.filter((line) => /^Solving|kept/.test(line))).toHaveLength(1);
});

test("lines go to the console only when asked for, also from a sweep", async () => {
  const print = vi.spyOn(console, "log").mockImplementation(() => undefined);
  await cooled().solve();
  expect((await logged(cooled(), { verbosity: 0 })).lines).toEqual([]);
  expect(print).not.toHaveBeenCalled();
  await cooled().sweep({ over: { run: [1, 2] }, change: (model) => model, quantities: () => ({}), verbosity: 1 });
  expect(print.mock.calls.filter(([line]) => line.startsWith("Wall balance"))).toHaveLength(2);
});

test.each([
  [{ verbosity: 3 }, /verbosity must be 0, 1 or 2/],
  [{ log: "solve.log" }, /log must be a function/],
])("refusal %#", (options, pattern) => expectRefusal(() => cooled().solve(options), "invalid-option", pattern));
