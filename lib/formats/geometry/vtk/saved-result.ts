// The names of the walls and regions in a file that result.save() wrote. See formats/mesh-grid.ts.
import { range } from "../../../core/arrays.js";
import type { Labels } from "./cells.js";
import type { XmlArrays } from "./xml-arrays.js";
import { childrenOf, type Tag } from "./xml.js";

const nameOf = ({ attributes }: Tag): string => attributes.get("Name") ?? "";

/** Undefined for any other file. A two-sided wall was saved with both its sides, and is read once. */
export async function labelsOfResult(
  arrays: XmlArrays,
  grid: Tag,
  piece: Tag,
  count: number,
): Promise<Labels | undefined> {
  const names = new Map<string, string>();
  for (const constant of childrenOf(grid, "FieldData").at(0)?.children ?? []) {
    const found = /^(wall|region):(.+)$/s.exec(nameOf(constant));
    if (found) names.set(`${found[1]} ${(await arrays.numbers(constant, 1))[0]}`, found[2]);
  }
  if (names.size === 0) return undefined;
  const read = async (name: string): Promise<ArrayLike<number>> => {
    const array = childrenOf(piece, "CellData")
      .at(0)
      ?.children.find((own) => nameOf(own) === name);
    return array ? arrays.numbers(array, count) : [];
  };
  const [wall, region, side] = [await read("wall"), await read("region"), await read("side")];
  return range(count).map((i) =>
    side[i] === 1 ? null : (names.get(`wall ${wall[i]}`) ?? names.get(`region ${region[i]}`) ?? ""),
  );
}
