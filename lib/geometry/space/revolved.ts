// Curved walls as polygons: surfaces that a line sweeps out as it turns about an axis.
import { range } from "../../core/arrays.js";
import type { Point } from "../vector.js";
import { axesAround } from "./polygon.js";

/** A point of the line: how far it is along the axis, and how far from it. */
export type Station = readonly [height: number, radius: number];

/**
 * The fronts of the polygons face away from the axis where the line rises. Their corners lie on the true surface. Two
 * shapes on the same axis, whichever way it points, have the same corners where they meet.
 */
export function revolve(base: Point, axis: Point, line: readonly Station[], segments: number): number[][][] {
  const isReversed = (axis.find((component) => Math.abs(component) > 1e-9) ?? 0) < 0;
  const [first, second] = axesAround(isReversed ? axis.map((component) => -component) : axis);
  const ringAt = ([height, radius]: Station): number[][] =>
    range(segments).map((step) => {
      const angle = ((isReversed ? (segments - step) % segments : step) * 2 * Math.PI) / segments;
      return base.map(
        (value, i) => value + height * axis[i] + radius * (Math.cos(angle) * first[i] + Math.sin(angle) * second[i]),
      );
    });
  const rings = line.map(ringAt);
  return range(line.length - 1).flatMap((i) =>
    range(segments).map((step) => {
      const next = (step + 1) % segments;
      const lower = line[i][1] > 0 ? [rings[i][step], rings[i][next]] : [rings[i][0]];
      const upper = line[i + 1][1] > 0 ? [rings[i + 1][next], rings[i + 1][step]] : [rings[i + 1][0]];
      return [...lower, ...upper];
    }),
  );
}
