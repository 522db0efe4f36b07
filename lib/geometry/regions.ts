import { HohlraumError } from "../core/errors.js";
import { DEFAULT_REGION, opposite, SURROUNDINGS } from "./geometry.js";
import type { DrawnHalfEdge } from "./junctions.js";
import type { Vertices } from "./strokes.js";
import { UNBOUNDED, type Subdivision } from "./subdivision.js";

/** The name of the region that each piece of the plane lies in. Regions that overlap or leave a gap are errors. */
export function regionsOfPieces(
  halfEdges: readonly DrawnHalfEdge[],
  vertices: Vertices,
  plane: Subdivision,
  isSpace: (piece: number) => boolean,
): string[] {
  const drawn = floodRegions(halfEdges, vertices, plane);
  const isRest = (piece: number): boolean => piece !== UNBOUNDED && !drawn.has(piece) && isSpace(piece);
  if ([...drawn.values()].includes(DEFAULT_REGION) && plane.pieces.some((_, piece) => isRest(piece))) {
    const fault = `Region "${DEFAULT_REGION}" covers only a part of the enclosure, and that name is taken by the rest.`;
    throw new HohlraumError("invalid-geometry", `${fault} Give the region another name.`);
  }
  return plane.pieces.map(({ rings }, piece) => {
    if (piece === UNBOUNDED) return SURROUNDINGS;
    const region = drawn.get(piece);
    if (region !== undefined) return region;

    // A piece with drawn walls around it is the rest of an enclosure. Between regions alone, it is a mistake.
    const open = rings[0].find((i) => halfEdges[i].wall === null);
    if (open === undefined || rings[0].some((i) => halfEdges[i].isDrawn)) return DEFAULT_REGION;
    const edge = halfEdges[opposite(open)];
    throw new HohlraumError(
      "invalid-geometry",
      `There is a gap beside region "${edge.outline?.region}": its open edge ${vertices.span(edge)} meets no other ` +
        "region. Make the neighbour's points match, or name a wall there.",
    );
  });
}

/** Spreads each region from the pieces along its outline to those further in. */
function floodRegions(
  halfEdges: readonly DrawnHalfEdge[],
  vertices: Vertices,
  plane: Subdivision,
): Map<number, string> {
  const regionOf = new Map<number, string>();
  const claim = (halfEdge: number, region: string): void => {
    const owner = regionOf.get(plane.pieceOf[halfEdge]) ?? region;
    if (owner !== region) {
      throw new HohlraumError(
        "invalid-geometry",
        `Regions "${owner}" and "${region}" overlap, beside the edge ${vertices.span(halfEdges[halfEdge])}. Let them ` +
          "share edges only. To set one medium inside another, draw the outer one with .rectangle() or .wall().",
      );
    }
    regionOf.set(plane.pieceOf[halfEdge], region);
  };

  halfEdges.forEach(({ outline }, i) => {
    if (outline?.region !== undefined) claim(i, outline.region);
  });
  for (const [piece, region] of regionOf) {
    for (const i of plane.pieces[piece].rings.flat()) if (!halfEdges[i].outline) claim(opposite(i), region);
  }
  return regionOf;
}
