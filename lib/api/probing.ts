// What probes in space and on walls have in common: their options and their tables.
import * as v from "valibot";
import { LIMITS } from "../core/limits.js";
import { tableOfRows, type Table } from "../display/table.js";
import type { Point } from "../geometry/vector.js";
import { wholeNumber, type Schema } from "./checking.js";

export const samples: v.OptionalSchema<Schema<number>, 101> = v.optional(wholeNumber(2, LIMITS.profileSamples), 101);

export const MEDIUM_QUANTITIES = ["temperature", "incidentRadiation", "radiativeLoss"] as const;
export const WALL_QUANTITIES = ["temperature", "incidentFlux", "radiativeFlux", "heatFlux"] as const;

/** A row for each point, with its distance along a profile if it has one. */
export function probeTable<Quantity extends string>(
  rows: readonly { distance?: number; point: Point; values: Record<Quantity, number> | undefined }[],
  dimension: number,
  quantities: readonly Quantity[],
): Table {
  const flat = rows.map(({ distance = NaN, point: [x, y], values }): Record<string, number> => {
    return {
      distance,
      x,
      y,
      ...Object.fromEntries(quantities.map((quantity) => [quantity, values?.[quantity] ?? NaN])),
    };
  });
  const along = rows.some(({ distance }) => distance !== undefined) ? ["distance"] : [];
  return tableOfRows(flat, [...along, ...["x", "y"].slice(0, dimension), ...quantities]);
}
