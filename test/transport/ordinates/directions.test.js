import fc from "fast-check";
import { expect, test } from "vitest";
import { dot, range, sum } from "../../../lib/core/arrays.js";
import { directionsOf } from "../../../lib/transport/ordinates/directions.js";
import { directionCount, firstOctant } from "../../../lib/transport/ordinates/quadrature.js";
import { reflect, reflectionAt } from "../../../lib/transport/ordinates/reflection.js";
import { componentOf, scatteringOf } from "../../../lib/transport/ordinates/scattering.js";
import { expectRefusal, square, uniform } from "../../support/common.js";

const ORDERS = range(15).map((i) => 4 + 2 * i);
const SETS = [
  ...ORDERS.map((n) => `S${n}`),
  "T1",
  "T2",
  "T4",
  "T9",
  { polar: 4, azimuthal: 8 },
  { polar: 12, azimuthal: 20 },
];

const meanOf = (ordinates, value) => sum(ordinates.map(({ vector, weight }) => weight * value(vector)));
const distinct = (values) => [...new Set(values.map((value) => value.toFixed(6)))].sort();

test.each(SETS)("%j has its number of unit vectors, positive weights, and the moments of diffusion", (quadrature) => {
  const octant = firstOctant(quadrature, 3);
  expect(8 * octant.length).toBe(directionCount(quadrature));
  for (const { vector, weight } of octant) {
    expect(Math.hypot(...vector)).toBeCloseTo(1, 14);
    expect(weight).toBeGreaterThan(0.1 / octant.length / (typeof quadrature === "string" ? 1 : 2));
  }
  expect(meanOf(octant, () => 1)).toBeCloseTo(1, 13);
  for (const axis of range(3)) expect(meanOf(octant, (vector) => vector[axis] ** 2)).toBeCloseTo(1 / 3, 13);
});

test.each(ORDERS)("S%i is exact for the half-range flux along each axis, and for the powers after it", (order) => {
  const octant = firstOctant(`S${order}`, 3);
  for (const axis of range(3))
    for (const power of range(Math.min(4, order / 2) + 1))
      expect(meanOf(octant, (vector) => vector[axis] ** power)).toBeCloseTo(1 / (power + 1), 11);
});

// Fiveland's sets and Thurgood's, as Modest's Radiative Heat Transfer tabulates them. Their weights sum to 4π.
test.each([
  ["S4", 24, [0.2958759, 0.9082483], [0.5235988]],
  ["S6", 48, [0.183867, 0.6950514, 0.9656013], [0.1609517, 0.3626469]],
  ["S8", 80, [0.1422555, 0.5773503, 0.8040087, 0.9795543], [0.0992284, 0.1712359, 0.4617179]],
  ["T2", 32, [0.2357023, 0.5773503, 0.942809], [0.3398369, 0.5512856]],
])("%s is the published set", (quadrature, count, cosines, weights) => {
  const octant = firstOctant(quadrature, 3);
  expect(directionCount(quadrature)).toBe(count);
  expect(distinct(octant.flatMap(({ vector }) => vector))).toEqual(distinct(cosines));
  expect(distinct(octant.map(({ weight }) => (weight * Math.PI) / 2))).toEqual(distinct(weights));
});

test("the half-range flux of Tn and of product sets tends to its true value", () => {
  const miss = (quadrature) => Math.abs(2 * meanOf(firstOctant(quadrature, 3), ([x]) => x) - 1);
  expect(miss("T16")).toBeLessThan(miss("T4") / 10);
  expect(miss({ polar: 32, azimuthal: 64 })).toBeLessThan(miss({ polar: 8, azimuthal: 16 }) / 10);
  expect(meanOf(firstOctant({ polar: 8, azimuthal: 4 }, 1), ([x]) => x ** 7)).toBeCloseTo(1 / 8, 14);
});

test("a slab and a plane sweep only the directions that they can tell apart", () => {
  expect([1, 2, 3].map((dimension) => directionsOf("S8", dimension).count)).toEqual([8, 40, 80]);
  for (const dimension of [1, 2, 3]) {
    const directions = directionsOf("S6", dimension);
    const x = componentOf(directions, 0);
    expect(dot(directions.weights, x)).toBeCloseTo(0, 15);
    expect(dot(directions.weights, x.map(Math.abs))).toBeCloseTo(1 / 2, 12);
  }
});

test("a mirror at any tilt keeps a uniform intensity uniform, loses nothing, and sends each beam near its image", () => {
  const tilts = fc.tuple(uniform(0, 6.28), uniform(-1, 1), fc.constantFrom(2, 3));
  fc.assert(
    fc.property(tilts, ([turn, height, dimension]) => {
      const radius = dimension === 2 ? 1 : Math.sqrt(1 - height * height);
      const normal = [radius * Math.cos(turn), radius * Math.sin(turn), height].slice(0, dimension);
      const directions = directionsOf("S12", dimension);
      const reflection = reflectionAt(normal, directions);
      const { leaving, fluxes } = reflection;
      for (const intensity of reflect(
        reflection,
        fluxes.map(() => 1),
      ))
        expect(intensity).toBeCloseTo(1, 12);

      // What arrives against a direction is brighter by its component along the mirror, so the image is known.
      const along = Float64Array.from(
        leaving,
        (i) => -Math.sin(turn) * directions.vectors[3 * i] + Math.cos(turn) * directions.vectors[3 * i + 1],
      );
      const arriving = along.map((own) => 1 - own);
      const reflected = reflect(reflection, arriving);
      expect(dot(fluxes, reflected)).toBeCloseTo(dot(fluxes, arriving), 13);
      const misses = reflected.map((intensity, i) => Math.abs(intensity - 1 - along[i]));
      expect(dot(fluxes, misses) / sum(fluxes)).toBeLessThan(0.1);
    }),
    { seed: 6, numRuns: 25 },
  );
});

test("the harmonics of each degree add up to its Legendre polynomial", () => {
  const directions = directionsOf({ polar: 8, azimuthal: 16 }, 3);
  const optics = { albedo: Float64Array.of(1), asymmetry: Float64Array.of(0.9) };
  const { harmonics } = scatteringOf(optics, directions, 3);
  const vectorOf = (i) => directions.vectors.subarray(3 * i, 3 * i + 3);
  const cosine = dot(vectorOf(3), vectorOf(41));
  [cosine, (3 * cosine ** 2 - 1) / 2, (5 * cosine ** 3 - 3 * cosine) / 2].forEach((legendre, i) => {
    const own = harmonics.filter(({ degree }) => degree === i + 1);
    expect(sum(own.map(({ values }) => values[3] * values[41]))).toBeCloseTo((2 * i + 3) * legendre, 12);
  });
});

test.each([
  "S5",
  "S2",
  "S34",
  "T0",
  "T65",
  "s8",
  "LC11",
  8,
  null,
  { polar: 5, azimuthal: 8 },
  { polar: 8, azimuthal: 6 },
  { polar: 256, azimuthal: 256 },
])("the quadrature %j is refused", (quadrature) =>
  expectRefusal(() => square().trace({ quadrature }), "invalid-option", /quadrature/),
);
