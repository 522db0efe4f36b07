// Saves exchange factors, and reads them back.
import { supervised } from "../../display/progress.js";
import { readFactorSet, saveFactorSet } from "../../formats/factor-set.js";
import type { FactorKind } from "../../transport/exchange/exchange.js";
import { checked, filePath } from "../checking.js";
import { describeFactors } from "./description.js";
import type { WorkOptions } from "../options.js";
import type { ExchangeOutcome } from "../stages.js";
import { workOptions } from "../steps/numerics.js";
import { StoredFactors } from "./stored-factors.js";

/** @internal Writes the settings and the four matrices, and gives their paths in that order. */
export async function saveFactors(
  outcome: ExchangeOutcome,
  folder: string,
  kind: FactorKind,
  options: WorkOptions = {},
): Promise<string[]> {
  checked(filePath, folder, "factors.save()", "the folder");
  return supervised(workOptions(options, "factors.save()"), async (job) => {
    // Factors that were not sampled are of one kind only.
    const { settings, row } = await describeFactors(
      outcome,
      (outcome.exchange.samples ?? outcome.exchange.unsmoothed) ? kind : "smoothed",
      job,
    );
    return saveFactorSet(folder, settings, row, job);
  });
}

/**
 * Reads what `factors.save()` wrote, also after a spreadsheet has saved it again. `path` is the settings file, any one
 * of the matrices, or a folder that holds one set. Give the answer to `.trace({ factors })`.
 */
export async function readExchangeFactors(path: string, options: WorkOptions = {}): Promise<StoredFactors> {
  checked(filePath, path, "readExchangeFactors()", "the first argument");
  const supervision = workOptions(options, "readExchangeFactors()");
  return new StoredFactors(await supervised(supervision, (job) => readFactorSet(path, job)));
}
