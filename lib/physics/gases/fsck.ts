// The full-spectrum correlated-k method of Modest and Zhang, on Pearson's correlation. A weight is the stretching
// function's integral over its interval rather than its value at the node, so that the weights sum to 1.
import { Distribution } from "./distribution.js";
import type { GasConditions, GasModel, GreyGases } from "./model.js";
import { outsidePearson, PEARSON_SPECIES } from "./pearson.js";
import { absorptionAtRanks, gaussRanks, weightsInReference } from "./ranks.js";
import { absorbingState, emittingState } from "./reference.js";

const GREY_GASES = 12;

function prepare(conditions: GasConditions): GreyGases {
  const reference = absorbingState(PEARSON_SPECIES, conditions.reference);
  const { nodes, edges } = gaussRanks(GREY_GASES);
  const referenceEdges = new Float64Array(edges.length);
  new Distribution().moveTo(reference, reference.temperature, reference.temperature).invert(edges, referenceEdges);
  return {
    absorption: absorptionAtRanks(nodes, reference.temperature),
    weights: weightsInReference(referenceEdges, reference),
  };
}

export const fsck: GasModel = {
  name: "fsck",
  species: PEARSON_SPECIES,
  greyGases: GREY_GASES,
  outOfRange: outsidePearson,
  reference: emittingState,
  prepare,
};
