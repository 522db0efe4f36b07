// From positions in a model to pixels.
import { loadPlot } from "#libraries";
import type { Geometry } from "../geometry/geometry.js";
import { distance, leftOf, type Bounds, type Point } from "../geometry/vector.js";
import { transformOf, type AxisPlan } from "./axis.js";
import type { ChartPlan, Layout } from "./layout.js";
import type { Box } from "./svg.js";

export interface View {
  readonly frame: Box;
  /** The pixel at a position relative to the geometry's origin. A slab is drawn as a band from y = 0 to y = 1. */
  readonly pixelAt: (point: Point) => Point;
  /** The unit vector at right angles to a line between pixels, toward what is its left in the model. */
  readonly leftward: (from: Point, to: Point) => Point;
}

export const stepFrom = (point: Point, direction: Point, length: number): Point => [
  point[0] + length * direction[0],
  point[1] + length * direction[1],
];

/** Axes in the user's coordinates around part of a model. */
export function planFor({ dimension, origin }: Geometry, { lower, upper }: Bounds, inset: number): ChartPlan {
  const axisOf = (label: string, axis: number): AxisPlan => {
    // A single straight wall has no breadth, but its axis needs some.
    const spare = upper[axis] - lower[axis] > 1e-6 * distance(lower, upper) ? 0 : distance(lower, upper) / 20;
    return { label, extent: [origin[axis] + lower[axis] - spare, origin[axis] + upper[axis] + spare] };
  };
  const x = axisOf("x (m)", 0);
  if (dimension === 1) return { x, y: { extent: [0, 1] }, heightShare: 0.18, inset };
  return { x, y: axisOf("y (m)", 1), isToScale: true, heightShare: 0.72, inset };
}

export function viewOf({ origin }: Geometry, layout: Layout): View {
  const [across, up] = [layout.x, layout.y].map((options, axis) => {
    const scale = loadPlot().scale({ x: options });
    const transform = transformOf(options);
    return (value: number): number => scale.apply(transform(value + (origin.at(axis) ?? 0))) as number;
  });
  const pixelAt = ([x, y]: Point): Point => [across(x), up(y)];
  const handedness = Math.sign(leftOf(pixelAt([0, 0]), pixelAt([1, 0]), pixelAt([0, 1]))) || -1;
  const leftward = (from: Point, to: Point): Point => {
    const scale = handedness / (distance(from, to) || 1);
    return [scale * (from[1] - to[1]), scale * (to[0] - from[0])];
  };
  return { frame: layout.frame, pixelAt, leftward };
}
