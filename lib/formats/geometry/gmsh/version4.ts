// The entities, nodes and elements of MSH 4.1. An element is in the physical groups of its entity.
import { NO_NAMES } from "../raw-mesh.js";
import { elementType } from "./element-types.js";
import type { GmshReading } from "./reading.js";

function readEntities(file: GmshReading, isPartitioned = false): void {
  const counts = ["points", "curves", "surfaces", "volumes"].map((things) => file.count(things));
  counts.forEach((count, dimension) => {
    for (let left = count; left > 0; left--) {
      const tag = file.int("the tag of an entity");
      // A cut between partitions inherits the groups of what it cuts, but is no part of them.
      const isCut = isPartitioned && readParentDimension(file) !== dimension;
      for (let i = 0; i < (dimension === 0 ? 3 : 6); i++) skipBound(file);
      const physicals = file.ints("physical tags");
      if (dimension > 0) file.ints("bounding entities");
      file.entityNames.set(`${dimension} ${tag}`, file.namesOf(dimension, isCut ? [] : physicals));
    }
  });
}

/** The box around an empty entity may be infinite. */
function skipBound({ cursor }: GmshReading): void {
  if (cursor.isBinary) cursor.skip(8, "the bounds of an entity");
  else cursor.word();
}

function readParentDimension(file: GmshReading): number {
  const dimension = file.int("the dimension of a parent entity");
  file.int("the tag of a parent entity");
  file.ints("partitions");
  return dimension;
}

function readPartitionedEntities(file: GmshReading): void {
  file.size("the number of partitions");
  for (let left = 2 * file.count("ghost entities"); left > 0; left--) file.int("a ghost entity");
  readEntities(file, true);
}

/** Each block belongs to an entity, and says how many things it held. */
function readBlocks(file: GmshReading, things: string, readBlock: (dimension: number, entity: number) => number): void {
  const [blocks, announced] = [file.count("blocks"), file.count(things)];
  const header = file.cursor.last;
  file.size("the least tag");
  file.size("the greatest tag");
  let found = 0;
  for (let left = blocks; left > 0; left--) {
    const dimension = file.int("the dimension of an entity");
    if (dimension < 0 || dimension > 3) file.cursor.fail(`an entity has ${dimension} dimensions.`);
    found += readBlock(dimension, file.int("the tag of an entity"));
  }
  if (found !== announced) file.cursor.fail(`${announced} ${things} are announced, but ${found} follow.`, header);
}

function readNodes(file: GmshReading): void {
  readBlocks(file, "nodes", (dimension) => {
    const parameters = file.int("0 or 1, for parametric nodes") === 0 ? 0 : dimension;
    const tags: number[] = [];
    for (let left = file.count("nodes"); left > 0; left--) tags.push(file.size("the tag of a node"));
    for (const tag of tags) {
      file.readNode(tag);
      for (let i = 0; i < parameters; i++) file.double("a parameter of a node");
    }
    return tags.length;
  });
}

function readElements(file: GmshReading): void {
  const { cursor, entityNames, mesh } = file;
  readBlocks(file, "elements", (dimension, entity) => {
    const type = elementType(file.int("the type of an element"), cursor);
    if (type.dimension !== dimension)
      cursor.fail(`an entity of dimension ${dimension} has elements of dimension ${type.dimension}.`);
    const names = entityNames.get(`${dimension} ${entity}`);
    if (!names && entityNames.size > 0)
      cursor.fail(`elements belong to the entity ${entity}, which is not among the entities.`);
    const count = file.count("elements");
    for (let left = count; left > 0; left--) {
      file.size("the tag of an element");
      const at = cursor.last;
      const corners = file.readCorners(type, file.size);
      if (type.dimension !== 0) mesh.add(type.dimension, corners, names ?? NO_NAMES, at);
    }
    return count;
  });
}

export const SECTIONS_4 = new Map<string, (file: GmshReading) => void>([
  ["entities", readEntities],
  ["partitionedentities", readPartitionedEntities],
  ["nodes", readNodes],
  ["elements", readElements],
]);
