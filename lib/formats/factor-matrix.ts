// One matrix of exchange factors as a sheet: what is written, and the checks on the numbers that come back.
import { HohlraumError, type Warning } from "../core/errors.js";
import { formatNumber } from "../core/words.js";
import type { MeshElement } from "../result/elements.js";
import { isAccented, type Sheet } from "./csv-writing.js";
import type { Block, Part } from "./factor-names.js";
import type { FactorSettings, RowCheck, StoredElement } from "./factor-settings.js";

/** A row's sum may be off by this share without a word. Spreadsheets keep six digits or more unless told otherwise. */
const HARMLESS = 1e-5;
/** Beyond this the numbers are no longer the factors that were saved. */
const RUINOUS = 1e-2;

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

export const RESTORE = "Restore the file, or save the factors again.";

export const elementsOf = (settings: FactorSettings, part: Part): readonly StoredElement[] =>
  part === "gas" ? settings.gas : settings.surfaces;

/** "bottom face 3". It is one line, whatever the name. */
export const labelOf = ({ name, kind, index }: MeshElement): string =>
  `${name.replace(/\s+/g, " ").trim()} ${kind} ${index}`;

/** The first cell of a file, which tells if it has been renamed. */
export const cornerOf = (block: Block, { id }: FactorSettings): string => `${block.name} ${id}`;

export function sheetOf(block: Block, settings: FactorSettings, factorsFrom: (row: number) => Float64Array): Sheet {
  const [rows, columns] = [block.from, block.to].map((part) => elementsOf(settings, part).map(labelOf));
  return {
    header: [cornerOf(block, settings), ...columns],
    rowCount: rows.length,
    row: (row) => [rows[row], ...factorsFrom(row)],
    hasAccents: [...rows, ...columns].some(isAccented),
  };
}

/** The weights are spread evenly from 0 to 1, and differ between neighbours, so that numbers out of place show. */
export function checkOf(row: Float64Array): RowCheck {
  let [sum, weighted] = [0, 0];
  for (let column = 0; column < row.length; column++) {
    const turns = (column + 1) * GOLDEN_RATIO;
    sum += row[column];
    weighted += row[column] * (turns - Math.floor(turns));
  }
  return [sum, weighted];
}

/** A row as it was read. */
export interface ReadRow {
  readonly element: StoredElement;
  readonly line: number;
  readonly factors: Float64Array;
}

/** Compares rows with the sums in the settings. The worst of them decides between silence, a warning and an error. */
export function judgeRows(path: string, block: Block, rows: readonly ReadRow[]): Warning[] {
  const judged = rows.map(({ element, line, factors }) => {
    const [found, saved] = [checkOf(factors), element.checks[block.to]];
    // In an open scene the factors that matter may all be tiny, so a change counts as a share of the whole row.
    const whole = element.checks.surface[0] + element.checks.gas[0];
    const [inSum, inOrder] = found.map((sum, i) => (sum === saved[i] ? 0 : Math.abs(sum - saved[i]) / whole));
    return { element, line, found, saved, inSum, change: Math.max(inSum, inOrder) };
  });
  const changed = judged.filter(({ change }) => change > HARMLESS).sort((a, b) => b.change - a.change);
  if (changed.length === 0) return [];

  const { element, line, found, saved, inSum, change } = changed[0];
  const fault =
    inSum >= change / 10
      ? `sums to ${formatNumber(found[0], 7)}, but was saved with a sum of ${formatNumber(saved[0], 7)}`
      : `has the right sum, but ${formatNumber(change, 2)} of it or more is in other columns than it was saved in`;
  const finding = `"${path}", line ${line}: row "${labelOf(element)}" ${fault}. ${changed.length} of ${rows.length} rows changed.`;
  const remedy = "Have the spreadsheet show six significant digits or more before it saves, or save the factors again.";
  if (change > RUINOUS) {
    const causes = "rounded too coarsely, edited, cut off, transposed, or sorted without their labels";
    throw new HohlraumError("file", `${finding} The numbers were ${causes}. ${remedy}`);
  }
  const effect = "The sums are restored, but single factors may be off by as much.";
  return [
    { code: "altered-factors", message: `${finding} The numbers were rounded, edited or cut off. ${effect} ${remedy}` },
  ];
}
