import { enclosure } from "hohlraum";
import { expect, test } from "vitest";
import { corners, expectClose, expectRefusal, hotFloor, integrate, power, SIGMA, slab } from "../support/common.js";

const FORMS = ["conservative", "semi-analytic", "corrected"];
const plates = (temperature) => slab().wall(["left", "right"], { temperature });
const largest = (values) => Math.max(...values.map(Math.abs));
const lostByWalls = ({ balance }) =>
  balance.entries.reduce((total, { kind, radiativeRate }) => total + (kind === "region" ? 0 : radiativeRate), 0);

const exponentialIntegral = (n, x) => integrate((mu) => (mu > 0 ? mu ** (n - 2) * Math.exp(-x / mu) : 0), 0, 1, 1000);

test("the conservative source is the difference of the exact fluxes at the ends of a cell", async () => {
  // Between cold black plates, an emissive power a + b τ gives the flux below (integrate E₂ by parts).
  const [absorption, a, b] = [2, power(600), power(1100)];
  const fluxAt = (x) => {
    const [near, far] = [absorption * x, absorption * (1 - x)];
    const slopes = exponentialIntegral(4, near) + exponentialIntegral(4, far) - 2 / 3;
    return 2 * ((a + b * absorption) * exponentialIntegral(3, far) - a * exponentialIntegral(3, near) + b * slopes);
  };
  const temperature = ([x]) => ((a + b * absorption * x) / SIGMA) ** 0.25;
  const result = await plates(0).medium({ absorption, temperature }).mesh({ cells: 4 }).solve();
  const exact = [0, 1, 2, 3].map((cell) => 4 * (fluxAt(cell / 4) - fluxAt((cell + 1) / 4)));
  const errorOf = (form) => largest(result.sourceTerm({ form }).source.map((value, cell) => value - exact[cell]));
  expect(errorOf("conservative")).toBeLessThan(2e-4 * largest(exact));
  expect(errorOf("semi-analytic")).toBeGreaterThan(1e-2 * largest(exact));
  expectClose(result.sourceTerm().total, fluxAt(0) - fluxAt(1), 2e-4);
});

test.each(FORMS)("in an isothermal slab the %s source and its derivative meet the closed form", async (form) => {
  const [absorption, refractiveIndex] = [0.5, 1.5];
  const result = await plates(400)
    .medium({ absorption, refractiveIndex, temperature: 1000 })
    .mesh({ cells: 5 })
    .solve();
  const term = result.sourceTerm({ form });
  const excess = refractiveIndex ** 2 * (power(1000) - power(400));
  const fluxAt = (x) =>
    2 * excess * (exponentialIntegral(3, absorption * (1 - x)) - exponentialIntegral(3, absorption * x));
  term.source.forEach((value, cell) => expectClose(value, 5 * (fluxAt(cell / 5) - fluxAt((cell + 1) / 5)), 1e-4));
  for (const value of term.derivative) expectClose(value, -16 * absorption * 2.25 * SIGMA * 1e9, 1e-12);
  expectClose(term.total, lostByWalls(result), 1e-7);
  expect(String(term)).toMatch(new RegExp(`^The ${form} source in 5 cells: -.* W/m³, -.* W/m² in all$`));
});

test.each(["monte-carlo", "ordinates", "p1"])("by %s the source adds up to what the walls lose", async (method) => {
  const medium = { absorption: ([x]) => 1 + x, scattering: 1, temperature: ([x]) => 500 + 900 * x };
  const trace = { method, ...(method === "monte-carlo" && { rays: 2e4 }) };
  const result = await plates(300).medium(medium).mesh({ cells: 5 }).trace(trace).solve();
  for (const form of ["conservative", "corrected"])
    expectClose(result.sourceTerm({ form }).total, lostByWalls(result), 1e-6);
});

test("the correction is one factor where the gas only cools, and counts the surroundings", async () => {
  const result = await enclosure()
    .region("flame", corners(0, 0, 1, 1), { walls: ["floor", null, null, null] })
    .wall("floor", { temperature: 300, convection: { coefficient: 20, temperature: 900 } })
    .surroundings({ temperature: 300 })
    .medium({ absorption: 0.3, temperature: ([x]) => 1200 + 400 * x })
    .mesh({ size: 0.34 })
    .solve();
  const [plain, corrected] = ["semi-analytic", "corrected"].map((form) => result.sourceTerm({ form }));
  const factor = lostByWalls(result) / plain.total;
  expect(factor).toBeGreaterThan(1.001);
  corrected.source.forEach((value, cell) => expect(value).toBeCloseTo(factor * plain.source[cell], 5));
  expect(corrected.table().columnNames()).toEqual(["region", "x", "y", "volume", "source", "derivative"]);
});

test("the correction stays small where heating and cooling cancel", async () => {
  const temperature = ([x]) => 1000 * (1 + 1.6 * (x - 0.5)) ** 0.25;
  const result = await plates(1000).medium({ absorption: 1, temperature }).mesh({ cells: 6 }).solve();
  const [plain, corrected] = ["semi-analytic", "corrected"].map((form) => result.sourceTerm({ form }));
  expect(plain.total).toBeGreaterThan(100);
  expect(Math.abs(corrected.total)).toBeLessThan(1);
  expect(corrected.total).toBeCloseTo(lostByWalls(result), 6);
  corrected.source.forEach((value, cell) => expectClose(value, plain.source[cell], 0.02));
});

test.each(FORMS)("the %s source is 0 where nothing absorbs", async (form) => {
  const { source, derivative, total } = (await hotFloor().mesh({ cells: 2 }).solve()).sourceTerm({ form });
  expect([...source, ...derivative, total]).toEqual(new Array(9).fill(0));
});

test("rays give standard errors, and the arrays belong to the caller", async () => {
  const result = await plates(300)
    .medium({ absorption: 1, temperature: 900 })
    .mesh({ cells: 4 })
    .trace({ rays: 2e4 })
    .solve();
  const term = result.sourceTerm();
  term.source.fill(0);
  expect(term.table().array("sourceError")).toEqual([...result.cells.standardError.radiativeLoss]);
  expectClose(term.standardError.total, result.region("medium").standardError.heatRate, 1e-6);
  expect(result.sourceTerm().source).toEqual(result.cells.radiativeLoss.map((loss) => -loss));
  await expectRefusal(
    () => result.sourceTerm({ form: "analytic" }),
    "invalid-option",
    /"semi-analytic" or "corrected"/,
  );
  await expectRefusal(() => result.sourceTerm({ from: "corrected" }), "unknown-option", /Did you mean "form"/);
});
