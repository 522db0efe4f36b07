// By how much two estimates of what arrives differ.
import { sum } from "../core/arrays.js";

/** A faint element is measured against this share of the mean, since it matters little by how much darkness is missed. */
const FAINT = 0.05;

/** What counts as faint among some values. */
export function faintAmong(weights: Float64Array, values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < weights.length; i++) if (weights[i] > 0) total += weights[i] * Math.abs(values[i]);
  return (FAINT * total) / sum(weights);
}

/** The root mean square of a change, as a share of each value. It is 0 where there is nothing to weigh. */
export function relativeSpread(weights: Float64Array, values: Float64Array, change: Float64Array): number {
  const faint = faintAmong(weights, values);
  let squares = 0;
  for (let i = 0; i < weights.length; i++)
    if (weights[i] > 0) squares += weights[i] * (change[i] / (Math.abs(values[i]) + faint)) ** 2;
  return Math.sqrt(squares / sum(weights)) || 0;
}
