// One field from a file, as a property that can be read at any point.
import { clamp, extent, range } from "../../core/arrays.js";
import { show } from "../../core/checking.js";
import { HohlraumError } from "../../core/errors.js";
import { lazy } from "../../core/lazy.js";
import { formatNumber, formatPoint } from "../../core/words.js";
import { Displayable } from "../../display/displayable.js";
import type { FieldData } from "../../formats/fields/data.js";
import type { Point } from "../../geometry/vector.js";
import type { Property, Range } from "../../physics/settings.js";

type Target = "cell" | "face";
type DataProperty = Extract<Property, { kind: "data" }>;

interface Mapping {
  readonly outside: "refuse" | "nearest";
  readonly y?: number | undefined;
  readonly z?: number | undefined;
}

/** A field from a file. As a property, it is read at the centre of each cell or face. */
export class MappedField extends Displayable {
  readonly name: string;
  readonly #data: Readonly<Record<Target, () => FieldData>>;
  readonly #mapping: Mapping;
  /** Each stays the same object, so that what was read on a mesh is kept. */
  readonly #properties: Readonly<Record<Target, () => DataProperty>>;

  /** @internal */
  constructor(name: string, data: Readonly<Record<Target, () => FieldData>>, mapping: Mapping) {
    super();
    this.name = name;
    this.#data = data;
    this.#mapping = mapping;
    this.#properties = {
      cell: lazy(() => this.#propertyOf(data.cell())),
      face: lazy(() => this.#propertyOf(data.face())),
    };
  }

  /** The value at a point, which is in m. */
  at(point: Point): number {
    const isPoint = [1, 2, 3].includes((Object(point) as Point).length) && Array.from(point).every(Number.isFinite);
    if (isPoint) return this.#properties.cell().at(point);
    throw new HohlraumError(
      "invalid-option",
      `field.at(): the argument must be a point in metres, but got ${show(point)}.`,
    );
  }

  /** @internal `refuse` hears of the first value in the file that is out of range. */
  asProperty(
    { lower, upper, rule }: Range,
    target: Target,
    refuse: (issue: { message: string; input: number }) => void,
  ): Property {
    const data = this.#data[target]();
    const bad = data.values.findIndex((value) => value < lower || value > upper);
    if (bad >= 0) refuse({ message: `${rule} (${data.placeOf(bad)})`, input: data.values[bad] });
    return this.#properties[target]();
  }

  override toString(): string {
    const { values, support } = this.#data.cell();
    const [least, greatest] = extent(values).map((value) => formatNumber(value));
    return `The field "${this.name}": ${least} to ${greatest}, between ${formatPoint(support.bounds.lower)} and ${formatPoint(support.bounds.upper)} m`;
  }

  #propertyOf(data: FieldData): DataProperty {
    const { support, values } = data;
    const [least, greatest] = extent(values);
    const at = (point: Point, cornerMean?: Point): number => {
      const position = range(3).map((axis) => this.#coordinate(data, point, axis));
      const around = support.around(position, cornerMean);
      if (around) return clamp(around.interpolate(values), least, greatest);
      return this.#mapping.outside === "nearest"
        ? values[support.nearest(position)]
        : this.#refuseOutside(data, position);
    };
    return { kind: "data", at };
  }

  /** A point of a slab or a plane lacks coordinates that the data may have. */
  #coordinate({ support, absentAxes }: FieldData, point: Point, axis: number): number {
    const letter = axis === 1 ? "y" : "z";
    const given = axis > 0 ? this.#mapping[letter] : undefined;
    if (given !== undefined && axis < point.length)
      this.#refuse(
        "invalid-option",
        `is cut at ${letter} = ${given}, but the model has that axis itself. Leave ${letter} out.`,
      );
    if (absentAxes.includes(axis)) return 0;
    if (axis < point.length) return point[axis];
    if (given !== undefined) return given;
    const { lower, upper } = support.bounds;
    if (support.isFlatAlong(axis)) return (lower[axis] + upper[axis]) / 2;
    const span = `from ${formatNumber(lower[axis])} to ${formatNumber(upper[axis])} m`;
    return this.#refuse(
      "invalid-option",
      `runs along ${letter} ${span}, and the model does not. Say where to cut it, with .get("${this.name}", { ${letter} }).`,
    );
  }

  #refuseOutside({ support: { bounds } }: FieldData, position: Point): never {
    const fault = `has no data at ${formatPoint(position)}. They lie between ${formatPoint(bounds.lower)} and ${formatPoint(bounds.upper)}, in m.`;
    return this.#refuse("outside", `${fault} Check the unit of readFields(), or give .get() { outside: "nearest" }.`);
  }

  #refuse(code: "outside" | "invalid-option", fault: string): never {
    throw new HohlraumError(code, `The field "${this.name}" ${fault}`);
  }
}
