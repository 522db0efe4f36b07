// A scene as the text that a figure carries into a page. Positions are rounded to a grid far finer than a pixel.
import { fromBase64, toBase64 } from "../../core/base64.js";
import { encode } from "../../display/readout.js";
import { pointAt } from "../../geometry/space/polygons.js";
import { distance, type Bounds, type Point } from "../../geometry/vector.js";
import type { Markers, Scene, Strokes } from "./scene.js";

interface Packed extends Omit<Scene, "polygons" | "strokes" | "markers"> {
  readonly polygons: Record<"points" | "sizes" | "corners" | "part" | "colour" | "value", string>;
  readonly strokes: (Omit<Strokes, "lines"> & { sizes: string; points: string })[];
  readonly markers: (Omit<Markers, "places"> & { points: string })[];
}

/** Steps of the grid along the diagonal of the scene. */
export const GRAINS = 2 ** 17;

/** The spacing of the grid, in metres. */
export const grainOf = ({ lower, upper }: Bounds): number => distance(lower, upper) / GRAINS;

export function pack(scene: Scene): string {
  const { bounds, polygons } = scene;
  const grain = grainOf(bounds);
  const positions = (points: ArrayLike<number>): string =>
    packSteps(
      Int32Array.from(points, (value, i) => Math.round((value - bounds.lower[i % 3]) / grain)),
      3,
    );
  return JSON.stringify({
    ...scene,
    polygons: {
      points: positions(polygons.points),
      sizes: packSteps(polygons.part.map((_, i) => polygons.start[i + 1] - polygons.start[i])),
      corners: packSteps(polygons.corners),
      part: packSteps(polygons.part),
      colour: packSteps(polygons.colour),
      value: polygons.value.some(Number.isFinite) ? encode(polygons.value) : "",
    },
    strokes: scene.strokes.map(({ lines, ...pen }) => ({
      ...pen,
      sizes: packSteps(Int32Array.from(lines, (line) => line.length)),
      points: positions(lines.flat(2)),
    })),
    markers: scene.markers.map(({ places, ...rest }) => ({ ...rest, points: positions(places.flat()) })),
  } satisfies Packed);
}

export function unpack(text: string): Scene {
  const packed = JSON.parse(text) as Packed;
  const { bounds, polygons } = packed;
  const grain = grainOf(bounds);
  const positions = (steps: string): Float64Array =>
    Float64Array.from(unpackSteps(steps, 3), (value, i) => bounds.lower[i % 3] + grain * value);
  const pointsIn = (flat: Float64Array): Point[] => Array.from({ length: flat.length / 3 }, (_, i) => pointAt(flat, i));
  return {
    ...packed,
    polygons: {
      points: positions(polygons.points),
      start: startsOf(polygons.sizes),
      corners: unpackSteps(polygons.corners),
      part: unpackSteps(polygons.part),
      colour: unpackSteps(polygons.colour),
      value: new Float32Array(fromBase64(polygons.value).buffer),
    },
    strokes: packed.strokes.map(({ sizes, points, ...pen }) => {
      const [start, all] = [startsOf(sizes), pointsIn(positions(points))];
      return { ...pen, lines: Array.from(start.subarray(1), (end, i) => all.slice(start[i], end)) };
    }),
    markers: packed.markers.map(({ points, ...rest }) => ({ ...rest, places: pointsIn(positions(points)) })),
  };
}

function startsOf(sizes: string): Int32Array {
  let total = 0;
  return Int32Array.from([0, ...unpackSteps(sizes)], (size) => (total += size));
}

/**
 * Whole numbers, each as its step from the one `lag` before. Steps are mostly small, so they are written seven bits to
 * a byte with the sign in the lowest (LEB128). A step of zero is followed by how many more there are.
 */
function packSteps(numbers: Int32Array, lag = 1): string {
  const bytes: number[] = [];
  const write = (value: number): void => {
    let rest = value;
    for (; rest >= 128; rest >>>= 7) bytes.push(128 | (rest & 127));
    bytes.push(rest);
  };
  const stepAt = (i: number): number => numbers[i] - (i < lag ? 0 : numbers[i - lag]);
  for (let i = 0; i < numbers.length; i++) {
    const [step, first] = [stepAt(i), i];
    write(step < 0 ? -2 * step - 1 : 2 * step);
    if (step !== 0) continue;
    while (stepAt(i + 1) === 0) i++;
    write(i - first);
  }
  return toBase64(Uint8Array.from(bytes));
}

function unpackSteps(text: string, lag = 1): Int32Array {
  const bytes = fromBase64(text);
  let at = 0;
  const read = (): number => (bytes[at] < 128 ? bytes[at++] : (bytes[at++] & 127) + 128 * read());
  const numbers: number[] = [];
  while (at < bytes.length) {
    const code = read();
    const step = code % 2 === 1 ? -(code + 1) / 2 : code / 2;
    for (let left = step === 0 ? read() : 0; left >= 0; left--) numbers.push((numbers.at(-lag) ?? 0) + step);
  }
  return Int32Array.from(numbers);
}
