// The nodes and elements of MSH 2.2. The count at the start of a section is text, even in a binary file.
import { checkLimit, LIMITS } from "../../../core/limits.js";
import { elementType, type ElementType } from "./element-types.js";
import type { GmshReading } from "./reading.js";
import type { Dimension } from "../raw-mesh.js";

interface Listed {
  readonly dimension: Dimension;
  readonly corners: number[];
  readonly physicals: number[];
  readonly entity: string;
  readonly at: number;
}

function openingCount({ cursor }: GmshReading, things: string): number {
  const count = cursor.count(things);
  if (cursor.isBinary) cursor.line();
  return count;
}

function readNodes(file: GmshReading): void {
  for (let left = openingCount(file, "nodes"); left > 0; left--) file.readNode(file.int("the tag of a node"));
}

function readElements(file: GmshReading): void {
  const { cursor } = file;
  const listed: Listed[] = [];
  const readType = (): ElementType => elementType(file.int("the type of an element"), cursor);
  const readCount = (things: string): number => cursor.count(things, file.int(`the number of ${things}`));
  for (let left = openingCount(file, "elements"); left > 0;) {
    // In binary, elements of one type come in blocks.
    const block = cursor.isBinary
      ? { type: readType(), size: readCount("elements"), tags: readCount("tags") }
      : undefined;
    if (block && block.size > left) cursor.fail(`a block has ${block.size} elements, but only ${left} are to come.`);
    for (let i = 0; i < (block?.size ?? 1); i++, left--) {
      file.int("the number of an element");
      const at = cursor.last;
      const type = block?.type ?? readType();
      const tags: number[] = [];
      for (let more = block?.tags ?? readCount("tags"); more > 0; more--) tags.push(file.int("a tag of an element"));
      const [{ dimension }, corners] = [type, file.readCorners(type, file.int)];
      if (dimension === 0) continue;
      listed.push({ dimension, corners, physicals: tags.slice(0, 1), entity: `${dimension} ${tags[1]}`, at });
      checkLimit(listed.length, 3 * LIMITS.cells, "element", "Export a coarser mesh.");
    }
  }
  addElements(file, withoutRepeats(listed));
}

/** An element is listed once for each physical group that its entity is in. */
function withoutRepeats(listed: readonly Listed[]): Listed[] {
  const physicalOf = new Map(listed.map(({ entity, physicals }) => [entity, physicals[0]]));
  const shared = new Set(
    listed.filter((each) => physicalOf.get(each.entity) !== each.physicals[0]).map(({ entity }) => entity),
  );
  const firsts = new Map<string, Listed>();
  return listed.filter((element) => {
    if (!shared.has(element.entity)) return true;
    const key = `${element.entity} ${element.corners.toSorted((a, b) => a - b).join()}`;
    const first = firsts.get(key);
    if (first) first.physicals.push(...element.physicals);
    else firsts.set(key, element);
    return !first;
  });
}

function addElements(file: GmshReading, listed: readonly Listed[]): void {
  const lists = new Map<string, string[]>();
  for (const { dimension, corners, physicals, at } of listed) {
    const key = `${dimension} ${physicals.join()}`;
    const names = lists.get(key) ?? file.namesOf(dimension, physicals);
    lists.set(key, names);
    file.mesh.add(dimension, corners, names, at);
  }
}

export const SECTIONS_2 = new Map([
  ["nodes", readNodes],
  ["elements", readElements],
]);
