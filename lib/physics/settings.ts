// What walls and media are made of, after the user's options have been checked and merged.
import type { Side } from "../geometry/geometry.js";
import type { Point } from "../geometry/vector.js";

/** The values that a quantity may take, and how to say so. */
export interface Range {
  readonly lower: number;
  readonly upper: number;
  /** Completes "must be …". */
  readonly rule: string;
}

/** A quantity that may vary in space. */
export type Property =
  | number
  | { readonly kind: "function"; readonly at: (point: Point) => unknown }
  /** Data that have a resolution of their own, and are read at the centre of each element. A solid cell also gives the mean of its corners. */
  | { readonly kind: "data"; readonly at: (centre: Point, cornerMean?: Point) => number }
  | { readonly kind: "values"; readonly values: Float64Array };

/** A million kelvin is beyond any furnace, and keeps T⁴ and its square far from overflow. */
export const RANGES = {
  temperature: { lower: 0, upper: 1e6, rule: "in kelvin, from 0 to 1e6" },
  share: { lower: 0, upper: 1, rule: "between 0 and 1" },
  asymmetry: { lower: -0.999, upper: 0.999, rule: "a mean cosine, from -0.999 to 0.999" },
  coefficient: { lower: 0, upper: 1e12, rule: "zero or positive, up to 1e12" },
  positive: { lower: 1e-12, upper: 1e12, rule: "positive, from 1e-12 to 1e12" },
  emissivePower: { lower: 0, upper: 1e24, rule: "in W/m², zero or positive, up to 1e24" },
  refractiveIndex: { lower: 1e-3, upper: 1e3, rule: "a positive number, from 0.001 to 1000" },
  signed: { lower: -1e30, upper: 1e30, rule: "a finite number" },
} as const satisfies Record<string, Range>;

export type ThermalCondition =
  | { readonly kind: "symmetry" }
  | { readonly kind: "temperature"; readonly temperature: Property }
  | { readonly kind: "heatFlux"; readonly heatFlux: Property }
  | { readonly kind: "heatRate"; readonly heatRate: number }
  | {
      readonly kind: "exterior";
      readonly temperature: Property;
      readonly conductivity: Property;
      readonly thickness: Property;
    };

/** What may differ between the two sides of a wall. */
export interface Finish {
  readonly emissivity?: Property;
  /** Without it, the emissivity. */
  readonly absorptivity?: Property;
  readonly specularity?: Property;
  readonly convection?: { readonly coefficient: Property; readonly temperature: Property };
}

export interface WallSettings extends Readonly<Record<Side, Finish>> {
  readonly condition?: ThermalCondition;
  readonly isOpening?: boolean;
  readonly minTemperature?: number;
  readonly maxTemperature?: number;
  /** Whether the back was given anything of its own. */
  readonly namesBack?: boolean;
}

/** With no temperature and no emission, the medium's own balance decides it. */
export interface MediumSettings {
  readonly absorption?: Property;
  readonly scattering?: Property;
  readonly asymmetry?: Property;
  readonly temperature?: Property;
  /** W/m², in place of n²σT⁴. */
  readonly emission?: Property;
  readonly heatSource?: Property;
}

/** All that a problem needs beside its mesh, in the order of the geometry's walls and regions. */
export interface Settings {
  readonly walls: readonly WallSettings[];
  readonly media: readonly MediumSettings[];
  readonly refractiveIndex: number;
  /** K. Only an open scene uses it. */
  readonly surroundingsTemperature: number;
}
