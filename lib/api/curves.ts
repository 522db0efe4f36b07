import * as v from "valibot";
import { HohlraumError } from "../core/errors.js";
import { LIMITS } from "../core/limits.js";
import { chordPoints } from "../geometry/curves.js";
import { checked, numberIn, optionsOf, pointIn, wholeNumber } from "./checking.js";
import type { ArcOptions, CircleOptions } from "./options.js";
import { length } from "./steps/shapes.js";

const DEGREES_PER_CHORD = 5;

const degrees = numberIn({ lower: -720, upper: 720, rule: "an angle in degrees, from -720 to 720" });
const round = { centre: v.optional(pointIn(2)), radius: length };
const CIRCLE = optionsOf({ ...round, segments: v.optional(wholeNumber(3, LIMITS.drawnPoints)) });
const ARC = optionsOf({
  ...round,
  from: degrees,
  to: degrees,
  segments: v.optional(wholeNumber(1, LIMITS.drawnPoints)),
});

/** The points of a closed polyline on a circle. They run anticlockwise, so its front is its inside. */
export function circle(options: CircleOptions): number[][] {
  const { centre = [0, 0], radius, segments = 360 / DEGREES_PER_CHORD } = checked(CIRCLE, options, "circle()");
  return chordPoints(centre, radius, 0, 360, segments);
}

/** The points of a polyline on a circle, from one angle to another. */
export function arc(options: ArcOptions): number[][] {
  const { centre = [0, 0], radius, from, to, segments } = checked(ARC, options, "arc()");
  const sweep = Math.abs(to - from);
  if (sweep === 0 || sweep > 360) {
    const fault = `arc(): from ${from}° to ${to}° is a sweep of ${sweep}°.`;
    throw new HohlraumError("invalid-option", `${fault} Make it more than 0° and at most 360°.`);
  }
  return chordPoints(centre, radius, from, to, segments ?? Math.ceil(sweep / DEGREES_PER_CHORD));
}
