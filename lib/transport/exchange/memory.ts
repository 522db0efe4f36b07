import { machineMemory } from "#threads";
import { HohlraumError } from "../../core/errors.js";
import { counted, formatBytes } from "../../core/words.js";

/** The share of the machine's memory that one matrix may take. The rest is for its copies, and for other programs. */
const SHARE = 0.5;

/** Refuses a matrix between so many elements, if it needs more `bytes` than there is room for. */
export function checkMatrixFits(elements: number, bytes: number, alternatives: string): void {
  const room = SHARE * machineMemory();
  if (bytes <= room) return;
  const most = Math.floor(elements * Math.sqrt(room / bytes));
  throw new HohlraumError(
    "too-large",
    `The exchange matrix between ${counted(elements, "element")} would take ${formatBytes(bytes)}, and the limit is ` +
      `${formatBytes(room)}, half of this machine's memory. Use a mesh with fewer than ${counted(most, "element")}` +
      ` (cells and faces), or ${alternatives}.`,
  );
}
