// The options that only a figure in three dimensions has.
import * as v from "valibot";
import { flag, name, oneOf, optionsOf, type Schema } from "../../core/checking.js";
import { HohlraumError } from "../../core/errors.js";
import { suggest } from "../../core/words.js";
import type { SpaceGeometry } from "../../geometry/geometry.js";
import { refuseOption, type FigureOptions } from "../options.js";
import type { Viewpoint } from "./scene.js";

/** How a model in three dimensions is seen. */
export interface ViewOptions {
  /**
   * Where the eye is, in degrees: `azimuth` about the z axis from the x axis, and `elevation` above the plane of x
   * and y. Defaults to −60 and 25, in front and a little to the right. With `up: "y"`, they are about y and from z.
   */
  view?: { azimuth?: number; elevation?: number; up?: "y" | "z" };
  /** Walls to leave out. */
  hide?: string | readonly string[];
  /** Whether to cut away the walls that turn their backs to the eye, and leave only their edges. Defaults to true. */
  cutAway?: boolean;
  /** `false` leaves every colour just as it is in the bar or key. */
  shading?: boolean;
}

/** How the cells of a model in three dimensions are seen. */
export interface SlicedViewOptions extends ViewOptions {
  /** Planes through the cells, such as `{ x: 1, z: [0.2, 0.8] }`, or `false`. A field defaults to one in the middle. */
  slices?: false | Partial<Record<"x" | "y" | "z", number | readonly number[]>>;
}

const MOST_SLICES = 20;

const isNumber = (value: unknown): value is number => Number.isFinite(value);
const angle = (most: number): Schema<unknown> =>
  v.optional(v.custom((value) => isNumber(value) && Math.abs(value) <= most, `from -${most} to ${most} degrees`));
const positions = v.optional(
  v.custom(
    (value) => [value].flat().every(isNumber) && [value].flat().length <= MOST_SLICES,
    `a position in metres, or a list of up to ${MOST_SLICES}`,
  ),
);

export const VIEW_RULES: Record<keyof ViewOptions, Schema<unknown>> = {
  view: v.optional(optionsOf({ azimuth: angle(360), elevation: angle(90), up: v.optional(oneOf(["y", "z"])) })),
  hide: v.optional(v.union([name, v.array(name)], "the name of a wall, or a list of names")),
  cutAway: v.optional(flag),
  shading: v.optional(flag),
};

export const SLICED_VIEW_RULES: v.ObjectEntries = {
  ...VIEW_RULES,
  slices: v.optional(
    v.lazy((value) => (value === false ? flag : optionsOf({ x: positions, y: positions, z: positions }))),
  ),
};

/** These belong to a chart with two axes. */
const FLAT_OPTIONS = ["x", "y", "marks", "aspectRatio", "grid", "r", "opacity", "symbol", "length"] as const;

export const viewpointOf = ({ view }: ViewOptions): Viewpoint => ({
  up: view?.up ?? "z",
  azimuth: view?.azimuth ?? -60,
  elevation: view?.elevation ?? 25,
});

/** Refuses what the rules cannot see, and gives whether each wall is shown. */
export function wallsShown({ walls }: SpaceGeometry, options: FigureOptions & ViewOptions): boolean[] {
  for (const option of FLAT_OPTIONS.filter((each) => options[each] !== undefined)) {
    refuseOption(option, "left out of a view in three dimensions (result.plot.slice() takes it)", options[option]);
  }
  const [names, hidden] = [walls.map((wall) => wall.name), [options.hide ?? []].flat()];
  const unknown = hidden.find((each) => !names.includes(each));
  if (unknown !== undefined) {
    throw new HohlraumError(
      "unknown-name",
      `A figure: there is no wall "${unknown}" to hide. ${suggest(unknown, names)}`,
    );
  }
  return names.map((each) => !hidden.includes(each));
}
