// A convergence study: one quantity, solved at several resolutions.
import * as v from "valibot";
import { HohlraumError, type Warning } from "../core/errors.js";
import { counted, formatNumber } from "../core/words.js";
import { Displayable } from "../display/displayable.js";
import { supervised } from "../display/progress.js";
import type { MimeBundle } from "../display/protocol.js";
import { bundleOf, tableOf, type Table } from "../display/table.js";
import { plotErrors, type ErrorCurve } from "../plot/errors.js";
import type { Figure, FigureOptions } from "../plot/figure.js";
import { figureOptionsWith } from "../plot/options.js";
import { checked } from "./checking.js";
import type { Enclosure } from "./enclosure.js";
import type { Model } from "./model.js";
import { studyMesh } from "./studies/mesh-study.js";
import { studyOptions, type StudyOptions } from "./studies/options.js";
import { studyRays } from "./studies/ray-study.js";
import { Runner, type Verdict } from "./studies/runner.js";
import { describeWarning, withPicture } from "./summaries.js";

export type { StudyOptions };

export interface StudyPlotOptions extends FigureOptions {
  /** More studies to draw in the same figure. The key names each by its `label`. */
  readonly with?: readonly Study[];
}

/** @internal */
export async function runStudy(model: Model, options: unknown, build: (model: Model) => Enclosure): Promise<Study> {
  const asked = studyOptions(options);
  if (model.trace?.factors) {
    const fault = "stored factors hold one mesh and one set of rays, so there is nothing to refine";
    throw new HohlraumError("unsupported", `.study(): ${fault}. Call .trace() without factors.`);
  }
  const study = asked.refine === "mesh" ? studyMesh : studyRays;
  return new Study(await supervised(asked, (job) => study(model, new Runner(asked, build, job))), asked);
}

/** How a quantity converges as the mesh or the rays are refined. */
export class Study extends Displayable {
  /** The value on the finest mesh, or the mean over all the rays. */
  readonly value: number;
  /** How far `value` may be from the limit, at 90 to 95 % confidence. A study of rays leaves out the mesh's error. */
  readonly error: number;
  /** The error falls as (cell size)^order, or as rays^−order. Undefined where the values show no order. */
  readonly order: number | undefined;
  /** The limit for cells of no size. It is `value` for rays, and where the levels do not support an extrapolation. */
  readonly extrapolated: number;
  /** Of `value`. Undefined for a deterministic method. */
  readonly standardError: number | undefined;
  /** Reasons to doubt the numbers, with those of the finest level. */
  readonly warnings: readonly Warning[];
  readonly #verdict: Verdict;
  readonly #asked: Pick<StudyOptions, "refine" | "exact" | "label">;

  /** @internal */
  constructor(verdict: Verdict, { refine, exact, label }: StudyOptions) {
    super();
    this.#verdict = verdict;
    this.#asked = { refine, exact, label };
    this.value = verdict.value;
    this.error = verdict.error;
    this.order = verdict.order;
    this.extrapolated = verdict.extrapolated;
    this.standardError = verdict.standardError;
    this.warnings = [...verdict.warnings, ...this.#missOfExact()];
  }

  /** A row for each level. Its `error` is its value less the exact one, or else less the extrapolated one. */
  table(): Table {
    const { levels } = this.#verdict;
    const counts = Object.keys(levels[0].counts).map(
      (name) => [name, levels.map((level) => level.counts[name])] as const,
    );
    return tableOf({
      ...Object.fromEntries(counts),
      value: levels.map(({ value }) => value),
      ...(this.standardError !== undefined && { standardError: levels.map((level) => level.standardError ?? NaN) }),
      error: this.#errors(),
      seconds: levels.map(({ seconds }) => Number(seconds.toPrecision(2))),
      warnings: levels.map(({ warnings }) => [...new Set(warnings.map(({ code }) => code))].join(", ")),
    });
  }

  /** The error against cells or rays, on log axes, with a slope to compare with. */
  plot(options: StudyPlotOptions = {}): Figure {
    const noun = this.#noun();
    const alike = v.custom<Study>(
      (other) => other instanceof Study && other.#noun() === noun,
      `a study of ${noun} too`,
    );
    const schema = figureOptionsWith({ with: v.optional(v.array(alike, "a list of studies"), []) });
    const { with: others, ...figure } = checked(schema, options, "study.plot()");
    const curves = [this, ...others].map((study) => study.#curve());
    return plotErrors({ noun, curves, guide: this.#verdict.guide }, figure);
  }

  override toString(): string {
    const warnings = this.warnings.map(describeWarning);
    return [this.#headline(), bundleOf(this.table())["text/plain"], ...warnings].join("\n");
  }

  /** @internal */
  protected override richForms(): Omit<MimeBundle, "text/plain"> {
    const picture = withPicture(this.#headline(), this.warnings, this.plot())["text/html"] ?? "";
    return { "text/html": picture + bundleOf(this.table())["text/html"] };
  }

  #headline(): string {
    const { value, error, order, extrapolated } = this;
    const { label, refine } = this.#asked;
    const { levels, scope } = this.#verdict;
    const digits = Math.max(2, Math.min(15, 2 + magnitudeOf(value) - magnitudeOf(error) || 15));
    const findings = [
      `${formatNumber(value, digits)} ± ${formatNumber(error, 2)}`,
      ...(order === undefined ? [] : [`order ${formatNumber(order, 2)}`]),
      ...(extrapolated === value ? [] : [`extrapolated ${formatNumber(extrapolated, digits + 1)}`]),
    ];
    return `${label ?? `Study of the ${refine}`}, at ${counted(levels.length, "level")}: ${findings.join(", ")}. ${scope}`;
  }

  /** What was refined: "cells", "faces" or "rays". */
  #noun(): string {
    return Object.keys(this.#verdict.levels[0].counts)[0];
  }

  #errors(): number[] {
    return this.#verdict.levels.map(({ value }) => value - (this.#asked.exact ?? this.extrapolated));
  }

  #curve(): ErrorCurve {
    const { levels } = this.#verdict;
    const { label, exact, refine } = this.#asked;
    // A value that is its own reference has an error that is unknown, not zero. The mean of rays is nearly so.
    const isKnown = (error: number): boolean => exact !== undefined || (refine === "mesh" && error !== 0);
    return {
      label,
      counts: levels.map(({ counts }) => counts[this.#noun()]),
      errors: this.#errors().map((error) => (isKnown(error) ? Math.abs(error) : NaN)),
      standardErrors: levels.map(({ standardError }) => standardError ?? NaN),
    };
  }

  #missOfExact(): Warning[] {
    const { exact, refine } = this.#asked;
    // Noise alone passes two standard errors once in twenty times, and four hardly ever.
    const allowed = this.error + 2 * (this.standardError ?? 0);
    if (exact === undefined || Math.abs(this.value - exact) <= allowed) return [];
    const suspect = refine === "rays" ? "the mesh" : "curves drawn as polygons";
    const message =
      `The value is ${formatNumber(Math.abs(this.value - exact), 2)} from the exact one, which is more than the study ` +
      `accounts for. Check the digits of that, and what was not refined, such as ${suspect}.`;
    return [{ code: "inconclusive", message }];
  }
}

const magnitudeOf = (value: number): number => Math.floor(Math.log10(Math.abs(value)));
