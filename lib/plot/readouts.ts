// Puts the values behind a figure into the form that display/readout.ts reads.
import type * as Plot from "@observablehq/plot";
import { loadPlot } from "#libraries";
import { range } from "../core/arrays.js";
import { encode, type Dots, type Grid, type Layer, type Readout, type Ruler, type Shapes } from "../display/readout.js";
import type { Point } from "../geometry/vector.js";
import { transformOf } from "./axis.js";
import type { Layout } from "./layout.js";
import type { PixelMesh } from "./pixel-mesh.js";
import { rasterise } from "./raster.js";

/** With more shapes, or more rectangles, the values would take up far more bytes than the picture. */
const MOST_SHAPES = 6000;
export const MOST_RECTANGLES = 14_400;

export function readoutOf({ frame, x, y }: Layout, layers: readonly Layer[], hasRulers: boolean): string {
  const rulerOf = (options: Plot.ScaleOptions, edges: number[]): Ruler | null => {
    const { label, type } = options;
    if (!hasRulers || !label || (type !== "linear" && type !== "log")) return null;
    const scale = loadPlot().scale({ x: options });
    const [from, to] = edges.map((pixel) => scale.invert?.(pixel) as number);
    return { label: label.replaceAll("\n", " "), from, to, isLog: type === "log" };
  };
  const rulers = [rulerOf(x, [frame.left, frame.right]), rulerOf(y, [frame.top, frame.bottom])] as const;
  return JSON.stringify({ frame, rulers, layers } satisfies Readout);
}

export function cellLayer(label: string, mesh: PixelMesh, values: Float64Array): Layer {
  const { cells, pixels, shown, frame } = mesh;
  if (shown.length <= MOST_SHAPES) {
    const outlineOf = (cell: number): Point[] =>
      Array.from(cells.corners.subarray(cells.start[cell], cells.start[cell + 1]), (point) => pixels[point]);
    return shapeLayer(
      label,
      shown.map((cell) => ({ outline: outlineOf(cell), value: values[cell] })),
    );
  }
  const area = (frame.right - frame.left) * (frame.bottom - frame.top);
  const { width, height, cellAt } = rasterise(mesh, Math.sqrt(MOST_RECTANGLES / area));
  const [columns, rows] = [
    edgesOf(frame.left, frame.right, range(width + 1)),
    edgesOf(frame.top, frame.bottom, range(height + 1)),
  ];
  const sampled = Float32Array.from(cellAt, (cell) => (cell < 0 ? NaN : values[cell]));
  return { kind: "grid", label: `${label}, near here`, columns, rows, values: encode(sampled) } satisfies Grid;
}

/** Pixels from counts of dots, the last of which spans the whole length. */
export const edgesOf = (start: number, end: number, dots: readonly number[]): number[] =>
  dots.map((dot) => Number((start + ((end - start) * dot) / dots[dots.length - 1]).toFixed(2)));

/** Shapes share the corners that are the same object. */
export function shapeLayer(label: string, shapes: readonly { outline: readonly Point[]; value: number }[]): Shapes {
  const indices = new Map<Point, number>();
  const corners: number[] = [];
  for (const { outline } of shapes) {
    for (const point of outline) corners.push(indices.get(point) ?? indices.set(point, indices.size).size - 1);
  }
  return {
    kind: "shapes",
    label,
    points: encode(new Float32Array([...indices.keys()].flat())),
    corners: encode(new Uint16Array(corners)),
    sizes: encode(Uint8Array.from(shapes, ({ outline }) => outline.length)),
    values: encode(Float32Array.from(shapes, ({ value }) => value)),
  };
}

/** Of so many shapes in a row, each stands for its neighbours too. */
export const strideFor = (count: number): number => Math.ceil(count / MOST_SHAPES);

export function dotLayer(layout: Layout, labels: Dots["labels"], points: readonly Point[], name?: string): Dots {
  const [across, up] = [layout.x, layout.y].map((options) => {
    const [scale, transform] = [loadPlot().scale({ x: options }), transformOf(options)];
    return (value: number): number => scale.apply(transform(value)) as number;
  });
  const pixels = new Float32Array(points.flatMap(([x, y]) => [across(x), up(y)]));
  return { kind: "dots", name, labels, points: encode(pixels), values: encode(new Float64Array(points.flat())) };
}
