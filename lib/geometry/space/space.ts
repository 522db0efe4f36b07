// From a drawing to a geometry in space: convex pieces, then the shells that their sides form, then what fills each room.
import { range, sum } from "../../core/arrays.js";
import { formatNumber, quoted } from "../../core/words.js";
import type { Drawing } from "../drawing.js";
import { DEFAULT_REGION, NO_WALL, opposite, SURROUNDINGS, type Region, type SpaceGeometry } from "../geometry.js";
import { OUTSIDE, type Rooms } from "../rooms.js";
import type { Vertices } from "../strokes.js";
import { boundsOf, distance, subtract, type Bounds } from "../vector.js";
import { cornersOfBox, facetsFrom, measureWalls, SIDES_OF_BOX, type LooseFacet } from "./facets.js";
import { filledGeometry, keepsCells } from "./filled.js";
import { layoutOf } from "./layout.js";
import type { SpacePartition } from "./partition.js";
import { outlineOfPiece, piecesOf, type Piece } from "./pieces.js";
import { measure } from "./polygon.js";

export const isInSpace = ({ imported, walls }: Drawing): boolean =>
  imported?.dimension === 3 || walls.some(({ points }) => points[0].length === 3);

export function spaceGeometry(drawing: Drawing): SpaceGeometry {
  if (drawing.imported && keepsCells(drawing, drawing.imported)) return filledGeometry(drawing.imported);
  const { vertices, pieces: drawn } = piecesOf(drawing);
  const { pieces, looseEdges, partition, rooms } = layoutOf(drawing, drawn, vertices);
  rooms.checkWalls();
  const { roomOf } = partition;

  const names = [...new Set([...(drawing.imported?.walls.names ?? []), ...pieces.map(({ wall }) => wall)])];
  const wallIndex = new Map(names.map((name, wall) => [name, wall]));
  const sides = range(roomOf.length).filter((side) => rooms.isSpace(roomOf[side]));
  const loose = sides.map((side): LooseFacet => {
    const { corners, wall } = pieces[side >> 1];
    const radiates = rooms.radiates(side);
    return {
      corners: side % 2 === 0 ? corners : corners.toReversed(),
      wall: radiates ? (wallIndex.get(wall) ?? NO_WALL) : NO_WALL,
      isBack: radiates && rooms.sideOf(side) === "back",
      space: roomOf[side],
      side,
    };
  });

  const [bounds, isOpen] = [boundsOf(vertices.points), rooms.isSpace(OUTSIDE)];
  const frame = isOpen ? frameAround(bounds) : undefined;
  const points = Float64Array.from([...vertices.points, ...(frame ? cornersOfBox(frame) : [])].flat());
  const facets = facetsFrom([...loose, ...(frame ? frameFacets(vertices.points.length, roomOf.length) : [])]);
  const spaces = new Set(facets.space).size;
  return {
    dimension: 3,
    origin: vertices.origin,
    bounds,
    tolerance: vertices.tolerance,
    walls: measureWalls(names, points, facets),
    regions: regionsOf(sides, partition, frame),
    isOpen,
    points,
    facets,
    isBox: drawing.hasBox === true && !drawing.imported && sides.length === 6 && pieces.length === 6 && !isOpen,
    looseEdges: isOpen ? looseEdges.filter(({ piece }) => roomOf[2 * piece] === OUTSIDE).map(({ ends }) => ends) : [],
    notes: [...notesOn(pieces, vertices, rooms), ...(spaces > 1 ? [`Walls part the space into ${spaces} rooms.`] : [])],
  };
}

/** A box that stands for the surroundings closes an open scene. */
function frameAround({ lower, upper }: Bounds): Bounds {
  const margin = distance(lower, upper) / 5;
  return { lower: lower.map((value) => value - margin), upper: upper.map((value) => value + margin) };
}

function frameFacets(firstPoint: number, firstSide: number): LooseFacet[] {
  return SIDES_OF_BOX.map((side, i) => ({
    corners: side.map((corner) => firstPoint + corner),
    ...{ wall: NO_WALL, isBack: false, space: OUTSIDE, side: firstSide + 2 * i },
  }));
}

function regionsOf(sides: readonly number[], { roomOf, volumes }: SpacePartition, frame: Bounds | undefined): Region[] {
  const [outer, inner] = [true, false].map((isOut) => sides.filter((side) => (roomOf[side] === OUTSIDE) === isOut));
  const volumeOf = (own: number[]): number => sum(own.map((side) => volumes[side]));
  const framed = frame && subtract(frame.upper, frame.lower).reduce((a, b) => a * b);
  return [
    ...(inner.length > 0 ? [{ name: DEFAULT_REGION, volume: volumeOf(inner) }] : []),
    ...(framed ? [{ name: SURROUNDINGS, volume: framed + volumeOf(outer) }] : []),
  ];
}

function notesOn(pieces: readonly Piece[], vertices: Vertices, rooms: Rooms): string[] {
  const where = (holds: (front: number) => boolean): Piece[] => pieces.filter((_, piece) => holds(2 * piece));
  const wallsOf = (own: Piece[]): string => quoted([...new Set(own.map(({ wall }) => wall))]);
  const turned = where((front) => !rooms.radiates(front) && rooms.radiates(opposite(front)));
  const hidden = where((front) => !rooms.radiates(front) && !rooms.radiates(opposite(front)));
  const area = formatNumber(sum(hidden.map((piece) => measure(outlineOfPiece(piece, vertices)).area)), 4);
  return [
    ...(turned.length > 0 ? [`Polygons of ${wallsOf(turned)} were turned to face the space.`] : []),
    ...(hidden.length > 0 ? [`${area} m² of ${wallsOf(hidden)} are covered or inside a body, and do not count.`] : []),
  ];
}
