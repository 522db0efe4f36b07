// Makes the code cells and the engine of a reactive page ready.
import { pageScript } from "#scripts";
import { compileCell } from "./cells/compile.js";
import { CellSyntaxError, reportError } from "./cells/traceback.js";
import type { PreparedCell } from "./reactive/messages.js";

export function prepareCell(id: string, number: number, source: string): PreparedCell {
  try {
    // The engine puts the names of other cells around the code, so none needs redirecting.
    return { id, number, source, compiled: compileCell(source, () => false) };
  } catch (error) {
    if (!(error instanceof CellSyntaxError)) throw error;
    const fault = reportError(error, { cell: number, line: error.line }, new Map([[number, { number, source }]]));
    return { id, number, source, fault };
  }
}

export const engineScript = (hasProse: boolean): string => (hasProse ? pageScript("prose") : "") + pageScript("engine");
