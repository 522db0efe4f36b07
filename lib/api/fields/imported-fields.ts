// What readFields() gives.
import * as v from "valibot";
import { HohlraumError } from "../../core/errors.js";
import { lazy } from "../../core/lazy.js";
import { quoted, suggest } from "../../core/words.js";
import { Displayable } from "../../display/displayable.js";
import { refuseValue } from "../../formats/fields/csv.js";
import type { FieldData, FieldFile } from "../../formats/fields/data.js";
import { RANGES } from "../../physics/settings.js";
import { checked, name as anyName, numberIn, oneOf, optionsOf, show } from "../checking.js";
import { MappedField } from "./mapped-field.js";

export interface FieldMappingOptions {
  /** Turns each of the file's values into the one that is wanted, such as `(celsius) => celsius + 273.15`. */
  readonly convert?: (value: number) => number;
  /** Where the mesh lies outside the data: "refuse", the default, or take the "nearest" value. */
  readonly outside?: "refuse" | "nearest";
  /** Where a slab, or for `z` a plane, cuts through data that have more dimensions, in m. Data of one layer need none. */
  readonly y?: number;
  readonly z?: number;
}

const OPTIONS = optionsOf({
  convert: v.optional(v.function("a function of a value")),
  outside: v.optional(oneOf(["refuse", "nearest"]), "refuse"),
  y: v.optional(numberIn(RANGES.signed)),
  z: v.optional(numberIn(RANGES.signed)),
});

/** The fields in a file. */
export class ImportedFields extends Displayable {
  /** The components of a vector "U" are "U:0", "U:1" and "U:2". */
  readonly names: readonly string[];
  readonly #file: FieldFile;
  readonly #label: string;

  /** @internal */
  constructor(file: FieldFile, label: string) {
    super();
    this.names = Object.freeze([...file.fields.keys()]);
    this.#file = file;
    this.#label = label;
  }

  /** One field, to give as a property of a medium or a wall. It is mapped onto whichever mesh that has. */
  get(name: string, options: FieldMappingOptions = {}): MappedField {
    const read = this.#file.fields.get(checked(anyName, name, "fields.get()", "the first argument"));
    if (!read)
      throw new HohlraumError("unknown-name", `${this.#label} has no field "${name}". ${suggest(name, this.names)}`);
    const { convert, ...mapping } = checked(OPTIONS, options, `fields.get("${name}")`);
    const cell = converted(read("cell"), convert);
    const face = lazy(() => (read("face") === read("cell") ? cell : converted(read("face"), convert)));
    return new MappedField(name, { cell: () => cell, face }, mapping);
  }

  override toString(): string {
    return `${this.#label}: ${this.#file.contents}, with the fields ${quoted(this.names, 30)}`;
  }
}

function converted(data: FieldData, convert: ((value: number) => unknown) | undefined): FieldData {
  const bad = data.values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) refuseValue(data.placeOf(bad), data.badText ?? String(data.values[bad]));
  if (!convert) return data;
  const values = data.values.map((given, site) => {
    const value = convert(given);
    if (typeof value === "number" && Number.isFinite(value)) return value;
    throw new HohlraumError(
      "invalid-option",
      `${data.placeOf(site)}: convert must give a finite number, but gave ${show(value)} for ${given}.`,
    );
  });
  return { ...data, values };
}
