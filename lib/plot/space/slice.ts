// A slice through the cells, as a plane figure.
import * as v from "valibot";
import { HohlraumError } from "../../core/errors.js";
import { counted } from "../../core/words.js";
import type { SpaceMesh } from "../../mesh/space/space-mesh.js";
import { cleaned, type Field } from "../field-values.js";
import { drawPlane } from "../field.js";
import { Figure } from "../figure.js";
import { checkFieldOptions, checkScale, type FieldOptions } from "../options.js";
import { withUnit } from "../text.js";
import { AXES, sectionAt } from "./planes.js";
import { axesIn, type Section } from "./section.js";
import { meansIn, valuesOnPlane } from "./section-values.js";

/** The plane is given by a number for one of `x`, `y` and `z`. */
export interface SliceOptions extends Omit<FieldOptions, "x" | "y"> {
  /** The plane's position in metres; or else Plot's options for the model's x axis. */
  x?: number | FieldOptions["x"];
  y?: number | FieldOptions["x"];
  z?: number | FieldOptions["x"];
}

/** A plane through a field, with what a plane figure of it needs. */
export interface Slice {
  readonly section: Section;
  readonly subject: string;
  readonly options: FieldOptions;
  /** The field on the section's flat mesh. */
  readonly fieldFor: (options: FieldOptions) => Field;
}

export function plotSlice(mesh: SpaceMesh, field: Field & { cells: Float64Array }, given: SliceOptions): Figure {
  const { section, subject, options, fieldFor } = sliceOf(mesh, field, given, "plot.slice()");
  return new Figure(subject, options, (kept) => drawPlane(section.flat, fieldFor(kept), kept));
}

/** It checks the options too. */
export function sliceOf(
  mesh: SpaceMesh,
  field: Field & { cells: Float64Array },
  options: SliceOptions,
  place: string,
): Slice {
  const { x, y, z, ...rest } = options;
  const given = [x, y, z];
  const axis = given.findIndex((each) => typeof each === "number");
  const at = given[axis];
  if (!v.is(v.pipe(v.number(), v.finite()), at) || given.findLastIndex((each) => typeof each === "number") !== axis) {
    throw new HohlraumError(
      "invalid-option",
      `${place}: give a position in metres for just one of x, y and z, as in { z: 0.5 }.`,
    );
  }
  const [across, up] = axesIn(axis).map((each) => given[each] as FieldOptions["x"]);
  checkFieldOptions({ ...rest, x: across, y: up });
  checkScale("color", options.color);
  const section = sectionAt(mesh, axis, at);
  const [xLabel, yLabel] = axesIn(axis).map((each) => `${AXES[each]} (m)`);
  const figure = {
    subtitle: `At ${section.name}`,
    ...rest,
    x: { label: xLabel, ...across },
    y: { label: yLabel, ...up },
  };

  const subject = `${withUnit(field.label, field.unit)} in ${counted(section.cells.length, "cell")} at ${section.name}`;
  const fieldFor = (kept: FieldOptions): Field => {
    const { flat } = section;
    const inCells =
      kept.as === "contours"
        ? valuesOnPlane(mesh.cells, section, field.cells)
        : { cells: meansIn(section, field.cells) };
    const faces = Float64Array.from(section.faces.slice(0, flat.faces.onWalls), (face) => field.faces?.[face] ?? NaN);
    return cleaned({ ...field, ...inCells, faces });
  };
  return { section, subject, options: figure, fieldFor };
}
