// The one state that stands for all the gas in an enclosure.
import { ATMOSPHERE, moleFraction } from "./mixture.js";
import type { GasModel, GasState } from "./model.js";
import { planckMeanAbsorption } from "./planck-mean.js";

/** The reference state that a model wants for cells with these states and volumes. */
export const referenceState = (model: GasModel, states: readonly GasState[], volumes: ArrayLike<number>): GasState =>
  model.reference?.(states, volumes) ?? meanState(states, volumes);

function meanState(states: readonly GasState[], volumes: ArrayLike<number>): GasState {
  const sum = (of: (state: GasState) => number): number =>
    states.reduce((total, state, cell) => total + volumes[cell] * of(state), 0);
  const volume = sum(() => 1);
  const species = new Set<string>();
  for (const { moleFractions } of states) for (const name in moleFractions) species.add(name);
  return {
    temperature: sum(({ temperature }) => temperature) / volume,
    pressure: sum(({ pressure }) => pressure) / volume,
    moleFractions: Object.fromEntries(
      [...species].map((name) => [name, sum((state) => moleFraction(state, name)) / volume]),
    ),
    soot: sum(({ soot }) => soot) / volume,
  };
}

/** The mean state, but with each cell's temperature weighted by what the cell emits. */
export function emittingState(states: readonly GasState[], volumes: ArrayLike<number>): GasState {
  const mean = meanState(states, volumes);
  let emitted = 0;
  let moment = 0;
  states.forEach((state, cell) => {
    const emission = volumes[cell] * planckMeanAbsorption(state) * state.temperature ** 4;
    emitted += emission;
    moment += emission * state.temperature;
  });
  return emitted > 0 ? { ...mean, temperature: moment / emitted } : mean;
}

/**
 * The state whose composition decides the weights. A wall beside clear gas still shines on the gas further in, so it
 * takes the reference's. Where that is clear too, any will do.
 */
export function absorbingState(species: readonly string[], state: GasState, reference = state): GasState {
  for (const name of species) if (moleFraction(state, name) * state.pressure > 0) return state;
  if (reference !== state) return absorbingState(species, reference);
  return { ...state, pressure: state.pressure || ATMOSPHERE, moleFractions: { H2O: 0.2, CO2: 0.1 } };
}
