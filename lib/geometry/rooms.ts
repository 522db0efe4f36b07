// Tells space from solid, and so which sides of each wall radiate.
// A room is a set of pieces joined by open edges. Its depth is the fewest walls between it and the outside.
import { indicesByKey } from "../core/arrays.js";
import { DisjointSets } from "../core/disjoint-sets.js";
import { HohlraumError } from "../core/errors.js";
import type { Drawing, Facing, Orientation } from "./drawing.js";
import { opposite } from "./geometry.js";
import type { DrawnHalfEdge } from "./junctions.js";
import type { Vertices } from "./strokes.js";
import { UNBOUNDED, type Subdivision } from "./subdivision.js";

export class Rooms {
  readonly #drawing: Drawing;
  readonly #halfEdges: readonly DrawnHalfEdge[];
  readonly #vertices: Vertices;
  readonly #pieces: DisjointSets;
  /** The room on the left of each half-edge. A room goes by the lowest of its pieces, so the outside is UNBOUNDED. */
  readonly #roomOf: Int32Array;
  readonly #depth = new Map([[UNBOUNDED, 0]]);
  /** The rooms that their walls face into. */
  readonly #enclosures = new Set<number>();
  /** The rooms that radiation fills. */
  readonly #spaces = new Set<number>();

  constructor(drawing: Drawing, halfEdges: readonly DrawnHalfEdge[], vertices: Vertices, plane: Subdivision) {
    this.#drawing = drawing;
    this.#halfEdges = halfEdges;
    this.#vertices = vertices;
    this.#pieces = new DisjointSets(plane.pieces.length);
    halfEdges.forEach(({ wall }, i) => {
      if (wall === null) this.#pieces.join(plane.pieceOf[i], plane.pieceOf[opposite(i)]);
    });
    this.#roomOf = plane.pieceOf.map((piece) => this.#pieces.groupOf(piece));

    const boundaries = indicesByKey(this.#roomOf, plane.pieces.length);
    // A map is visited in the order of insertion, so this is a breadth-first search.
    for (const [room, depth] of this.#depth) {
      const neighbours = boundaries[room].map((i) => this.#roomOf[opposite(i)]);
      for (const neighbour of neighbours) if (!this.#depth.has(neighbour)) this.#depth.set(neighbour, depth + 1);
    }

    const isHeld = !drawing.hasSurroundings && this.#isOneLoop(plane.pieces[UNBOUNDED].rings);
    for (const room of this.#depth.keys()) if (room !== UNBOUNDED) this.#classify(room, boundaries[room], isHeld);
    const isUsed = (i: number): boolean => halfEdges[i].wall === null || this.#radiatesOutside(i);
    if (boundaries[UNBOUNDED].some(isUsed)) this.#spaces.add(UNBOUNDED);
    this.#checkWalls();
  }

  /** Whether radiation fills a piece. */
  isSpace(piece: number): boolean {
    return this.#spaces.has(this.#pieces.groupOf(piece));
  }

  /** Whether the wall on a half-edge radiates to its left. */
  radiates(halfEdge: number): boolean {
    const room = this.#roomOf[halfEdge];
    if (this.#halfEdges[halfEdge].wall === null || !this.#spaces.has(room)) return false;
    return room !== UNBOUNDED || this.#radiatesOutside(halfEdge);
  }

  #radiatesOutside(halfEdge: number): boolean {
    const behind = this.#roomOf[opposite(halfEdge)];
    if (this.#orientation(halfEdge).twoSided || this.#halfEdges[halfEdge].outline?.wall) return true;
    return behind === UNBOUNDED ? this.#halfEdges[halfEdge].isFront : !this.#enclosures.has(behind);
  }

  /** Whether all that was drawn lies within a single loop of walls. */
  #isOneLoop(outermost: readonly (readonly number[])[]): boolean {
    const ring = outermost[0].map((i) => this.#halfEdges[i]);
    const isSimple = ring.length > 2 && new Set(ring.map(({ from }) => from)).size === ring.length;
    return outermost.length === 1 && isSimple && ring.every(({ wall }) => wall !== null);
  }

  #classify(room: number, boundary: readonly number[], isHeld: boolean): void {
    const enclosing = boundary.filter((i) => this.#encloses(i));
    const facing = this.#agreedFacing(enclosing);
    const regionWall = boundary.map((i) => this.#halfEdges[i].outline).find((stroke) => stroke?.wall != null);
    if (regionWall && facing === "outward") {
      const message = `The walls of region "${regionWall.region}" cannot face outward. Draw a body with .wall() instead.`;
      throw new HohlraumError("invalid-geometry", message);
    }
    const isInward = facing ? facing === "inward" : regionWall !== undefined || (isHeld && this.#depth.get(room) === 1);
    if (isInward) this.#enclosures.add(room);
    if (isInward || enclosing.some((i) => this.#orientation(i).twoSided)) this.#spaces.add(room);
  }

  /** Whether a half-edge is the inner side of a closed loop. */
  #encloses(halfEdge: number): boolean {
    const [here = 0, behind = 0] = [halfEdge, opposite(halfEdge)].map((i) => this.#depth.get(this.#roomOf[i]));
    return here > behind;
  }

  #agreedFacing(loop: readonly number[]): Facing | undefined {
    const [inward, outward] = ["inward", "outward"].map((way) => loop.find((i) => this.#orientation(i).facing === way));
    if (inward === undefined || outward === undefined) {
      const decisive = inward ?? outward;
      return decisive === undefined ? undefined : this.#orientation(decisive).facing;
    }
    const [one, other] = [inward, outward].map((i) => this.#halfEdges[i].wall);
    const fault = `Wall "${one}" faces inward and wall "${other}" outward, but they form one loop.`;
    throw new HohlraumError("invalid-geometry", `${fault} Give all its walls the same facing.`);
  }

  #checkWalls(): void {
    const closed = new Set(this.#halfEdges.filter((_, i) => this.#encloses(i)).map(({ wall }) => wall));
    this.#halfEdges.forEach((halfEdge, i) => {
      if (halfEdge.wall === null) return;
      const { facing, twoSided } = this.#orientation(i);
      const refuse = (fault: string): never => {
        throw new HohlraumError(
          "invalid-geometry",
          `Wall "${halfEdge.wall}", ${this.#vertices.span(halfEdge)}, ${fault}`,
        );
      };
      const behind = opposite(i);
      const sides = Number(this.radiates(i)) + Number(this.radiates(behind));
      if (sides === 0) {
        refuse(
          "lies inside a solid body. Leave it out; or, if the loop around it is a thin shield, give that twoSided: true.",
        );
      }
      if (facing && !closed.has(halfEdge.wall)) {
        refuse(`is to face ${facing}, but is not part of a closed loop. Close the gap, or leave out facing.`);
      }
      if (sides === 2 && twoSided === false && this.#halfEdges[behind].wall === halfEdge.wall) {
        refuse('has space on both sides, so both radiate. To insulate one, give it { side: "back", emissivity: 0 }.');
      }
    });
  }

  #orientation(halfEdge: number): Orientation {
    const { wall } = this.#halfEdges[halfEdge];
    return (wall === null ? undefined : this.#drawing.orientations.get(wall)) ?? {};
  }
}
