// A set of exchange factors on disk: four matrices, and their settings.
//
// The names hold a digest of the numbers, so a file is only ever replaced by its like. The settings are written last,
// and nothing is read without them, so a set that was saved in part is never taken for a whole one.
import { saveText } from "#files";
import type { Warning } from "../core/errors.js";
import type { Job } from "../core/job.js";
import { SymmetricMatrix } from "../core/symmetric-matrix.js";
import { checkMatrixFits } from "../transport/exchange/memory.js";
import { saveCsv } from "./csv-writing.js";
import { elementsOf, judgeRows, sheetOf } from "./factor-matrix.js";
import { BLOCKS, pathsToRead, pathsToSave, type Block, type Part } from "./factor-names.js";
import { readBlock } from "./factor-reading.js";
import { readSettings, settingsText, type FactorSettings } from "./factor-settings.js";

/** The factors from one element of a part, to all the elements of another. */
export type RowOf = (from: Part, row: number, to: Part) => Float64Array;

export interface FactorSet {
  /** Of the settings. */
  readonly path: string;
  readonly settings: FactorSettings;
  readonly row: RowOf;
  /** About the numbers in the files. */
  readonly doubts: readonly Warning[];
}

/** Gives the paths: that of the settings, and then those of the matrices. */
export async function saveFactorSet(folder: string, settings: FactorSettings, row: RowOf, job: Job): Promise<string[]> {
  const pathOf = pathsToSave(folder, settings);
  for (const block of BLOCKS) {
    const sheet = sheetOf(block, settings, (index) => row(block.from, index, block.to));
    await saveCsv(pathOf(block.name), sheet, {}, progressIn(block, settings, "Saving", job));
  }
  await saveText(pathOf("settings"), settingsText(settings));
  return ["settings", ...BLOCKS.map(({ name }) => name)].map(pathOf);
}

export async function readFactorSet(path: string, job: Job): Promise<FactorSet> {
  const pathOf = await pathsToRead(path);
  const settings = await readSettings(pathOf("settings"));
  const elements = settings.surfaces.length + settings.gas.length;
  // The full matrix as it is read, and the symmetric one that is made from it.
  checkMatrixFits(elements, 3 * SymmetricMatrix.bytes(elements), "read the factors on a larger machine");

  // A transparent space has three matrices without an entry, and their files need not be there.
  const files = BLOCKS.filter((block) => entriesOf(block, settings) > 0).map((block) => ({
    block,
    file: pathOf(block.name),
  }));
  const matrices = new Map<string, Float64Array[]>();
  const doubts: Warning[] = [];
  for (const { block, file } of files) {
    const rows = await readBlock(file, block, settings, progressIn(block, settings, "Reading", job));
    doubts.push(...judgeRows(file, block, rows));
    matrices.set(
      `${block.from} ${block.to}`,
      rows.map(({ factors }) => factors),
    );
  }
  const row: RowOf = (from, index, to) => matrices.get(`${from} ${to}`)?.[index] ?? new Float64Array();
  return { path: pathOf("settings"), settings, row, doubts };
}

const entriesOf = ({ from, to }: Block, settings: FactorSettings): number =>
  elementsOf(settings, from).length * elementsOf(settings, to).length;

/** Reports the progress in one block as a share of all four. */
function progressIn(block: Block, settings: FactorSettings, stage: string, job: Job): (share: number) => Promise<void> {
  const entries = (blocks: readonly Block[]): number =>
    blocks.reduce((all, each) => all + entriesOf(each, settings), 0);
  const [before, own, all] = [BLOCKS.slice(0, BLOCKS.indexOf(block)), [block], BLOCKS].map(entries);
  return (share) => job.checkpoint(stage, (before + share * own) / all);
}
