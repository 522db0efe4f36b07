import fc from "fast-check";
import { enclosure } from "hohlraum";
import { describe, expect, test } from "vitest";
import {
  corners,
  expectClose,
  expectRefusal,
  exponentialIntegral,
  integrate,
  randomRoom,
  slab,
  square,
} from "../support/common.js";

/** Ki₃ by a short rule, for use within other integrals. */
const ki3 = (x) => integrate((angle) => Math.cos(angle) ** 2 * Math.exp(-x / Math.cos(angle)), 0, Math.PI / 2, 100);

function expectLawful(factors) {
  expect(factors.rowSumError).toBeLessThan(1e-12);
  expect(factors.reciprocityError).toBeLessThan(1e-12);
}

const cellsOf = (factors) =>
  factors.elements.filter(({ kind }) => kind === "cell").map(({ index }) => ({ cell: index }));

describe("a slab", () => {
  test("with nothing in it has only faces", async () => {
    const factors = await slab().exchangeFactors();
    expect(factors.elements).toHaveLength(2);
    expectClose(factors.between("left", "right"), 1, 1e-14);
  });

  test.each([0.05, 1, 12])("of thickness %f follows the exponential integrals, layer by layer", async (thickness) => {
    const medium = { absorption: 0.25 * thickness, scattering: 0.75 * thickness };
    const factors = await slab().medium(medium).mesh({ cells: 4, grading: 1 }).exchangeFactors();
    const passed = (layers) => 2 * exponentialIntegral(3, (layers * thickness) / 4);
    const [first, , third] = cellsOf(factors);
    expectClose(factors.between("left", "right"), passed(4), 1e-6);
    expectClose(factors.between("left", third), passed(2) - passed(3), 1e-6);
    expectClose(factors.exchangeArea(first, third), passed(1) - 2 * passed(2) + passed(3), 1e-5);
    expectClose(factors.between(first, first), 1 - (2 * (1 - passed(1))) / thickness, 1e-5);
    expectLawful(factors);
  });

  test("keeps its digits in layers that are very thin or very thick", async () => {
    const neighbours = async (depth) => {
      const layers = slab(2).medium({ absorption: depth }).mesh({ cells: 2, grading: 1 });
      const factors = await layers.exchangeFactors();
      expectLawful(factors);
      return factors.exchangeArea(...cellsOf(factors));
    };
    // From the series of E₃, 1 − 4E₃(τ) + 2E₃(2τ) tends to 2τ² (3/2 − γ − ln 4τ).
    expectClose(await neighbours(1e-7), 2e-14 * (1.5 - 0.5772156649 - Math.log(4e-7)), 3e-4);
    expectClose(await neighbours(1e5), 1, 1e-7);
  });
});

describe("a square", () => {
  const opposite = (depth) =>
    (4 / Math.PI) *
    integrate((angle) => (Math.cos(angle) - Math.sin(angle)) * ki3(depth / Math.cos(angle)), 0, Math.PI / 4, 40);
  const adjacent = (depth) => {
    const alongChords = (angle) => integrate((r) => ki3(depth * r), 0, Math.min(1 / Math.cos(angle), 16 / depth), 160);
    return (2 / Math.PI) * integrate((angle) => Math.sin(2 * angle) * alongChords(angle), 0, Math.PI / 4, 20);
  };

  test.each([
    [1, 1],
    [1, 7],
    [5, 2],
    [1000, 1],
    [1000, 5],
  ])("of thickness %f on %i cells a side follows the Bickley functions", async (absorption, cells) => {
    const factors = await square().medium({ absorption }).mesh({ cells }).exchangeFactors();
    expectClose(factors.between("bottom", "left"), adjacent(absorption), absorption < 10 ? 1e-4 : 4e-4);
    if (absorption < 10) expectClose(factors.between("bottom", "top"), opposite(absorption), 5e-5);
    expectLawful(factors);
  });

  test("of thin gas has no streaks: far cells exchange as two points do", async () => {
    const [absorption, side] = [1e-6, 1 / 15];
    const factors = await square().medium({ absorption }).mesh({ cells: 15 }).exchangeFactors();
    const [corner, ...others] = cellsOf(factors);
    const [origin, ...centres] = factors.elements.slice(60);
    const errors = others.flatMap((cell, i) => {
      const distance = Math.hypot(centres[i].x - origin.x, centres[i].y - origin.y);
      // The cell fills side / 2πr of the azimuths, and stops κ × side × Ki₁(0) of what crosses it. Ki₁(0) is π/2.
      const exact = (absorption * side * side) / (4 * distance);
      return distance > 5 * side ? [factors.between(corner, cell) / exact - 1] : [];
    });
    expect(Math.hypot(...errors) / Math.sqrt(errors.length)).toBeLessThan(0.025);
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.1);
  });
});

test("a vanishing medium gives the exact view factors, among bodies and baffles", () =>
  fc.assert(
    fc.asyncProperty(randomRoom, async (walls) => {
      const room = walls.reduce((model, { name, points }) => model.wall(name, { points }), enclosure());
      const coarse = room.mesh({ size: 0.8 });
      const exact = await coarse.exchangeFactors();
      const faint = await coarse.medium({ absorption: 1e-10 }).exchangeFactors();
      for (const { name: from } of walls) {
        for (const { name: to } of walls) expect(faint.between(from, to)).toBeCloseTo(exact.between(from, to), 3.5);
      }
      expectLawful(faint);
    }),
    { numRuns: 4, seed: 1 },
  ));

test("what a flame in the open does not keep escapes, as from the same flame in a box", async () => {
  const open = await enclosure()
    .region("flame", corners(0, 0, 1, 1), { walls: null })
    .medium({ absorption: 2 })
    .surroundings({ temperature: 0 })
    .mesh({ size: 0.5 })
    .exchangeFactors();
  const boxed = await square().medium({ absorption: 2 }).mesh({ cells: 1 }).exchangeFactors();
  expectClose(open.between("flame", "flame"), boxed.between("medium", "medium"), 2e-4);
});

test("a clear region among absorbing ones only lets radiation through", async () => {
  const factors = await enclosure()
    .region("smoke", corners(0, 0, 1, 1), { walls: ["floor", "sides", null, "sides"] })
    .region("air", corners(0, 1, 1, 3), { walls: [null, "rest", "rest", "rest"] })
    .medium("smoke", { absorption: 1 })
    .mesh({ cells: 2 })
    .exchangeFactors();
  const boxed = await square().medium({ absorption: 1 }).mesh({ cells: 1 }).exchangeFactors();
  expectClose(factors.between("floor", "rest"), boxed.between("bottom", "top"), 1e-4);
  expectLawful(factors);
});

test("azimuths that are given are used, and the matrix still obeys the laws", async () => {
  const factors = await square().medium({ absorption: 1 }).mesh({ cells: 6 }).trace({ azimuths: 8 }).exchangeFactors();
  expect(factors.method.settings.azimuths).toBe(8);
  expectLawful(factors);
});

test("a matrix too large for memory is refused, with its size and the alternative", () =>
  expectRefusal(
    () => square().medium({ absorption: 1 }).mesh({ cells: 500 }).exchangeFactors(),
    "too-large",
    /252,000 elements would take [\d.,]+ [GT]B/,
    /needs no matrix/,
  ));

test("the assembly reports progress, and can be interrupted", async () => {
  const controller = new AbortController();
  const onProgress = ({ stage, fraction }) => stage === "Tracing" && fraction > 0 && controller.abort();
  const model = square().medium({ absorption: 1 }).mesh({ cells: 40 });
  await expectRefusal(() => model.exchangeFactors({ signal: controller.signal, onProgress }), "interrupted", /tracing/);
});
