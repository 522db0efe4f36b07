// The numbers and directions that rays start from.
import fc from "fast-check";
import { expect, test } from "vitest";
import { scatteringCosine } from "../../../lib/physics/phase-function.js";
import { integrate, uniform } from "../../support/common.js";
import { grid, load } from "./scenes.js";

function pointsOf(isEven) {
  const { tracer } = load(grid, { sampling: isEven ? "low-discrepancy" : "pseudo-random" });
  return (count, { seed = 1, label = 0, first = 0 } = {}) => {
    tracer.start(seed, label, 0, first);
    return Array.from({ length: count }, () => {
      const point = Array.from({ length: 10 }, () => tracer.next());
      tracer.nextPoint();
      return point;
    });
  };
}

const mean = (values) => values.reduce((total, value) => total + value, 0) / values.length;

test("256 points put one in each 256th of any axis, and of the first two axes together", () =>
  fc.assert(
    fc.property(fc.maxSafeNat(), fc.nat(), fc.nat(8), (seed, label, split) => {
      const set = pointsOf(true)(256, { seed, label });
      const boxes = (boxOf) => new Set(set.map(boxOf)).size;
      for (let axis = 0; axis < 8; axis++) expect(boxes((point) => Math.floor(256 * point[axis]))).toBe(256);
      expect(boxes(([x, y]) => `${Math.floor(x * 2 ** split)} ${Math.floor(y * 2 ** (8 - split))}`)).toBe(256);
    }),
    { seed: 1, numRuns: 20 },
  ));

test.each([true, false])("a stream can be entered at any point (low discrepancy: %s)", (isEven) => {
  const points = pointsOf(isEven);
  expect(points(5, { first: 1021 })).toEqual(points(1026).slice(1021));
});

test.each([true, false])("over seeds, any one point is uniform in the cube (low discrepancy: %s)", (isEven) => {
  const points = pointsOf(isEven);
  const sample = Array.from({ length: 4000 }, (_, seed) => points(1, { seed, first: 3 })[0]);
  for (let axis = 0; axis < 10; axis++) {
    // Four standard deviations of a mean of 4,000 uniform numbers, and of products of two.
    expect(Math.abs(mean(sample.map((point) => point[axis] - 0.5)))).toBeLessThan(0.0183);
    expect(Math.abs(mean(sample.map((point) => (point[axis] - 0.5) * (point.at(axis - 1) - 0.5))))).toBeLessThan(
      0.0053,
    );
  }
});

test("seeds that differ only beyond 32 bits give different points", () => {
  const points = pointsOf(true);
  expect(points(1, { seed: 2 ** 40 + 5 })).not.toEqual(points(1, { seed: 5 }));
});

test.each([-0.9, -0.3, 0, 1e-12, 0.5, 0.95])("at g = %f the phase function's Legendre moments are powers of g", (g) => {
  const moment = (legendre) => integrate((share) => legendre(scatteringCosine(g, share)), 0, 1, 200_000);
  expect(moment((x) => x)).toBeCloseTo(g, 7);
  expect(moment((x) => (3 * x * x - 1) / 2)).toBeCloseTo(g ** 2, 7);
  expect(moment((x) => (5 * x ** 3 - 3 * x) / 2)).toBeCloseTo(g ** 3, 7);
});

test("scattered rays are unit vectors whose mean is g times the old direction", () =>
  fc.assert(
    fc.property(uniform(0, 1), fc.oneof(uniform(-1, 1), fc.constantFrom(-1, 1)), uniform(-0.9, 0.9), (turn, dz, g) => {
      const { tracer } = load(grid);
      const old = [Math.cos(6.3 * turn), Math.sin(6.3 * turn)].map((part) => part * Math.sqrt(1 - dz * dz)).concat(dz);
      tracer.start(1, 0, 0, 0);
      const turned = Array.from({ length: 4096 }, () => {
        tracer.aim(...old);
        tracer.scatter(g);
        tracer.nextPoint();
        return [tracer.dx.value, tracer.dy.value, tracer.dz.value];
      });
      expect(Math.max(...turned.map((direction) => Math.abs(Math.hypot(...direction) - 1)))).toBeLessThan(1e-12);
      old.forEach((part, axis) => expect(mean(turned.map((d) => d[axis]))).toBeCloseTo(g * part, 2));
    }),
    { seed: 1, numRuns: 15 },
  ));
