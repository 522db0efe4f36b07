// Directions in space, spread evenly along a Fibonacci spiral.
import { axesAround } from "../../../geometry/space/polygon.js";
import type { Point } from "../../../geometry/vector.js";

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/**
 * x, y and z for each of so many unit vectors about an axis. `cosineAt` gives the cosine to the axis from a share
 * between 0 and 1, and so decides how they are spread.
 */
export function spiral(count: number, axis: Point, cosineAt: (share: number) => number): Float64Array {
  const [first, second] = axesAround(axis);
  const directions = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    const cosine = cosineAt((i + 0.5) / count);
    const sine = Math.sqrt(1 - cosine * cosine);
    const a = sine * Math.cos((i + 0.5) * GOLDEN_ANGLE);
    const b = sine * Math.sin((i + 0.5) * GOLDEN_ANGLE);
    for (let k = 0; k < 3; k++) directions[3 * i + k] = a * first[k] + b * second[k] + cosine * axis[k];
  }
  return directions;
}

/** Directions with equal shares of a hemisphere. A track is swept both ways, which makes up the other one. */
export const trackDirections = (count: number): Float64Array => spiral(count, [0, 0, 1], (share) => share);
