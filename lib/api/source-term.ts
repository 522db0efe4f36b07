import * as v from "valibot";
import { dot } from "../core/arrays.js";
import { counted, formatEstimate } from "../core/words.js";
import { tableOf, type Table } from "../display/table.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Reading } from "../result/reading.js";
import { SOURCE_FORMS, sourceDerivative, sourceIn, type SourceForm } from "../result/source-term.js";
import { errorsOf, type StandardErrors } from "../result/standard-errors.js";
import { checked, oneOf, optionsOf } from "./checking.js";
import { cellColumns } from "./element-sheets.js";
import { Sheet } from "./sheets.js";
import { describeRange, rateUnit } from "./summaries.js";

export interface SourceTermOptions {
  /**
   * "conservative", the default, is minus the divergence of the flux. "semi-analytic" is κ (G − 4 n² σ T⁴), from each
   * cell's means. "corrected" is that, made to add up to what the walls and the surroundings lose by radiation.
   */
  readonly form?: SourceForm;
}

type SourceErrors = StandardErrors<"source", Float64Array> & StandardErrors<"total">;

const OPTIONS = optionsOf({ form: v.optional(oneOf(SOURCE_FORMS), "conservative") });

/** What radiation adds to a flow solver's energy equation, in the order of `result.cells`. */
export class SourceTerm extends Sheet {
  readonly form: SourceForm;
  /** W/m³ in each cell, positive where the gas is heated. */
  readonly source: Float64Array;
  /** −16 κ n² σ T³ in W/(m³ K): how each cell's source changes with its temperature, at a fixed incident radiation. It is 0 where `emission` is given. */
  readonly derivative: Float64Array;
  /** The integral of the source: W; for each m of depth in a plane, and W/m² in a slab. */
  readonly total: number;
  /** The noise in the source and in its total, from a method that samples. */
  readonly standardError?: SourceErrors;
  readonly #mesh: Mesh;

  /** @internal */
  constructor(reading: Reading, options: unknown) {
    super();
    const { form } = checked(OPTIONS, options, "result.sourceTerm()");
    const [own, ...variants] = [reading, ...reading.variants].map((each) => {
      const source = sourceIn(each, form);
      return { source, total: dot(source, reading.mesh.cells.size) };
    });
    this.form = form;
    this.source = own.source;
    this.derivative = sourceDerivative(reading);
    this.total = own.total;
    const errors = errorsOf<keyof SourceErrors, Float64Array | number>(["source", "total"], own, variants);
    // A copy reads the errors now, before the user can have changed the source.
    this.standardError = errors && ({ ...errors } as SourceErrors);
    this.#mesh = reading.mesh;
  }

  override table(): Table {
    const { source, derivative, standardError } = this;
    return tableOf({
      ...cellColumns(this.#mesh),
      source,
      derivative,
      ...(standardError && { sourceError: standardError.source }),
    });
  }

  override toString(): string {
    const { form, source, total, standardError } = this;
    const values = source.length > 0 ? `${describeRange(source)} W/m³, ` : "";
    const inAll = `${formatEstimate(total, standardError?.total)} ${rateUnit(this.#mesh.geometry)} in all`;
    return `The ${form} source in ${counted(source.length, "cell")}: ${values}${inAll}`;
  }
}
