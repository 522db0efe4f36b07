// The heat balance of a piece of wall that has one temperature. Every thermal condition is a case of it.
import { clamp } from "../core/arrays.js";
import { blackBodyTemperature, emissivePower } from "./black-body.js";

/**
 * emittingArea × n²σT⁴ − absorbingArea × irradiation + conductance × T = supply
 *
 * The terms may be rates for a piece of wall, or fluxes at a point.
 */
export interface SurfaceBalance {
  /** Emissivity times area, over the sides that radiate: m². */
  readonly emittingArea: number;
  /** Absorptivity times area, over the same sides: m². */
  readonly absorbingArea: number;
  /** To fluids by convection and to the exterior by conduction: W/K. */
  readonly conductance: number;
  /** The heat supplied, plus each conductance times the temperature at its far end: W. */
  readonly supply: number;
  /** Limits on the temperature, in K. Without a lower limit it is −Infinity. */
  readonly lowest: number;
  readonly highest: number;
}

export interface SurfaceState {
  /** K */
  readonly temperature: number;
  /** n²σT⁴ in W/m². While iterating it may be negative, which keeps a linear problem linear. */
  readonly emissivePower: number;
  /** The share of a little more absorbed heat that is emitted again, from 0 to 1. */
  readonly sensitivity: number;
  /** Whether a limit holds the temperature. */
  readonly isLimited: boolean;
  /** By how much, in W, more is drawn than could be given even at 0 K. */
  readonly shortfall: number;
}

/** εE − αH in W/m², in a form that keeps the digits of a small difference where α = ε. */
export function netFlux(emissivity: number, absorptivity: number, power: number, irradiation: number): number {
  return emissivity * (power - irradiation) + (emissivity - absorptivity) * irradiation;
}

/** Solves the balance, given the irradiation (W/m²) as a mean over the absorbing area. */
export function balanceSurface(balance: SurfaceBalance, irradiation: number, refractiveIndex: number): SurfaceState {
  const free = freeState(balance, irradiation, refractiveIndex);
  const wanted = free.shortfall > 0 ? -Infinity : free.temperature;
  const temperature = clamp(wanted, balance.lowest, balance.highest);
  if (temperature === wanted) return free;
  const power = emissivePower(temperature, refractiveIndex);
  return { temperature, emissivePower: power, sensitivity: 0, isLimited: true, shortfall: 0 };
}

function freeState(balance: SurfaceBalance, irradiation: number, refractiveIndex: number): SurfaceState {
  const { emittingArea, absorbingArea, conductance, supply } = balance;
  const available = supply + absorbingArea * irradiation;
  const shortfall = Math.max(0, -available);
  if (conductance === 0) {
    // An insulated pure reflector is given the temperature that it tends to as its emissivity vanishes.
    const power = emittingArea > 0 ? available / emittingArea : irradiation;
    const temperature = blackBodyTemperature(power, refractiveIndex);
    return { temperature, emissivePower: power, sensitivity: 1, isLimited: false, shortfall };
  }
  const radiance = emittingArea * emissivePower(1, refractiveIndex);
  const temperature = available > 0 ? quarticRoot(radiance, conductance, available) : 0;
  const radiativeConductance = 4 * radiance * temperature ** 3;
  return {
    temperature,
    emissivePower: emissivePower(temperature, refractiveIndex),
    sensitivity: radiativeConductance / (radiativeConductance + conductance),
    isLimited: false,
    shortfall,
  };
}

/** The positive root of a T⁴ + b T = c. The left side is convex, so Newton's method falls to it from above. */
function quarticRoot(a: number, b: number, c: number): number {
  let root = Math.min(c / b, Math.sqrt(Math.sqrt(c / a)));
  for (;;) {
    const cube = root * root * root;
    const next = (3 * a * cube * root + c) / (4 * a * cube + b);
    if (!(next < root)) return root;
    root = next;
  }
}
