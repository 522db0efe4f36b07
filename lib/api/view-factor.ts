import * as v from "valibot";
import { HohlraumError } from "../core/errors.js";
import { exchangeArea, sensorFactor } from "../geometry/space/factors/pair.js";
import { measure, times, unit } from "../geometry/space/polygon.js";
import { checkPolygon } from "../geometry/space/simple-polygon.js";
import type { Point } from "../geometry/vector.js";
import { checked, optionsOf, pointIn, show } from "./checking.js";

/** A receiver too small to have a size. */
export interface Sensor {
  readonly point: Point;
  /** The way that a flat sensor faces, of any length. Without it the sensor is a sphere, which sees all round. */
  readonly normal?: Point | undefined;
}

export interface ViewFactors {
  /** The share of what leaves the front of a, diffusely, that reaches the front of b. */
  readonly ab: number;
  /** The same from b to a. It is 0 where a is a sensor. */
  readonly ba: number;
}

const PLACE = "viewFactor()";

const position = v.pipe(
  pointIn(2, 3),
  v.transform(([x, y, z = 0]): Point => [x, y, z]),
);
const OUTLINE = "a polygon: a list of three or more points";
const POLYGON = v.pipe(v.array(position, OUTLINE), v.minLength(3, OUTLINE));
const isDirection = (input: unknown): boolean =>
  v.is(pointIn(3), input) && Array.from(input as Point).some((value) => value !== 0);
const SENSOR = optionsOf({
  point: position,
  normal: v.optional(v.custom<Point>(isDirection, "a direction [x, y, z] that is not zero")),
});

const polygonFrom = (input: unknown, name: string): Point[] =>
  checkPolygon(checked(POLYGON, input, PLACE, name), `${PLACE}: polygon ${name}`);

const isSensor = (input: unknown): boolean => typeof input === "object" && input !== null && !Array.isArray(input);

/**
 * The view factors between two plane polygons with nothing between them, or from a sensor to a polygon. A polygon's
 * front is the side from which its points run anticlockwise. A point with two coordinates has z = 0.
 */
export function viewFactor(a: readonly Point[] | Sensor, b: readonly Point[]): ViewFactors {
  if (isSensor(b) && "point" in b) {
    throw new HohlraumError("invalid-option", `${PLACE}: b is a sensor. Give the sensor first, and then the polygon.`);
  }
  if (Array.isArray(a) && typeof a[0] === "number") {
    const remedy = "For a sensor give { point, normal } if it is flat, or { point } if it is a sphere.";
    throw new HohlraumError("invalid-option", `${PLACE}: a is a single point, ${show(a)}. ${remedy}`);
  }
  if (isSensor(a)) {
    const { point, normal } = checked(SENSOR, a, PLACE, "a");
    return { ab: Math.min(1, sensorFactor(point, normal && directionOf(normal), polygonFrom(b, "b"))), ba: 0 };
  }
  const polygons = [polygonFrom(a, "a"), polygonFrom(b, "b")] as const;
  const area = exchangeArea(...polygons);
  const [ab, ba] = polygons.map((polygon) => Math.min(1, area / measure(polygon).area));
  return { ab, ba };
}

const directionOf = (vector: Point): Point => unit(times(Array.from(vector), 1 / Math.hypot(...vector)));
