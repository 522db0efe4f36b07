// Shapes in three dimensions.
export const BOX_WALLS = ["left", "right", "front", "back", "bottom", "top"];

/** The six sides of a block by name, facing outward. */
export function blockSides([x0, y0, z0], [x1, y1, z1]) {
  // prettier-ignore
  return {
    left: [[x0, y0, z0], [x0, y0, z1], [x0, y1, z1], [x0, y1, z0]],
    right: [[x1, y0, z0], [x1, y1, z0], [x1, y1, z1], [x1, y0, z1]],
    front: [[x0, y0, z0], [x1, y0, z0], [x1, y0, z1], [x0, y0, z1]],
    back: [[x0, y1, z0], [x0, y1, z1], [x1, y1, z1], [x1, y1, z0]],
    bottom: [[x0, y0, z0], [x0, y1, z0], [x1, y1, z0], [x1, y0, z0]],
    top: [[x0, y0, z1], [x1, y0, z1], [x1, y1, z1], [x0, y1, z1]],
  };
}

export const block = (lower, upper) => Object.values(blockSides(lower, upper));

/** A rectangle at a height, facing up. */
export const level = (x0, y0, x1, y1, z = 0) => blockSides([x0, y0, z], [x1, y1, z]).top;

/** Turns a point about z and then about x, scales it and moves it. */
export function placement({ yaw = 0, roll = 0, scale = 1, shift = [0, 0, 0] }) {
  const turn = (a, b, angle) => [a * Math.cos(angle) - b * Math.sin(angle), a * Math.sin(angle) + b * Math.cos(angle)];
  return ([x, y, z]) => {
    const [u, v] = turn(x, y, yaw);
    return [u, ...turn(v, z, roll)].map((value, axis) => scale * value + shift[axis]);
  };
}
