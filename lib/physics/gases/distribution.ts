// The share F of a black body's power in those parts of the spectrum where a mixture absorbs less than κ, and its inverse.
// The species' lines are taken to be uncorrelated, so F is the product of their shares.
import { heldWithin } from "./fits.js";
import { molarDensity, moleFraction } from "./mixture.js";
import type { GasState } from "./model.js";
import { PEARSON_SPECIES, PEARSON_TEMPERATURES, PearsonFit } from "./pearson.js";
import { RisingCurve } from "./rising-curve.js";

/** In ln κ. Newton's method leaves an error of about the square of its last step. */
const LAST_STEP = 1e-5;
const LONGEST_STEP = 4;

/** ln(F / (1 − F)), which is nearly linear in ln κ. */
export const logOdds = (share: number): number => Math.log(share / (1 - share));

/** One distribution, which is moved from state to state. Absorptions go in and out as ln(κ / (1/m)). */
export class Distribution {
  readonly #fits = PEARSON_SPECIES.map((species) => new PearsonFit(species));
  /** For the species that are present: their curves, and the logarithms of their amounts in mol/m³. */
  readonly #curves = PEARSON_SPECIES.map(() => new RisingCurve());
  readonly #amounts = new Float64Array(PEARSON_SPECIES.length);
  #present = 0;
  /** Of the log-odds against ln κ, where they were last evaluated. */
  #slope = 0;
  /** The logarithm of the amount of all that absorbs, in mol/m³. */
  logAmount = 0;

  /** Whether nothing absorbs. There is then no inverse. */
  get isClear(): boolean {
    return this.#present === 0;
  }

  /** Takes the pressure and composition of `state`. The temperatures of the gas and of the black body are in K. */
  moveTo(state: GasState, gasTemperature: number, sourceTemperature: number): this {
    const gas = heldWithin(gasTemperature, PEARSON_TEMPERATURES);
    let total = 0;
    this.#present = 0;
    for (let species = 0; species < PEARSON_SPECIES.length; species++) {
      const amount = moleFraction(state, PEARSON_SPECIES[species]) * molarDensity(gas, state.pressure);
      if (!(amount > 0)) continue;
      this.#fits[species].moveTo(state, gas, heldWithin(sourceTemperature, PEARSON_TEMPERATURES));
      this.#curves[this.#present].follow(this.#fits[species]);
      this.#amounts[this.#present++] = Math.log(amount);
      total += amount;
    }
    this.logAmount = Math.log(total);
    return this;
  }

  /** F at ln κ. */
  share(logarithm: number): number {
    return 1 / (1 + this.#oddsAgainst(logarithm));
  }

  /** Fills `into` with ln κ at each of the ascending log-odds `ranks`. Each root starts the search for the next. */
  invert(ranks: Float64Array, into: Float64Array): void {
    let guess = this.logAmount - 7;
    for (let i = 0; i < ranks.length; i++) {
      if (i > 0) guess = into[i - 1] + Math.min(LONGEST_STEP, (ranks[i] - ranks[i - 1]) / this.#slope);
      into[i] = this.#root(ranks[i], guess);
    }
  }

  /** (1 − F) / F, formed so that neither tail loses its digits. */
  #oddsAgainst(logarithm: number): number {
    let against = 0;
    let growth = 0;
    for (let species = 0; species < this.#present; species++) {
      const curve = this.#curves[species];
      const own = Math.exp(Math.min(200, -2 * curve.at(logarithm - this.#amounts[species])));
      against += own + against * own;
      growth += (2 * curve.slope * own) / (1 + own);
    }
    this.#slope = (growth * (1 + against)) / against;
    return against;
  }

  /** Newton's method, which halves its bracket when a step would cross most of it. */
  #root(rank: number, guess: number): number {
    let lower = -Infinity;
    let upper = Infinity;
    let root = guess;
    for (let turn = 0; turn < 100; turn++) {
      const shortfall = rank + Math.log(this.#oddsAgainst(root));
      const step = Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, shortfall / this.#slope));
      if (Math.abs(step) < LAST_STEP) return root + step;
      if (shortfall > 0) lower = root;
      else upper = root;
      root = Math.abs(step) < 0.75 * (upper - lower) ? root + step : (lower + upper) / 2;
    }
    return root;
  }
}
