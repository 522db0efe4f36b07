// The values behind a chart, which it carries in an attribute, and how to find the one under a pointer.
// Positions are the chart's own pixels. Arrays of numbers are in base64.
import { lowerBound } from "../core/arrays.js";
import { fromBase64, toBase64 } from "../core/base64.js";
import { formatNumber } from "../core/words.js";

/** What an axis reads at the two edges of the frame. */
export interface Ruler {
  readonly label: string;
  readonly from: number;
  readonly to: number;
  readonly isLog: boolean;
}

/** Polygons with a value each: their `sizes` in corners, which are indices into `points`. */
export interface Shapes {
  readonly kind: "shapes";
  readonly label: string;
  readonly points: string;
  readonly corners: string;
  readonly sizes: string;
  readonly values: string;
}

/** Rectangles between the edges of `columns` and `rows`, with their values row by row. */
export interface Grid {
  readonly kind: "grid";
  readonly label: string;
  readonly columns: readonly number[];
  readonly rows: readonly number[];
  readonly values: string;
  readonly names?: { readonly rows: readonly string[]; readonly columns: readonly string[] };
}

/** Pairs of pixels, and the pairs of values that they show. */
export interface Dots {
  readonly kind: "dots";
  readonly name?: string;
  readonly labels: readonly [x: string, y: string];
  readonly points: string;
  readonly values: string;
}

export type Layer = Shapes | Grid | Dots;

export interface Readout {
  readonly frame: { readonly left: number; readonly top: number; readonly right: number; readonly bottom: number };
  readonly rulers: readonly [x: Ruler | null, y: Ruler | null];
  /** The topmost first. */
  readonly layers: readonly Layer[];
}

export interface Reading {
  readonly lines: string[];
  /** The point that is meant, if it is not the pointer's. */
  readonly at?: readonly [number, number];
}

type Finder = (x: number, y: number) => Reading | undefined;

export const encode = (numbers: Float32Array | Float64Array | Uint16Array | Uint8Array): string =>
  toBase64(new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength));

const floats = (text: string): Float32Array => new Float32Array(fromBase64(text).buffer);

export const line = (label: string, value: number, digits = 5): string => `${label}: ${formatNumber(value, digits)}`;

export function readerOf({ frame, rulers, layers }: Readout): Finder {
  const nearestDot = dotFinder(layers.filter((layer) => layer.kind === "dots"));
  const areas = layers.flatMap((layer) =>
    layer.kind === "dots" ? [] : layer.kind === "grid" ? gridFinder(layer) : shapeFinder(layer),
  );
  return (x, y) => {
    const spans = [frame.right - frame.left, frame.bottom - frame.top];
    const shares = [(x - frame.left) / spans[0], (y - frame.top) / spans[1]];
    if (!shares.every((share) => share >= 0 && share <= 1)) return undefined;
    const position = rulers.flatMap((ruler, axis) => (ruler ? positionOn(ruler, shares[axis], spans[axis]) : []));
    const found = areas.map((find) => find(x, y)).find(Boolean);
    return nearestDot(x, y) ?? { lines: [...(found?.lines ?? []), ...position] };
  };
}

/** With the digits that a pixel can tell apart. */
function positionOn({ label, from, to, isLog }: Ruler, share: number, pixels: number): string {
  if (isLog) return line(label, from * (to / from) ** share, 3);
  return line(label, roundedTo(Math.abs(to - from) / pixels, from + share * (to - from)), 15);
}

/** To the power of ten at or below a step. */
export function roundedTo(step: number, value: number): number {
  const unit = 10 ** Math.floor(Math.log10(step));
  return unit * Math.round(value / unit);
}

function shapeFinder(shapes: Shapes): Finder {
  const [points, values] = [shapes.points, shapes.values].map(floats);
  const [corners, sizes] = [new Uint16Array(fromBase64(shapes.corners).buffer), fromBase64(shapes.sizes)];
  return (x, y) => {
    for (let shape = 0, first = 0; shape < sizes.length; first += sizes[shape++]) {
      // A ray from a point inside crosses the outline an odd number of times.
      let isInside = false;
      for (let i = 0; i < sizes[shape]; i++) {
        const [a, b] = [2 * corners[first + i], 2 * corners[first + ((i + 1) % sizes[shape])]];
        const share = (y - points[a + 1]) / (points[b + 1] - points[a + 1]);
        if (points[a + 1] > y !== points[b + 1] > y && x < points[a] + share * (points[b] - points[a]))
          isInside = !isInside;
      }
      if (isInside) return { lines: [line(shapes.label, values[shape])] };
    }
    return undefined;
  };
}

function gridFinder({ label, columns, rows, values: encoded, names }: Grid): Finder {
  const values = floats(encoded);
  return (x, y) => {
    const [column, row] = [lowerBound(columns, x) - 1, lowerBound(rows, y) - 1];
    const isInside = column >= 0 && column < columns.length - 1;
    const value = isInside ? values[row * (columns.length - 1) + column] : NaN;
    if (!Number.isFinite(value)) return undefined;
    return {
      lines: [line(label, value), ...(names ? [`From ${names.rows[row]}`, `To ${names.columns[column]}`] : [])],
    };
  };
}

function dotFinder(series: readonly Dots[]): Finder {
  const decoded = series.map((dots) => ({
    ...dots,
    points: floats(dots.points),
    values: new Float64Array(fromBase64(dots.values).buffer),
  }));
  return (x, y) => {
    let [nearest, least] = [undefined as Reading | undefined, Infinity];
    for (const { name, labels, points, values } of decoded) {
      for (let i = 0; i < points.length; i += 2) {
        // A reader means the value at the pointer's x, so a step across counts for more than a step up.
        const distance = Math.hypot(8 * (points[i] - x), points[i + 1] - y);
        if (!(distance < least)) continue;
        const lines = [line(labels[1], values[i + 1]), line(labels[0], values[i], 8), ...(name ? [name] : [])];
        [nearest, least] = [{ lines, at: [points[i], points[i + 1]] }, distance];
      }
    }
    return nearest;
  };
}
