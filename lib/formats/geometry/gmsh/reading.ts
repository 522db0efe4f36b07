// What the versions of Gmsh's format share: numbers in text or binary, nodes by their tags, and physical groups.
import type { Cursor } from "../cursor.js";
import { numbered, RawMesh } from "../raw-mesh.js";
import type { ElementType } from "./element-types.js";

export class GmshReading {
  readonly cursor: Cursor;
  readonly mesh: RawMesh;
  /** By dimension and tag, such as "2 5". */
  readonly physicalNames = new Map<string, string>();
  /** The names of the physical groups of each entity, by its dimension and tag. Elements share these lists. */
  readonly entityNames = new Map<string, string[]>();
  /** The type of a size_t in a binary file. */
  sizeType: "uint32" | "uint64" = "uint64";
  /** Tags may be sparse and huge. */
  readonly #pointOfTag = new Map<number, number>();
  readonly #memberships: { names: string[]; dimension: number; tag: number }[] = [];

  constructor(cursor: Cursor) {
    this.cursor = cursor;
    this.mesh = new RawMesh(cursor);
  }

  readonly int = (what: string): number =>
    this.cursor.isBinary ? this.cursor.binary("int32", what) : this.cursor.integer(what);

  readonly size = (what: string): number =>
    this.cursor.isBinary ? this.cursor.binary(this.sizeType, what) : this.cursor.integer(what);

  double(what: string): number {
    return this.cursor.isBinary ? this.cursor.binary("float64", what) : this.cursor.number(what);
  }

  count(things: string): number {
    return this.cursor.count(things, this.size(`the number of ${things}`));
  }

  /** A count, and so many ints. */
  ints(things: string): number[] {
    const values: number[] = [];
    for (let left = this.count(things); left > 0; left--) values.push(this.int(`one of the ${things}`));
    return values;
  }

  readNode(tag: number): void {
    const what = "a coordinate of a node";
    const point = this.mesh.addPoint(this.double(what), this.double(what), this.double(what));
    if (this.#pointOfTag.has(tag)) this.cursor.fail(`there is a second node with the tag ${tag}.`);
    this.#pointOfTag.set(tag, point);
  }

  readCorners({ nodes, corners }: ElementType, readTag: (what: string) => number): number[] {
    const points: number[] = [];
    while (points.length < nodes) {
      const tag = readTag("a node of an element");
      points.push(
        this.#pointOfTag.get(tag) ?? this.cursor.fail(`an element has the node ${tag}, which is not among the nodes.`),
      );
    }
    if (nodes > corners.length) this.mesh.curved++;
    return corners.map((corner) => points[corner]);
  }

  /** A list that {@link finish} fills, since the names may come last in the file. A tag's sign is only a direction. */
  namesOf(dimension: number, tags: readonly number[]): string[] {
    const names: string[] = [];
    for (const tag of tags) if (tag !== 0) this.#memberships.push({ names, dimension, tag: Math.abs(tag) });
    return names;
  }

  finish(): RawMesh {
    for (const { names, dimension, tag } of this.#memberships) {
      names.push(this.physicalNames.get(`${dimension} ${tag}`) ?? numbered(tag));
    }
    if (this.#memberships.length === 0 && this.physicalNames.size > 0) {
      this.mesh.notes.push(
        "The file has physical names, but no element belongs to one. In version 2.2, Mesh.SaveAll does that: save without it.",
      );
    }
    this.mesh.isPlaneIfFlat = true;
    return this.mesh;
  }
}
