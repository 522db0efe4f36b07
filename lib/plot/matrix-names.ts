// The names along the axes of a matrix, and the lines between its groups.
import type * as Plot from "@observablehq/plot";
import { loadPlot } from "#libraries";
import { clamp } from "../core/arrays.js";
import type { Layout } from "./layout.js";
import { groupsToName, middleOf, type MatrixAxis, type Span } from "./matrix-axis.js";
import type { FigureOptions } from "./options.js";
import { styleOf } from "./style.js";
import { layer, path } from "./svg.js";
import { FONT_SIZE, LINE_HEIGHT, shorten, text, textWidth, upwardText, widest } from "./text.js";

export interface Axes {
  readonly x: MatrixAxis;
  readonly y: MatrixAxis;
}

const LONGEST_NAME = 110;
/** The room for the names of the sections, above the frame and on its right. */
const HEADING = LINE_HEIGHT + 6;
/** Between groups narrower than this, in pixels, lines would hide the matrix. */
const LEAST_PARTED = 5;

const pixelsOf = (scale: Plot.ScaleOptions): ((place: number) => number) => {
  const placed = loadPlot().scale({ x: scale });
  return (place) => placed.apply(place) as number;
};

/** Options whose ticks are the names of as many groups as fit. `layOut` tells what room some options would leave. */
export function withNames(axes: Axes, given: FigureOptions, layOut: (trial: FigureOptions) => Layout): FigureOptions {
  const { zoom } = styleOf(given);
  const optionsFor = (lengths: readonly number[]): FigureOptions => {
    const [x, y] = [axes.x, axes.y].map((axis, i) => ticksFor(axis, lengths[i]));
    const isTurned = x.groups.some(({ name, start, end }) => textWidth(name) > lengths[0] * (end - start) - 2);
    const depth = widest(x.groups.map(({ name }) => name)) + 2 * LINE_HEIGHT;
    const isFree = given.margin === undefined && given.axis !== null && given.axis !== false;
    return {
      ...(isFree && isTurned && { marginBottom: zoom * depth }),
      ...(isFree && { marginTop: zoom * HEADING, marginRight: zoom * HEADING }),
      ...given,
      x: { line: false, ...(isTurned && { tickRotate: -90 }), ...x.scale, ...given.x },
      y: { line: false, reverse: true, ...y.scale, ...given.y },
    };
  };
  const { x, y } = layOut(optionsFor([Infinity, Infinity]));
  // Turning the names takes some of the room that was measured.
  const roomIn = (scales: Plot.ScaleOptions[]): number[] => scales.map(pixelsOf).map((at) => Math.abs(at(1) - at(0)));
  const second = layOut(optionsFor(roomIn([x, y])));
  return optionsFor(roomIn([second.x, second.y]));
}

function ticksFor(axis: MatrixAxis, length: number): { groups: (Span & { name: string })[]; scale: Plot.ScaleOptions } {
  const groups = groupsToName(axis, FONT_SIZE / length).map((group) => ({
    ...group,
    name: shorten(group.name.replace(/\s+/g, " "), LONGEST_NAME),
  }));
  const nameAt = new Map(groups.map((group) => [middleOf(group), group.name]));
  return {
    groups,
    scale: {
      ticks: [...nameAt.keys()],
      tickFormat: (place: number) => nameAt.get(place) ?? "",
      tickSize: 0,
      tickPadding: 8,
    },
  };
}

/** Lines across the matrix where one group ends and the next begins. */
export function drawPartings(axes: Axes, layout: Layout): string {
  const [x, y] = [layout.x, layout.y].map(pixelsOf);
  const partings = ({ groups }: MatrixAxis, at: (place: number) => number): number[] => {
    const isWide = ({ start, end }: Span): boolean => Math.abs(at(end) - at(start)) >= LEAST_PARTED;
    const between = groups
      .slice(1)
      .filter((group, i) => group.start === groups[i].end && [group, groups[i]].some(isWide));
    return between.map(({ start }) => at(start));
  };
  const lines = [
    ...partings(axes.x, x).flatMap((at) =>
      axes.y.sections.map(({ start, end }) => [
        [at, y(start)],
        [at, y(end)],
      ]),
    ),
    ...partings(axes.y, y).flatMap((at) =>
      axes.x.sections.map(({ start, end }) => [
        [x(start), at],
        [x(end), at],
      ]),
    ),
  ];
  return layer("partings", { fill: "none", stroke: "#fff", "stroke-width": 0.75 }, path(lines));
}

/** "surfaces" and "gas", above the columns and on the right of the rows. */
export function drawSectionNames(axes: Axes, layout: Layout, { axis }: FigureOptions): string {
  if (axis === null || axis === false) return "";
  const { top, right, left, bottom } = layout.frame;
  const inView = ({ sections }: MatrixAxis, scale: Plot.ScaleOptions, first: number, last: number) =>
    sections.flatMap(({ name, start, end }) => {
      const [from, to] = [start, end].map((place) => clamp(pixelsOf(scale)(place), first, last));
      return Math.abs(to - from) > textWidth(name) ? [{ name, at: (from + to) / 2 }] : [];
    });
  const names = [
    ...inView(axes.x, layout.x, left, right).map(({ name, at }) => text(name, [at, top - HEADING / 2])),
    ...inView(axes.y, layout.y, top, bottom).map(({ name, at }) => upwardText(name, [right + HEADING / 2, at])),
  ];
  return layer("blocks", { "text-anchor": "middle", "font-weight": "bold" }, ...names);
}
