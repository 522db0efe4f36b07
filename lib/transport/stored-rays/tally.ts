// From pieces to elements. `values` has two numbers for each piece: what it emits, and what it transmits.
import type { Links } from "./caster.js";
import type { Pass } from "./fan.js";

/** Turns what a piece emits into all that it brings, if it ends on a wall. */
export function addWalls(values: Float64Array, { next }: Links, radiosities: Float64Array): void {
  for (let piece = 0; piece < next.length; piece++)
    if (next[piece] < 0) values[2 * piece] += values[2 * piece + 1] * radiosities[~next[piece]];
}

/** Adds a pass's share of two means for each of a batch's elements: over its rays, and over those of the half fan. */
export function addMeans(means: Float64Array, values: Float64Array, links: Links, pass: Pass, faces: number): void {
  const { elements, start, weights } = links;
  for (let i = 0; i < elements.length; i++) {
    let brought = 0;
    let total = 0;
    let signedBrought = 0;
    let signedTotal = 0;
    for (let ray = start[i], end = start[i + 1]; ray < end; ray++) {
      const weight = weights[ray];
      brought += Math.abs(weight) * values[2 * ray];
      total += Math.abs(weight);
      signedBrought += weight * values[2 * ray];
      signedTotal += weight;
    }
    const share = elements[i] < faces ? pass.faceShare : pass.cellShare;
    means[2 * i] += (share * brought) / total;
    means[2 * i + 1] += (share * (brought + signedBrought)) / (total + signedTotal);
  }
}
