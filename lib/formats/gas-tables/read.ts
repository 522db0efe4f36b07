import type { GasModel } from "../../physics/gases/model.js";
import { readLines } from "../text-reading.js";
import { AdfReader } from "./adf.js";
import { FsckReader, isFsckHeading } from "./fsck.js";
import { tableFault, type TableReader } from "./lines.js";

/** The model of an ADF or FSCK table. Its first line tells which. */
export async function readTableModel(path: string): Promise<GasModel> {
  let reader: TableReader | undefined;
  let line = 0;
  for await (const untrimmed of readLines(path)) {
    line++;
    const text = untrimmed.trim();
    if (text === "") continue;
    reader ??= isFsckHeading(text) ? new FsckReader() : new AdfReader();
    reader.take(text, { path, line });
  }
  if (!reader) throw tableFault({ path, line: 1 }, "the file is empty");
  return reader.finish({ path, line });
}
