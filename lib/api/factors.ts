import { HohlraumError, type Warning } from "../core/errors.js";
import { lazy } from "../core/lazy.js";
import { counted } from "../core/words.js";
import { Displayable } from "../display/displayable.js";
import type { MimeBundle } from "../display/protocol.js";
import { bundleOf, tableOf, type Table } from "../display/table.js";
import type { MeshElement } from "../result/elements.js";
import type { Part } from "../result/factors/parts.js";
import { totalWarnings } from "../result/factors/total-warnings.js";
import type { Method } from "../transport/transport.js";
import { checked } from "./checking.js";
import { saveFactors } from "./factor-files/files.js";
import { Analysis, type Variant } from "./factors/analysis.js";
import { FactorMatrix, TABLE_OPTIONS, type FactorTableOptions } from "./factors/matrix.js";
import { partAt, sourceAt, type Place } from "./factors/places.js";
import { factorPlots, type FactorPlots } from "./factors/plots.js";
import { elementColumns, longSums, wideSums } from "./factors/tables.js";
import type { WorkOptions } from "./options.js";
import type { ExchangeOutcome } from "./stages.js";
import { describeWarning, withContent } from "./summaries.js";

/** With more walls and regions than this, their table is too wide to show unasked. */
const PARTS_SHOWN = 12;

/**
 * The exchange between a mesh's faces and cells. A factor is the share of what leaves one, diffusely, that another
 * first intercepts: a wall is hit, or the gas absorbs or scatters. In `total()` it is the share absorbed in the end.
 */
export class ExchangeFactors extends Displayable {
  readonly surfaceToSurface: FactorMatrix;
  readonly surfaceToGas: FactorMatrix;
  readonly gasToSurface: FactorMatrix;
  readonly gasToGas: FactorMatrix;
  /** The faces, and then the cells, that take part: no plane of symmetry, and no transparent cell. */
  readonly elements: readonly MeshElement[];
  readonly method: Method;
  /** Reasons to doubt the numbers. A sound problem has none. */
  readonly warnings: readonly Warning[];
  readonly #analysis: Analysis;
  readonly #rowSums = lazy(() => this.#analysis.rowSums().slice());
  readonly #escaping = lazy(() => this.#analysis.escaping().slice());
  readonly #raw = lazy(() => new ExchangeFactors(this.#analysis.outcome, "raw"));
  readonly #total = lazy(() => new ExchangeFactors(this.#analysis.outcome, "total"));

  /** @internal */
  constructor(outcome: ExchangeOutcome, variant: Variant = "smoothed") {
    super();
    const analysis = (this.#analysis = new Analysis(outcome, variant));
    this.surfaceToSurface = new FactorMatrix(analysis.block("surfaces", "surfaces"));
    this.surfaceToGas = new FactorMatrix(analysis.block("surfaces", "gas"));
    this.gasToSurface = new FactorMatrix(analysis.block("gas", "surfaces"));
    this.gasToGas = new FactorMatrix(analysis.block("gas", "gas"));
    this.elements = analysis.elements;
    this.method = structuredClone(outcome.method);
    this.warnings = structuredClone([
      ...outcome.warnings,
      ...(variant === "total" ? totalWarnings(outcome.problem) : []),
    ]);
  }

  /** The share of what leaves `from`, uniformly, that goes to `to`. To "surroundings" it is the share that escapes. */
  between(from: Place, to: Place): number {
    return this.#analysis.between(...this.#pair(from, to, "between()"));
  }

  /** Of `between(from, to)`. It is 0 where nothing was sampled, and NaN where it is not known. */
  standardError(from: Place, to: Place): number {
    return this.#analysis.standardError(...this.#pair(from, to, "standardError()"));
  }

  /** The factors times the sources' A or 4βV; in `total()`, εA or 4κV. In m² for each m of depth, or m² of a slab. */
  exchangeArea(from: Place, to: Place): number {
    return this.#analysis.exchangeArea(...this.#pair(from, to, "exchangeArea()"));
  }

  /** The factors between walls and regions. A long table has their exchange areas and standard errors too. */
  table(options: FactorTableOptions = {}): Table {
    const { shape } = checked(TABLE_OPTIONS, options, "table()");
    return (shape === "long" ? longSums : wideSums)(this.#analysis.sources(), this.#analysis.targets(), this.#analysis);
  }

  /** For each of the `elements`, the sum of its factors to all of them: 1, less what escapes. */
  get rowSums(): Float64Array {
    return this.#rowSums();
  }

  /** For each of the `elements`, its factor to the surroundings. */
  get escaping(): Float64Array {
    return this.#escaping();
  }

  /** A row for each of the `elements`, with its `rowSum` and what is `escaping`. */
  elementTable(): Table {
    const { elements, problem, rowSums, escaping } = this.#analysis;
    const described = { kind: elements.map(({ kind }) => kind), ...elementColumns(problem.mesh, elements) };
    return tableOf({ ...described, rowSum: rowSums().slice(), escaping: escaping().slice() });
  }

  /** How far from 1 the worst row sums, with what escapes from it. */
  get rowSumError(): number {
    return this.#analysis.rowSumError();
  }

  /** The differences between the exchange areas there and back, as a share of their sums, over all pairs: 0 to 1. */
  get reciprocityError(): number {
    return this.#analysis.reciprocityError();
  }

  /** The factors as they were sampled or integrated, before smoothing. Where none was needed, they are these. */
  get raw(): ExchangeFactors {
    const { variant, outcome } = this.#analysis;
    if (variant === "raw" || !(outcome.exchange.samples ?? outcome.exchange.unsmoothed)) return this;
    return variant === "total" ? refuseRawTotal() : this.#raw();
  }

  /** The factors that follow all reflection and scattering, to where the radiation is absorbed. */
  total(): ExchangeFactors {
    const { variant } = this.#analysis;
    return variant === "raw" ? refuseRawTotal() : variant === "total" ? this : this.#total();
  }

  /** Writes the settings and the four matrices as CSV into a folder, and gives their paths in that order. */
  async save(folder: string, options: WorkOptions = {}): Promise<string[]> {
    const { outcome, variant } = this.#analysis;
    if (variant !== "total") return saveFactors(outcome, folder, variant, options);
    const remedy = "Save the factors that they come from, or a table of them with .table().save(path).";
    throw new HohlraumError("unsupported", `factors.save(): total factors cannot be solved with again. ${remedy}`);
  }

  get plot(): FactorPlots {
    return factorPlots(this.#analysis);
  }

  override toString(): string {
    const warnings = this.warnings.map(describeWarning);
    return [this.#headline(), this.#overview("text/plain"), ...warnings].join("\n");
  }

  /** @internal */
  protected override richForms(): Omit<MimeBundle, "text/plain"> {
    return withContent(this.#headline(), this.warnings, this.#overview("text/html"));
  }

  #headline(): string {
    const { title, surfaces, gas, outcome } = this.#analysis;
    const between = counted(surfaces.length, "face") + (gas.length > 0 ? ` and ${counted(gas.length, "cell")}` : "");
    const { name, settings } = outcome.method;
    const effort = typeof settings.rays === "number" ? ` with ${counted(settings.rays, "ray")}` : "";
    return `${title} between ${between}, by the ${name} method${effort}`;
  }

  #overview(form: "text/plain" | "text/html"): string {
    const { length } = this.#analysis.sources();
    if (length > PARTS_SHOWN) return `table() has the sums for its ${length} walls and regions.`;
    return bundleOf(this.table({ shape: "wide" }))[form];
  }

  #pair(from: unknown, to: unknown, call: string): [Part, Part] {
    const { problem } = this.#analysis;
    return [sourceAt(problem, from, call), partAt(problem, to, call, "to")];
  }
}

function refuseRawTotal(): never {
  throw new HohlraumError(
    "unsupported",
    "There are no raw total factors: following reflections needs factors that obey reciprocity. " +
      "Use factors.total(), which is built from the smoothed ones, or factors.raw.",
  );
}
