// The angles out of the plane of a track. Radiation travels in three dimensions, whatever the mesh has.
import { range, sum } from "../../core/arrays.js";
import { gaussLegendre } from "../../core/gauss.js";
import { lazy } from "../../core/lazy.js";

/** Four polar angles that share a track. */
export interface PolarRule {
  /** The share of each ray's length that lies along the track: sin θ in a plane, μ in a slab. They ascend. */
  readonly projections: readonly number[];
  /** Their shares of the solid angle. They sum to 1. */
  readonly weights: readonly number[];
}

/**
 * In a plane the polar angle integrates to the Bickley functions: Σ w exp(−τ/s) stands for Ki₂(τ), and Σ w s exp(−τ/s)
 * for Ki₃(τ). This is our own minimax fit of both, to a relative 3.4e-4 and 1.7e-4 for τ up to 8. It is held to
 * Σ w = 1, Σ w s = π/4 and Σ w s² = 2/3, so that emission, flux and the diffusion limit are exact.
 */
export const PLANE_RULE: PolarRule = {
  projections: [0.12553576430087646, 0.4027343629655741, 0.7330158366067874, 0.9662899170266174],
  weights: [0.026577535040992264, 0.1438045004513094, 0.3322476102207511, 0.49737035428694726],
};

/**
 * 32 directions for a slab, in rules of four, each with its share of the hemisphere. They are Gauss points in √μ,
 * which crowds them toward grazing angles, where the intensity in a thin layer changes fastest.
 */
export const slabRules: () => { rule: PolarRule; share: number }[] = lazy(() => {
  const { nodes, weights } = gaussLegendre(32);
  return range(8).map((group) => {
    const members = range(4).map((lane) => group + 8 * lane);
    const shares = members.map((i) => 2 * nodes[i] * weights[i]);
    const share = sum(shares);
    return {
      rule: { projections: members.map((i) => nodes[i] ** 2), weights: shares.map((own) => own / share) },
      share,
    };
  });
});
