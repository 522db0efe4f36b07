// Grey gases as intervals of a distribution, which is what SLW, FSCK and ADF have in common.
import { gaussLegendre } from "../../core/gauss.js";
import { Distribution, logOdds } from "./distribution.js";
import type { GasState, GreyGases } from "./model.js";
import { sootMeanAbsorption } from "./soot.js";

/** Places in a distribution, as log-odds. */
export interface Ranks {
  /** Where each grey gas takes its absorption. */
  readonly nodes: Float64Array;
  /** Between the grey gases. */
  readonly edges: Float64Array;
}

/** The positive half of a Gauss–Legendre rule. Its nodes crowd towards F = 1, where the absorption rises steeply. */
export function gaussRanks(count: number): Ranks {
  const { nodes, weights } = gaussLegendre(2 * count);
  let edge = 0;
  return {
    nodes: Float64Array.from(nodes.slice(count), (node) => logOdds(2 * node - 1)),
    edges: Float64Array.from(weights.slice(count, -1), (weight) => logOdds((edge += 2 * weight))),
  };
}

/**
 * The absorption at the same `nodes` in every state's distribution, for a black body at `sourceTemperature` (K).
 * If there is a grey gas more than there are nodes, the first is clear.
 */
export function absorptionAtRanks(nodes: Float64Array, sourceTemperature: number): GreyGases["absorption"] {
  const distribution = new Distribution();
  const logarithms = new Float64Array(nodes.length);
  return (state, into) => {
    into.fill(sootMeanAbsorption(state.soot, state.temperature));
    if (distribution.moveTo(state, state.temperature, sourceTemperature).isClear) return;
    distribution.invert(nodes, logarithms);
    const first = into.length - nodes.length;
    for (let node = 0; node < nodes.length; node++) into[first + node] += Math.exp(logarithms[node]);
  };
}

/** The shares of a distribution between `edges`, which are values of ln κ, and beyond the first and the last. */
export function sharesBetween(distribution: Distribution, edges: Float64Array, into: Float64Array): void {
  let below = 0;
  for (let edge = 0; edge < edges.length; edge++) {
    const share = distribution.share(edges[edge]);
    into[edge] = share - below;
    below = share;
  }
  into[edges.length] = 1 - below;
}

/** Weights from `edges` (ln κ) in the reference's spectrum. They depend on the emitter's temperature alone. */
export function weightsInReference(edges: Float64Array, reference: GasState): GreyGases["weights"] {
  const distribution = new Distribution();
  return (_state, temperature, into) =>
    sharesBetween(distribution.moveTo(reference, reference.temperature, temperature), edges, into);
}
