// Reads one matrix of exchange factors, also after a spreadsheet has had it.
//
// Rows and columns are found by the end of their labels, "face 3" or "cell 12". So they may come in any order, titles
// and totals are passed over, and a name that the file's encoding could not spell does no harm.
import { leastBy } from "../core/arrays.js";
import { HohlraumError } from "../core/errors.js";
import { counted } from "../core/words.js";
import type { MeshElement } from "../result/elements.js";
import { loadSplitter, parseShare, SEPARATORS, type Splitter } from "./csv-reading.js";
import { cornerOf, elementsOf, labelOf, RESTORE, type ReadRow } from "./factor-matrix.js";
import type { Block } from "./factor-names.js";
import type { FactorSettings, StoredElement } from "./factor-settings.js";
import { readLines } from "./text-reading.js";

const LABEL = /(?:^|\s)(face|cell)\s+(\d+)\s*$/i;
const CORNER = /(?:surface|gas)-to-(?:surface|gas) [\da-f]{8}\b/i;

const keyOf = ({ kind, index }: MeshElement): string => `${kind} ${index}`;
const keyIn = (cell: string): string | undefined => LABEL.exec(cell)?.slice(1).join(" ").toLowerCase();

interface Header {
  readonly separator: string;
  readonly width: number;
  /** The cells of a line that come before its numbers. */
  readonly margin: number;
  /** For each column of the matrix, its place in a line. */
  readonly places: readonly number[];
}

/** The rows of a block, in the order of the settings. `progress` is told the share that is read, and may throw. */
export async function readBlock(
  path: string,
  block: Block,
  settings: FactorSettings,
  progress: (fraction: number) => Promise<void>,
): Promise<ReadRow[]> {
  const reader = new BlockReader(path, block, settings, await loadSplitter());
  for await (const line of readLines(path)) {
    reader.take(line);
    await progress(reader.fraction);
  }
  return reader.finish();
}

class BlockReader {
  readonly #path: string;
  readonly #corner: string;
  readonly #split: Splitter;
  readonly #rows: ReadonlyMap<string, StoredElement>;
  readonly #columns: readonly StoredElement[];
  readonly #read = new Map<StoredElement, ReadRow>();
  #header: Header | undefined;
  #line = 0;

  constructor(path: string, block: Block, settings: FactorSettings, split: Splitter) {
    this.#path = path;
    this.#corner = cornerOf(block, settings);
    this.#split = split;
    this.#rows = new Map(elementsOf(settings, block.from).map((element) => [keyOf(element), element]));
    this.#columns = elementsOf(settings, block.to);
  }

  get fraction(): number {
    return this.#read.size / this.#rows.size;
  }

  take(text: string): void {
    this.#line++;
    if (this.#header) this.#takeRow(this.#split(text, this.#header.separator), this.#header);
    else this.#header = this.#asHeader(text);
  }

  finish(): ReadRow[] {
    if (!this.#header) {
      this.#refuse(`the file ends without a line that labels the columns, as "${labelOf(this.#columns[0])}" does`);
    }
    return [...this.#rows.values()].map((element) => {
      const count = `${this.#read.size} of ${counted(this.#rows.size, "row")}`;
      return (
        this.#read.get(element) ?? this.#refuse(`the file ends with ${count}, and "${labelOf(element)}" is missing`)
      );
    });
  }

  #asHeader(text: string): Header | undefined {
    // The right separator is the one that gives most labels. Whole labels decide if a name holds another separator.
    const labels = new Set(this.#columns.map(labelOf));
    const score = (cell: string): number => Number(LABEL.test(cell)) + Number(labels.has(cell.replace(/^'/, "")));
    const { separator, cells } = leastBy(
      SEPARATORS.map((separator) => ({ separator, cells: this.#split(text, separator) })),
      ({ cells }) => -cells.slice(1).reduce((total, cell) => total + score(cell), 0),
    );
    const keys = cells.map((cell, place) => (place > 0 ? keyIn(cell) : undefined));
    const margin = keys.findIndex(Boolean);
    if (margin < 0) return undefined;

    const corner = CORNER.exec(cells.slice(0, margin).join())?.[0];
    if (!corner && keys.filter(Boolean).length < Math.min(2, labels.size)) return undefined;
    if (corner && corner.toLowerCase() !== this.#corner) {
      const remedy = "It is another matrix, or of another set. Give each file the name that it was saved under.";
      this.#refuse(`the file is headed "${corner}", and should be "${this.#corner}"`, remedy);
    }
    return { separator, margin, width: cells.length, places: this.#placesOfColumns(keys) };
  }

  #placesOfColumns(keys: readonly (string | undefined)[]): number[] {
    const known = new Set(this.#columns.map(keyOf));
    const places = new Map<string, number>();
    keys.forEach((key, place) => {
      if (key && !known.has(key)) this.#refuseStranger("column", key);
      if (key && places.has(key)) this.#refuse(`there are two columns for ${key}`);
      if (key) places.set(key, place);
    });
    return this.#columns.map(
      (column) => places.get(keyOf(column)) ?? this.#refuse(`column "${labelOf(column)}" is missing`),
    );
  }

  #takeRow(cells: readonly string[], { margin, width, places }: Header): void {
    const key = cells.slice(0, margin).map(keyIn).find(Boolean);
    if (!key) return;
    const element = this.#rows.get(key) ?? this.#refuseStranger("row", key);
    const earlier = this.#read.get(element);
    if (earlier) this.#refuse(`row "${labelOf(element)}" is on line ${earlier.line} too`, "Keep one of them.");
    if (cells.slice(width).some((cell) => !Number.isNaN(parseShare(cell)))) {
      const remedy = "If its numbers have a decimal comma, save the file with semicolons between the cells.";
      this.#refuse(`row "${labelOf(element)}" has ${cells.length} cells, and the header ${width}`, remedy);
    }
    const factors = new Float64Array(places.length);
    for (let column = 0; column < places.length; column++) {
      const cell = cells.at(places[column]);
      factors[column] = parseShare(cell ?? "");
      if (!(factors[column] >= 0 && factors[column] <= 1 + 1e-9)) this.#refuseCell(element, column, cell);
    }
    this.#read.set(element, { element, line: this.#line, factors });
  }

  #refuseCell(row: MeshElement, column: number, cell: string | undefined): never {
    const factor = `the factor from "${labelOf(row)}" to "${labelOf(this.#columns[column])}"`;
    if (cell === undefined) this.#refuse(`the line is cut off before ${factor}`);
    const found = cell.trim() === "" ? "the cell is empty" : `it is "${cell.slice(0, 40)}"`;
    const isMisread = /^\d+([.,]\d{3})+$|^\d{4,}$/.test(cell.trim());
    const cause = isMisread
      ? "A spreadsheet that expects a decimal comma does this if it is not told of the point. "
      : "";
    this.#refuse(`${factor} must be a number from 0 to 1, but ${found}`, cause + RESTORE);
  }

  #refuseStranger(axis: "row" | "column", key: string): never {
    const remedy = `The file is transposed, or is another matrix. ${RESTORE}`;
    this.#refuse(`${key} has a ${axis} here, and should have none in ${this.#corner.split(" ")[0]}`, remedy);
  }

  #refuse(fault: string, remedy = RESTORE): never {
    throw new HohlraumError("file", `"${this.#path}", line ${this.#line}: ${fault}. ${remedy}`);
  }
}
