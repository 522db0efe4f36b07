// Leckner's (1972) total emissivity of H2O and CO2, as the grey gas that has it over the enclosure's path.
// As in the fit, pressures are in bar, paths in bar cm, and t is the temperature over 1000 K.
import fits from "../../../data/gases/leckner.json" with { type: "json" };
import { heldWithin, type Limits, outside, polynomial, temperatureOutside } from "./fits.js";
import { absorptionFromEmissivity, oneGreyGas } from "./grey.js";
import { BAR, moleFraction } from "./mixture.js";
import type { GasModel, GasState } from "./model.js";
import { sootMeanAbsorption } from "./soot.js";

type Species = "H2O" | "CO2";

const TEMPERATURES: Limits = [300, 2500];

/** The fit is a parabola in logarithms. It falls faster than a thin gas can below these paths, and turns over near the top. */
const PATHS: Limits = [0.05, 1000];

/** The terms of the correction for pressure, which is greatest at `peakPath`. */
interface Broadening {
  readonly effectivePressure: number;
  readonly peakPath: number;
  readonly a: number;
  readonly b: number;
  readonly c: number;
}

const BROADENING: Record<Species, (t: number, total: number, partial: number) => Broadening> = {
  H2O: (t, total, partial) => ({
    effectivePressure: total + (2.56 * partial) / Math.sqrt(t),
    peakPath: 13.2 * t * t,
    a: t < 0.75 ? 2.144 : 1.888 - 2.053 * Math.log10(t),
    b: 1.1 / t ** 1.4,
    c: 0.5,
  }),
  CO2: (t, total, partial) => ({
    effectivePressure: total + 0.28 * partial,
    // The two branches cross at t = 0.7, to the digits that are published.
    peakPath: Math.max(0.054 / (t * t), 0.225 * t * t),
    a: 1 + 0.1 / t ** 1.45,
    b: 0.23,
    c: 1.47,
  }),
};

const barsOf = (state: GasState, species: Species): number => (moleFraction(state, species) * state.pressure) / BAR;

function speciesEmissivity(species: Species, state: GasState, pathLength: number, t: number): number {
  const partial = barsOf(state, species);
  if (partial === 0) return 0;
  const path = 100 * partial * pathLength;
  const parabola = fits[species].map((row) => polynomial(row, t));
  const logarithm = Math.min(Math.log10(heldWithin(path, PATHS)), -parabola[1] / (2 * parabola[2]));
  const { effectivePressure, peakPath, a, b, c } = BROADENING[species](t, state.pressure / BAR, partial);
  const greatest = ((a - 1) * (1 - effectivePressure)) / (a + b - 1 + effectivePressure);
  const correction = 1 - greatest * Math.exp(-c * (Math.log10(peakPath) - logarithm) ** 2);
  return Math.exp(polynomial(parabola, logarithm)) * correction * Math.min(1, path / PATHS[0]);
}

/** What the two species' bands have in common. */
function overlap(steam: number, carbonDioxide: number, pathLength: number): number {
  const path = Math.min(100 * (steam + carbonDioxide) * pathLength, 2 * PATHS[1]);
  if (path <= 1) return 0;
  const wetness = steam / (steam + carbonDioxide);
  return (wetness / (10.7 + 101 * wetness) - 0.0089 * wetness ** 10.4) * Math.log10(path) ** 2.76;
}

function gasEmissivity(state: GasState, pathLength: number): number {
  const t = heldWithin(state.temperature, TEMPERATURES) / 1000;
  const first = speciesEmissivity("H2O", state, pathLength, t);
  const second = speciesEmissivity("CO2", state, pathLength, t);
  return first + second - Math.min(first, second, overlap(barsOf(state, "H2O"), barsOf(state, "CO2"), pathLength));
}

const pathOutside = (species: Species, state: GasState, pathLength: number): string | undefined =>
  outside(`pressure path of ${species}`, barsOf(state, species) * pathLength, [0, PATHS[1] / 100], "bar m");

export const leckner: GasModel = {
  name: "leckner",
  species: ["H2O", "CO2"],
  greyGases: 1,
  outOfRange: (state, pathLength) =>
    temperatureOutside(state, TEMPERATURES) ??
    pathOutside("H2O", state, pathLength) ??
    pathOutside("CO2", state, pathLength),
  prepare: ({ pathLength }) =>
    oneGreyGas(
      (state) =>
        absorptionFromEmissivity(gasEmissivity(state, pathLength), pathLength) +
        sootMeanAbsorption(state.soot, state.temperature),
    ),
};
