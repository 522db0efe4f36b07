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

/** A rule that stands for a share of the solid angle. */
export interface PolarGroup {
  readonly rule: PolarRule;
  readonly share: number;
}

/** 32 directions for a slab. */
export const slabRules: () => PolarGroup[] = lazy(() => slabDirections(32, 2));

/** 64 directions, which reach far closer to grazing. A thin layer sends most of its own incident radiation that way. */
export const grazingSlabRules: () => PolarGroup[] = lazy(() => slabDirections(64, 4));

/**
 * The angles for a matrix of exchange. Between two thin cells that goes by Ki₁ or E₁, which depend on grazing angles far
 * more than any flux does: {@link PLANE_RULE} would miss Ki₁ by 2 %.
 */
export const matrixRules = (dimension: 1 | 2): PolarGroup[] =>
  dimension === 1 ? grazingSlabRules() : planeDirections(8);

/** Gauss points in a root of μ, which crowds them toward grazing angles, where the intensity in a thin layer changes fastest. */
function slabDirections(count: number, root: number): PolarGroup[] {
  const { nodes, weights } = gaussLegendre(count);
  return inFours(
    nodes.map((node) => node ** root),
    nodes.map((node, i) => root * node ** (root - 1) * weights[i]),
  );
}

/** Gauss points in θ from 0 to π, whose two halves are alike. Eight give Ki₁, Ki₂ and Ki₃ to 2e-3, 3e-5 and 2e-6. */
function planeDirections(count: number): PolarGroup[] {
  const { nodes, weights } = gaussLegendre(2 * count);
  const sines = nodes.slice(0, count).map((node) => Math.sin(Math.PI * node));
  return inFours(
    sines,
    sines.map((sine, i) => Math.PI * sine * weights[i]),
  );
}

function inFours(projections: readonly number[], weights: readonly number[]): PolarGroup[] {
  const groups = projections.length / 4;
  return range(groups).map((group) => {
    const members = range(4).map((lane) => group + groups * lane);
    const share = sum(members.map((i) => weights[i]));
    return {
      rule: { projections: members.map((i) => projections[i]), weights: members.map((i) => weights[i] / share) },
      share,
    };
  });
}
