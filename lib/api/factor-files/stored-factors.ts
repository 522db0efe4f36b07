import type { Warning } from "../../core/errors.js";
import { counted } from "../../core/words.js";
import { Displayable } from "../../display/displayable.js";
import type { FactorSet } from "../../formats/factor-set.js";
import type { FactorSettings } from "../../formats/factor-settings.js";
import { describeWarning } from "../summaries.js";

/** Exchange factors that were read from files. Give them to `.trace({ factors })`, and nothing is traced. */
export class StoredFactors extends Displayable {
  /** The settings file that they were read from. */
  readonly path: string;
  /** How they were made, and for which mesh. */
  readonly settings: FactorSettings;
  /** Those that the factors were saved with, and any doubts about the files. */
  readonly warnings: readonly Warning[];
  /** @internal */
  readonly row: FactorSet["row"];

  /** @internal */
  constructor({ path, settings, row, doubts }: FactorSet) {
    super();
    this.path = path;
    this.settings = frozen(settings);
    this.warnings = frozen([...settings.warnings, ...doubts]);
    this.row = row;
  }

  override toString(): string {
    const { kind, surfaces, gas, method } = this.settings;
    const elements = counted(surfaces.length, "face") + (gas.length > 0 ? ` and ${counted(gas.length, "cell")}` : "");
    return [
      `${kind === "raw" ? "Raw exchange" : "Exchange"} factors between ${elements}, read from "${this.path}"`,
      `  made by the ${method.name} method: ${method.description}`,
      ...this.warnings.map(describeWarning),
    ].join("\n");
  }
}

/** Finished work is kept for as long as these factors live, so they must not change. */
function frozen<Value>(value: Value): Value {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}
