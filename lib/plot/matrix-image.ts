// A matrix reduced to an image of about one dot to a pixel.
import { keptRecently } from "../core/recent.js";
import { channelsOf } from "./cells.js";
import type { ColourScale } from "./colour-scale.js";
import { drawImage } from "./raster.js";
import type { Box } from "./svg.js";

/** A grey that no scale of colours holds, and that shows on white and on black. */
export const ZERO_COLOUR = "#9b9b9b";

/** More would make the image large, and show nothing that an eye could follow. */
export const MOST_DOTS = 700;

/** One in so many of a scale's colours is used. The eye misses none, and the image compresses better. */
const STRIDE = 4;

export interface Dots {
  readonly width: number;
  readonly height: number;
  /** Row by row. A dot that shows no entry is −∞. */
  readonly values: Float64Array;
}

/** Each dot takes the largest of its entries. A mean would lose the diagonal, which is one entry wide. */
export function largestByDot(row: (member: number) => Float64Array, down: number[][], across: number[][]): Dots {
  const [width, height] = [across.length, down.length];
  const values = new Float64Array(width * height).fill(-Infinity);
  const read = keptRecently(2, row);
  down.forEach((members, y) => {
    for (const member of members) raise(values.subarray(y * width), read(member), across);
  });
  return { width, height, values };
}

function raise(line: Float64Array, entries: Float64Array, across: number[][]): void {
  for (let x = 0; x < across.length; x++) for (const column of across[x]) line[x] = Math.max(line[x], entries[column]);
}

export function drawDots(frame: Box, { width, height, values }: Dots, { colours, classOf }: ColourScale): string {
  const shades = colours.filter((_, i) => i % STRIDE === 0);
  // The palette starts with the colours of gaps and of zeros.
  const indexOf = (value: number): number =>
    value === -Infinity ? 0 : value > 0 ? 2 + Math.floor(classOf(value) / STRIDE) : 1;
  const palette = [[128, 128, 128, 0], ...[ZERO_COLOUR, ...shades].map(channelsOf)];
  const crisp = { "image-rendering": "optimizeSpeed", style: "image-rendering:pixelated" };
  return drawImage({ frame }, { width, height, pixels: Uint8Array.from(values, indexOf), palette }, crisp);
}
