// What a quantity's values on ever finer meshes say of its limit: Richardson extrapolation and Roache's grid convergence
// index, by the procedure of Celik et al., J. Fluids Eng. 130 (2008). Both assume that value = limit + C × spacing^order.
import { clamp } from "../core/arrays.js";
import { formatNumber } from "../core/words.js";

export interface MeshSample {
  /** The size of a typical cell, in any unit. */
  readonly spacing: number;
  readonly value: number;
  /** How far the value may be off for reasons other than the mesh. */
  readonly noise: number;
}

export interface Extrapolation {
  /** Undefined where the values show none. */
  readonly order: number | undefined;
  /** The finest value itself, if nothing is extrapolated. */
  readonly limit: number;
  /** What the mesh may add to the error of the finest value. */
  readonly error: number;
  /** Whether the values have stopped changing, to within their other errors. Then there is nothing to extrapolate. */
  readonly isSettled?: boolean;
  /** Why values that still change cannot be extrapolated, as a sentence without its full stop. */
  readonly fault?: string | undefined;
}

/** Roache's factors of safety: for an order that was observed, and for one that is assumed. */
const SAFETY = 1.25;
const BLIND_SAFETY = 3;

/** Flat faces and cells are of second order. More is seen at times, but an error estimate does not count on it. */
const FORMAL_ORDER = 2;

/** Corners and boundary layers can halve the order, and a linear source can double it. */
const LOWEST_ORDER = 0.5;
const HIGHEST_ORDER = 4.5;

/** How far the orders from two sets of three meshes may differ. */
const ORDER_DRIFT = 1;

/**
 * Takes three or more samples, from the coarsest to the finest. `bias` is an error that they share. It hides no order,
 * but an irregular change that is smaller than it is no cause for alarm.
 */
export function extrapolate(samples: readonly MeshSample[], bias = 0): Extrapolation {
  const [coarse, middle, fine] = samples.slice(-3);
  const change = Math.abs(fine.value - middle.value);
  const noise = Math.hypot(middle.noise, fine.noise);
  const assuming = (assumed: number): number =>
    Math.max(errorAt(fine, [coarse, middle], assumed), errorAt(fine, [middle, fine], assumed));
  if (change <= noise) return { order: undefined, limit: fine.value, error: SAFETY * assuming(1), isSettled: true };

  const order = observedOrder([coarse, middle, fine]);
  const earlier = samples.length > 3 ? observedOrder(samples.slice(-4, -1)) : order;
  const fault = faultOf(order, earlier);
  if (fault !== undefined || order === undefined) {
    const guess = assuming(clamp(order ?? 1, LOWEST_ORDER / 2, 1));
    const cautious = { limit: fine.value, error: BLIND_SAFETY * guess };
    return guess <= noise + bias ? { ...cautious, order: undefined, isSettled: true } : { ...cautious, order, fault };
  }
  const trusted = Math.min(order, earlier ?? order, FORMAL_ORDER);
  return {
    order,
    limit: fine.value + Math.sign(fine.value - middle.value) * errorAt(fine, [middle, fine], order),
    error: SAFETY * errorAt(fine, [middle, fine], trusted) * (1 + noise / change),
  };
}

/** The error of one sample that the change between two others implies, at a given order. */
function errorAt({ spacing }: MeshSample, [from, to]: readonly MeshSample[], order: number): number {
  return Math.abs(to.value - from.value) / ((from.spacing / spacing) ** order - (to.spacing / spacing) ** order);
}

/** The order at which three values lie on one curve, unless they turn back. With unequal ratios it has no closed form. */
function observedOrder([coarse, middle, fine]: readonly MeshSample[]): number | undefined {
  const shrinkage = (middle.value - coarse.value) / (fine.value - middle.value);
  if (!(shrinkage > 0)) return undefined;
  const [outer, inner] = [coarse.spacing / middle.spacing, fine.spacing / middle.spacing];
  // The bracket is lopsided so that bisection never lands on 0, where the quotient is 0 / 0.
  let [low, high] = [-20, 30];
  while (high - low > 1e-12) {
    const order = (low + high) / 2;
    if ((outer ** order - 1) / (1 - inner ** order) < shrinkage) low = order;
    else high = order;
  }
  return (low + high) / 2;
}

function faultOf(order: number | undefined, earlier: number | undefined): string | undefined {
  if (order === undefined) return "The values go up and down as the mesh is refined";
  const shown = formatNumber(order, 2);
  if (order <= 1e-9) return "The changes do not shrink as the mesh is refined, so the quantity may have no limit";
  if (order < LOWEST_ORDER || order > HIGHEST_ORDER) return `The observed order of ${shown} is not plausible`;
  if (earlier === undefined) return "The values go up and down on the coarser meshes";
  if (earlier < LOWEST_ORDER || Math.abs(order - earlier) > ORDER_DRIFT) {
    return `The order has not settled: it is ${formatNumber(earlier, 2)} on the coarser meshes and ${shown} on the finer`;
  }
  return undefined;
}
