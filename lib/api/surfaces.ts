// Curved walls in space, as lists of polygons for `.wall(name, { points })`.
import * as v from "valibot";
import { range } from "../core/arrays.js";
import { HohlraumError } from "../core/errors.js";
import { checkLimit, LIMITS } from "../core/limits.js";
import { lengthOf, unit } from "../geometry/space/polygon.js";
import { revolve, type Station } from "../geometry/space/revolved.js";
import { subtract, type Point } from "../geometry/vector.js";
import { checked, flag, numberIn, oneOf, optionsOf, pointIn, wholeNumber } from "./checking.js";
import { length } from "./steps/shapes.js";

interface Faceted {
  /** How many plane pieces go once around. Defaults to 48, and to 32 for a sphere. */
  readonly segments?: number;
}

interface Hollow extends Faceted {
  /** Which side is its front. That matters in an open scene, and for `side`. Defaults to "outside". */
  readonly front?: "inside" | "outside";
}

export interface DiscOptions extends Faceted {
  /** Defaults to [0, 0, 0]. */
  readonly centre?: Point;
  /** Points out of its front. Defaults to [0, 0, 1]. */
  readonly normal?: Point;
  /** m */
  readonly radius: number;
  /** Makes it a ring. */
  readonly innerRadius?: number;
}

export interface CylinderOptions extends Hollow {
  /** The ends of its axis. */
  readonly from: Point;
  readonly to: Point;
  /** m */
  readonly radius: number;
  /** Whether discs close its ends. Defaults to false. */
  readonly closed?: boolean;
}

export interface ConeOptions extends CylinderOptions {
  /** The radius at `to`. Defaults to 0, a tip. */
  readonly endRadius?: number;
}

export interface SphereOptions extends Hollow {
  /** Defaults to [0, 0, 0]. */
  readonly centre?: Point;
  /** m */
  readonly radius: number;
}

/** Polygons, each a list of points `[x, y, z]`. */
type Polygons = number[][][];

const segmentsOr = (usual: number) => v.optional(wholeNumber(3, 10_000), usual);
const centre = v.optional(pointIn(3), [0, 0, 0]);
const front = v.optional(oneOf(["inside", "outside"]), "outside");
const radiusOrZero = v.optional(numberIn({ lower: 0, upper: 1e15, rule: "zero or a positive length in metres" }), 0);

const DISC = optionsOf({
  centre,
  normal: v.optional(pointIn(3), [0, 0, 1]),
  radius: length,
  innerRadius: radiusOrZero,
  segments: segmentsOr(48),
});
const TUBE = {
  from: pointIn(3),
  to: pointIn(3),
  radius: length,
  closed: v.optional(flag, false),
  segments: segmentsOr(48),
  front,
};
const CYLINDER = optionsOf(TUBE);
const CONE = optionsOf({ ...TUBE, endRadius: radiusOrZero });
const SPHERE = optionsOf({ centre, radius: length, segments: segmentsOr(32), front });

export function disc(options: DiscOptions): Polygons {
  const { centre: middle, normal, radius, innerRadius, segments } = checked(DISC, options, "disc()");
  if (innerRadius >= radius)
    refuse(`disc(): innerRadius is ${innerRadius}, and must be below the radius of ${radius}.`);
  if (lengthOf(normal) === 0) refuse("disc(): normal has no length. Give the direction that the disc faces.");
  return innerRadius > 0
    ? revolve(
        middle,
        unit(normal),
        [
          [0, radius],
          [0, innerRadius],
        ],
        segments,
      )
    : [rim(middle, unit(normal), radius, segments)];
}

export function cylinder(options: CylinderOptions): Polygons {
  const own = checked(CYLINDER, options, "cylinder()");
  return tube({ ...own, endRadius: own.radius }, "cylinder()");
}

/** `radius` is that at `from`. */
export function cone(options: ConeOptions): Polygons {
  return tube(checked(CONE, options, "cone()"), "cone()");
}

/** Its poles lie along z. */
export function sphere(options: SphereOptions): Polygons {
  const { centre: middle, radius, segments, front: side } = checked(SPHERE, options, "sphere()");
  const bands = Math.ceil(segments / 2);
  checkLimit(4 * segments * bands, LIMITS.drawnPoints, "drawn point", "Give sphere() fewer segments.");
  const line = range(bands + 1).map((i): Station => {
    const angle = (Math.PI * i) / bands;
    return [-radius * Math.cos(angle), i % bands === 0 ? 0 : radius * Math.sin(angle)];
  });
  return facing(side, revolve(middle, [0, 0, 1], line, segments));
}

function tube(
  { from, to, radius, endRadius, closed, segments, front: side }: v.InferOutput<typeof CONE>,
  place: string,
): Polygons {
  const axis = subtract(to, from);
  if (lengthOf(axis) === 0) refuse(`${place}: from and to are the same point. Give the two ends of its axis.`);
  const mantle = revolve(
    from,
    unit(axis),
    [
      [0, radius],
      [lengthOf(axis), endRadius],
    ],
    segments,
  );
  const ends = [
    rim(from, unit(axis), radius, segments).reverse(),
    ...(endRadius > 0 ? [rim(to, unit(axis), endRadius, segments)] : []),
  ];
  return facing(side, closed ? [...mantle, ...ends] : mantle);
}

/** A whole disc is one polygon. */
function rim(middle: Point, normal: Point, radius: number, segments: number): number[][] {
  return revolve(
    middle,
    normal,
    [
      [0, radius],
      [0, 0],
    ],
    segments,
  ).map(([corner]) => corner);
}

const facing = (side: Hollow["front"], polygons: Polygons): Polygons =>
  side === "inside" ? polygons.map((polygon) => polygon.toReversed()) : polygons;

function refuse(message: string): never {
  throw new HohlraumError("invalid-option", message);
}
