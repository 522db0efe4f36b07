// The gas model of code_saturne's FSCK table, with its seven Gauss points.
import { gaussLegendre } from "../../../core/gauss.js";
import { outside, pressureOutside, temperatureOutside } from "../fits.js";
import { ATMOSPHERE, moleFraction } from "../mixture.js";
import type { GasModel, GasState, GreyGases } from "../model.js";
import { absorbingState, emittingState } from "../reference.js";
import { sootMeanAbsorption } from "../soot.js";
import { type Grid, limitsOf, positionIn, rowAt, valueAt } from "./grid.js";

const SPECIES = ["H2O", "CO2"];
const GREY_GASES = 7;

/**
 * The axes are the mole fractions of CO2 and of H2O, and the temperatures in K of the gas and of the black body.
 * A row is the absorption in 1/cm at 1 atm, at each of the `shares`.
 */
export interface FsckTable extends Grid {
  /** The cumulative shares g of the black body's power. */
  readonly shares: readonly number[];
}

const pointOf = (state: GasState, sourceTemperature: number): number[] => [
  moleFraction(state, "CO2"),
  moleFraction(state, "H2O"),
  state.temperature,
  sourceTemperature,
];

/** The table at the Gauss points alone, for a black body at `sourceTemperature`, which is no longer an axis. */
function atGaussPoints({ axes, rows, shares }: FsckTable, sourceTemperature: number): Grid {
  const positions = gaussLegendre(GREY_GASES).nodes.map((node) => positionIn(shares, node));
  const sources = axes[3];
  const row = new Float64Array(shares.length);
  return {
    axes: axes.slice(0, 3),
    rows: Array.from({ length: rows.length / sources.length }, (_, gas) => {
      const ofGas = { axes: [sources], rows: rows.slice(gas * sources.length, (gas + 1) * sources.length) };
      rowAt(ofGas, [sourceTemperature], row);
      return positions.map((position) => valueAt(row, position));
    }),
  };
}

function absorptionIn(table: FsckTable, reference: GasState): GreyGases["absorption"] {
  const grid = atGaussPoints(table, reference.temperature);
  const leanest = table.axes[0][0] + table.axes[1][0];
  return (state, into) => {
    const point = pointOf(state, reference.temperature);
    // Below the leanest mixture the absorption falls in proportion, so that clear gas is clear.
    const dilution = point[0] + point[1] < leanest ? (point[0] + point[1]) / leanest : 1;
    const scale = (100 * dilution * state.pressure) / ATMOSPHERE;
    const soot = sootMeanAbsorption(state.soot, state.temperature);
    rowAt(grid, point, into);
    for (let gas = 0; gas < GREY_GASES; gas++) into[gas] = scale * into[gas] + soot;
  };
}

/** The weights with a black body at `temperature`: the stretch dg′/dg at each Gauss point, times its own weight. */
function stretchedWeights(table: FsckTable, reference: GasState, temperature: number): number[] {
  const { shares } = table;
  const rowFor = (source: number): Float64Array =>
    rowAt(table, pointOf(reference, source), new Float64Array(shares.length));
  const row = rowFor(temperature);
  const moved = rowFor(reference.temperature).map((absorption) => valueAt(shares, positionIn(row, absorption)));
  const stretches = shares.map((_, node) => {
    const before = Math.max(0, node - 1);
    const after = Math.min(shares.length - 1, node + 1);
    return (moved[after] - moved[before]) / (shares[after] - shares[before]);
  });
  const { nodes, weights } = gaussLegendre(GREY_GASES);
  return summingToOne(weights.map((weight, gas) => weight * valueAt(stretches, positionIn(shares, nodes[gas]))));
}

/**
 * Seven points miss the stretch's integral by some percent. Scaling would pass that error on to the emission, so the
 * clearest gases make up the difference.
 */
function summingToOne(weights: number[]): number[] {
  let rest = 1;
  for (let gas = weights.length - 1; gas > 0; gas--) rest -= weights[gas] = Math.min(rest, weights[gas]);
  weights[0] = rest;
  return weights;
}

/** Linear between the table's temperatures and the reference's, since the table's rounding makes the stretch rough. */
function weightsIn(table: FsckTable, reference: GasState): GreyGases["weights"] {
  const temperatures = [...new Set([...table.axes[3], reference.temperature])].sort((a, b) => a - b);
  const rows = temperatures.map((temperature) => stretchedWeights(table, reference, temperature));
  const grid = { axes: [temperatures], rows };
  return (_state, temperature, into) => void rowAt(grid, [temperature], into);
}

export function fsckTableModel(table: FsckTable): GasModel {
  const [carbonDioxide, steam, temperatures] = table.axes.map(limitsOf);
  return {
    name: "FSCK table",
    species: SPECIES,
    greyGases: GREY_GASES,
    outOfRange: (state) =>
      temperatureOutside(state, temperatures) ??
      pressureOutside(state) ??
      outside("mole fraction of H2O", moleFraction(state, "H2O"), [0, steam[1]]) ??
      outside("mole fraction of CO2", moleFraction(state, "CO2"), [0, carbonDioxide[1]]),
    reference: emittingState,
    prepare(conditions) {
      const reference = absorbingState(SPECIES, conditions.reference);
      return { absorption: absorptionIn(table, reference), weights: weightsIn(table, reference) };
    },
  };
}
