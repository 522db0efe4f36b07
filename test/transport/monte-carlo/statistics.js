// Judging estimates by their standard errors.
import { expect } from "vitest";

export const SAMPLINGS = ["low-discrepancy", "pseudo-random", "analogue"];

/** Within four standard errors, which must themselves be small. `bias` allows for the mesh. */
export function expectAgreement(found, standardError, expected, { noise = 0.01, bias = 1e-12 } = {}) {
  expect(standardError).toBeLessThan(noise * Math.abs(expected));
  expect(Math.abs(found - expected), `${found} against ${expected}`).toBeLessThan(
    4 * standardError + bias * Math.abs(expected),
  );
}

export const mean = (values) => values.reduce((total, value) => total + value, 0) / values.length;
export const rms = (values) => Math.sqrt(mean(values.map((value) => value * value)));

/**
 * Over 150 seeds the ratio of scatter to claim is uncertain by 0.06. Two standard errors from 7 to 16 degrees of
 * freedom hold 91 to 94 % of the estimates, which is uncertain by 2.3 %. The limits are 3.5 times those.
 */
export const SEEDS = 150;
export function expectCoverage(name, estimates, truth = mean(estimates.map(([value]) => value))) {
  const ratio = rms(estimates.map(([value]) => value - truth)) / rms(estimates.map(([, error]) => error));
  const covered = mean(estimates.map(([value, error]) => Number(Math.abs(value - truth) <= 2 * error)));
  expect(Math.abs(ratio - 1), `${name}: scatter over claim is ${ratio}`).toBeLessThan(0.21);
  expect(covered, name).toBeGreaterThan(0.83);
}
