// The ray against planes in space. A plane is four numbers: its unit normal n, and n·x on it.
import { dx, dy, dz, moveInSpace, tile, x, y, z } from "./ray.as";
import { EDGE_BYTES, FACE_EDGES } from "./records";

/** How far the ray's place lies in front of a plane. */
export function heightAbove(plane: usize): f64 {
  return load<f64>(plane) * x + load<f64>(plane, 8) * y + load<f64>(plane, 16) * z - load<f64>(plane, 24);
}

/** How much that grows with each metre along the ray. */
export function climbFrom(plane: usize): f64 {
  return load<f64>(plane) * dx + load<f64>(plane, 8) * dy + load<f64>(plane, 16) * dz;
}

/** How far within the edges of a face, given by its record, the ray is after a distance. It is negative outside them. */
export function depthInFace(face: usize, distance: f64): f64 {
  let least = f64x2.splat(Infinity);
  for (let edge = load<usize>(face, FACE_EDGES); edge < load<usize>(face, FACE_EDGES + 4); edge += EDGE_BYTES) {
    const depth = inline.always(heightAbove(edge)) + distance * inline.always(climbFrom(edge));
    least = f64x2.pmin(least, f64x2.splat(depth));
  }
  return f64x2.extract_lane(least, 0);
}

export function advance(distance: f64): void {
  moveInSpace(x + distance * dx, y + distance * dy, z + distance * dz, tile);
}

/** Moves the ray a share of the way to the point at an address. */
export function drawToward(point: usize, share: f64): void {
  moveInSpace(
    x + share * (load<f64>(point) - x),
    y + share * (load<f64>(point, 8) - y),
    z + share * (load<f64>(point, 16) - z),
    tile,
  );
}
