// What a sweep and a comparison do alike with each of their cases: name it in errors, and read numbers from its result.
import * as v from "valibot";
import { HohlraumError } from "../core/errors.js";
import { quoted } from "../core/words.js";
import { show, type Schema } from "./checking.js";
import type { Result } from "./result.js";

type Quantities = (result: Result) => Readonly<Record<string, number>>;

export const QUANTITIES: Schema<Quantities> = v.custom<Quantities>(
  (input) => typeof input === "function",
  "a function of a result",
);

/** The error with `place` before its message. An interrupt is no fault of a case, and stays as it is. */
export function placed(place: string, cause: unknown): HohlraumError {
  if (!(cause instanceof HohlraumError))
    return new HohlraumError("invalid-option", `${place}: ${String(cause)}`, { cause });
  return cause.code === "interrupted" ? cause : new HohlraumError(cause.code, `${place}: ${cause.message}`, { cause });
}

export async function namingCase<Value>(place: string, act: () => Value | Promise<Value>): Promise<Value> {
  try {
    return await act();
  } catch (error) {
    throw placed(place, error);
  }
}

export function refuse(fault: string): never {
  throw new HohlraumError("invalid-option", fault);
}

/** The user's quantities, and any standard errors of them, for a table that has some `columns` already. */
export function measure(result: Result, quantities: Quantities, columns: readonly string[]): Record<string, number> {
  const found: unknown = quantities(result);
  if (
    found instanceof Promise ||
    Array.isArray(found) ||
    !v.is(v.record(v.string(), v.union([v.number(), v.nan()])), found)
  ) {
    refuse(`quantities must return numbers by name, such as { heatRate: 1200 }, but got ${show(found)}.`);
  }
  const errors = Object.keys(found).flatMap((name): [string, number][] => {
    const error = Number.isNaN(found[name]) ? undefined : result.standardErrorOf((each) => quantities(each)[name]);
    return error === undefined ? [] : [[`${name}Error`, error]];
  });
  const taken = Object.keys(found).filter((name) => columns.includes(name));
  if (taken.length > 0) refuse(`the table has a column ${quoted(taken)} already. Give the quantity another name.`);
  return { ...found, ...Object.fromEntries(errors) };
}

export const warningCodes = ({ warnings }: Result): string => [...new Set(warnings.map(({ code }) => code))].join(" ");
