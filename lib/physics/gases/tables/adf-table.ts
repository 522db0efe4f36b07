// The gas model of one of code_saturne's ADF tables.
import { outside, pressureOutside, temperatureOutside } from "../fits.js";
import { BAR, moleFraction } from "../mixture.js";
import type { GasConditions, GasModel, GasState, GreyGases } from "../model.js";
import { absorbingState } from "../reference.js";
import { sootMeanAbsorption } from "../soot.js";
import { type Grid, limitsOf, rowAt } from "./grid.js";

const SPECIES = ["H2O", "CO2"];

/** The grids' axes are the temperature in K and the composition. Their rows have a number for each grey gas. */
export interface AdfTable {
  readonly weights: Grid;
  /** In 1/cm for each bar of CO2. Without `steam` it is that of the whole mixture. */
  readonly carbonDioxide: Grid;
  /** In 1/cm for each bar of H2O. With it the composition is the mole fraction of H2O, and otherwise H2O over CO2. */
  readonly steam?: Grid;
}

function compositionOf(table: AdfTable, state: GasState): number {
  const steam = moleFraction(state, "H2O");
  return table.steam || steam === 0 ? steam : steam / moleFraction(state, "CO2");
}

/** The mole fraction of CO2. Beyond the table's wettest mixture it is made up, so that the steam still absorbs. */
function carbonDioxideOf(table: AdfTable, state: GasState): number {
  const least = table.steam ? 0 : moleFraction(state, "H2O") / limitsOf(table.weights.axes[1])[1];
  return Math.max(least, moleFraction(state, "CO2"));
}

function prepare(table: AdfTable, { reference }: GasConditions): GreyGases {
  const row = new Float64Array(table.weights.rows[0].length);
  const add = (grid: Grid, fraction: number, state: GasState, into: Float64Array): void => {
    rowAt(grid, [state.temperature, compositionOf(table, state)], row);
    for (let gas = 0; gas < row.length; gas++) into[gas] += (100 * row[gas] * fraction * state.pressure) / BAR;
  };
  return {
    absorption(state, into) {
      into.fill(sootMeanAbsorption(state.soot, state.temperature));
      add(table.carbonDioxide, carbonDioxideOf(table, state), state, into);
      if (table.steam) add(table.steam, moleFraction(state, "H2O"), state, into);
    },
    weights(state, temperature, into) {
      rowAt(table.weights, [temperature, compositionOf(table, absorbingState(SPECIES, state, reference))], into);
    },
  };
}

/** Less steam than the table's driest mixture changes little, so only more is reported. */
function compositionOutside(table: AdfTable, state: GasState): string | undefined {
  const quantity = table.steam ? "mole fraction of H2O" : "ratio of H2O to CO2";
  return outside(quantity, compositionOf(table, state), [0, limitsOf(table.weights.axes[1])[1]]);
}

export function adfTableModel(table: AdfTable): GasModel {
  const greyGases = table.weights.rows[0].length;
  return {
    name: `ADF-${greyGases} table`,
    species: SPECIES,
    greyGases,
    outOfRange: (state) =>
      temperatureOutside(state, limitsOf(table.weights.axes[0])) ??
      pressureOutside(state) ??
      compositionOutside(table, state),
    prepare: (conditions) => prepare(table, conditions),
  };
}
