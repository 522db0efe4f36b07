import * as v from "valibot";
import { HohlraumError } from "../../core/errors.js";
import { RANGES } from "../../physics/settings.js";
import { checked, name, numberIn, oneOf, optionsOf, wholeNumber, type Schema } from "../checking.js";
import type { SolveOptions } from "../options.js";
import type { Result } from "../result.js";
import { CELLS, SOLVE } from "../steps/numerics.js";
import { length } from "../steps/shapes.js";

/** Without `cells`, `sizes` or `rays`, a study takes four levels up to or around the model's own resolution. */
export interface StudyOptions extends SolveOptions {
  /** What to refine. "rays" needs the Monte Carlo method. */
  readonly refine: "mesh" | "rays";
  /** The number to follow, such as `(result) => result.wall("top").heatRate`. */
  readonly quantity: (result: Result) => number;
  /** Three or more meshes, each as `cells` in `.mesh()`. They keep the model's grading. */
  readonly cells?: readonly (number | readonly number[])[];
  /** Three or more meshes, each as `size` in `.mesh()`, in m. They keep the model's grading. */
  readonly sizes?: readonly number[];
  /** Three or more numbers of rays. */
  readonly rays?: readonly number[];
  /** The true value, if it is known. The table and the figure then show true errors. */
  readonly exact?: number;
  /** The study's name, in its summary and in the key of a figure. */
  readonly label?: string;
}

const LEVELS = "a list of 3 to 20 different levels";

function levelsOf<Level>(level: Schema<Level>): Schema<Level[]> {
  const isSound = (levels: Level[]): boolean =>
    levels.length >= 3 && levels.length <= 20 && new Set(levels.map(String)).size === levels.length;
  return v.pipe(v.array(level, LEVELS), v.check(isSound, LEVELS));
}

const STUDY = optionsOf({
  refine: oneOf(["mesh", "rays"]),
  quantity: v.custom<StudyOptions["quantity"]>((input) => typeof input === "function", "a function of a result"),
  cells: v.optional(levelsOf(CELLS)),
  sizes: v.optional(levelsOf(length)),
  rays: v.optional(levelsOf(wholeNumber(1))),
  exact: v.optional(numberIn(RANGES.signed)),
  label: v.optional(name),
  ...SOLVE,
});

/** @internal */
export function studyOptions(options: unknown): StudyOptions {
  const study = checked(STUDY, options, ".study()");
  const refuse = (fault: string): never => {
    throw new HohlraumError("invalid-option", `.study(): ${fault}`);
  };
  if (study.cells && study.sizes) refuse("it has cells and sizes, but each decides the other. Keep one of them.");
  if (study.refine === "mesh" && study.rays) refuse('refine is "mesh", but it lists rays. Give those to .trace().');
  if (study.refine === "rays" && (study.cells ?? study.sizes)) {
    refuse('refine is "rays", but it lists meshes. Give one mesh to .mesh().');
  }
  return study;
}
