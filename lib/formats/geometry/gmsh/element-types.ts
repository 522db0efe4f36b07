// Gmsh's element types, up to the fifth order, by their numbers in its manual ("MSH file format") and GmshDefines.h.
import type { Cursor } from "../cursor.js";
import type { Dimension } from "../raw-mesh.js";

export interface ElementType {
  readonly dimension: 0 | Dimension;
  readonly nodes: number;
  /** The nodes that are its corners, in VTK's order. */
  readonly corners: readonly number[];
}

/** For each shape, the number of nodes by type. The corners always come first. */
// prettier-ignore
const SHAPES: readonly [ElementType["dimension"], number[], Record<number, number>][] = [
  [0, [0], { 15: 1 }],
  [1, [0, 1], { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6 }],
  [2, [0, 1, 2], { 2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21 }],
  [2, [0, 1, 2, 3], { 3: 4, 10: 9, 16: 8, 36: 16, 37: 25, 38: 36, 39: 12, 40: 16, 41: 20 }],
  [3, [0, 1, 2, 3], { 4: 4, 11: 10, 29: 20, 30: 35, 31: 56, 32: 22, 33: 28, 137: 16 }],
  [3, [0, 1, 2, 3, 4], { 7: 5, 14: 14, 19: 13, 118: 30, 119: 55, 120: 91, 125: 21, 126: 29, 127: 37 }],
  [3, [0, 2, 1, 3, 5, 4], { 6: 6, 13: 18, 18: 15, 90: 40, 91: 75, 106: 126, 111: 24, 112: 33, 113: 42 }],
  [3, [0, 1, 2, 3, 4, 5, 6, 7], { 5: 8, 12: 27, 17: 20, 92: 64, 93: 125, 94: 216, 99: 32, 100: 44, 101: 56 }],
];

const TYPES = new Map(
  SHAPES.flatMap(([dimension, corners, nodesByType]) =>
    Object.entries(nodesByType).map(([type, nodes]) => [Number(type), { dimension, nodes, corners }] as const),
  ),
);

export function elementType(type: number, cursor: Cursor): ElementType {
  const fault = `the element type ${type} is not one that can be read. Save the mesh with an order from 1 to 5.`;
  return TYPES.get(type) ?? cursor.fail(fault, cursor.last, "unsupported");
}
