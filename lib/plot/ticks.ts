// Round values for axes and colour bars, written with the digits that tell them apart.
import { clamp, extent, range } from "../core/arrays.js";
import { powerOfTen } from "./text.js";

export type Interval = readonly [number, number];

export interface Ticks {
  readonly values: number[];
  readonly format: (value: number) => string;
}

/** Values that differ by less than this share of their size are equal but for rounding. */
const ROUNDING = 1e-6;

export function isUniform([least, greatest]: Interval, rounding = ROUNDING): boolean {
  return greatest - least <= rounding * Math.max(Math.abs(least), Math.abs(greatest));
}

/** 1, 2 and 5 times the powers of ten, from beyond a span down to a thousandth of it. */
export function roundSteps(span: number): number[] {
  const top = Math.ceil(Math.log10(span));
  return range(4).flatMap((decade) => [5, 2, 1].map((digit) => Number(`${digit}e${top - decade}`)));
}

export function multiplesWithin([least, greatest]: Interval, step: number): number[] {
  const first = Math.ceil(least / step - 1e-6);
  const count = Math.max(0, Math.floor(greatest / step + 1e-6) - first + 1);
  return range(count).map((i) => Number(((first + i) * step).toPrecision(15)));
}

/** One format for a set of values: the same decimals for all, or powers of ten if they are very large or small. */
export function formatFor(values: readonly number[]): (value: number) => string {
  const largest = extent(values.map(Math.abs))[1];
  const isPlain = largest === 0 || (largest >= 1e-3 && largest < 1e6);
  const common = decimalsFor(values);
  // Values that span decades would trail rows of zeros.
  const isSpread = values.some((value) => value !== 0 && Math.abs(value) < largest / 100);
  const plain = (value: number): string => {
    const decimals = isSpread ? decimalsFor([value]) : common;
    return (Number(value.toFixed(decimals)) || 0).toFixed(decimals);
  };
  return (value) => (isPlain ? plain(value) : scientific(value)).replace("-", "−");
}

/** The fewest decimals that lose nothing that matters beside the values' size and spread. */
function decimalsFor(values: readonly number[]): number {
  const [least, greatest] = extent(values);
  const isKept = (value: number, decimals: number): boolean =>
    Math.abs(Number(value.toFixed(decimals)) - value) <= 1e-5 * Math.min(Math.abs(value), greatest - least || Infinity);
  return range(12).find((decimals) => values.every((value) => isKept(value, decimals))) ?? 12;
}

function scientific(value: number): string {
  if (value === 0) return "0";
  const [digits, exponent] = Number(value.toPrecision(10)).toExponential().split("e");
  return `${digits}×${powerOfTen(Number(exponent))}`;
}

/** How much room ticks have, in pixels. */
export interface TickRoom {
  readonly length: number;
  /** The distance to aim for between ticks. */
  readonly spacing: number;
  /** The size of a tick's text along the axis. */
  readonly measure: (label: string) => number;
}

/** Round values, as near to the wanted spacing as their text allows. There are at least two if two can fit. */
export function linearTicks(domain: Interval, { length, spacing, measure }: TickRoom, leastStep = 0): Ticks {
  const span = domain[1] - domain[0];
  let chosen: number[] = [];
  for (const step of roundSteps(span).filter((candidate) => candidate >= leastStep)) {
    const pixels = (length * step) / span;
    if (chosen.length >= 3 && pixels < 0.7 * spacing) break;
    const values = multiplesWithin(domain, step);
    const needed = extent(values.map(formatFor(values)).map(measure))[1];
    if (values.length > 1 && pixels < needed + (chosen.length > 1 ? 14 : 2)) break;
    if (values.length > 0) chosen = values;
  }
  const values = chosen.length > 0 ? chosen : [domain[0]];
  return { values, format: formatFor(values) };
}

/** Powers of ten, thinned to fit. Where the domain holds fewer than two, other round values serve. */
export function logTicks(domain: Interval, room: TickRoom): Ticks {
  const exponents: Interval = [Math.log10(domain[0]), Math.log10(domain[1])];
  if (multiplesWithin(exponents, 1).length < 2) {
    return linearTicks(domain, { ...room, length: room.length * clamp((2 * domain[0]) / domain[1], 0.3, 1) });
  }
  const needed = Math.max(0.6 * room.spacing, room.measure(powerOfTen(-10)) + 8);
  const step = Math.ceil((needed * (exponents[1] - exponents[0])) / room.length);
  return {
    values: multiplesWithin(exponents, step).map((exponent) => Number(`1e${exponent}`)),
    format: (value) => powerOfTen(Math.round(Math.log10(value))),
  };
}
