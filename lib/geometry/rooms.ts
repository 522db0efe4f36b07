// Tells space from solid, and so which sides of each wall radiate. It is the same in a plane and in space.
// A room is all that can be reached without passing a wall. Its depth is the fewest walls between it and the outside.
import { extent, indicesByKey } from "../core/arrays.js";
import { HohlraumError } from "../core/errors.js";
import type { Drawing, Facing, Orientation } from "./drawing.js";
import { opposite, type Side } from "./geometry.js";

export const OUTSIDE = 0;

/** One side of an edge or a polygon. Sides 2n and 2n + 1 lie back to back. */
export interface DrawnSide {
  /** Null where it is open. */
  readonly wall: string | null;
  readonly isFront: boolean;
  /** The outline of the region that lies on this side, if one was drawn here. */
  readonly outline?: { readonly wall: string | null; readonly region?: string } | undefined;
}

/** How a drawing parts the plane or the space. */
export interface Partition {
  readonly sides: readonly DrawnSide[];
  /** The room before each side. */
  readonly roomOf: Int32Array;
  /** Whether all that was drawn lies within a single closed loop or surface. */
  readonly hasOneHull: boolean;
  /** "loop" or "surface", and where a side lies, for messages. */
  readonly noun: string;
  readonly describe: (side: number) => string;
  /** Rooms without a volume, between polygons that lie on each other. */
  readonly slits?: ReadonlySet<number>;
  /** Whether a part of a wall may be hidden, as a floor is under a body. */
  readonly mayHide?: boolean;
}

export class Rooms {
  readonly #drawing: Drawing;
  readonly #partition: Partition;
  readonly #sides: readonly DrawnSide[];
  readonly #roomOf: Int32Array;
  readonly #depth = new Map([[OUTSIDE, 0]]);
  /** The rooms that their walls face into. */
  readonly #enclosures = new Set<number>();
  /** The rooms that radiation fills. */
  readonly #spaces = new Set<number>();
  /** The walls that have the outside on both sides somewhere, and may be partly hidden. */
  readonly #sheets: ReadonlySet<string | null>;
  /** Whether one enclosure holds all the rest. A body on its floor then does not look out through that floor. */
  readonly #isSealed: boolean;

  constructor(drawing: Drawing, partition: Partition) {
    const { sides, roomOf, slits, mayHide } = partition;
    this.#drawing = drawing;
    this.#partition = partition;
    this.#sides = sides;
    this.#roomOf = roomOf;
    const isLoose = (i: number): boolean => roomOf[i] === OUTSIDE && roomOf[opposite(i)] === OUTSIDE;
    this.#sheets = new Set(mayHide ? sides.filter((_, i) => isLoose(i)).map(({ wall }) => wall) : []);

    const boundaries = indicesByKey(roomOf, extent(roomOf)[1] + 1);
    // A map is visited in the order of insertion, so this is a breadth-first search.
    for (const [room, depth] of this.#depth) {
      const neighbours = boundaries[room].map((i) => roomOf[opposite(i)]);
      for (const neighbour of neighbours) if (!this.#depth.has(neighbour)) this.#depth.set(neighbour, depth + 1);
    }

    const isHeld = !drawing.hasSurroundings && partition.hasOneHull;
    for (const room of this.#depth.keys()) {
      if (room !== OUTSIDE && !slits?.has(room)) this.#classify(room, boundaries[room], isHeld);
    }
    this.#isSealed = mayHide === true && isHeld && [...this.#enclosures].some((room) => this.#depth.get(room) === 1);
    const isUsed = (i: number): boolean => sides[i].wall === null || this.#radiatesOutside(i);
    if (boundaries[OUTSIDE].some(isUsed)) this.#spaces.add(OUTSIDE);
  }

  /** Whether radiation fills a room. */
  isSpace(room: number): boolean {
    return this.#spaces.has(room);
  }

  /** Whether a wall radiates on this side. */
  radiates(side: number): boolean {
    const room = this.#roomOf[side];
    if (this.#sides[side].wall === null || !this.#spaces.has(room)) return false;
    return room !== OUTSIDE || this.#radiatesOutside(side);
  }

  /** Which side of its wall it is. Where only one side radiates, that is the front, whichever way the wall was drawn. */
  sideOf(side: number): Side {
    return this.#sides[side].isFront || !this.radiates(opposite(side)) ? "front" : "back";
  }

  #radiatesOutside(side: number): boolean {
    const behind = this.#roomOf[opposite(side)];
    const { wall, outline, isFront } = this.#sides[side];
    if (this.#orientation(side).twoSided || outline?.wall) return true;
    if (this.#enclosures.has(behind) || this.#isSealed) return false;
    const isOfSheet = behind === OUTSIDE || this.#sheets.has(wall) || this.#partition.slits?.has(behind);
    return isOfSheet ? isFront : true;
  }

  #classify(room: number, boundary: readonly number[], isHeld: boolean): void {
    if (boundary.some((i) => this.#isBackOfBody(i))) return;
    const enclosing = boundary.filter((i) => this.#encloses(i));
    const facing = this.#agreedFacing(enclosing);
    const regionWall = boundary.map((i) => this.#sides[i].outline).find((stroke) => stroke?.wall != null);
    if (regionWall && facing === "outward") {
      const message = `The walls of region "${regionWall.region}" cannot face outward. Draw a body with .wall() instead.`;
      throw new HohlraumError("invalid-geometry", message);
    }
    const isInward = facing ? facing === "inward" : regionWall !== undefined || (isHeld && this.#depth.get(room) === 1);
    if (isInward) this.#enclosures.add(room);
    if (isInward || enclosing.some((i) => this.#orientation(i).twoSided)) this.#spaces.add(room);
  }

  /** Whether this is the inner side of a closed loop or surface. */
  #encloses(side: number): boolean {
    const [here = 0, behind = 0] = [side, opposite(side)].map((i) => this.#depth.get(this.#roomOf[i]));
    return here > behind;
  }

  #agreedFacing(loop: readonly number[]): Facing | undefined {
    const [inward, outward] = ["inward", "outward"].map((way) => loop.find((i) => this.#orientation(i).facing === way));
    if (inward === undefined || outward === undefined) {
      const decisive = inward ?? outward;
      return decisive === undefined ? undefined : this.#orientation(decisive).facing;
    }
    const [one, other] = [inward, outward].map((i) => this.#sides[i].wall);
    const fault = `Wall "${one}" faces inward and wall "${other}" outward, but they form one ${this.#partition.noun}.`;
    throw new HohlraumError("invalid-geometry", `${fault} Give all its walls the same facing.`);
  }

  /** Refuses a wall that is hidden, or cannot face the way that it is told to. */
  checkWalls(): void {
    const { noun, describe, mayHide } = this.#partition;
    const wallsWhere = (holds: (side: number) => boolean): Set<string | null> =>
      new Set(this.#sides.filter((_, i) => holds(i)).map(({ wall }) => wall));
    const closed = wallsWhere((i) => this.#encloses(i) || this.#isBackOfBody(i));
    const seen = wallsWhere((i) => this.radiates(i));
    const refuse = (side: number, fault: string): never => {
      throw new HohlraumError("invalid-geometry", `Wall "${this.#sides[side].wall}", ${describe(side)}, ${fault}`);
    };
    const radiating = (i: number): number => Number(this.radiates(i)) + Number(this.radiates(opposite(i)));
    // This comes first, since a wall that covers all of another does not seem to close anything.
    const hidden = this.#sides.findIndex(
      ({ wall }, i) => wall !== null && radiating(i) === 0 && !(mayHide && seen.has(wall)),
    );
    if (hidden >= 0) {
      const remedy = `Leave it out; or, if the ${noun} around it is a thin shield, give that twoSided: true.`;
      refuse(
        hidden,
        `lies inside a solid body${mayHide ? ", or is covered by one or by another wall" : ""}. ${remedy}`,
      );
    }
    this.#sides.forEach(({ wall }, i) => {
      if (wall === null) return;
      const { facing, twoSided } = this.#orientation(i);
      if (facing && !closed.has(wall)) {
        refuse(i, `is to face ${facing}, but is not part of a closed ${noun}. Close the gap, or leave out facing.`);
      }
      if (radiating(i) === 2 && twoSided === false && this.#sides[opposite(i)].wall === wall) {
        refuse(
          i,
          'has space on both sides, so both radiate. To insulate one, give it { side: "back", emissivity: 0 }.',
        );
      }
    });
  }

  /** A body without a bottom is closed by what it stands on. Only its `facing` tells it from a second room. */
  #isBackOfBody(side: number): boolean {
    const [here, behind] = [this.#roomOf[side], this.#roomOf[opposite(side)]];
    const isParting = here !== behind && this.#depth.get(here) === this.#depth.get(behind);
    const isOutward = this.#orientation(side).facing === "outward" && !this.#sides[side].isFront;
    return this.#partition.mayHide === true && isParting && isOutward;
  }

  #orientation(side: number): Orientation {
    const { wall } = this.#sides[side];
    return (wall === null ? undefined : this.#drawing.orientations.get(wall)) ?? {};
  }
}
