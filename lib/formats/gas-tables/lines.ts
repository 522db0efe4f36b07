// What the readers of gas tables share: numbers from a line, and faults with their place.
import { show } from "../../core/checking.js";
import { HohlraumError } from "../../core/errors.js";
import type { GasModel } from "../../physics/gases/model.js";

/** Where something stands in a file. Lines count from 1. */
export interface FilePlace {
  readonly path: string;
  readonly line: number;
}

/** Takes a file's lines in order, trimmed and without the blank ones. */
export interface TableReader {
  take(text: string, place: FilePlace): void;
  finish(end: FilePlace): GasModel;
}

export function tableFault({ path, line }: FilePlace, fault: string): HohlraumError {
  const remedy = "Give an unchanged copy of code_saturne's dp_radiat_ADF8, dp_radiat_ADF50 or dp_radiat_MFS.";
  return new HohlraumError("file", `"${path}", line ${line}: ${fault}. ${remedy}`);
}

/** Nothing in these tables is negative. */
export function numbersIn(text: string, place: FilePlace): number[] {
  return text.split(/\s+/).map((word) => {
    const value = Number(word);
    if (value >= 0 && value < Infinity) return value;
    throw tableFault(place, `expected a number, zero or positive, but found ${show(word.slice(0, 30))}`);
  });
}
