// The sides of the cells of a plane mesh.

/** Finds the side of a cell that runs from one point to another. It is an index into the cells' corners, or −1. */
export type SideFinder = (from: number, to: number) => number;

/** For the side that begins at each corner: its cell, and the point at its end. */
export function listSides(start: Int32Array, corners: Int32Array): { cellOfSide: Int32Array; ends: Int32Array } {
  const cellOfSide = new Int32Array(corners.length);
  const ends = new Int32Array(corners.length);
  for (let cell = 0; cell + 1 < start.length; cell++) {
    for (let side = start[cell]; side < start[cell + 1]; side++) {
      cellOfSide[side] = cell;
      ends[side] = corners[side + 1 < start[cell + 1] ? side + 1 : start[cell]];
    }
  }
  return { cellOfSide, ends };
}

/** Keeps a linked list of the sides that leave each point. */
export function sideFinder(pointCount: number, starts: Int32Array, ends: Int32Array): SideFinder {
  const first = new Int32Array(pointCount).fill(-1);
  const next = new Int32Array(starts.length);
  for (let side = 0; side < starts.length; side++) {
    next[side] = first[starts[side]];
    first[starts[side]] = side;
  }
  return (from, to) => {
    let side = first[from];
    while (side >= 0 && ends[side] !== to) side = next[side];
    return side;
  };
}
