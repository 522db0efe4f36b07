// From shells to rooms. Each connected set of pieces has one shell on its outside, its hull, which lies in some room of
// another set, or outside them all. Each of its other shells bounds a room.
import { indicesByKey, leastBy, range, sum } from "../../core/arrays.js";
import { DisjointSets } from "../../core/disjoint-sets.js";
import { opposite } from "../geometry.js";
import { OUTSIDE, type Partition } from "../rooms.js";
import type { Vertices } from "../strokes.js";
import { between, dotProduct } from "../vector.js";
import { boxesOf, buildHierarchy } from "./hierarchy.js";
import { hitsAlong, ODD_DIRECTION } from "./hits.js";
import { outlineOfPiece, type Piece } from "./pieces.js";
import { measure } from "./polygon.js";
import { cornersFrom } from "./polygons.js";

export interface SpacePartition extends Partition {
  /** What each side adds to the volume of its room, by the divergence theorem. */
  readonly volumes: readonly number[];
}

export function partitionOf(pieces: readonly Piece[], vertices: Vertices, shells: DisjointSets): SpacePartition {
  const sides = range(2 * pieces.length);
  const measures = pieces.map((piece) => measure(outlineOfPiece(piece, vertices)));
  const volumes = measures.flatMap(({ area, centre, normal }) =>
    [-1, 1].map((sign) => (sign * area * dotProduct(centre, normal)) / 3),
  );
  const shellOf = sides.map((side) => shells.groupOf(side));
  const members = indicesByKey(shellOf, sides.length);
  const totalOf = (shell: number, amount: (side: number) => number): number => sum(members[shell].map(amount));
  const volumeOf = (shell: number): number => totalOf(shell, (side) => volumes[side]);
  const skinOf = (side: number): number => vertices.tolerance * measures[side >> 1].area;

  const sets = new DisjointSets(sides.length);
  for (const side of sides) sets.join(shellOf[side], shellOf[opposite(side)]);
  const shellsBySet = indicesByKey(
    sides.map((shell) => (members[shell].length > 0 ? sets.groupOf(shell) : -1)),
    sides.length,
  ).filter(({ length }) => length > 0);
  // Where two polygons lie back to back, neither shell has a volume, and the hull is the one that has their fronts.
  const hulls = new Set(
    shellsBySet.map((own) =>
      leastBy(own, (shell) => volumeOf(shell) - totalOf(shell, (side) => (side % 2 ? 0 : skinOf(side)))),
    ),
  );
  const slits = new Set(
    shellsBySet.flat().filter((shell) => !hulls.has(shell) && volumeOf(shell) <= totalOf(shell, skinOf)),
  );

  // Shell s is number s + 1 here, which leaves 0 for the outside.
  const rooms = new DisjointSets(sides.length + 1);
  const look = looker(pieces, vertices);
  for (const hull of hulls) {
    const isOther = (side: number): boolean =>
      sets.groupOf(shellOf[side]) !== sets.groupOf(hull) && !slits.has(shellOf[side]);
    const seen = look(members[hull]).find(isOther);
    rooms.join(hull + 1, seen === undefined ? OUTSIDE : shellOf[seen] + 1);
  }
  const roomOf = Int32Array.from(shellOf, (shell) => rooms.groupOf(shell + 1));
  const outermost = [...hulls].filter((hull) => rooms.groupOf(hull + 1) === OUTSIDE);
  const isClosed = (hull: number): boolean =>
    -volumeOf(hull) > totalOf(hull, skinOf) && members[hull].every((side) => shellOf[opposite(side)] !== hull);
  return {
    sides: sides.map((side) => ({ wall: pieces[side >> 1].wall, isFront: side % 2 === 0 })),
    roomOf,
    volumes,
    hasOneHull: outermost.length === 1 && isClosed(outermost[0]),
    slits: new Set([...slits].map((shell) => rooms.groupOf(shell + 1))),
    mayHide: true,
    noun: "surface",
    describe: (side) => `near ${vertices.describe(measures[side >> 1].centre)}`,
  };
}

/** Gives the sides that a ray meets on its way out from the farthest corner of a hull. */
function looker(pieces: readonly Piece[], vertices: Vertices): (hull: readonly number[]) => number[] {
  const outlineOf = (piece: number): ReturnType<typeof outlineOfPiece> => outlineOfPiece(pieces[piece], vertices);
  const hierarchy = buildHierarchy(
    boxesOf(vertices.points.flat(), cornersFrom(pieces.map(({ corners }) => corners)), vertices.tolerance),
  );
  return (hull) => {
    const corners = hull.flatMap((side) => outlineOf(side >> 1).map((point) => ({ piece: side >> 1, point })));
    const { piece, point } = leastBy(corners, (corner) => -dotProduct(corner.point, ODD_DIRECTION));
    // The corner itself may touch another wall.
    const start = between(point, measure(outlineOf(piece)).centre, 1e-3);
    return hitsAlong(hierarchy, outlineOf, start, ODD_DIRECTION).map(
      ({ polygon, isFront }) => 2 * polygon + Number(!isFront),
    );
  };
}
