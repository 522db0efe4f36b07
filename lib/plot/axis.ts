// One axis: what a figure wants of it, merged with what the user asked for.
import type * as Plot from "@observablehq/plot";
import { FONT_SIZE, textWidth } from "./text.js";
import { formatFor, linearTicks, logTicks, type Interval, type Ticks } from "./ticks.js";

export interface AxisPlan {
  /** With its unit. An axis without a label is not drawn. */
  readonly label?: string;
  /** What must be in view, before any transform of the user's. */
  readonly extent: Interval;
  readonly log?: boolean;
  /** Whether only whole numbers make sense. */
  readonly integer?: boolean;
  /** Whether to widen the domain to round values. */
  readonly nice?: boolean;
}

/** What Plot does to a value before it scales it. */
export function transformOf({ transform, percent }: Plot.ScaleOptions = {}): (value: number) => number {
  return (transform as ((value: number) => number) | undefined) ?? ((value) => (percent ? 100 * value : value));
}

/** Plot's ticks know nothing of the width of their text, nor of models far from the origin, so they are chosen here. */
export function ticksOf(
  scale: Plot.ScaleOptions,
  domain: Interval,
  { length, isUpright, integer }: { length: number; isUpright: boolean; integer?: boolean },
): Ticks {
  const { ticks, tickSpacing, tickFormat, type } = scale;
  const spacing = typeof ticks === "number" ? length / ticks : (tickSpacing ?? (isUpright ? 55 : 80));
  const room = { length, spacing, measure: isUpright ? () => FONT_SIZE : textWidth };
  const listed = Array.isArray(ticks) ? (ticks as number[]) : undefined;
  const chosen = listed
    ? { values: listed, format: formatFor(listed) }
    : type === "log"
      ? logTicks(domain, room)
      : linearTicks(domain, room, integer ? 1 : 0);
  if (typeof tickFormat !== "function") return chosen;
  return { ...chosen, format: (value) => String(tickFormat(value, chosen.values.indexOf(value))) };
}

/** The sides of the frame on which an axis is drawn: the usual one (bottom or left), and the one opposite. */
export function sidesOf({ axis }: Plot.ScaleOptions): { usual: boolean; opposite: boolean } {
  const isOpposite = axis === "top" || axis === "right";
  return { usual: Boolean(axis) && !isOpposite, opposite: isOpposite || axis === "both" };
}
