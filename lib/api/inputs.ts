// Inputs give a plain value. In a reactive page their cell runs again when the reader moves them.
import * as v from "valibot";
import { clamp } from "../core/arrays.js";
import { HohlraumError } from "../core/errors.js";
import { checkLimit, LIMITS } from "../core/limits.js";
import { quoted } from "../core/words.js";
import { stillControl, type Control, type Slider } from "../display/controls.js";
import { currentHost } from "../display/host.js";
import { checked, flag, numberIn, oneOf, optionsOf, show } from "./checking.js";

export interface SliderOptions {
  /** Where it starts. Defaults to the middle. */
  readonly value?: number;
  /** The distance between its stops, which are counted from its lower end. Defaults to some hundreds of round values. */
  readonly step?: number;
  readonly label?: string;
  /** "log" gives each decade the same room. Defaults to "linear". */
  readonly scale?: "linear" | "log";
}

export interface SelectOptions<Value> {
  /** The choice that it starts with. Defaults to the first. */
  readonly value?: Value;
  readonly label?: string;
}

export interface ToggleOptions {
  /** Whether it starts switched on. Defaults to false. */
  readonly value?: boolean;
  readonly label?: string;
}

/** A number from a range, such as `slider([0.1, 1], { value: 0.8, step: 0.1, label: "Emissivity" })`. */
export function slider(range: readonly [number, number] | readonly number[], options: SliderOptions = {}): number {
  return present(sliderOf(range, options, placeOf("slider", options)));
}

/** One of a list of texts or numbers. A `Map` gives names to choices of any kind. */
export function select<const Value>(
  choices: readonly Value[] | ReadonlyMap<string, Value>,
  options: SelectOptions<Value> = {},
): Value {
  const place = placeOf("select", options);
  const { label, value } = checked(SELECT, options, place);
  const named = namedChoices(choices, place);
  const names = [...named.keys()];
  const setting = value === undefined ? names[0] : names.find((name) => named.get(name) === value);
  if (setting === undefined)
    refuse(place, `value is ${show(value)}, which is no choice. Give one of ${quoted(names)}.`);
  return named.get(present({ kind: "select", label, setting, choices: names })) as Value;
}

/** A switch, which is on or off. */
export function toggle(options: ToggleOptions = {}): boolean {
  const { label, value } = checked(TOGGLE, options, placeOf("toggle", options));
  return present({ kind: "toggle", label, setting: value });
}

const LABEL = { label: v.optional(v.string("text"), "") };
const SELECT = optionsOf({ value: v.optional(v.unknown()), ...LABEL });
const TOGGLE = optionsOf({ value: v.optional(flag, false), ...LABEL });

const RANGE = v.custom<[number, number]>(
  (input) => Array.isArray(input) && input.length === 2 && input.every(Number.isFinite) && input[0] < input[1],
  "two numbers, the lower one first, such as [0, 1]",
);

/** @internal */
export function sliderOf(given: unknown, options: unknown, place: string): Slider {
  const [lower, upper] = checked(RANGE, given, place, "the range");
  const schema = optionsOf({
    value: v.optional(numberIn({ lower, upper, rule: `within the range, from ${lower} to ${upper}` })),
    step: v.optional(
      numberIn({
        lower: Number.MIN_VALUE,
        upper: (upper - lower) * (1 + 1e-9),
        rule: "positive, and within the range",
      }),
    ),
    scale: v.optional(oneOf(["linear", "log"]), "linear"),
    ...LABEL,
  });
  const { value, step, scale, label } = checked(schema, options, place);
  if (scale === "log" && lower <= 0) refuse(place, `a log scale cannot start at ${lower}. Start it above 0.`);
  const middle = scale === "log" ? Math.sqrt(lower * upper) : (lower + upper) / 2;
  const stop = step ? lower + step * Math.round((middle - lower) / step) : middle;
  const setting = value ?? clamp(Number(stop.toPrecision(12)), lower, upper);
  return { kind: "slider", label, setting, range: [lower, upper], step, scale };
}

/** Shows a control, and gives where it stands. */
function present<Own extends Control>(control: Own): Own["setting"] {
  const host = currentHost();
  if (host?.reactive) return host.reactive.control(control);
  host?.show(stillControl(control));
  return control.setting;
}

function namedChoices(choices: unknown, place: string): Map<string, unknown> {
  const name = v.union([v.string(), v.number(), v.boolean()]);
  const isValid = (input: unknown): boolean =>
    v.is(v.pipe(v.array(name), v.nonEmpty()), input instanceof Map ? [...input.keys()] : input);
  const rule = "a list of one or more texts or numbers, or a Map from names to values";
  const given = checked(v.custom<unknown[] | Map<unknown, unknown>>(isValid, rule), choices, place, "the choices");
  const entries = Array.isArray(given) ? given.map((choice) => [choice, choice]) : [...given];
  checkLimit(entries.length, LIMITS.choices, "choice", "Use a slider.");
  const named = new Map<string, unknown>();
  for (const [key, value] of entries) {
    if (named.has(String(key))) refuse(place, `"${String(key)}" is listed twice. List each choice once.`);
    named.set(String(key), value);
  }
  return named;
}

function placeOf(kind: string, options: unknown): string {
  return v.is(v.object({ label: v.string() }), options) ? `The ${kind} "${options.label}"` : `${kind}()`;
}

function refuse(place: string, fault: string): never {
  throw new HohlraumError("invalid-option", `${place}: ${fault}`);
}
