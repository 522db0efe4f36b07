// Ways to spread rays over directions: over a sensor's field of view, or aimed at something in it.
import { clamp } from "../../core/arrays.js";
import type { Point } from "../../geometry/vector.js";
import { directionAround } from "./numbers.js";

export interface Fan {
  /** Writes the direction for two numbers between 0 and 1. */
  draw(first: number, second: number, direction: Float64Array): void;
  /** The share of its rays for each steradian, in a direction. */
  density(direction: Float64Array): number;
  /** The greatest density. */
  readonly peak: number;
}

export interface Cone {
  /** A unit vector. */
  readonly axis: Point;
  /** From the axis to the rim, in radians. */
  readonly angle: number;
}

/** What a sensor takes in. A flat one weighs each direction by its cosine. */
export interface View extends Cone {
  readonly isFlat: boolean;
}

const cosineTo = (axis: Point, direction: ArrayLike<number>): number =>
  axis[0] * direction[0] + axis[1] * direction[1] + axis[2] * direction[2];

/** From the chord, which keeps the digits of a small angle. */
export function angleBetween(a: ArrayLike<number>, b: ArrayLike<number>): number {
  const squared = (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2;
  return 2 * Math.asin(Math.min(1, Math.sqrt(squared) / 2));
}

/** The incident flux on a sensor, over π times the mean intensity in its view. */
export const apertureOf = ({ angle, isFlat }: View): number => Math.sin(isFlat ? angle : angle / 2) ** 2;

export function fanOver(view: View): Fan {
  if (!view.isFlat) return coneFan(view);
  const aperture = apertureOf(view);
  const [rim, peak] = [Math.cos(view.angle) - 1e-15, 1 / (Math.PI * aperture)];
  return {
    draw: (first, second, direction) => directionAround(view.axis, Math.sqrt(1 - first * aperture), second, direction),
    density(direction) {
      const cosine = cosineTo(view.axis, direction);
      return cosine >= rim ? peak * Math.max(0, cosine) : 0;
    },
    peak,
  };
}

export function coneFan({ axis, angle }: Cone): Fan {
  const depth = 2 * Math.sin(angle / 2) ** 2;
  const peak = 1 / (2 * Math.PI * depth);
  return {
    draw: (first, second, direction) => directionAround(axis, 1 - first * depth, second, direction),
    density: (direction) => (cosineTo(axis, direction) >= 1 - depth - 1e-15 ? peak : 0),
    peak,
  };
}

/** For a thing in a plane, which is endless along z: a range of azimuths, as far up and down as the view reaches. */
export function wedgeFan({ axis, angle }: Cone, view: View): Fan {
  const heading = Math.atan2(axis[1], axis[0]);
  const polar = Math.acos(clamp(view.axis[2], -1, 1));
  const [low, high] = [Math.min(Math.PI, polar + view.angle), Math.max(0, polar - view.angle)].map(Math.cos);
  const [rim, peak] = [Math.cos(angle) - 1e-15, 1 / (2 * angle * (high - low))];
  return {
    draw(first, second, direction) {
      const azimuth = heading + (2 * first - 1) * angle;
      const z = (direction[2] = low + second * (high - low));
      direction[0] = Math.sqrt(1 - z * z) * Math.cos(azimuth);
      direction[1] = Math.sqrt(1 - z * z) * Math.sin(azimuth);
    },
    density: (direction) =>
      cosineTo(axis, direction) >= rim * Math.sqrt(direction[0] ** 2 + direction[1] ** 2) ? peak : 0,
    peak,
  };
}
