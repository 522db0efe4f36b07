// The rank-correlated spectral-line weighted sum of Solovjov and others (2017). Of the reference it needs only a temperature.
import { Distribution } from "./distribution.js";
import type { GasConditions, GasModel, GreyGases } from "./model.js";
import { outsidePearson, PEARSON_SPECIES } from "./pearson.js";
import { absorptionAtRanks, gaussRanks, sharesBetween } from "./ranks.js";
import { absorbingState } from "./reference.js";

const GREY_GASES = 24;

function prepare({ reference }: GasConditions): GreyGases {
  const { nodes, edges } = gaussRanks(GREY_GASES);
  const distribution = new Distribution();
  const localEdges = new Float64Array(edges.length);
  return {
    absorption: absorptionAtRanks(nodes, reference.temperature),
    weights(state, temperature, into) {
      // The gas is taken at the emitter's temperature, so a wall has the weights of gas that is as hot.
      const mixture = absorbingState(PEARSON_SPECIES, state, reference);
      distribution.moveTo(mixture, temperature, reference.temperature).invert(edges, localEdges);
      sharesBetween(distribution.moveTo(mixture, temperature, temperature), localEdges, into);
    },
  };
}

export const slw: GasModel = {
  name: "slw",
  species: PEARSON_SPECIES,
  greyGases: GREY_GASES,
  outOfRange: outsidePearson,
  prepare,
};
