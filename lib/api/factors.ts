import type { ExchangeOutcome } from "./stages.js";

/** The exchange between a mesh's faces and cells. */
export class ExchangeFactors {
  /** @internal */
  readonly outcome: ExchangeOutcome;

  /** @internal */
  constructor(outcome: ExchangeOutcome) {
    this.outcome = outcome;
  }
}
