// The figures that exchange factors offer.
import * as v from "valibot";
import { HohlraumError } from "../../core/errors.js";
import type { Point } from "../../geometry/vector.js";
import type { FieldOptions, Figure, FigureOptions } from "../../plot/figure.js";
import { plotLanding } from "../../plot/landing.js";
import type { Section } from "../../plot/matrix-axis.js";
import { plotMatrix } from "../../plot/matrix.js";
import { figureOptionsWith } from "../../plot/options.js";
import type { SlicedViewOptions } from "../../plot/space/options.js";
import { placeInExchange } from "../../result/elements.js";
import { surroundingsPart, wallPart, type Part } from "../../result/factors/parts.js";
import { checked, oneOf } from "../checking.js";
import type { Analysis } from "./analysis.js";
import { elementAt, sourceAt, type Place } from "./places.js";

export interface MatrixPlotOptions extends FigureOptions {
  /** One of the four matrices alone. By default all are drawn, as the blocks of one. */
  readonly block?: "surfaceToSurface" | "surfaceToGas" | "gasToSurface" | "gasToGas";
}

export interface FactorPlots {
  /** A heat map, on a log scale. Its axes run from 0 to 1, from the top left corner. */
  matrix(options?: MatrixPlotOptions): Figure;
  /** Where the radiation from a place, or from the element at a point, lands: for each m² of wall and m³ of gas. */
  landing(source: Place | Point, options?: FieldOptions & SlicedViewOptions): Figure;
}

const BLOCKS = {
  surfaceToSurface: ["surfaces", "surfaces"],
  surfaceToGas: ["surfaces", "gas"],
  gasToSurface: ["gas", "surfaces"],
  gasToGas: ["gas", "gas"],
} as const;

/** @internal */
export function factorPlots(analysis: Analysis): FactorPlots {
  return {
    matrix: (options = {}) => matrixFigure(analysis, options),
    landing: (source, options) => landingFigure(analysis, source, options),
  };
}

function matrixFigure(analysis: Analysis, options: MatrixPlotOptions): Figure {
  const own = { block: v.optional(oneOf(Object.keys(BLOCKS) as (keyof typeof BLOCKS)[])) };
  const { block, ...figure } = checked(figureOptionsWith(own), options, "plot.matrix()");
  const sections = sectionsOf(analysis);
  const [rows, columns] = [0, 1].map((end) => sections.filter(({ name }) => !block || name === BLOCKS[block][end]));
  if (rows.length * columns.length === 0) {
    const reason = "A gas that neither absorbs nor scatters, like a plane of symmetry, has no rows or columns.";
    throw new HohlraumError("invalid-option", `plot.matrix(): ${block ?? "the matrix"} is empty. ${reason}`);
  }
  const label = analysis.title.replace(/s$/, "");
  return plotMatrix({ label, rows, columns, row: (element) => analysis.factors.row(element) }, figure);
}

/** The two sides of a wall see different things, so they are kept apart. */
function sectionsOf({ problem, sources }: Analysis): Section[] {
  const { walls } = problem.mesh.geometry;
  const sides = walls.flatMap(({ twoSided }, wall) =>
    (twoSided ? (["front", "back"] as const) : [undefined]).map((side) => wallPart(problem, wall, side)),
  );
  const groupsOf = (parts: Part[]): Section["groups"] =>
    parts
      .filter(({ members }) => members.length > 0)
      .map(({ name, side, members }) => ({ name: side ? `${name}, ${side}` : name, members }));
  return [
    { name: "surfaces", groups: groupsOf(sides) },
    { name: "gas", groups: groupsOf(sources().filter(({ kind }) => kind === "region")) },
  ].filter(({ groups }) => groups.length > 0);
}

function landingFigure(analysis: Analysis, given: unknown, options?: FieldOptions): Figure {
  const { problem, elements, variant } = analysis;
  const { mesh } = problem;
  const call = "plot.landing()";
  const isPoint = Array.isArray(given) || ArrayBuffer.isView(given);
  const source = sourceAt(problem, isPoint ? elementAt(problem, given, call) : given, call, "the source");
  const landed = analysis.landing(source);
  const shares = new Float64Array(landed.length).fill(NaN);
  for (const element of elements) shares[placeInExchange(mesh, element)] = landed[placeInExchange(mesh, element)];
  for (const face of surroundingsPart(mesh).members) shares[face] = landed[face];
  return plotLanding(mesh, { fate: variant === "total" ? "absorbed" : "intercepted", shares, source }, options);
}
