import * as v from "valibot";
import { HohlraumError } from "../../core/errors.js";
import { lazy } from "../../core/lazy.js";
import { checkLimit } from "../../core/limits.js";
import { keptRecently } from "../../core/recent.js";
import { counted } from "../../core/words.js";
import { Displayable } from "../../display/displayable.js";
import { escapeMarkup } from "../../display/markup.js";
import type { MimeBundle } from "../../display/protocol.js";
import { bundleOf, tableOf, type Columns, type Table } from "../../display/table.js";
import type { Mesh } from "../../mesh/mesh.js";
import { placeInExchange, type MeshElement } from "../../result/elements.js";
import type { Factors } from "../../result/factors/factors.js";
import { checkMatrixFits } from "../../transport/exchange/memory.js";
import { checked, oneOf, optionsOf, wholeNumber } from "../checking.js";
import { elementColumns, longTable } from "./tables.js";

export interface FactorTableOptions {
  /** "long" has a row for each factor, and "wide" is the matrix as it is printed. Defaults to "long". */
  readonly shape?: "long" | "wide";
}

/** @internal */
export const TABLE_OPTIONS = optionsOf({ shape: v.optional(oneOf(["long", "wide"]), "long") });

/** @internal One of the four blocks of a matrix of factors. */
export interface Block {
  /** Such as "Exchange factors from surfaces to gas". */
  readonly title: string;
  readonly mesh: Mesh;
  readonly factors: Factors;
  readonly rows: readonly MeshElement[];
  readonly columns: readonly MeshElement[];
}

/** The factors that a table or a nested array may hold. Each limit is about 0.5 GB. */
const MOST_FACTORS = { long: 4e6, wide: 6e7 };
/** The factors that are kept for `get`, so that the order in which they are asked for does not matter. */
const FACTORS_KEPT = 1.6e7;
const SHOWN = { rows: 8, columns: 5 };

/** The factors from one kind of element to another. Nothing is worked out until it is asked for. */
export class FactorMatrix extends Displayable {
  /** The elements that radiation leaves. */
  readonly rows: readonly MeshElement[];
  /** The elements at which it arrives. */
  readonly columns: readonly MeshElement[];
  readonly #block: Block;
  readonly #read: (what: "row" | "rowErrors", row: number) => Float64Array;
  readonly #row: (row: number) => Float64Array;
  readonly #rowErrors: (row: number) => Float64Array;
  readonly #values: () => Float64Array;

  /** @internal */
  constructor(block: Block) {
    super();
    const { mesh, factors, rows, columns } = block;
    const places = Int32Array.from(columns, (element) => placeInExchange(mesh, element));
    [this.rows, this.columns] = [rows, columns];
    this.#block = block;
    this.#read = (what, row) => {
      if (places.length === 0) return new Float64Array();
      const whole = factors[what](placeInExchange(mesh, rows[row]));
      return new Float64Array(places.length).map((_, column) => whole[places[column]]);
    };
    this.#row = keptRecently(FACTORS_KEPT / columns.length, (row) => this.#read("row", row));
    this.#rowErrors = keptRecently(FACTORS_KEPT / columns.length, (row) => this.#read("rowErrors", row));
    this.#values = lazy(() => this.#readAll("row"));
  }

  /** The share of what leaves `rows[row]` that goes to `columns[column]`. */
  get(row: number, column: number): number {
    this.#checkEntry(row, column, "get()");
    return this.#row(row)[column];
  }

  /** It is 0 where nothing was sampled, and NaN where it is not known. */
  standardError(row: number, column: number): number {
    this.#checkEntry(row, column, "standardError()");
    return this.#rowErrors(row)[column];
  }

  /** All the factors, row after row. The array is yours: changing it changes nothing else. */
  get values(): Float64Array {
    return this.#values();
  }

  /** The factors as a list of rows. */
  toArray(): number[][] {
    this.#checkSize(MOST_FACTORS.wide);
    return this.rows.map((_, row) => Array.from(this.#read("row", row)));
  }

  /** A long table has the elements at both ends, the factor, the exchange area and, if sampled, the standard error. */
  table(options: FactorTableOptions = {}): Table {
    const { shape } = checked(TABLE_OPTIONS, options, "table()");
    this.#checkSize(MOST_FACTORS[shape]);
    if (shape === "wide") return this.#wideTable(this.rows, this.columns, elementColumns(this.#block.mesh, this.rows));
    const errors = this.#block.factors.isSampled ? this.#readAll("rowErrors") : undefined;
    return longTable(this.#block, this.#readAll("row"), errors);
  }

  override toString(): string {
    return `${this.#block.title}: ${counted(this.rows.length, "row")}, ${counted(this.columns.length, "column")}`;
  }

  /** @internal */
  protected override richForms(): Omit<MimeBundle, "text/plain"> {
    const [rows, columns] = [this.rows.slice(0, SHOWN.rows), this.columns.slice(0, SHOWN.columns)];
    if (rows.length * columns.length === 0) return {};
    const isCut = rows.length < this.rows.length || columns.length < this.columns.length;
    const headline = this.toString() + (isCut ? ". This is the top left corner." : "");
    const corner = this.#wideTable(rows, columns, { from: rows.map(labelOf), name: rows.map(({ name }) => name) });
    return { "text/html": `<p>${escapeMarkup(headline)}</p>${bundleOf(corner)["text/html"]}` };
  }

  #readAll(what: "row" | "rowErrors"): Float64Array {
    const [height, width] = [this.rows.length, this.columns.length];
    checkMatrixFits(Math.max(height, width), 8 * height * width, "read single factors with get()");
    const values = new Float64Array(height * width);
    for (let row = 0; row < height; row++) values.set(this.#read(what, row), row * width);
    return values;
  }

  /** The first rows and columns, after the `leading` columns that describe the rows. */
  #wideTable(rows: readonly MeshElement[], columns: readonly MeshElement[], leading: Columns): Table {
    const values = columns.map(() => new Float64Array(rows.length));
    rows.forEach((_, row) => {
      const factors = this.#read("row", row);
      for (let column = 0; column < values.length; column++) values[column][row] = factors[column];
    });
    return tableOf({ ...leading, ...Object.fromEntries(columns.map((element, i) => [labelOf(element), values[i]])) });
  }

  #checkSize(limit: number): void {
    const remedy = "Use a coarser mesh, or read the matrix by its values or get(), or the sums by factors.table().";
    checkLimit(this.rows.length * this.columns.length, limit, "factor", remedy);
  }

  #checkEntry(row: number, column: number, call: string): void {
    const [height, width] = [this.rows.length, this.columns.length];
    // This runs in users' loops, so the slower check that words a fault runs only if there is one.
    if (isIndex(row, height) && isIndex(column, width)) return;
    if (height * width === 0) {
      const remedy = "A gas that neither absorbs nor scatters, like a plane of symmetry, has no rows or columns.";
      throw new HohlraumError("invalid-option", `${call}: the matrix is empty. ${remedy}`);
    }
    checked(wholeNumber(0, height - 1), row, call, "the row");
    checked(wholeNumber(0, width - 1), column, call, "the column");
  }
}

const isIndex = (index: number, count: number): boolean => Number.isInteger(index) && index >= 0 && index < count;

/** Such as "face12", which Arquero's expressions can write as `d.face12`. */
const labelOf = ({ kind, index }: MeshElement): string => `${kind}${index}`;
