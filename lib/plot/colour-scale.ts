// From the values of a field to a list of colours.
import type * as Plot from "@observablehq/plot";
import { loadPlot } from "#libraries";
import { clamp, extent, leastBy, lowerBound, range } from "../core/arrays.js";
import { refuseOption, type FieldOptions } from "./options.js";
import { multiplesWithin, roundSteps, type Interval } from "./ticks.js";

/** The index of the colour of a value that is not drawn. */
export const BLANK = -1;

export interface ColourScale {
  readonly domain: Interval;
  /** From the least value to the greatest. Each takes an equal share of the colour bar. */
  readonly colours: readonly string[];
  /** An index into the colours, or {@link BLANK}. */
  readonly classOf: (value: number) => number;
  /** How far along the colour bar a value lies, from 0 to 1. */
  readonly shareOf: (value: number) => number;
  /** The ends of the bands, if the colours come in bands. */
  readonly edges?: readonly number[];
  /** Whether there are values below the domain, and above it. They take the colours at its ends. */
  readonly overflow: readonly [boolean, boolean];
  /** The same as a scale, for the user's marks. */
  readonly options: Plot.ScaleOptions;
}

export interface ColourRequest extends Pick<FieldOptions, "color" | "levels"> {
  /** The least and greatest value. They are equal for a uniform field. */
  readonly extent: Interval;
  /** The least value that the scale can show. */
  readonly floor: number;
  readonly diverging?: boolean;
  /** The colours for values of one sign, and for values of both. */
  readonly schemes: readonly [Plot.ScaleOptions, Plot.ScaleOptions];
}

/** With one more for blanks, these fill the palette of an image. */
const SHADES = 255;

export function colourScaleFor(request: ColourRequest): ColourScale {
  const { color = {}, levels, extent: values, schemes } = request;
  const pivot = pivotOf(request);
  const domain = domainOf(request, pivot);
  const { scheme, range: stops, interpolate, reverse, exponent, base, constant } = color;
  const hasOwnColours = (scheme ?? stops ?? interpolate) !== undefined;
  const hues = hasOwnColours ? { scheme, range: stops, interpolate } : schemes[pivot === undefined ? 0 : 1];
  const ramp = loadPlot().scale({ color: { type: "linear", domain: [0, 1], ...hues, reverse } });
  const colourAt = (share: number): string => String(ramp.apply(share));
  const shape = {
    type: color.type === "diverging" ? "linear" : (color.type ?? "linear"),
    exponent,
    base,
    constant,
  } as const;
  const options = { ...shape, domain, interpolate: colourAt, clamp: true };
  const slack = 1e-9 * (domain[1] - domain[0]);
  const common = { domain, options, overflow: [values[0] < domain[0] - slack, values[1] > domain[1] + slack] as const };

  if (domain[0] === domain[1]) {
    return { ...common, colours: [colourAt(0.5)], classOf: blankOr(() => 0), shareOf: () => 0.5 };
  }
  if (levels === undefined) {
    const position = loadPlot().scale({ x: { ...shape, domain, range: [0, 1] } });
    const shareOf = (value: number): number => position.apply(clamp(value, ...domain)) as number;
    const classOf = blankOr((value) => Math.round(shareOf(value) * (SHADES - 1)));
    return { ...common, colours: range(SHADES).map((shade) => colourAt(shade / (SHADES - 1))), classOf, shareOf };
  }
  const edges = edgesOf(domain, levels, color);
  const inner = edges.slice(1, -1);
  const classOf = blankOr((value) => lowerBound(inner, value));
  const shareOf = (value: number): number => {
    const band = classOf(value);
    return (band + (value - edges[band]) / (edges[band + 1] - edges[band])) / (edges.length - 1);
  };
  const colours = bandShares(edges, pivot).map(colourAt);
  const banded = { type: "threshold", domain: inner, range: colours } as const;
  return { ...common, domain: extent(edges), colours, classOf, shareOf, edges, options: banded };
}

function blankOr(classOf: (value: number) => number): (value: number) => number {
  return (value) => (Number.isFinite(value) ? classOf(value) : BLANK);
}

/** The value at the middle of a diverging scale, if the scale diverges. */
function pivotOf({ color = {}, diverging, extent: values }: ColourRequest): number | undefined {
  if (color.type === "diverging" || color.pivot !== undefined) return Number(color.pivot ?? 0);
  const [least, greatest] = color.domain ? extent(color.domain as number[]) : values;
  return diverging && least < 0 && greatest > 0 ? 0 : undefined;
}

function domainOf({ color = {}, extent: values, floor }: ColourRequest, pivot: number | undefined): Interval {
  const { type, nice, zero } = color;
  const wanted = extent(
    color.domain ? (color.domain as number[]) : [...values, ...(zero ? [0] : [])].map((end) => Math.max(end, floor)),
  );
  if (wanted[0] === Infinity) refuseOption("color.type", "linear or symlog where no value is positive", type);
  const isRounded = Boolean(nice) && wanted[0] < wanted[1];
  const rounded = (): number[] =>
    loadPlot().scale({ x: { type: type === "log" ? type : "linear", domain: wanted, nice } }).domain as number[];
  const [least, greatest] = isRounded ? rounded() : wanted;
  if (pivot === undefined) return [least, greatest];
  const reach = Math.max(Math.abs(least - pivot), Math.abs(greatest - pivot));
  return [pivot - reach, pivot + reach];
}

/** Listed levels are kept as they are. A count gives round ones, from below the least value to above the greatest. */
function edgesOf(domain: Interval, levels: number | number[], { type, domain: given }: Plot.ScaleOptions): number[] {
  const [least, greatest] = domain;
  if (Array.isArray(levels)) {
    const [lowest, highest] = extent(levels);
    const ends = [...(least < lowest ? [least] : []), ...(greatest > highest ? [greatest] : [])];
    return [...new Set([...levels, ...ends])].sort((a, b) => a - b);
  }
  const round = type === "log" ? logEdges(domain, levels) : linearEdges(domain, levels);
  return given ? [least, ...round.filter((edge) => edge > least && edge < greatest), greatest] : round;
}

function linearEdges([least, greatest]: Interval, count: number, leastStep = 0): number[] {
  const steps = [...roundSteps(greatest - least).filter((step) => step > leastStep), leastStep].filter(Boolean);
  const step = leastBy(steps, (each) => Math.abs(Math.log((greatest - least) / each / count)));
  return multiplesWithin([least - 0.999 * step, greatest + 0.999 * step], step);
}

/** Powers of ten, with 2 and 5 times them if that comes nearer to the count. */
function logEdges([least, greatest]: Interval, count: number): number[] {
  if (greatest < 10 * least) return linearEdges([least, greatest], count);
  const exponents = linearEdges([Math.log10(least), Math.log10(greatest)], count, 1);
  const digits = 2 * (exponents.length - 1) <= count ? [1, 2, 5] : [1];
  const edges = exponents.flatMap((exponent) => digits.map((digit) => Number(`${digit}e${exponent}`)));
  return edges.filter((_, i) => (edges.at(i + 1) ?? Infinity) > least && (i === 0 || edges[i - 1] < greatest));
}

/** Bands take equal steps of colour however unequal their values, outward from the pivot if there is one. */
function bandShares(edges: readonly number[], pivot: number | undefined): number[] {
  const count = edges.length - 1;
  const below = (value: number): number => edges.filter((edge) => edge < value).length;
  const middle = pivot === undefined ? count / 2 : below(pivot) - (edges.includes(pivot) ? 0 : 0.5);
  return range(count).map((band) => 0.5 + (band + 0.5 - middle) / (2 * Math.max(middle, count - middle)));
}
