// The errors of convergence studies against their effort, on log axes.
import { extent } from "../core/arrays.js";
import type { Figure, FigureOptions } from "./figure.js";
import { plotLines, type Series } from "./lines.js";

/** NaN stands for what is not known. */
export interface ErrorCurve {
  readonly label: string | undefined;
  readonly counts: readonly number[];
  readonly errors: readonly number[];
  readonly standardErrors: readonly number[];
}

export interface Errors {
  /** What is counted: "cells", "faces" or "rays". */
  readonly noun: string;
  readonly curves: readonly ErrorCurve[];
  readonly guide: { readonly slope: number; readonly name: string };
}

/** The guide runs this many times above the first curve, to keep clear of it. */
const CLEARANCE = 2;

export function plotErrors({ noun, curves, guide }: Errors, options?: FigureOptions): Figure {
  const series = curves.flatMap((curve, i) => {
    const label = curves.length > 1 ? (curve.label ?? `study ${i + 1}`) : undefined;
    return seriesOf(curve, noun === "rays", label);
  });
  const x = { label: noun[0].toUpperCase() + noun.slice(1), log: true };
  const y = { label: noun === "rays" ? "Standard error" : "Error", log: true };
  return plotLines({ x, y, series: [...series, ...guideAlong(series[0], guide)] }, options);
}

/** The true error of one set of rays is a matter of luck. So for rays the line is the standard error, which is not. */
function seriesOf({ counts: x, errors, standardErrors }: ErrorCurve, isRays: boolean, label?: string): Series[] {
  const [error, noise] = [
    { name: isRays ? "true error" : "error", x, y: errors },
    { name: "standard error", x, y: standardErrors },
  ];
  const [line, rings] = isRays ? [noise, error] : [error, noise];
  const main = { ...line, name: label ?? line.name };
  return rings.y.some(Number.isFinite) ? [main, { ...rings, as: "rings" }] : [main];
}

function guideAlong({ x, y }: Series, { slope, name }: Errors["guide"]): Series[] {
  const first = Array.from(y).findIndex((error) => error > 0);
  if (first < 0) return [];
  const ends = extent(x);
  return [{ name, as: "guide", x: ends, y: ends.map((count) => CLEARANCE * y[first] * (count / x[first]) ** slope) }];
}
