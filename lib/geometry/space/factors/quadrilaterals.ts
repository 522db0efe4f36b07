// Quadrature over a convex polygon, as quadrilaterals that are each the bilinear image of a square.
import { range } from "../../../core/arrays.js";
import type { QuadratureRule } from "../../../core/gauss.js";
import { between, distance, type Point } from "../../vector.js";

/** Four corners, of which two coincide in a triangle. */
export type Quadrilateral = readonly Point[];

export function quadrilateralsOf(outline: readonly Point[]): Quadrilateral[] {
  return range((outline.length - 1) >> 1).map((i) => [
    outline[0],
    outline[2 * i + 1],
    outline[2 * i + 2],
    outline[(2 * i + 3) % outline.length],
  ]);
}

/** The longer of its first and third sides, and the longer of the other two. */
export const spansOf = ([a, b, c, d]: Quadrilateral): [number, number] => [
  Math.max(distance(a, b), distance(c, d)),
  Math.max(distance(b, c), distance(d, a)),
];

/** Across its longer span. */
export function halved(quadrilateral: Quadrilateral): Quadrilateral[] {
  const [first, second] = spansOf(quadrilateral);
  const [a, b, c, d] = first >= second ? quadrilateral : [...quadrilateral.slice(1), quadrilateral[0]];
  const [near, far] = [between(a, b, 0.5), between(d, c, 0.5)];
  return [
    [a, near, far, d],
    [near, b, c, far],
  ];
}

const node = new Float64Array(3);
const tangents = new Float64Array(6);

/** Visits the nodes of a rule taken both ways, with their weights in m². The array that holds a node is used again. */
export function visitNodes(
  [a, b, c, d]: Quadrilateral,
  { nodes, weights }: QuadratureRule,
  visit: (node: Float64Array, weight: number) => void,
): void {
  for (let i = 0; i < nodes.length; i++) {
    for (let j = 0; j < nodes.length; j++) {
      for (let axis = 0; axis < 3; axis++) {
        const twist = a[axis] - b[axis] + (c[axis] - d[axis]);
        tangents[axis] = b[axis] - a[axis] + nodes[j] * twist;
        tangents[3 + axis] = d[axis] - a[axis] + nodes[i] * twist;
        node[axis] = a[axis] + nodes[i] * tangents[axis] + nodes[j] * (d[axis] - a[axis]);
      }
      const x = tangents[1] * tangents[5] - tangents[2] * tangents[4];
      const y = tangents[2] * tangents[3] - tangents[0] * tangents[5];
      const z = tangents[0] * tangents[4] - tangents[1] * tangents[3];
      visit(node, weights[i] * weights[j] * Math.sqrt(x * x + y * y + z * z));
    }
  }
}
