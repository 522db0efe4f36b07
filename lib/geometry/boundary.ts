/** Straight faces in a plane, each with space on its left, that together enclose that space. */
export interface Boundary {
  /** x and y of each vertex, in metres. */
  readonly points: Float64Array;
  /** The vertex at which each face starts. */
  readonly from: Int32Array;
  /** The vertex at which each face ends. */
  readonly to: Int32Array;
  /** The diagonal of the box around it, in metres. */
  readonly size: number;
}

/** Where the line through (x, y) along the unit vector (dx, dy) meets the line of a face: the signed distance. */
export function distanceToFace(boundary: Boundary, face: number, x: number, y: number, dx: number, dy: number): number {
  const { points } = boundary;
  const a = 2 * boundary.from[face];
  const b = 2 * boundary.to[face];
  const alongX = points[b] - points[a];
  const alongY = points[b + 1] - points[a + 1];
  return ((points[a] - x) * alongY - (points[a + 1] - y) * alongX) / (dx * alongY - dy * alongX);
}
