// The rooms that pieces make, and which of those that lie on each other is the one that shows.
import type { Drawing } from "../drawing.js";
import { opposite } from "../geometry.js";
import { Rooms } from "../rooms.js";
import type { Vertices } from "../strokes.js";
import { partitionOf, type SpacePartition } from "./partition.js";
import type { Piece } from "./pieces.js";
import { times } from "./polygon.js";
import { joinSeams, type Seams } from "./seams.js";

export interface Layout extends Pick<Seams, "looseEdges"> {
  readonly pieces: readonly Piece[];
  readonly partition: SpacePartition;
  readonly rooms: Rooms;
}

/**
 * Seams put a window before its wall's front. Whether the space is on that side shows only once the rooms are known, so
 * a piece that hides a window with its back is turned, once at most, and the rooms are found again.
 */
export function layoutOf(drawing: Drawing, drawn: readonly Piece[], vertices: Vertices): Layout {
  const turned = new Set<number>();
  for (;;) {
    const pieces = drawn.map((piece, index) => (turned.has(index) ? reversed(piece) : piece));
    const { shells, looseEdges } = joinSeams(pieces, vertices);
    const partition = partitionOf(pieces, vertices, shells);
    const layout = { pieces, looseEdges, partition, rooms: new Rooms(drawing, partition) };
    const hiding = hidingPieces(layout).filter((piece) => !turned.has(piece));
    if (hiding.length === 0) return layout;
    for (const piece of hiding) turned.add(piece);
  }
}

const reversed = (piece: Piece): Piece => ({
  ...piece,
  corners: piece.corners.toReversed(),
  normal: times(piece.normal, -1),
});

/** Those that radiate from their backs, and have on their fronts a smaller polygon that does not radiate at all. */
function hidingPieces({ pieces, partition: { roomOf, slits }, rooms }: Layout): number[] {
  const smallest = new Map<number, number>();
  roomOf.forEach((room, side) => {
    if (slits?.has(room) && !rooms.radiates(opposite(side)))
      smallest.set(room, Math.min(smallest.get(room) ?? Infinity, pieces[side >> 1].source));
  });
  return pieces.flatMap(({ source }, piece) =>
    rooms.radiates(opposite(2 * piece)) && source > (smallest.get(roomOf[2 * piece]) ?? Infinity) ? piece : [],
  );
}
