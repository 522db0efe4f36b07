// A parallel projection, so that lengths along an axis compare anywhere in the picture.
import { cross, times } from "../../geometry/space/polygon.js";
import { add, between, dotProduct, subtract, type Bounds, type Point } from "../../geometry/vector.js";
import type { Scene, Viewpoint } from "./scene.js";

export interface Camera {
  /** Unit vectors in the model: to the right of the page, down it, and toward the eye. */
  readonly axes: readonly Point[];
  /** Pixels to a metre. */
  readonly scale: number;
  /** From a position in the model to its pixel and its nearness, which is in pixels too. */
  readonly project: (point: Point) => Point;
  readonly unproject: (pixel: Point) => Point;
}

/** Pixels inside the frame, for the outline and for markers on it. */
const RIM = 6;

export function axesOf({ azimuth, elevation, up }: Viewpoint): Point[] {
  const [around, above] = [azimuth, elevation].map((degrees) => (degrees * Math.PI) / 180);
  const toward = [Math.cos(above) * Math.cos(around), Math.cos(above) * Math.sin(around), Math.sin(above)];
  const right = [-Math.sin(around), Math.cos(around), 0];
  return [right, cross(right, toward), toward].map(([a, b, c]) => (up === "y" ? [b, c, a] : [a, b, c]));
}

/** The width and height of a box as it is seen, in metres. */
export function spansOf({ lower, upper }: Bounds, viewpoint: Viewpoint): number[] {
  const size = subtract(upper, lower);
  return axesOf(viewpoint)
    .slice(0, 2)
    .map((axis) => dotProduct(axis.map(Math.abs), size));
}

/** As the model turns it shrinks where it must to stay in the frame, and never grows beyond its first size. */
export function cameraFor({ bounds, frame, home }: Scene, viewpoint: Viewpoint): Camera {
  const room = [frame.right - frame.left, frame.bottom - frame.top].map((length) => Math.max(1, length - 2 * RIM));
  const scale = Math.min(
    ...[home, viewpoint].flatMap((each) => spansOf(bounds, each).map((span, i) => room[i] / span)),
  );
  const axes = axesOf(viewpoint);
  const centre = between(bounds.lower, bounds.upper, 0.5);
  const middle = [(frame.left + frame.right) / 2, (frame.top + frame.bottom) / 2, 0];
  return {
    axes,
    scale,
    project: (point) => axes.map((axis, i) => middle[i] + scale * dotProduct(axis, subtract(point, centre))),
    unproject: (pixel) => axes.map((axis, i) => times(axis, (pixel[i] - middle[i]) / scale)).reduce(add, centre),
  };
}
