import { readFileSync } from "node:fs";
import fc from "fast-check";
import { viewFactor } from "hohlraum";
import { expect, test } from "vitest";
import { corners, expectClose, expectRefusal, uniform } from "../support/common.js";

const REFERENCE = JSON.parse(readFileSync(new URL("../../data/reference/view-factors.json", import.meta.url), "utf8"));

const expectFactor = (found, expected) =>
  expect(Math.abs(found - expected), `${found} against ${expected}`).toBeLessThan(Math.max(1e-7 * expected, 1e-12));

const at = (z, outline) => outline.map(([x, y]) => [x, y, z]);
const FLOOR = corners(0, 0, 1, 1);
const CEILING = at(1, FLOOR).reverse();

/** Turns about z and then about x, scales, and moves by so many of the new units. */
const moving = (first, second, scale, shift) => (outline) =>
  outline.map(([x, y, z = 0]) => {
    const [u, v] = [x * Math.cos(first) - y * Math.sin(first), x * Math.sin(first) + y * Math.cos(first)];
    const turned = [u, v * Math.cos(second) - z * Math.sin(second), v * Math.sin(second) + z * Math.cos(second)];
    return turned.map((value) => scale * (value + shift));
  });

test.each(REFERENCE)("$name agrees with a 30-digit integral, at any scale and position", ({ a, b, ab, ba }) => {
  const motions = fc.tuple(uniform(0, 7), uniform(0, 7), uniform(-8, 8), uniform(-100, 100));
  const holds = fc.property(motions, ([first, second, exponent, shift]) => {
    const move = moving(first, second, 10 ** exponent, shift);
    const found = viewFactor(move(a), move(b));
    expectFactor(found.ab, ab);
    expectFactor(found.ba, ba);
  });
  fc.assert(holds, { seed: 1, numRuns: 12, examples: [[[0, 0, 0, 0]]] });
});

test("each side of any tetrahedron sees the other three, and nothing else", () => {
  const point = fc.tuple(uniform(-1, 1), uniform(-1, 1));
  const holds = fc.property(point, point, uniform(-4, 0.5), uniform(-4, 0.5), ([x, u], [v, w], depth, height) => {
    const [a, b, c, d] = [
      [0, 0, 0],
      [1, 0, 0],
      [x, 10 ** depth, 0],
      [u, v * w, 10 ** height],
    ];
    const sides = [
      [a, b, c],
      [a, d, b],
      [b, d, c],
      [c, d, a],
    ];
    for (const own of sides) {
      const total = sides.reduce((all, other) => all + viewFactor(own, other).ab, 0);
      expectClose(total, 1, 1e-8);
    }
  });
  fc.assert(holds, { seed: 2, numRuns: 25 });
});

/** From a small plate to a parallel rectangle with a corner straight above it: Howell's catalogue, B-3. */
function belowCorner(x, y) {
  const term = (p, q) => (p / Math.hypot(1, p)) * Math.atan(q / Math.hypot(1, p));
  return (term(x, y) + term(y, x)) / (2 * Math.PI);
}

test.each([1e-6, 1e-9])("a speck of side %d sees what a point does", (side) => {
  const speck = corners(-side / 2, -side / 2, side / 2, side / 2);
  const { ab, ba } = viewFactor(speck, CEILING);
  expectClose(ab, belowCorner(1, 1), 1e-10);
  expectClose(ba, side ** 2 * belowCorner(1, 1), 1e-10);
  expectClose(viewFactor(CEILING, speck).ba, ab, 1e-12);
});

test.each([90, 150, 179, 179.9])("a speck that touches a wall a million times its size, at %d°", (degrees) => {
  const [cosine, sine] = [Math.cos, Math.sin].map((of) => of((degrees * Math.PI) / 180));
  const wall = corners(-1, 0, 1, 1).map(([y, up]) => [up * cosine, y, up * sine]);
  const halfPlane = (1 + cosine) / 2;
  // The wall falls short of a half-plane in proportion to the speck's size, which two sizes cancel.
  const [larger, smaller] = [2e-6, 1e-6].map((side) => viewFactor(corners(0, 0, side, side), wall).ab);
  expectFactor(2 * smaller - larger, halfPlane);
});

test("strips a million times their width tend to the crossed strings", () => {
  const strip = corners(0, 0, 1e-6, 1);
  const upright = strip.map(([z, y]) => [0, y, z]).reverse();
  expectClose(viewFactor(strip, upright).ab, 1 - Math.SQRT1_2, 1e-6);
  expectClose(viewFactor(strip, at(1e-6, strip).reverse()).ab, Math.SQRT2 - 1, 2e-6);
  const turn = moving(0.7, 0.7, 1, 0);
  expectFactor(viewFactor(turn(strip), turn(upright)).ab, viewFactor(strip, upright).ab);
  // Two parallel lines: Howell's catalogue, C-11, as the width vanishes.
  expectClose(viewFactor(strip, at(1, strip).reverse()).ab, 1e-6 / 4, 1e-8);
});

test("a flat sensor and a spherical one differ", () => {
  const point = [0.5, 0.5, 0];
  expect(viewFactor({ point, normal: [0, 0, 3] }, CEILING).ba).toBe(0);
  expectClose(viewFactor({ point, normal: [0, 0, 3] }, CEILING).ab, 4 * belowCorner(0.5, 0.5), 1e-13);
  expectClose(viewFactor({ point }, CEILING).ab, Math.asin(0.2) / Math.PI, 1e-13);
  expectClose(viewFactor({ point: [0.5, 0.5, 0.5] }, FLOOR).ab, 1 / 6, 1e-13);
});

test.each([1e-3, 1e-10, 1e-12])("a spherical sensor %d above a square's diagonal keeps its digits", (height) => {
  const exact = Math.atan2(0.25, height * Math.hypot(height, 0.5, 0.5)) / Math.PI;
  expectClose(viewFactor({ point: [0.5, 0.5, height] }, FLOOR).ab, exact, 1e-13);
});

test("a sensor sees only fronts, and a flat one only what is before it", () => {
  expect(viewFactor({ point: [0.5, 0.5, 2] }, CEILING).ab).toBe(0);
  expect(viewFactor({ point: [0.5, 0.5], normal: [0, 0, -1] }, CEILING).ab).toBe(0);
  const sideways = { point: [0.5, 0.5], normal: [1, 0, 0] };
  expectClose(viewFactor(sideways, CEILING).ab, viewFactor(sideways, at(1, corners(0.5, 0, 1, 1)).reverse()).ab, 1e-13);
});

test("bad polygons and sensors are refused", async () => {
  const warped = FLOOR.with(2, [1, 1, 0.2]);
  const bowTie = [FLOOR[0], FLOOR[2], FLOOR[1], FLOOR[3]];
  await expectRefusal(() => viewFactor(warped, CEILING), "invalid-geometry", /polygon a is warped/);
  await expectRefusal(() => viewFactor(CEILING, bowTie), "invalid-geometry", /polygon b crosses itself/);
  await expectRefusal(() => viewFactor(FLOOR.slice(2), CEILING), "invalid-option", /three or more points/);
  await expectRefusal(() => viewFactor(FLOOR.with(1, [1, NaN]), CEILING), "invalid-option", /a\[1\] must be a point/);
  await expectRefusal(() => viewFactor([0, 0, 0], CEILING), "invalid-option", /\{ point, normal \}/);
  await expectRefusal(() => viewFactor({ point: [0, 0], normal: [0, 0, 0] }, CEILING), "invalid-option", /not zero/);
  await expectRefusal(() => viewFactor({ point: [0, 0], norml: [0, 0, 1] }, CEILING), "unknown-option", /normal/);
  await expectRefusal(() => viewFactor(CEILING, { point: [0, 0] }), "invalid-option", /sensor first/);
});
