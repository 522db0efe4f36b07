import { HohlraumError } from "../core/errors.js";

/** The gate before code that has no three-dimensional form yet. */
export function planar<Own extends { readonly dimension: number }>(own: Own): Exclude<Own, { dimension: 3 }> {
  if (own.dimension === 3) throw new HohlraumError("unsupported", "This is not available in three dimensions.");
  return own as Exclude<Own, { dimension: 3 }>;
}
