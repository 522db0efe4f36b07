import { blackBodyIntensity, blackBodySpectralIntensity } from "hohlraum";
import { expect, test } from "vitest";
import { expectClose, expectRefusal, integrate, power } from "../support/common.js";

const inBand = (temperature, from, to, options) =>
  integrate(
    (log) => Math.exp(log) * blackBodySpectralIntensity(temperature, Math.exp(log), options),
    Math.log(from),
    Math.log(to),
  );

test("the spectrum integrates to n²σT⁴ / π", () => {
  expectClose(blackBodyIntensity(1000), power(1000) / Math.PI, 1e-15);
  for (const refractiveIndex of [1, 1.5]) {
    expectClose(blackBodyIntensity(300, { refractiveIndex }), (refractiveIndex ** 2 * power(300)) / Math.PI, 1e-15);
    expectClose(inBand(300, 0.1, 1e6, { refractiveIndex }), blackBodyIntensity(300, { refractiveIndex }), 1e-9);
  }
});

test("it has CODATA's radiation constants, Wien's peak and the tabulated fractions", () => {
  expectClose(blackBodySpectralIntensity(1000, 2), 1.191042972e8 / 32 / Math.expm1(14387.76877 / 2000), 1e-8);
  const near = (share) => blackBodySpectralIntensity(1000, 2.897771955 * share);
  expect(near(1)).toBeGreaterThan(Math.max(near(1 - 1e-5), near(1 + 1e-5)));
  expectClose(near(1), 4.09567e-12 * 1000 ** 5, 1e-5);
  expectClose(inBand(1000, 0.1, 5) / blackBodyIntensity(1000), 0.63373, 2e-5);
  expectClose(Math.PI * inBand(1000, 3, 5), 20441.5, 1e-5);
});

test("the ends of the spectrum are 0, and bad input is refused", async () => {
  for (const [temperature, micrometres] of [
    [0, 1],
    [300, 0],
    [300, 1e-80],
    [300, Infinity],
    [0, Infinity],
  ])
    expect(blackBodySpectralIntensity(temperature, micrometres)).toBe(0);
  await expectRefusal(() => blackBodyIntensity(-1), "invalid-option", /temperature must be in kelvin/);
  await expectRefusal(() => blackBodySpectralIntensity(300, NaN), "invalid-option", /micrometres/);
  await expectRefusal(() => blackBodyIntensity(300, 1.5), "invalid-option", /refractiveIndex/);
});
