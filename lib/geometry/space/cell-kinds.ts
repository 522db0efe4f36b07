/**
 * The sides of a tetrahedron, a pyramid, a prism and a hexahedron, anticlockwise from outside. In VTK's order the base
 * runs anticlockwise as seen from the other corners, except in a prism, where it runs clockwise. That is the order of
 * ParaView 5.11 and meshio; VTK 9.7 has turned the prism round.
 */
// prettier-ignore
export const SIDES_BY_CORNERS: Readonly<Record<number, readonly (readonly number[])[]>> = {
  4: [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]],
  5: [[0, 3, 2, 1], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]],
  6: [[0, 1, 2], [3, 5, 4], [0, 3, 4, 1], [1, 4, 5, 2], [2, 5, 3, 0]],
  8: [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]],
};
