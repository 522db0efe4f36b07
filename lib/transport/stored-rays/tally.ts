// From pieces to elements. `values` has two numbers for each piece: what it emits, and what it transmits.
import type { Links } from "./caster.js";
import type { Pass } from "./fan.js";

/** Turns what a piece emits into all that it brings, if it ends on a wall. */
export function addWalls(values: Float64Array, { next }: Links, radiosities: Float64Array): void {
  for (let piece = 0; piece < next.length; piece++)
    if (next[piece] < 0) values[2 * piece] += values[2 * piece + 1] * radiosities[~next[piece]];
}

/** Adds a pass's share of the mean over its rays for each of a batch's elements. */
export function addMeans(means: Float64Array, values: Float64Array, links: Links, pass: Pass, faces: number): void {
  const { elements, start, weights } = links;
  for (let i = 0; i < elements.length; i++) {
    let brought = 0;
    let total = 0;
    for (let ray = start[i], end = start[i + 1]; ray < end; ray++) {
      brought += weights[ray] * values[2 * ray];
      total += weights[ray];
    }
    means[i] += ((elements[i] < faces ? pass.faceShare : pass.cellShare) * brought) / total;
  }
}
