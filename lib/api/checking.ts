// Checks options with Valibot, and turns what it finds into errors that give the place, the value and the rule.
// Each schema's message completes the words "must be …".
import * as v from "valibot";
import { HohlraumError } from "../core/errors.js";
import { suggest } from "../core/words.js";
import type { Point } from "../geometry/vector.js";
import type { Property, Range } from "../physics/settings.js";

export type Schema<Output> = v.GenericSchema<unknown, Output>;

/** `subject` names the value itself, for when it is not an object with options. */
export function checked<Output>(
  schema: Schema<Output>,
  input: unknown,
  place: string,
  subject = "the options",
): Output {
  const result = v.safeParse(schema, input);
  if (result.success) return result.output;

  const unknown = result.issues.find(({ type, expected }) => type === "strict_object" && expected === "never");
  const issue = unknown ?? result.issues[0];
  const path =
    v
      .getDotPath(issue)
      ?.replace(/\.(\d+)/g, "[$1]")
      .replace(/^\d+/, `${subject}[$&]`) ?? subject;
  if (unknown) throw new HohlraumError("unknown-option", `${place}: there is no option "${path}". ${issue.message}`);
  if (issue.type === "strict_object" && issue.path?.at(-1)?.origin === "key") {
    throw new HohlraumError("invalid-option", `${place}: ${path} is missing. Give ${issue.message}.`);
  }
  const code = issue.type === "never" ? "unsupported" : "invalid-option";
  throw new HohlraumError(code, `${place}: ${path} must be ${issue.message}, but got ${show(issue.input)}.`);
}

function show(value: unknown): string {
  if (typeof value === "function") return "a function";
  if (typeof value === "string") return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.slice(0, 4).map(show).join(", ")}${value.length > 4 ? ", …" : ""}]`;
  if (typeof value !== "object" || value === null) return String(value);
  return `{ ${Object.keys(value).slice(0, 4).join(", ")} }`;
}

/** An object with these options and no others. Those given as `undefined` count as left out. */
export function optionsOf<const Entries extends v.ObjectEntries>(
  entries: Entries,
): Schema<v.InferOutput<v.StrictObjectSchema<Entries, undefined>>> {
  const names = Object.keys(entries);
  const shape = `an object such as { ${names.slice(0, 4).join(", ")} }`;
  const object = v.strictObject(entries, ({ expected, input }) =>
    expected === "never" ? suggest(String(input), names) : shape,
  );
  return v.pipe(
    v.custom<object>((input) => typeof input === "object" && input !== null && !Array.isArray(input), shape),
    v.transform((input) => Object.fromEntries(Object.entries(input).filter(([, value]) => value !== undefined))),
    object,
  );
}

export const numberIn = ({ lower, upper, rule }: Range): Schema<number> =>
  v.custom<number>((input) => typeof input === "number" && input >= lower && input <= upper, rule);

export const wholeNumber = (lower: number, upper = Infinity): Schema<number> =>
  v.custom<number>(
    (input) => Number.isInteger(input) && (input as number) >= lower && (input as number) <= upper,
    upper === Infinity ? `a whole number, ${lower} or more` : `a whole number from ${lower} to ${upper}`,
  );

export const oneOf = <const Choice extends string>(choices: readonly Choice[]): Schema<Choice> =>
  v.picklist(choices, choices.map((choice) => `"${choice}"`).join(" or "));

export const flag: Schema<boolean> = v.boolean("true or false");

export const name: Schema<string> = v.custom<string>(
  (input) => typeof input === "string" && input.trim() !== "",
  "a name",
);

const isList = (input: unknown): input is ArrayLike<unknown> =>
  Array.isArray(input) || (ArrayBuffer.isView(input) && "length" in input);

/** A point with any of these numbers of coordinates. It is copied. */
export function pointIn(...dimensions: number[]): Schema<Point> {
  const forms = dimensions.map((dimension) => `[${["x", "y"].slice(0, dimension).join(", ")}]`).join(" or ");
  const isCoordinate = (value: unknown): boolean => typeof value === "number" && Math.abs(value) <= 1e15;
  return v.pipe(
    v.custom<Point>(
      (input) => isList(input) && dimensions.includes(input.length) && Array.from(input).every(isCoordinate),
      `a point ${forms} in metres`,
    ),
    v.transform((point) => Array.from(point)),
  );
}

/** A number, a function of position, or an array under `key`. */
export function property(range: Range, key: "perCell" | "perFace"): Schema<Property> {
  const isInRange = (value: unknown): value is number =>
    typeof value === "number" && value >= range.lower && value <= range.upper;
  return v.pipe(
    v.unknown(),
    v.rawTransform(({ dataset: { value }, addIssue, NEVER }): Property => {
      if (isInRange(value)) return value;
      if (typeof value === "function") return { kind: "function", at: value as (point: Point) => unknown };
      const given =
        typeof value === "object" && value !== null && Object.keys(value).length === 1
          ? (value as Record<string, unknown>)[key]
          : undefined;
      if (!isList(given)) {
        addIssue({
          message: typeof value === "number" ? range.rule : `a number, a function of position, or { ${key}: values }`,
        });
        return NEVER;
      }
      const fault = Array.prototype.findIndex.call(given, (each) => !isInRange(each));
      if (fault >= 0)
        addIssue({ message: `${range.rule} in ${key === "perCell" ? "cell" : "face"} ${fault}`, input: given[fault] });
      return { kind: "values", values: Float64Array.from(given as ArrayLike<number>) };
    }),
  );
}
