// Where rays start in space. A face is a fan of triangles, and a cell is the cones from its centre to such triangles.
import { liftOff, startInSpace } from "./hierarchy.as";
import { drawToward } from "./planes.as";
import {
  FACE_TILE,
  PIECE_BYTES,
  PIECE_CORNER,
  PIECE_FIRST,
  PIECE_HIGH,
  PIECE_LOW,
  PIECE_SECOND,
  SOURCE_PIECES,
  SOURCE_TILE,
} from "./records";
import { faceRecord, source } from "./scene.as";
import { next } from "./sequence.as";

export function placeOnPolygon(face: i32): void {
  placeOnTriangles(load<i32>(faceRecord(face), FACE_TILE));
  liftOff(face);
}

/** A cone's volume grows with the cube of the distance from its apex. */
export function placeInPolyhedron(): void {
  placeOnTriangles(load<i32>(source, SOURCE_TILE));
  drawToward(source, 1 - Math.cbrt(next()));
}

/** One number sweeps a line from a corner across triangle after triangle, and another goes out along it. */
function placeOnTriangles(tile: i32): void {
  const share = next();
  let piece = source + SOURCE_PIECES;
  while (share > load<f64>(piece, PIECE_HIGH)) piece += PIECE_BYTES;
  const low = load<f64>(piece, PIECE_LOW);
  const swept = (share - low) / (load<f64>(piece, PIECE_HIGH) - low);
  const out = Math.sqrt(next());
  startInSpace(
    coordinate(piece, swept, out),
    coordinate(piece + 8, swept, out),
    coordinate(piece + 16, swept, out),
    tile,
  );
}

function coordinate(piece: usize, swept: f64, out: f64): f64 {
  return (
    load<f64>(piece, PIECE_CORNER) + out * (load<f64>(piece, PIECE_FIRST) + swept * load<f64>(piece, PIECE_SECOND))
  );
}
