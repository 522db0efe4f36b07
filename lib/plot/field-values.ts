// A field's values, and the colour bars that they call for.
import type * as Plot from "@observablehq/plot";
import { extent } from "../core/arrays.js";
import { counted } from "../core/words.js";
import type { Mesh } from "../mesh/mesh.js";
import type { ColourBar } from "./colour-bar.js";
import { colourScaleFor } from "./colour-scale.js";
import type { FieldOptions } from "./options.js";
import { withUnit } from "./text.js";
import { isUniform, type Interval } from "./ticks.js";

/** A quantity on a mesh. NaN is left blank. */
export interface Field {
  readonly label: string;
  readonly unit: string;
  /** One value for each cell. */
  readonly cells?: Float64Array;
  /** Two for each cell of a plane, for contours. Without them they are fitted to the values. */
  readonly gradients?: Float64Array;
  /** One value for each face on a wall. */
  readonly faces?: Float64Array;
  /** What the faces hold, if that is another quantity. It then has a colour bar of its own. */
  readonly wallQuantity?: { readonly label: string; readonly unit: string };
  /** Whether zero parts two meanings, as it does loss and gain. */
  readonly diverging?: boolean;
  /** Values smaller than this are rounding errors of zero, and are drawn as zero. Defaults to 1e-9. */
  readonly noise?: number;
}

/** The bar for the cells and the one for the walls. They are the same bar where one serves both. */
export interface Bars {
  readonly cells: ColourBar;
  readonly faces: ColourBar;
}

type Schemes = readonly [Plot.ScaleOptions, Plot.ScaleOptions];

const SCHEMES: Schemes = [{ scheme: "inferno" }, { scheme: "burd" }];

/** These share no hue with the others, so that nobody reads a wall against the wrong bar. */
const WALL_SCHEMES: Schemes = [
  { range: ["#0b2a5e", "#1667a8", "#2fa3c0", "#86d3c4", "#dcf3dc"], interpolate: "lab" },
  { scheme: "brbg" },
];

/** The walls get a bar of their own if they would leave the cells less than this share of a common one. */
const LEAST_SHARE = 0.4;

const DEFAULT_LEVELS = 10;

export function describeField({ cells, faces }: Mesh, field: Field): string {
  const parts = [
    ...(field.cells ? [counted(cells.count, "cell")] : []),
    ...(field.faces ? [counted(faces.onWalls, "wall face")] : []),
  ];
  return `${withUnit(field.label, field.unit)} on ${parts.join(" and ") || "no cells or faces"}`;
}

/** A copy without rounding noise, in which what cannot be drawn is NaN. Values that are all blank are left out. */
export function cleaned(field: Field): Field {
  const { noise = 1e-9 } = field;
  const clean = (values: Float64Array | undefined): Float64Array | undefined => {
    const copy = values?.map((value) => (Math.abs(value) < noise ? 0 : Number.isFinite(value) ? value : NaN));
    if (!copy?.some(Number.isFinite)) return undefined;
    const [least, greatest] = extent(copy);
    return isUniform([least, greatest]) ? copy.map((value) => (Number.isNaN(value) ? NaN : least)) : copy;
  };
  return { ...field, cells: clean(field.cells), faces: clean(field.faces) };
}

export function barsFor(field: Field, options: FieldOptions): Bars {
  const { color = {} } = options;
  const levels = options.levels ?? (options.as === "contours" && field.cells ? DEFAULT_LEVELS : undefined);
  const label = color.label === undefined ? withUnit(field.label, field.unit) : (color.label ?? "");
  const [cells, faces] = [field.cells ?? [], field.faces ?? []].map((values) => extent(values));
  const all = extent([...cells, ...faces].filter(Number.isFinite));
  const barOf = (values: Interval, name: string, schemes: Schemes, own: FieldOptions): ColourBar => {
    const floor = own.color?.type === "log" ? leastPositive(field) : -Infinity;
    const diverging = field.diverging && !(field.wallQuantity && values === faces);
    const scale = colourScaleFor({ ...own, extent: rangeToShow(values), floor, diverging, schemes });
    return { scale, label: name, color: own.color };
  };

  if (field.wallQuantity) {
    const wallLabel = withUnit(field.wallQuantity.label, field.wallQuantity.unit);
    return { cells: barOf(cells, label, SCHEMES, { color, levels }), faces: barOf(faces, wallLabel, WALL_SCHEMES, {}) };
  }

  const isFixed = color.domain !== undefined || Array.isArray(levels) || color.type === "log";
  const span = cells[1] - cells[0];
  if (isFixed || !(span > 0 && span < LEAST_SHARE * (all[1] - all[0]))) {
    // The bands are counted over the cells, which may span only a part of the bar.
    const isDefault = options.levels === undefined && levels !== undefined && span > 0;
    const spread = isDefault ? Math.round(DEFAULT_LEVELS / Math.max(LEAST_SHARE, span / (all[1] - all[0]))) : levels;
    const bar = barOf(all, label, SCHEMES, { color, levels: spread });
    return { cells: bar, faces: bar };
  }
  return {
    cells: barOf(cells, label && `${label}, medium`, SCHEMES, { color, levels }),
    faces: barOf(faces, label && `${label}, walls`, WALL_SCHEMES, {}),
  };
}

function rangeToShow([least, greatest]: Interval): Interval {
  if (least > greatest) return [0, 0];
  return isUniform([least, greatest]) ? [least, least] : [least, greatest];
}

/** A log scale starts at the least positive value. */
function leastPositive({ cells, faces, wallQuantity }: Field): number {
  return Math.min(
    ...[cells, wallQuantity ? undefined : faces].map((values) => extent(values?.filter((value) => value > 0) ?? [])[0]),
  );
}
