// code_saturne's FSCK table: for each state a heading, a line that starts with "Zone", and lines of "g k".
import type { GasModel } from "../../physics/gases/model.js";
import { fsckTableModel } from "../../physics/gases/tables/fsck-table.js";
import { type FilePlace, numbersIn, tableFault, type TableReader } from "./lines.js";

/** The names in a heading, from the outermost axis in. */
const AXES = ["XCO2", "XH2O", "Temp", "Tb"];
const PATTERNS = AXES.map((name) => new RegExp(`\\b${name}=\\s*(\\S+)`));

export const isFsckHeading = (text: string): boolean => /^#\s*XH2O=/.test(text);

const describe = (point: readonly number[]): string => AXES.map((name, axis) => `${name}=${point[axis]}`).join(" ");

export class FsckReader implements TableReader {
  readonly #headings: { point: number[]; place: FilePlace }[] = [];
  readonly #rows: Float32Array[] = [];
  /** The first block's g, which the others repeat. */
  readonly #shares: number[] = [];
  #block: number[] = [];

  take(text: string, place: FilePlace): void {
    if (text.startsWith("#")) this.#heading(text, place);
    else if (!text.startsWith("Zone")) this.#pair(numbersIn(text, place), place);
  }

  finish(end: FilePlace): GasModel {
    this.#closeBlock(end);
    const axes = AXES.map((_, axis) =>
      [...new Set(this.#headings.map(({ point }) => point[axis]))].sort((a, b) => a - b),
    );
    this.#checkOrder(axes, end);
    return fsckTableModel({ axes, rows: this.#rows, shares: this.#shares });
  }

  #heading(text: string, place: FilePlace): void {
    if (this.#headings.length > 0) this.#closeBlock(place);
    const point = PATTERNS.map((pattern, axis) => {
      const value = pattern.exec(text)?.[1];
      if (value === undefined) throw tableFault(place, `the heading has no "${AXES[axis]}="`);
      return numbersIn(value, place)[0];
    });
    this.#headings.push({ point, place });
  }

  #pair(numbers: readonly number[], place: FilePlace): void {
    if (numbers.length !== 2) throw tableFault(place, `expected 2 numbers, g and k, but found ${numbers.length}`);
    const share = numbers[0];
    if (this.#rows.length === 0) {
      if (share > 1 || share <= (this.#shares.at(-1) ?? -1))
        throw tableFault(place, `g must ascend from 0 to 1, but is ${share}`);
      this.#shares.push(share);
    } else if (share !== this.#shares[this.#block.length]) {
      throw tableFault(
        place,
        `g is ${share}, but the first block has ${this.#shares.at(this.#block.length) ?? "ended"}`,
      );
    }
    const last = this.#block.at(-1) ?? 0;
    if (numbers[1] < last) throw tableFault(place, `k must not fall, but ${numbers[1]} follows ${last}`);
    this.#block.push(numbers[1]);
  }

  #closeBlock(place: FilePlace): void {
    const wanted = Math.max(2, this.#shares.length);
    if (this.#block.length < wanted)
      throw tableFault(place, `a block ends after ${this.#block.length} of its ${wanted} rows`);
    this.#rows.push(Float32Array.from(this.#block));
    this.#block = [];
  }

  /** Every combination must be there once, in the order of the axes. */
  #checkOrder(axes: readonly number[][], end: FilePlace): void {
    const strides = axes.map((_, axis) => axes.slice(axis + 1).reduce((count, { length }) => count * length, 1));
    const count = strides[0] * axes[0].length;
    for (let block = 0; block < count; block++) {
      const wanted = axes.map((nodes, axis) => nodes[Math.floor(block / strides[axis]) % nodes.length]);
      const heading = this.#headings.at(block);
      if (!heading) throw tableFault(end, `the file ends before the block for ${describe(wanted)}`);
      if (heading.point.some((value, axis) => value !== wanted[axis]))
        throw tableFault(
          heading.place,
          `expected the block for ${describe(wanted)}, but found ${describe(heading.point)}`,
        );
    }
    const extra = this.#headings.at(count);
    if (extra) throw tableFault(extra.place, `there is a second block for ${describe(extra.point)}`);
  }
}
