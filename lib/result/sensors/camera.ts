// The lines of sight of a pinhole camera.
import { cross, unit } from "../../geometry/space/polygon.js";
import type { Point } from "../../geometry/vector.js";

export interface Lens {
  /** Unit vectors, which are not parallel. */
  readonly direction: Point;
  readonly up: Point;
  /** From the left edge to the right, in radians. */
  readonly fieldOfView: number;
  readonly columns: number;
  readonly rows: number;
}

/** The direction through the centre of each pixel, row by row from the top left. Pixels are square. */
export function pixelDirections({ direction, up, fieldOfView, columns, rows }: Lens): (pixel: number) => Point {
  const right = unit(cross(direction, up));
  const down = cross(direction, right);
  const pitch = (2 * Math.tan(fieldOfView / 2)) / columns;
  return (pixel) => {
    const across = pitch * ((pixel % columns) - (columns - 1) / 2);
    const below = pitch * (Math.floor(pixel / columns) - (rows - 1) / 2);
    return unit(direction.map((ahead, axis) => ahead + across * right[axis] + below * down[axis]));
  };
}
