// What a point sees of one convex polygon, and how to clip one. A polygon here is x, y and z for so many corners, in a
// stretch of a flat array. They are measured from the point, and run anticlockwise as it sees them.

/** The view factor from a small plate, which must have all of the polygon in front of it (Lambert, 1760). */
export function flatFactor(corners: Float64Array, at: number, count: number, normal: Float64Array): number {
  let total = 0;
  const end = at + 3 * count;
  let x = corners[end - 3];
  let y = corners[end - 2];
  let z = corners[end - 1];
  for (let next = at; next < end; next += 3) {
    const nextX = corners[next];
    const nextY = corners[next + 1];
    const nextZ = corners[next + 2];
    // Crossing with the edge, and not with its far end, keeps the digits of a small and distant polygon.
    const crossX = (nextY - y) * z - (nextZ - z) * y;
    const crossY = (nextZ - z) * x - (nextX - x) * z;
    const crossZ = (nextX - x) * y - (nextY - y) * x;
    const tilt = normal[0] * crossX + normal[1] * crossY + normal[2] * crossZ;
    total +=
      tilt * angleOverSine(crossX * crossX + crossY * crossY + crossZ * crossZ, x * nextX + y * nextY + z * nextZ);
    x = nextX;
    y = nextY;
    z = nextZ;
  }
  return total / (2 * Math.PI);
}

/** The angle between two vectors over the length of their cross product. Small angles take the arctangent's series. */
function angleOverSine(crossSquared: number, dot: number): number {
  const inverse = 1 / dot;
  const t = crossSquared * inverse * inverse;
  if (dot > 0 && t < 0.01) {
    return inverse * (1 - t * (1 / 3 - t * (1 / 5 - t * (1 / 7 - t * (1 / 9 - t * (1 / 11 - t * (1 / 13 - t / 15)))))));
  }
  const cross = Math.sqrt(crossSquared);
  return cross > 0 ? Math.atan2(cross, dot) / cross : 0;
}

/** The share of all directions that it covers, by triangles (Van Oosterom and Strackee, IEEE Trans. Biomed. Eng. 30, 1983). */
export function sphericalFactor(corners: Float64Array, at: number, count: number): number {
  const x = corners[at];
  const y = corners[at + 1];
  const z = corners[at + 2];
  const first = Math.sqrt(x * x + y * y + z * z);
  let total = 0;
  for (let b = at + 3, c = at + 6; c < at + 3 * count; b = c, c += 3) {
    const volume =
      x * ((corners[c + 1] - y) * (corners[b + 2] - z) - (corners[c + 2] - z) * (corners[b + 1] - y)) +
      y * ((corners[c + 2] - z) * (corners[b] - x) - (corners[c] - x) * (corners[b + 2] - z)) +
      z * ((corners[c] - x) * (corners[b + 1] - y) - (corners[c + 1] - y) * (corners[b] - x));
    const second = Math.sqrt(dotAt(corners, b, b));
    const third = Math.sqrt(dotAt(corners, c, c));
    const spread = dotAt(corners, at, b) * third + dotAt(corners, at, c) * second + dotAt(corners, b, c) * first;
    total += Math.atan2(volume, first * second * third + spread);
  }
  return total / (2 * Math.PI);
}

const dotAt = (values: Float64Array, a: number, b: number): number =>
  values[a] * values[b] + values[a + 1] * values[b + 1] + values[a + 2] * values[b + 2];

/** The height of the point at `points[at]` over the plane at `planes[plane]`, which is its normal n and then n·x on it. */
export const heightOver = (planes: Float64Array, plane: number, points: Float64Array, at: number): number =>
  planes[plane] * points[at] +
  planes[plane + 1] * points[at + 1] +
  planes[plane + 2] * points[at + 2] -
  planes[plane + 3];

/** The sides of a plane that a polygon reaches. Their sum is {@link ACROSS}, and one that lies in the plane has neither. */
export const ABOVE = 1;
export const BELOW = 2;
export const ACROSS = 3;

export function sidesOf(
  corners: Float64Array,
  at: number,
  count: number,
  planes: Float64Array,
  plane: number,
  tolerance: number,
): number {
  let sides = 0;
  for (let corner = at; corner < at + 3 * count; corner += 3) {
    const height = heightOver(planes, plane, corners, corner);
    if (height > tolerance) sides |= ABOVE;
    else if (height < -tolerance) sides |= BELOW;
  }
  return sides;
}

/** Writes the part above a plane (`side` 1) or below it (−1) at `kept[to]`, and gives its number of corners. */
export function clip(
  corners: Float64Array,
  at: number,
  count: number,
  planes: Float64Array,
  plane: number,
  side: number,
  kept: Float64Array,
  to: number,
): number {
  let end = to;
  let last = at + 3 * count - 3;
  let lastHeight = side * heightOver(planes, plane, corners, last);
  for (let next = at; next < at + 3 * count; next += 3) {
    const height = side * heightOver(planes, plane, corners, next);
    if (height * lastHeight < 0) {
      const share = lastHeight / (lastHeight - height);
      for (let axis = 0; axis < 3; axis++)
        kept[end++] = corners[last + axis] + share * (corners[next + axis] - corners[last + axis]);
    }
    if (height >= 0) for (let axis = 0; axis < 3; axis++) kept[end++] = corners[next + axis];
    last = next;
    lastHeight = height;
  }
  return (end - to) / 3;
}
