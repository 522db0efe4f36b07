// From the options of plot.flux() to its figure: arrows in a plane or on a slice, and a profile in a slab.
import * as v from "valibot";
import { dot, extent, product, range } from "../core/arrays.js";
import { HohlraumError } from "../core/errors.js";
import type { Mesh, PlanarMesh } from "../mesh/mesh.js";
import type { SpaceMesh } from "../mesh/space/space-mesh.js";
import { drawWithArrows, type Arrows } from "../plot/arrows.js";
import { cleaned, describeField } from "../plot/field-values.js";
import { plotField, type Field } from "../plot/field.js";
import { Figure, type FieldOptions } from "../plot/figure.js";
import { checkFieldOptions, checkScale } from "../plot/options.js";
import { AXES, middleSection, refuseWithoutCells } from "../plot/space/planes.js";
import { axesIn } from "../plot/space/section.js";
import { sliceOf, type SliceOptions } from "../plot/space/slice.js";
import { checked, oneOf, wholeNumber } from "./checking.js";
import { CELL_QUANTITIES, type CellQuantity } from "./probing.js";
import type { Result } from "./result.js";

/** In three dimensions a number for `x`, `y` or `z` places the slice. It defaults to the middle plane that the flux crosses least. */
export interface FluxPlotOptions extends SliceOptions {
  /** What is in colour below the arrows. Defaults to the flux's "magnitude". */
  readonly quantity?: "magnitude" | CellQuantity;
  /** About how many arrows, up to 1,000, and no more than there are cells. Defaults to 200. */
  readonly arrows?: number;
}

/** @internal What the figure is drawn from. */
export interface FluxSource {
  readonly result: Result;
  readonly mesh: Mesh;
  /** In W/m²: a smaller flux is the solver's residual. */
  readonly noise: number;
  readonly fieldOf: (quantity: CellQuantity) => Field & { cells: Float64Array };
}

const PLACE = "plot.flux()";
const UNIT = "W/m²";
const QUANTITY = v.optional(oneOf(["magnitude", ...CELL_QUANTITIES]), "magnitude");
const COUNT = v.optional(wholeNumber(1, 1000), 200);
const ANY_OPTIONS = v.custom<FluxPlotOptions>(
  (input) => typeof input === "object" && input !== null && !Array.isArray(input),
  "an object such as { quantity, arrows }",
);
/** The figure's check is told of these, so that it can suggest them for a misspelling. */
const OWN = { quantity: QUANTITY, arrows: COUNT };

/** @internal */
export function plotFlux(source: FluxSource, input: unknown = {}): Figure {
  const { mesh } = source;
  const { quantity, arrows, ...figure } = checked(ANY_OPTIONS, input, PLACE);
  const shown = checked(QUANTITY, quantity, PLACE, "quantity");
  const count = checked(COUNT, arrows, PLACE, "arrows");
  if (mesh.dimension === 3) return onSlice(source, mesh, shown, count, figure);

  const options = figure as FieldOptions;
  checkFieldOptions(options, OWN);
  if (mesh.dimension === 2) return inPlane(source, mesh, shown, count, options);
  if (quantity === undefined && arrows === undefined) return inSlab(source, mesh, options);
  throw new HohlraumError("invalid-option", `${PLACE}: in a slab the flux is a line. Leave out quantity and arrows.`);
}

type Shown = NonNullable<FluxPlotOptions["quantity"]>;

const componentsOf = ({ cells }: Result): Float64Array[] => [cells.fluxX, cells.fluxY, cells.fluxZ];

function backdrop({ result, noise, fieldOf }: FluxSource, quantity: Shown): Field & { cells: Float64Array } {
  if (quantity !== "magnitude") return fieldOf(quantity);
  const [x, y, z] = componentsOf(result);
  return {
    label: "Radiative flux",
    unit: UNIT,
    noise,
    cells: x.map((_, cell) => Math.hypot(x[cell], y[cell], z[cell])),
  };
}

/** The components along two axes, for each of some cells. */
function vectorsIn(result: Result, axes: readonly number[], cells: ArrayLike<number>): Float64Array {
  const components = componentsOf(result);
  return new Float64Array(2 * cells.length).map((_, i) => components[axes[i % 2]][cells[i >> 1]]);
}

/** A line for the flux along x, which ends in dots for that through the plates. */
function inSlab({ result: { cells, faces }, noise }: FluxSource, mesh: PlanarMesh, options: FieldOptions): Figure {
  const atWalls = product(faces.radiativeFlux, mesh.faces.normal);
  const field = { label: "Radiative flux along x", unit: UNIT, noise, cells: cells.fluxX, faces: atWalls };
  // In radiative equilibrium the flux is uniform, and an axis around it alone would show only its errors.
  return plotField(mesh, field, { ...options, y: { zero: options.y?.type !== "log", ...options.y } });
}

function inPlane(source: FluxSource, mesh: PlanarMesh, quantity: Shown, count: number, options: FieldOptions): Figure {
  checkScale("color", options.color);
  const field = cleaned(backdrop(source, quantity));
  const vectors = vectorsIn(source.result, [0, 1], range(mesh.cells.count));
  const arrows: Arrows = { vectors, name: "radiative flux", unit: UNIT, noise: source.noise, count };
  const subject = `Arrows of the radiative flux, over ${describeField(mesh, field)}`;
  return new Figure(subject, options, (kept) => drawWithArrows(mesh, field, arrows, kept));
}

function onSlice(source: FluxSource, mesh: SpaceMesh, quantity: Shown, count: number, options: SliceOptions): Figure {
  if (mesh.cells.count === 0) refuseWithoutCells("A figure of the flux");
  const isPlaced = AXES.some((axis) => typeof options[axis] === "number");
  const field = backdrop(source, quantity);
  const slice = sliceOf(
    mesh,
    field,
    isPlaced ? options : { ...options, ...bestPlane(source.result, mesh, options) },
    PLACE,
  );
  const { section } = slice;
  const vectors = vectorsIn(source.result, axesIn(section.axis), section.cells);
  const arrows: Arrows = { vectors, name: "radiative flux in this plane", unit: UNIT, noise: source.noise, count };
  return new Figure(`Arrows of the radiative flux, over ${slice.subject}`, slice.options, (kept) =>
    drawWithArrows(section.flat, slice.fieldFor(kept), arrows, kept),
  );
}

/** The middle plane that the flux crosses least, among those whose axis the options leave free. */
function bestPlane(result: Result, mesh: SpaceMesh, options: SliceOptions): SliceOptions {
  const crossing = componentsOf(result).map((along) => dot(mesh.cells.size, product(along, along)));
  // Where symmetry makes two alike, rounding should not choose. The order prefers an upright plane seen from the front.
  const free = [1, 0, 2].filter((axis) => options[AXES[axis]] === undefined);
  const least = extent(free.map((axis) => crossing[axis]))[0];
  const axis = free.find((each) => crossing[each] <= 1.05 * least);
  return axis === undefined ? {} : { [AXES[axis]]: mesh.geometry.origin[axis] + middleSection(mesh, axis).position };
}
