// The names of the walls and regions in a file that result.save() wrote, also once a viewer has saved it again.
// See formats/mesh-grid.ts.
import { range } from "../../../core/arrays.js";
import type { Labels } from "./cells.js";

/** Of an entry in the field data, whose value is the index of that wall or region. */
export const SAVED_NAME = /^(wall|region):(.+)$/s;

/** The cell arrays that tell what each element is. */
export const SAVED_ARRAYS = ["wall", "region", "side"] as const;

type Values = ArrayLike<string | number>;

/** `arrays` are in the order of {@link SAVED_ARRAYS}. A two-sided wall was saved with both its sides, and is read once. */
export function labelsOfResult(
  constants: readonly { readonly name: string; readonly values: Values }[],
  [wall, region, side]: readonly Values[],
  count: number,
): Labels {
  const names = new Map(
    constants.map(({ name, values }) => [name.replace(SAVED_NAME, `$1 ${values[0]}`), name.replace(SAVED_NAME, "$2")]),
  );
  return range(count).map((i) =>
    side[i] === 1 ? null : (names.get(`wall ${wall[i]}`) ?? names.get(`region ${region[i]}`) ?? ""),
  );
}
