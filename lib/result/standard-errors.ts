// A standard error is the root mean square of a quantity's departure over the variants of a solution.
import { sum } from "../core/arrays.js";
import { lazy } from "../core/lazy.js";

/** The standard errors of some of a value's numbers. */
export type StandardErrors<Key extends string, Value = number> = Readonly<Record<Key, Value>>;

export function scatterOf(value: number, variants: readonly number[]): number {
  return Math.sqrt(sum(variants.map((variant) => (variant - value) ** 2)) / variants.length);
}

/** Undefined where there are no variants. Each error is found when it is read. */
export function errorsOf<Key extends string, Value extends number | Float64Array>(
  keys: readonly Key[],
  found: Readonly<Record<Key, Value>>,
  variants: readonly Readonly<Record<Key, Value>>[],
): StandardErrors<Key, Value> | undefined {
  if (variants.length === 0) return undefined;
  const errorOf = (key: Key): number | Float64Array => {
    const [value, others] = [found[key], variants.map((variant) => variant[key])];
    if (typeof value === "number") return scatterOf(value, others as number[]);
    return value.map((own, i) =>
      scatterOf(
        own,
        (others as Float64Array[]).map((other) => other[i]),
      ),
    );
  };
  const getters = keys.map((key) => [key, { enumerable: true, get: lazy(() => errorOf(key)) }] as const);
  return Object.defineProperties({}, Object.fromEntries(getters)) as StandardErrors<Key, Value>;
}

/** A probe, with its `standardError` if there are variants. */
export function withErrors<Key extends string, Found extends Readonly<Record<Key, number>>>(
  keys: readonly Key[],
  found: Found,
  variants: readonly Found[],
): Found {
  const errors = errorsOf<Key, number>(keys, found, variants);
  return errors ? { ...found, standardError: { ...errors } } : found;
}

/** Columns for a table, such as `temperatureError`. */
export function errorColumns<Value>(errors: StandardErrors<string, Value> | undefined): Record<string, Value> {
  return Object.fromEntries(Object.entries(errors ?? {}).map(([key, error]) => [`${key}Error`, error]));
}
