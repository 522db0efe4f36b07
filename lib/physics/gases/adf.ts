// The absorption distribution function method, on Pearson's correlation. The cross-section is cut into equal logarithmic
// intervals in the reference state, and each is carried to the local state by its place in the distribution.
import { Distribution, logOdds } from "./distribution.js";
import { heldWithin, type Limits } from "./fits.js";
import type { GasModel, GasState, GreyGases } from "./model.js";
import { CROSS_SECTIONS, outsidePearson, PEARSON_SPECIES } from "./pearson.js";
import { absorptionAtRanks, weightsInReference } from "./ranks.js";
import { absorbingState, emittingState } from "./reference.js";

/** Rounding leaves no rank to a share beyond these. */
const SHARES: Limits = [1e-14, 1 - 1e-14];

/** The cross-sections are in m² for each mole that absorbs. Below them the gas is clear, and the last interval is open. */
function prepare(greyGases: number, [least, greatest]: Limits, reference: GasState): GreyGases {
  const distribution = new Distribution().moveTo(reference, reference.temperature, reference.temperature);
  const first = distribution.logAmount + Math.log(least);
  const width = Math.log(greatest / least) / (greyGases - 1);
  const edges = Float64Array.from({ length: greyGases - 1 }, (_, edge) => first + edge * width);
  const nodes = edges.map((edge) => logOdds(heldWithin(distribution.share(edge + width / 2), SHARES)));
  return { absorption: absorptionAtRanks(nodes, reference.temperature), weights: weightsInReference(edges, reference) };
}

const adf = (greyGases: number, crossSections: Limits): GasModel => ({
  name: "adf",
  species: PEARSON_SPECIES,
  greyGases,
  outOfRange: outsidePearson,
  reference: emittingState,
  prepare: ({ reference }) => prepare(greyGases, crossSections, absorbingState(PEARSON_SPECIES, reference)),
});

/** With so few intervals, none is spent on the ends of the correlation's range. */
export const adf8: GasModel = adf(8, [1e-3, 1e2]);
export const adf50: GasModel = adf(50, CROSS_SECTIONS);
