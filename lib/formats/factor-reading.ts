// Reads one matrix of exchange factors, also after a spreadsheet has had it.
//
// Rows and columns are found by the end of their labels, "face 3" or "cell 12". So they may come in any order, titles
// and totals are passed over, and a name that the file's encoding could not spell does no harm.
import { leastBy, range, sum } from "../core/arrays.js";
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
  /** The places in a line that hold no factor. One of them has the row's label. */
  readonly margins: readonly number[];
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
  /** The first line that was passed over although it has numbers. */
  #unlabelled: number | undefined;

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
    return [...this.#rows.values()].map((element) => this.#read.get(element) ?? this.#refuseMissing(element));
  }

  #asHeader(text: string): Header | undefined {
    // The right separator is the one that gives most labels. Whole labels decide if a name holds another separator.
    const labels = new Set(this.#columns.map(labelOf));
    const score = (cell: string): number => Number(LABEL.test(cell)) + Number(labels.has(cell.replace(/^'/, "")));
    const { separator, cells } = leastBy(
      SEPARATORS.map((separator) => ({ separator, cells: this.#split(text, separator) })),
      ({ cells }) => (cells.length > 1 ? -sum(cells.map(score)) : 0),
    );
    const keys = cells.map(keyIn);
    const margins = range(cells.length).filter((place) => !keys[place]);
    const corner = CORNER.exec(margins.map((place) => cells[place]).join())?.[0];
    const labelled = cells.length - margins.length;
    if (margins.length === 0 || labelled < (corner ? 1 : Math.min(2, labels.size))) return undefined;
    if (corner && corner.toLowerCase() !== this.#corner) {
      const remedy = "It is another matrix, or of another set. Give each file the name that it was saved under.";
      this.#refuse(`the file is headed "${corner}", and should be "${this.#corner}"`, remedy);
    }
    return { separator, margins, width: cells.length, places: this.#placesOfColumns(keys) };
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

  #takeRow(cells: readonly string[], { margins, width, places }: Header): void {
    const key = margins.map((place) => keyIn(cells.at(place) ?? "")).find(Boolean);
    if (!key) {
      if (parseShare(cells.at(places[0]) ?? "") >= 0) this.#unlabelled ??= this.#line;
      return;
    }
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

  #refuseMissing(row: MeshElement): never {
    const count = `${this.#read.size} of ${counted(this.#rows.size, "row")}`;
    const hint = this.#unlabelled ? `Line ${this.#unlabelled} has numbers, but no label that ends like this one. ` : "";
    this.#refuse(`the file ends with ${count}, and "${labelOf(row)}" is missing`, hint + RESTORE);
  }

  #refuseStranger(axis: "row" | "column", key: string): never {
    const remedy = `The file is transposed, or is another matrix. ${RESTORE}`;
    this.#refuse(`${key} has a ${axis} here, and should have none in ${this.#corner.split(" ")[0]}`, remedy);
  }

  #refuse(fault: string, remedy = RESTORE): never {
    throw new HohlraumError("file", `"${this.#path}", line ${this.#line || 1}: ${fault}. ${remedy}`);
  }
}
