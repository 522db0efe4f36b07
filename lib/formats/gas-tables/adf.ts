// code_saturne's ADF tables: counts and axes, then a line for each grey gas and temperature. Lines with "#" are comments.
import { formatNumber } from "../../core/words.js";
import type { GasModel } from "../../physics/gases/model.js";
import { adfTableModel } from "../../physics/gases/tables/adf-table.js";
import type { Grid } from "../../physics/gases/tables/grid.js";
import { type FilePlace, numbersIn, tableFault, type TableReader } from "./lines.js";

interface Line {
  readonly numbers: number[];
  readonly place: FilePlace;
}

export class AdfReader implements TableReader {
  readonly #lines: Line[] = [];
  #next = 0;

  take(text: string, place: FilePlace): void {
    if (!text.includes("#")) this.#lines.push({ numbers: numbersIn(text, place), place });
  }

  finish(end: FilePlace): GasModel {
    const gases = this.#count("grey gases", end);
    const temperatures = this.#axis("temperatures", end);
    const compositions = this.#axis("compositions", end);
    this.#line("the reference state", end);
    const body = this.#body(gases * temperatures.length, compositions.length, end);

    // A line ends with the absorptions and then the weights at each composition. CO2's own absorption may come first.
    const first = body[0].numbers.length - 2 * compositions.length;
    const grid = (columnOf: (composition: number) => number): Grid => ({
      axes: [temperatures, compositions],
      rows: temperatures.flatMap((_, temperature) =>
        compositions.map((_, composition) =>
          Array.from(
            { length: gases },
            (_, gas) => body[gas * temperatures.length + temperature].numbers[columnOf(composition)],
          ),
        ),
      ),
    });
    const absorptions = grid((composition) => first + composition);
    const rounded = grid((composition) => first + compositions.length + composition);
    const weights = normalised(rounded, body);
    if (first === 0) return adfTableModel({ weights, carbonDioxide: absorptions });
    return adfTableModel({ weights, carbonDioxide: grid(() => 0), steam: absorptions });
  }

  #line(wanted: string, end: FilePlace): Line {
    const line = this.#lines.at(this.#next++);
    if (!line) throw tableFault(end, `the file ends before ${wanted}`);
    return line;
  }

  #count(things: string, end: FilePlace): number {
    const { numbers, place } = this.#line(`the number of ${things}`, end);
    if (numbers.length === 1 && Number.isInteger(numbers[0]) && numbers[0] > 0) return numbers[0];
    throw tableFault(place, `expected the number of ${things}, but found "${numbers.slice(0, 4).join(" ")}"`);
  }

  /** A count, and then so many ascending values on as many lines as they take. */
  #axis(things: string, end: FilePlace): number[] {
    const count = this.#count(things, end);
    const axis: number[] = [];
    while (axis.length < count) {
      const { numbers, place } = this.#line(`the last of ${count} ${things}`, end);
      for (const value of numbers) {
        if (axis.length === count) throw tableFault(place, `there are more than the ${count} ${things} announced`);
        const last = axis.at(-1) ?? -1;
        if (value <= last) throw tableFault(place, `the ${things} must ascend, but ${value} follows ${last}`);
        axis.push(value);
      }
    }
    return axis;
  }

  #body(count: number, compositions: number, end: FilePlace): Line[] {
    const body = this.#lines.slice(this.#next);
    const width = 2 * compositions + (body.at(0)?.numbers.length === 2 * compositions + 1 ? 1 : 0);
    const odd = body.find(({ numbers }) => numbers.length !== width);
    if (odd) throw tableFault(odd.place, `expected ${width} numbers, but found ${odd.numbers.length}`);
    if (body.length === count) return body;
    const fault = `expected ${count} rows, one for each grey gas and temperature, but found ${body.length}`;
    throw tableFault(body.at(count)?.place ?? end, fault);
  }
}

/** The file's weights sum to 1 only to the digits that it prints. */
function normalised({ axes, rows }: Grid, body: readonly Line[]): Grid {
  const scale = (row: ArrayLike<number>, index: number): number[] => {
    const sum = Array.from(row).reduce((total, weight) => total + weight);
    if (Math.abs(sum - 1) < 1e-3) return Array.from(row, (weight) => weight / sum);
    const temperature = Math.floor(index / axes[1].length);
    const fault = `the weights at ${axes[0][temperature]} K, which begin here, sum to ${formatNumber(sum)} and not to 1`;
    throw tableFault(body[temperature].place, fault);
  };
  return { axes, rows: rows.map(scale) };
}
