// Evaluating a fit, and saying when a state is beyond it.
import { clamp } from "../../core/arrays.js";
import { formatNumber } from "../../core/words.js";
import { ATMOSPHERE } from "./mixture.js";
import type { GasState } from "./model.js";

export type Limits = readonly [lower: number, upper: number];

/** The coefficients start at the constant term. */
export function polynomial(coefficients: ArrayLike<number>, x: number): number {
  let sum = 0;
  for (let power = coefficients.length - 1; power >= 0; power--) sum = sum * x + coefficients[power];
  return sum;
}

export const heldWithin = (value: number, limits: Limits): number => clamp(value, limits[0], limits[1]);

/** A sentence if the value is outside the limits by more than rounding. */
export function outside(quantity: string, value: number, [lower, upper]: Limits, unit = ""): string | undefined {
  if (value >= lower * (1 - 1e-6) && value <= upper * (1 + 1e-6)) return undefined;
  const withUnit = (number: number): string => `${formatNumber(number, 4)} ${unit}`.trim();
  return `The ${quantity} is ${withUnit(value)}, but the model holds from ${formatNumber(lower)} to ${withUnit(upper)}.`;
}

export const temperatureOutside = (state: GasState, limits: Limits): string | undefined =>
  outside("temperature", state.temperature, limits, "K");

/** The limits are in atm. By default they are those of a fit at 1 atm, with room for the weather and for 1 bar. */
export const pressureOutside = (state: GasState, limits: Limits = [0.9, 1.1]): string | undefined =>
  outside("pressure", state.pressure / ATMOSPHERE, limits, "atm");
